"""Ghostscript runs the filtered jobs."""

import pytest
from support import CLEAN, TWO_PAGES, edited, pstops, run, run_filter

# Ghostscript accepts the timeouts but does not keep them, so these watch the calls.
WATCH_LEVEL_2 = "/setuserparams {{exch =only ( ) print =} forall} bind def"
AS_LEVEL_1 = """
/languagelevel 1 def
/statusdict 5 dict def
statusdict /setjobtimeout {(job ) print =} put
"""
NO_DSC = b"%!\n/Helvetica findfont 40 scalefont setfont 100 500 moveto (bare) show showpage\n"
FAILING = TWO_PAGES.replace(b"(second) page", b"/show {} def /showpage {} def 0 0 scale nosuchoperator")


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
    page = (tmp_path / "page2").read_text()
    assert "Error: undefined" in page and "Offending command: nosuchoperator" in page


def test_no_error_page_where_the_ppd_wants_none(tmp_path):
    ppd = edited(tmp_path / "a.ppd", extra="*PrintPSErrors: False\n")
    ghostscript(run_filter(FAILING, ppd).stdout, "txtwrite", output=tmp_path / "page%d", status=1)
    assert "first" in (tmp_path / "page1").read_text()
    assert not any("nosuchoperator" in page.read_text() for page in tmp_path.glob("page*"))
