"""Ghostscript runs the filtered jobs."""

import pytest
from support import CLEAN, TWO_PAGES, edited, pstops, run, run_filter, write

# Ghostscript accepts the timeouts but does not keep them, so these watch the calls.
WATCH_LEVEL_2 = "/setuserparams {{exch =only ( ) print =} forall} bind def"
AS_LEVEL_1 = """
/languagelevel 1 def
/statusdict 5 dict def
statusdict /setjobtimeout {(job ) print =} put
"""
NO_DSC = b"%!\n/Helvetica findfont 40 scalefont setfont 100 500 moveto (bare) show showpage\n"
FAILING = TWO_PAGES.replace(
    b"(second) page",
    b"100 500 moveto /Courier 9 selectfont (drawn) show /show {} def /showpage {} def 0 0 scale nosuchoperator",
)


def ghostscript(job, device="nullpage", before="", after="", output="-", status=0):
    command = [
        "gs",
        "-q",
        "-dSAFER",
        "-dBATCH",
        "-dNOPAUSE",
        "-r50",
        f"-sDEVICE={device}",
        f"-sOutputFile={output}",
    ]
    return run(*command, "-c", before, "-f", "-_", "-c", after, input=job, status=status).stdout


@pytest.mark.parametrize("job", [TWO_PAGES, NO_DSC, pstops(CLEAN)], ids=["dsc", "no-dsc", "pstops"])
def test_timeouts_are_set_once_and_pages_are_identical(job):
    filtered = run_filter(run_filter(job).stdout).stdout
    assert ghostscript(filtered, before=WATCH_LEVEL_2) == b"JobTimeout 0\nWaitTimeout 120\n"
    pages = ghostscript(job, "pgmraw")
    assert b"\0" in pages and ghostscript(filtered, "pgmraw") == pages


def test_level_1_goes_through_statusdict_with_level_1_syntax():
    filtered = run_filter(TWO_PAGES).stdout
    assert (
        ghostscript(filtered, before=WATCH_LEVEL_2 + AS_LEVEL_1, after="statusdict /waittimeout get =")
        == b"job 0\n120\n"
    )
    assert b"<<" not in filtered and b"//" not in filtered


@pytest.mark.parametrize(
    "printer",
    [
        "",
        "/setuserparams {1 2 3 nosuchoperator} def /errordict 1 def",
        "/languagelevel 1 def /statusdict 1 dict readonly def",
    ],
)
def test_the_stacks_stay_as_they_were_even_where_the_code_fails(printer):
    report = "countdictstack = $error /newerror get = pstack"
    expected = ghostscript(TWO_PAGES, before=f"{printer} (below) mark 7", after=report)
    assert b"(below)" in expected
    assert (
        ghostscript(run_filter(TWO_PAGES).stdout, before=f"{printer} (below) mark 7", after=report)
        == expected
    )


def test_an_error_prints_a_page_and_reports_on_the_back_channel(tmp_path):
    back_channel = ghostscript(run_filter(FAILING).stdout, "txtwrite", output=tmp_path / "page%d", status=1)
    assert back_channel == b"%%[ Error: undefined; OffendingCommand: nosuchoperator ]%%\n"
    assert "first" in (tmp_path / "page1").read_text()
    assert "drawn" in (tmp_path / "page2").read_text()
    page = (tmp_path / "page3").read_text()
    assert "Error: undefined" in page and "Offending command: nosuchoperator" in page


def test_no_error_page_where_the_ppd_wants_none(tmp_path):
    ppd = edited(tmp_path / "a.ppd", extra="*PrintPSErrors: False\n")
    ghostscript(run_filter(FAILING, ppd).stdout, "txtwrite", output=tmp_path / "page%d", status=1)
    assert "first" in (tmp_path / "page1").read_text()
    assert not any("nosuchoperator" in page.read_text() for page in tmp_path.glob("page*"))


def pdf_route(tmp_path, renderer, source=TWO_PAGES):
    run("ps2pdf", write(tmp_path / "a.ps", source), tmp_path / "a.pdf")
    # Whichever filters this system has for it.
    route = ["-p", CLEAN, "-m", "application/vnd.cups-postscript", "-o", f"pdftops-renderer={renderer}"]
    return run("/usr/sbin/cupsfilter", *route, tmp_path / "a.pdf").stdout


@pytest.mark.parametrize("renderer", ["gs", "pdftops"])
@pytest.mark.parametrize("wanted", [True, False])
def test_the_setting_decides_on_the_pdf_routes(tmp_path, renderer, wanted):
    job = pdf_route(tmp_path, renderer).replace(b"%%Trailer", b"nosuchoperator\n%%Trailer")
    filtered = run_filter(job, options=f"winppd-error-handler={wanted}").stdout
    back_channel = ghostscript(filtered, "txtwrite", output=tmp_path / "page%d", status=1)
    pages = "".join(page.read_text() for page in tmp_path.glob("page*"))
    assert b"opdfread" not in back_channel and "OFFENDING" not in pages
    assert ("Offending command: nosuchoperator" in pages) == wanted


def test_a_pdf_once_made_on_windows_is_treated(tmp_path):
    source = TWO_PAGES.replace(
        b"%%EndSetup", b"[/Creator (PScript5.dll Version 5.2.2) /DOCINFO pdfmark\n%%EndSetup"
    )
    job = pdf_route(tmp_path, "pdftops", source)
    assert b"Creator: PScript5.dll" in job and b"WaitTimeout 120" in run_filter(job).stdout
