"""fix changes what it says, never makes the paper worse, and can be taken back exactly."""

import json
import re

import pytest
from fix_jobs import check_fix
from job_bytes import coloured_pages
from queue_state import attributes_of, finishings_of, options_of, settings_of, state_of
from real_jobs import captured, last_choices, numbered_pdf, pages_drawn
from support import BUILD, CLEAN, FAULTS, block, edited, said, write

TRAYS = FAULTS / "named-tray.ppd"


def job(cups, document, options):
    return captured(cups, "office", document, "-o", options).read_bytes()


@pytest.mark.parametrize("kind", ["hp-edgeline", "konica", "lexmark-blw"])
def test_no_job_changes_but_by_a_cure_that_was_reported(vendor, kind):
    tally, faults = check_fix(BUILD, vendor[kind])
    assert faults == [] and tally["pairs of jobs were compared"] >= 12


def test_a_face_up_bin_that_windows_misreads_still_gets_the_last_page_first(cups, vendor, tmp_path):
    cups.add_capture_queue("office", vendor["face-up-bin"])
    said(cups, "fix", "office")
    for document in (write(tmp_path / "a.ps", coloured_pages(3)), numbered_pdf(tmp_path / "a.pdf", 3)):
        assert pages_drawn(job(cups, document, "OutputBin=Left")) == [3, 2, 1]
    findings = json.loads(said(cups, "parity", "--json", "--fail-on", "never", vendor["face-up-bin"]))[
        "findings"
    ]
    subjects = {finding["code"]: [item["subject"] for item in finding["items"]] for finding in findings}
    assert "*OutputBin Left" in subjects["windows-misreads"] and "output-order" not in subjects


def test_what_cupsd_offered_by_itself_stays(cups, vendor, document):
    cups.add_capture_queue("office", vendor["ricoh-fold"])
    before = finishings_of(cups, "office")
    said(cups, "fix", "office")
    assert finishings_of(cups, "office") >= before >= {"fold-letter"}
    assert last_choices(job(cups, document, "finishings=96"))["RIFoldType"] == "OutsideTwofold"


def test_a_grey_default_that_cupsd_made_up_is_not_woken(cups, vendor, document):
    cups.add_capture_queue("office", vendor["hp-edgeline"])
    before = last_choices(job(cups, document, "copies=1"))["ColorModel"]  # Only libppd obeys that default.
    assert "Grey is not connected yet" in said(cups, "fix", "office")
    assert last_choices(job(cups, document, "copies=1"))["ColorModel"] == before
    cups.run("sh", "-c", re.search(r"colour +(winppd .*)", said(cups, "status", "office"))[1])
    assert last_choices(job(cups, document, "copies=1"))["ColorModel"] == "Color"
    assert last_choices(job(cups, document, "print-color-mode=monochrome"))["ColorModel"] == "BlackWhite"


def test_an_ignored_cure_is_left_out_from_then_on(cups):
    cups.add_capture_queue("office", CLEAN)
    assert "[landscape]" in said(cups, "fix", "office") and b"Plus90" in cups.ppd_of("office")
    said(cups, "fix", "office", "--ignore", "landscape")
    assert "nothing to change" in said(cups, "fix", "office") and b"Plus90" not in cups.ppd_of("office")
    assert "remembers these flags: --ignore landscape" in said(cups, "status", "office")


def test_a_dropped_line_that_said_the_same_is_no_change_on_paper(cups, vendor):
    cups.add_capture_queue("office", vendor["lexmark"])
    report = json.loads(said(cups, "fix", "office", "--json"))
    assert "duplicate-entry" in {change["code"] for change in report["changes"]}
    assert {change["code"] for change in report["on_paper"]} <= {
        "standard-option",
        "imageable-area",
        "landscape",
    }


@pytest.mark.parametrize(
    "typed, stored",
    [
        ("finishings=4,5", "finishings=4,5"),
        ("finishings=staple-top-left", "finishings=20"),
        ("job-sheets=standard", "job-sheets=standard,none"),
        ("copies=1", "copies=1"),
        ("fit-to-page=on", "fit-to-page=true"),
        ("print-quality=high", "print-quality=5"),
        ("orientation-requested=landscape", "orientation-requested=4"),
        ("document-format=application/pdf", "document-format=application/pdf"),
        ("page-ranges=1-3", "page-ranges=1-3"),
    ],
)
def test_each_default_is_set_once_and_taken_back(cups, typed, stored):
    cups.add_capture_queue(
        "office", FAULTS / "ppds/color.ppd", "copies-default=2", "print-color-mode-default=color"
    )
    state, before = state_of(cups, "office"), attributes_of(cups, "office")
    said(cups, "fix", "office", "-o", typed)
    assert "nothing to change" in said(cups, "fix", "office", "-o", typed)
    said(cups, "fix", "office", "-o", "number-up=2")
    cups.stop()
    assert (
        f"{stored.replace('=', ' ').replace('job-sheets standard,', 'JobSheets standard ')}\n"
        in (cups.root / "etc/printers.conf").read_text() + "copies 1\n"
    )
    cups.start()
    assert options_of(cups, "office")["print-color-mode"] == "color"
    said(cups, "fix", "office", "--undo")
    name = typed.partition("=")[0] + "-default"
    assert state_of(cups, "office") == state and attributes_of(cups, "office").get(name) == before.get(name)


@pytest.mark.parametrize(
    "typed, advice",
    [("number-up=four", "It takes 1, 2, 4"), ("print-colour-mode=color", "did you mean print-color-mode?"),
     ("print-quality=hihg", "Did you mean high?"), ("Duplx=None", "did you mean Duplex?"), ("copies=0", "1 to 9999")],
)  # fmt: skip
def test_what_cupsd_cannot_use_is_refused(cups, typed, advice):
    cups.add_capture_queue("office", CLEAN)
    state = state_of(cups, "office")
    assert advice in said(cups, "fix", "office", "-o", typed, status=2) and state_of(cups, "office") == state


def test_a_default_that_cupsd_does_not_store_puts_the_queue_back(cups):
    cups.set_directive("Classification secret")  # cupsd then ignores new banners, and reports success.
    cups.add_capture_queue("office", CLEAN)
    state = state_of(cups, "office")
    assert "cupsd did not store job-sheets=standard,none" in said(
        cups, "fix", "office", "-o", "job-sheets=standard,none", status=2
    )
    assert state_of(cups, "office") == state and "no fix to undo" in said(cups, "fix", "office", "--undo")


def test_status_sees_a_queue_that_cupsd_made_grey_again(cups, vendor):
    cups.add_capture_queue("office", vendor["samsung-grey"])
    state = state_of(cups, "office")
    said(cups, "fix", "office", "-o", "print-color-mode=color")
    cups.run("lpadmin", "-p", "office", "-o", "PageSize=A5")
    if options_of(cups, "office")["print-color-mode"] == "monochrome":
        assert "grey again" in said(cups, "status", "office", status=1)
        said(cups, "fix", "office")
    said(cups, "status", "office", "--strict")
    assert options_of(cups, "office")["print-color-mode"] == "color"
    said(cups, "fix", "office", "--undo")
    assert options_of(cups, "office") == state.options


def test_grey_that_the_administrator_chose_later_stays(cups, vendor):
    cups.add_capture_queue("office", vendor["samsung-grey"])
    said(cups, "fix", "office", "-o", "print-color-mode=color")
    cups.run("lpadmin", "-p", "office", "-o", "PageSize=A5")
    if options_of(cups, "office")["print-color-mode"] == "monochrome":
        pytest.skip("this cupsd makes a queue grey by itself, so nothing tells who chose that")
    cups.run("lpadmin", "-p", "office", "-o", "print-color-mode-default=monochrome")
    assert "grey again" not in said(cups, "status", "office")
    said(cups, "fix", "office")
    assert options_of(cups, "office")["print-color-mode"] == "monochrome"


def test_two_options_of_one_topic_outlast_a_driver_update(cups):
    cups.add_capture_queue("office", TRAYS)
    for option in ("Duplex=DuplexNoTumble", "cupsEvenDuplex=True"):
        said(cups, "fix", "office", "-o", option)
    cups.run("lpadmin", "-p", "office", "-P", TRAYS)
    said(cups, "fix", "office")
    assert all(
        line in cups.ppd_of("office") for line in (b"DefaultDuplex: DuplexNoTumble", b"EvenDuplex: True")
    )


def test_edits_by_hand_stay_and_the_cures_go(cups, tmp_path):
    def edit(ppd):
        return ppd.replace(b"*NickName", b"*% Bought in May\n*NickName").replace(
            b"None/Aus", b"None/Einseitig"
        )

    cups.add_capture_queue("office", CLEAN)
    said(cups, "fix", "office")
    (tmp_path / "a.ppd").write_bytes(edit(cups.ppd_of("office")))
    cups.run("lpadmin", "-p", "office", "-P", tmp_path / "a.ppd")
    said(cups, "status", "office")
    said(cups, "fix", "office", "-o", "number-up=2")
    assert b"Einseitig" in cups.ppd_of("office") and "undone" in said(cups, "fix", "office", "--undo")
    assert cups.ppd_of("office") == edit(CLEAN.read_bytes())


def test_a_lost_record_is_seen_and_nothing_is_called_undone(cups):
    cups.add_capture_queue("a;id", CLEAN)
    said(cups, "fix", "a;id")
    (cups.root / "etc/winppd/a;id.undo").unlink()
    assert "run `winppd fix 'a;id'`" in said(cups, "status", "a;id", status=1)
    assert "cannot take its corrections out" in said(cups, "fix", "a;id", "--undo", status=2)
    said(cups, "fix", "a;id", "-o", "copies=2")
    said(cups, "status", "a;id")
    assert "only in part" in said(cups, "fix", "a;id", "--undo") and b"Plus90" in cups.ppd_of("a;id")


def test_status_sees_that_the_vendors_filter_is_missing(cups, tmp_path):
    ppd = edited(tmp_path / "a.ppd", extra='*cupsFilter: "application/vnd.cups-postscript 0 gone"\n')
    said(cups, "setup", "office", "--ppd", ppd, "--device", "winppd-capture:/t")
    assert "filter gone is missing" in said(cups, "status", "office", status=1)


@pytest.mark.parametrize("kind", ["konica", "prescribe", "hp-duplexer", "sharp-colour", "pdf", "lexmark"])
@pytest.mark.parametrize("flags", ["", "--windows-defaults -o PageSize=A5 -o print-quality=high"])
def test_setup_gives_what_fix_would_give(cups, vendor, kind, flags):
    cups.add_capture_queue("fixed", vendor[kind])
    said(cups, "fix", "fixed", *flags.split())
    said(cups, "setup", "new", "--ppd", vendor[kind], "--device", "winppd-capture:/t", *flags.split())
    assert cups.ppd_of("new") == cups.ppd_of("fixed") and settings_of(cups, "new") == settings_of(
        cups, "fixed"
    )
    assert "nothing to change" in said(cups, "fix", "new")


def test_a_new_driver_keeps_the_settings_and_the_accounts(cups, vendor, document):
    cups.add_capture_queue(
        "office",
        vendor["ricoh"],
        "Finisher=FinRUBICONB",
        "InputSlot=2Tray",
        "sides-default=two-sided-long-edge",
    )
    state = state_of(cups, "office")
    said(cups, "fix", "office", "--accounts", "--pin", "-o", "PageSize=A5")
    cups.write_private("accounts.csv", b"user,code\nalice,73041752\n")
    report = said(cups, "fix", "office", "--ppd", vendor["ricoh-fold"])
    assert b"IM C3000" in cups.ppd_of("office") and re.search("cannot take.*Finisher=FinRUBICONB", report)
    sent = captured(cups, "office", document, "-U", "alice", "-o", "job-password=4821").read_bytes()
    assert b"(73041752)" in sent and b"/lppswd(4821)" in sent
    assert {"InputSlot": "2Tray", "Duplex": "DuplexNoTumble"}.items() <= last_choices(sent).items()
    assert settings_of(cups, "office")["PageSize"] == "A5" and "nothing to change" in said(
        cups, "fix", "office"
    )
    said(cups, "status", "office")
    fixed = state_of(cups, "office")
    assert (
        "nothing was changed" in said(cups, "fix", "office", "--ppd", CLEAN, status=2)
        and state_of(cups, "office") == fixed
    )
    said(cups, "fix", "office", "--undo")
    assert state_of(cups, "office") == state


def test_a_new_driver_comes_from_a_package_too(cups, tmp_path):
    cups.add_capture_queue("office", edited(tmp_path / "a.ppd", extra=block("Old", ["A", "B"])), "Old=B")
    assert "Old=B" in said(cups, "fix", "office", "--ppd", FAULTS / "packages/core-driver/acme.inf")
    assert b"Acme" in cups.ppd_of("office") and b"*Include" not in cups.ppd_of("office")
