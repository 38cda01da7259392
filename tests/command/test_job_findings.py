"""Each PPD of tests/fixtures/faults: what parity says, and what the real pstops sends before and after align."""

import re

import pytest
from support import FAULTS, block, edited, pstops, records, winppd, write

ALWAYS = {"timeouts", "error-handler"}


def findings(ppd):
    found = records(winppd("parity", "--json", "--fail-on", "never", ppd))[0]["findings"]
    return {finding["code"]: finding for finding in found}


@pytest.fixture
def align(tmp_path):
    def aligned(ppd, *flags):
        done = winppd("align", FAULTS / ppd, "-o", tmp_path / "aligned.ppd", *flags)
        return tmp_path / "aligned.ppd", done.stdout + done.stderr

    return aligned


@pytest.mark.parametrize(
    "name, expected",
    [
        ("plain", {}),
        ("option-order", {}),
        ("color-feature", {}),
        ("patch-zero", {}),
        ("patch-colon", {"patch": "output", "windows-misreads": "job"}),
        ("pjl-password", {"jcl-dropped": "output", "ctrl-d": "job"}),
        ("named-tray", {"default-tray": "job"}),
        ("collate-off", {"collate": "job"}),
        ("conflict", {"conflict": "job"}),
        ("mapped-sides", {"standard-option": "job"}),
        ("mapped-staple", {"standard-option": "job"}),
    ],
)
def test_findings(name, expected):
    found = findings(FAULTS / f"{name}.ppd")
    assert {
        code: finding["impact"]
        for code, finding in found.items()
        if finding["impact"] != "label" and code not in ALWAYS
    } == expected
    winppd("parity", FAULTS / f"{name}.ppd", status=int("output" in expected.values()))


@pytest.mark.parametrize("name", ["plain.ppd", "option-order.ppd", "color-feature.ppd"])
def test_align_leaves_what_both_read_alike(align, name):
    assert align(name)[0].read_bytes() == (FAULTS / name).read_bytes()


def test_a_garbled_patch_is_sent_whole(align):
    assert b': "userdict' in pstops(FAULTS / "patch-colon.ppd")
    assert re.search(rb"JobPatchFile 1\nuserdict", pstops(align("patch-colon.ppd")[0]))


def test_cups_numbers_every_patch_1(tmp_path):
    ppd = FAULTS / "patch-zero.ppd"
    checks = records(winppd("verify", "--json", write(tmp_path / "job", pstops(ppd)), "--ppd", ppd, status=1))
    assert [c["result"] for c in checks[0]["checks"] if "atch" in c["subject"]] == ["matched"]


def test_dropped_pjl_is_sent_and_its_password_not_shown(align):
    ppd = FAULTS / "pjl-password.ppd"
    aligned, said = align(ppd.name)
    for line in (b"@PJL JOB PASSWORD=4711\n", b'@PJL JOBATTR="Cost=Lab"\n'):
        assert line not in pstops(ppd) and line in pstops(aligned)
    assert b"4711" not in said
    for command in (["parity", ppd], ["preview", "--all", ppd], ["diff", FAULTS / "pjl.ppd", ppd]):
        for form in ([], ["--json"]):
            assert b"4711" not in winppd(*command, *form, status=1).stdout
            assert b"4711" in winppd(*command, *form, "--show-secrets", status=1).stdout


def test_a_misspelling_is_written_as_it_was_meant(align):
    aligned, said = align("order-quoted.ppd")
    assert re.findall(rb"\((\w+)\) page\n", pstops(aligned)) == [b"second", b"first"]
    assert b"[spelling]" in said
    aligned, said = align("default-case.ppd")
    assert b"*Duplex DuplexNoTumble" in pstops(aligned) and b"[spelling]" in said


def test_finishings_reach_the_vendors_stapler(align):
    assert b"*EXStaple Corner" not in pstops(FAULTS / "mapped-staple.ppd", "finishings=20")
    assert b"*EXStaple Corner" in pstops(align("mapped-staple.ppd")[0], "finishings=20")
    assert "EXSides=Double" in findings(FAULTS / "mapped-sides.ppd")["standard-option"]["cups"]


def test_a_conflict_among_the_defaults_is_named(align):
    conflict = findings(FAULTS / "conflict.ppd")["conflict"]
    assert (conflict["subject"], conflict["line"]) == ("*Duplex DuplexNoTumble with *Unit False", 45)
    assert b"conflict.ppd:45: the defaults conflict" in align("conflict.ppd")[1]


def test_windows_defaults(align):
    aligned, said = align("named-tray.ppd", "--windows-defaults")
    assert re.findall(rb"BeginFeature: \*(\w+)", pstops(aligned)) == [b"PageSize", b"Duplex"]
    assert b"Windows values" in said and b"What still differs" in said
    assert b"*Collate True" in pstops(align("collate-off.ppd", "--windows-defaults")[0], copies=2)
    assert b"\x04" not in pstops(FAULTS / "pjl.ppd")
    assert b"%%EOF\n\x04\x1b%-12345X@PJL EOJ" in pstops(align("pjl.ppd", "--windows-defaults")[0])


def test_a_tray_called_unknown_is_not_made_the_default(align, tmp_path):
    text = (FAULTS / "named-tray.ppd").read_text().replace("*InputSlot Upper/", "*InputSlot Unknown/")
    aligned, said = align(write(tmp_path / "in.ppd", text), "--windows-defaults")
    assert b"*InputSlot Lower" in pstops(aligned) and b"[default-tray" not in said
    assert re.search(rb"\*InputSlot +Windows: nothing +CUPS: Lower", said)


def test_a_feature_with_no_order_goes_last(align, tmp_path):
    feature = '*OpenUI *Toner: Boolean\n*DefaultToner: True\n*Toner True: "save"\n*CloseUI: *Toner\n'
    ppd = edited(tmp_path / "in.ppd", extra=feature, base=FAULTS / "plain.ppd")
    assert findings(ppd)["unordered-feature"]["basis"] == "observed"
    for given, place in ((ppd, 0), (align(ppd, "--windows-defaults")[0], -1)):
        assert re.findall(rb"BeginFeature: \*(\w+)", pstops(given))[place] == b"Toner"


@pytest.mark.parametrize("kind", ["pdf", "foomatic-pcl"])
def test_a_printer_that_gets_no_postscript_is_left_alone(vendor, align, kind):
    assert list(findings(vendor[kind])) == ["not-postscript"]
    assert align(vendor[kind], "--windows-defaults")[0].read_bytes() == vendor[kind].read_bytes()


def test_a_resolution_outside_a_block_is_sent(align, tmp_path):
    entries = (
        '*DefaultResolution: 600dpi\n*SetResolution 300dpi: "300 dpi"\n*SetResolution 600dpi: "600 dpi"\n'
    )
    ppd = edited(tmp_path / "in.ppd", extra=entries, base=FAULTS / "plain.ppd")
    assert b"600 dpi" not in pstops(ppd) and b"600 dpi" in pstops(align(ppd, "--windows-defaults")[0])


def test_an_option_that_windows_replaces_with_another_is_named(tmp_path):
    ppd = edited(
        tmp_path / "a.ppd", extra=block("Resolution", ["600x600dpi", "600dpi"]), base=FAULTS / "plain.ppd"
    )
    findings = records(winppd("parity", "--json", "--fail-on", "never", ppd))[0]["findings"]
    (finding,) = [finding for finding in findings if finding["code"] == "windows-garbles"]
    assert (finding["subject"], finding["windows"]) == ("*Resolution 600dpi", "sends 600x600dpi in its place")
