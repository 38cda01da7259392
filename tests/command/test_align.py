"""For each output code, CUPS's own pstops or PPD library behaves differently before and after `winppd align`."""

import re
import subprocess

import pytest
from support import BUILD, CASES, CLEAN, block, edited, pstops, records, run, winppd, write

NO_LEVEL = ('*LanguageLevel: "3"\n', "")
REAR_BIN = block("OutputBin", ["Rear"]) + "*PageStackOrder Rear: Reverse *% face up\n"
TWO_DUPLEXES = "*Ifdef: NO\n*DefaultDuplex: DuplexNoTumble\n*Endif:\n"
MISPLACED_ORDER = (
    block("Staple", ["On"], "*OrderDependency: 1 AnySetup *Stapel")
    + "*OrderDependency: 90 AnySetup *Staple\n"
)
PLUS_90 = "*LandscapeOrientation: Plus90\n"
COMMAS = ("13.68 12.5 581.76 829.9", "13,68 12,5 581,76 829,9")

# code, replacements, appended text, job options, and what pstops writes before and after.
OUTPUT_CODES = [
    ("cups-refuses", [], "stray\n", "", rb"%%BeginSetup\n%", rb"\*PageSize A4"),
    ("include", [], '*Include: "more.inc"\n', "", rb"(?s)\A(?!.*Staple)", rb"\*Staple On"),
    ("ifdef", [], TWO_DUPLEXES, "", rb"\*Duplex DuplexNoTumble", rb"\*Duplex None"),
    (
        "number-format",
        [COMMAS],
        "",
        "page-border=single",
        rb"(?s)\A(?!.* 562\.5 811\.5 ESPrs)",
        rb" 562\.5 811\.5 ESPrs",
    ),
    (
        "duplicate-entry",
        [],
        PLUS_90 + '*PaperDimension A4: "612 792"\n',
        "landscape",
        rb"\n612\.0 0\.0 translate",
        rb"\n595\.0 0\.0 translate",
    ),
    ("default-option", [("*DefaultDuplex: None\n", "")], "", "", rb"(?s)\A(?!.*\*Duplex)", rb"\*Duplex None"),
    (
        "invocation",
        [('"<</Duplex false>> setpagedevice"', "^Off")],
        '*SymbolValue ^Off: "off"\n',
        "",
        rb"\n\^Off\n",
        rb"\noff\n",
    ),
    ("page-region", [], block("InputSlot", ["Upper"]), "", rb"(?s)\A(?!.*\*Page[RS])", rb"\*PageRegion A4"),
    (
        "paper-dimension",
        [('"595 842"', '"595 842"/A4')],
        PLUS_90,
        "landscape",
        rb"\n0\.0 0\.0 translate",
        rb"\n595\.0 0\.0 translate",
    ),
    ("landscape", [], "", "landscape", rb"-90 rotate|270 rotate", rb" 90 rotate"),
    ("imageable-area", [], "", "page-border=single", rb" 563\.6 812\.9 ESPrs", rb" 562\.5 811\.5 ESPrs"),
    ("output-order", [], REAR_BIN, "", rb"(?s)\(first\).*\(second\)", rb"(?s)\(second\).*\(first\)"),
    ("order-dependency", [], MISPLACED_ORDER, "", rb"(?s)\*Staple.*\*Duplex", rb"(?s)\*Duplex.*\*Staple"),
]


def output_codes(ppd, *flags):
    done = winppd("parity", "--json", "--fail-on", "never", ppd, *flags)
    return {finding["code"] for finding in records(done)[0]["findings"] if finding["impact"] == "output"}


def align(ppd, *flags):
    """Also checks what holds for every alignment."""
    aligned = ppd.with_name("aligned.ppd")
    done = winppd("align", ppd, "-o", aligned, *flags)
    assert output_codes(aligned, *flags) == set()
    assert winppd("align", aligned, "-o", "-", *flags).stdout == aligned.read_bytes()
    return aligned, done


@pytest.mark.parametrize(
    "code, replacements, extra, options, before, after", OUTPUT_CODES, ids=[row[0] for row in OUTPUT_CODES]
)
def test_cups_prints_differently_after_align(tmp_path, code, replacements, extra, options, before, after):
    write(tmp_path / "more.inc", block("Staple", ["On"]))
    ppd = edited(tmp_path / "a.ppd", *replacements, extra=extra)
    assert code in output_codes(ppd)
    aligned, _ = align(ppd)
    winppd("diff", ppd, aligned)
    original, cured = pstops(ppd, options), pstops(aligned, options)
    assert re.search(before, original) and not re.search(after, original)
    assert re.search(after, cured)
    warnings = winppd("align", ppd, "-o", aligned, "--ignore", code).stderr.splitlines()
    assert [line for line in warnings if not line.endswith(b"[cupstestppd]")] == []
    assert code in output_codes(aligned), "--ignore leaves the cause"


@pytest.mark.parametrize(
    "code, replacements, extra, before, after",
    [
        ("language-level", [NO_LEVEL], "", b"language_level = 2", b"language_level = 1"),
    ],
)
def test_the_library_reads_differently_after_align(tmp_path, code, replacements, extra, before, after):
    ppd = edited(tmp_path / "a.ppd", *replacements, extra=extra)
    assert code in output_codes(ppd)
    for file, seen in ((ppd, before), (align(ppd)[0], after)):
        assert seen in subprocess.run(["cupstestppd", "-vv", file], capture_output=True).stdout


def test_a_real_tray_that_got_no_page_size(vendor, tmp_path):
    ppd = edited(tmp_path / "oce.ppd", base=vendor["no-page-region"])
    assert not re.search(rb"BeginFeature: \*Page", pstops(ppd, "InputSlot=Middle"))
    assert b"BeginFeature: *PageRegion" in pstops(align(ppd)[0], "InputSlot=Middle")


def test_other_lines_stay_and_each_change_is_listed(tmp_path):
    ppd = edited(tmp_path / "a.ppd", NO_LEVEL, ("\n", "\r\n"), extra="*% no line end")
    aligned, done = align(ppd)
    expected = ppd.read_bytes().replace(b"13.68 12.5 581.76 829.9", b"14 13 581 829")
    added = b'*LandscapeOrientation: Plus90\r\n*LanguageLevel: "1"\r\n'
    assert aligned.read_bytes() == expected.replace(b"*SuggestedWait", added + b"*SuggestedWait")
    assert re.findall(rb"\[(.*)\]\n", done.stdout) == [
        b"landscape",
        b"language-level, observed",
        b"imageable-area",
    ]


@pytest.mark.parametrize("name", sorted(path.name for path in CASES.glob("*.ppd")))
def test_every_case_becomes_a_ppd_that_cups_passes(tmp_path, name):
    winppd("align", CASES / name, "-o", tmp_path / "a.ppd")
    winppd("diff", "--strict", CLEAN, tmp_path / "a.ppd")
    run("cupstestppd", tmp_path / "a.ppd")
    assert b"Seitengr\xf6\xdfe" in (tmp_path / "a.ppd").read_bytes()


def test_a_repeated_block_is_merged(tmp_path):
    ppd = edited(
        tmp_path / "a.ppd",
        extra="*OpenGroup: More\n" + block("Duplex", ["DuplexTumble", "None"]) + "*CloseGroup: More\n",
    )
    aligned, _ = align(ppd)
    winppd("diff", ppd, aligned)
    assert aligned.read_bytes().count(b"*OpenUI *Duplex") == 1 and b"% DuplexTumble" in pstops(
        aligned, "Duplex=DuplexTumble"
    )


def test_what_is_over_cups_limits_is_fitted_with_a_warning(tmp_path):
    long = "Feature" + "x" * 30
    code = "(" + "word \\) " * 60 + ") print " + "1 pop " * 60 + "% note " * 60
    extra = (
        block(long, ["A", "B"], default="B").replace("% B", code)
        + f"*UIConstraints: *{long} A *Duplex None\n"
    )
    extra += (
        '*JCLOpenUI *JCLNote: PickOne\n*DefaultJCLNote: A\n*JCLNote A: "@PJL COMMENT '
        + "j" * 600
        + '<0A>"\n*JCLCloseUI: *JCLNote\n'
    )
    ppd = edited(tmp_path / "a.ppd", extra=extra + '*JCLBegin: ""\n*JCLToPSInterpreter: ""\n')
    aligned, done = align(ppd)
    assert b"[value-changed]" in done.stderr and b"renamed " + long.encode() in done.stdout
    jcl, _, job = pstops(aligned).partition(b"\n")
    assert jcl == b"@PJL COMMENT " + b"j" * 600
    assert (
        run("gs", "-q", "-dBATCH", "-dNOPAUSE", "-sDEVICE=nullpage", "-", input=job).stdout == b"word ) " * 60
    )


def test_it_warns_where_the_result_contradicts_itself(vendor, tmp_path):
    ppd = edited(tmp_path / "samsung.ppd", base=vendor["contradictory"])
    assert re.search(rb":255: .*contradicts itself.*842 1190.*Mend", align(ppd)[1].stderr)
    assert not winppd("align", ppd, "-o", tmp_path / "kept.ppd", "--ignore", "duplicate-entry").stderr
    conflict = block("Staple", ["On"], default="None") + "*UIConstraints: *Staple On *Duplex None\n"
    assert b"break one of its constraints" in align(edited(tmp_path / "a.ppd", extra=conflict))[1].stderr


def test_a_failure_leaves_no_partial_file(vendor, tmp_path, small_disk):
    out = write(tmp_path / "out.ppd", "earlier")
    winppd("align", tmp_path / "none.ppd", "-o", out, status=2)
    run(*small_disk, BUILD / "winppd", "align", vendor["postscript"], "-o", out, status=2)
    assert b"not written" in winppd("align", CLEAN, "-o", tmp_path / "none/out.ppd", status=2).stderr
    assert list(tmp_path.iterdir()) == [out] and out.read_text() == "earlier"


@pytest.mark.parametrize("stray", ["Disk", "None"])
def test_of_two_defaults_the_one_in_its_block_stays(tmp_path, stray):
    ppd = edited(
        tmp_path / "a.ppd",
        extra=f"*DefaultDrive: {stray}\n" + block("Drive", ["None", "Disk"], default="Disk"),
    )
    assert b"value-changed" not in winppd("align", ppd, "-o", tmp_path / "b.ppd").stderr
    assert winppd("get", tmp_path / "b.ppd", "DefaultOption", "--feature", "Drive").stdout == b"Disk\n"
    assert b"*Drive Disk" in pstops(tmp_path / "b.ppd")
