import pytest
from support import CLEAN, block, edited, pstops, records, run_filter, winppd, write

PAGE_SIZE = "%%BeginFeature: *PageSize A4\n\n<</PageSize [595 842]>> setpagedevice\n%%EndFeature\n"
DUPLEX = "%%BeginFeature: *Duplex None\n<</Duplex false>> setpagedevice\n%%EndFeature\n"

# The comments of a Windows job for clean.ppd, with none of its code.
WINDOWS_JOB = f"""\x1b%-12345X@PJL JOB NAME="one"
@PJL SET RESOLUTION = 600
@PJL ENTER LANGUAGE = POSTSCRIPT
%!PS-Adobe-3.0
%%Title: \x95\x5c\x8e\xa6
%%Creator: PScript5.dll Version 5.2.2
%%BoundingBox: (atend)
%%Orientation: Portrait
%%TargetDevice: (Example Laser) (3010.000) 1
%%EndComments
%%BeginResource: file Pscript_WinNT_ErrorHandler 5.0 0
%%EndResource
%%BeginSetup
%%BeginNonPPDFeature: JobTimeout 0
%%EndNonPPDFeature
%%BeginNonPPDFeature: WaitTimeout 120
%%EndNonPPDFeature
{PAGE_SIZE}{DUPLEX}%%EndSetup
%%Page: 1 1
%%BeginDocument: inner.eps
%%BoundingBox: 0 0 1 1
%%BeginFeature: *Duplex Other
%%EndFeature
%%EndDocument
%%Trailer
%%BoundingBox: 14 13 581 829
%%EOF
\x04"""
SWAPPED = (PAGE_SIZE + DUPLEX, DUPLEX + PAGE_SIZE)


@pytest.fixture
def job(tmp_path):
    return write(tmp_path / "windows.prn", WINDOWS_JOB)


def verdicts(job, ppd, result, status=0):
    checks = records(winppd("verify", job, "--ppd", ppd, "--json", status=status))[0]["checks"]
    return [check["subject"] for check in checks if check["result"] == result]


@pytest.mark.parametrize(
    "changes",
    [
        [],
        [("\n", "\r\n")],
        [("\n", "\r")],
        [("Portrait", "Landscape")],
    ],
)
def test_a_windows_job_matches(job, changes):
    matched = verdicts(edited(job, *changes, base=job), CLEAN, "matched")
    assert matched == [
        "TargetDevice",
        "JobTimeout",
        "WaitTimeout",
        "error handler",
        "*PageSize A4",
        "*Duplex None",
        "feature order",
        "bounding box",
    ]


@pytest.mark.parametrize(
    "change, subject",
    [
        (('"120"', '"121"'), "WaitTimeout"),
        (("*Suggested", '*SuggestedJobTimeout: "1"\n*Suggested'), "JobTimeout"),
        (("*Suggested", "*PrintPSErrors: False\n*Suggested"), "error handler"),
        (("(3010.000)", "(3011.000)"), "TargetDevice"),
        (("Duplex false", "Duplex null"), "*Duplex None"),
        (("*Duplex None", "*Duplex Off"), "*Duplex None"),
        (("50 AnySetup", "29 AnySetup"), "feature order"),
        (("13.68", "14.1"), "bounding box"),
    ],
)
def test_each_difference_is_named(job, tmp_path, change, subject):
    assert verdicts(job, edited(tmp_path / "a.ppd", change), "differs", status=1) == [subject]


RUNS_ON = ("*OpenUI *Duplex", '*Note: "never closed\n*OpenUI *Duplex')
TURNED = ("%%Orientation: Portrait", "%%Orientation: Landscape\n%%ViewingOrientation: 0 1 -1 0")


@pytest.mark.parametrize(
    "in_job, meant, mistake, subject",
    [
        (SWAPPED, "", RUNS_ON, "feature order"),
        (TURNED, "*LandscapeOrientation: Minus90\n", ("Minus90", "Minus90 *% note"), "landscape direction"),
    ],
)
def test_what_windows_misreads_is_no_measure_of_its_job(job, tmp_path, in_job, meant, mistake, subject):
    edited(job, in_job, base=job)
    ppd = edited(tmp_path / "a.ppd", extra=meant)
    assert verdicts(job, ppd, "differs", status=1) == [subject]
    assert subject in verdicts(job, edited(ppd, mistake, base=ppd), "unchecked")


def test_a_size_that_is_labelled_as_a_smaller_form_is_cut_to_it(job, tmp_path):
    ppd = edited(tmp_path / "a.ppd", ('"595 842"', '"842 1190"'))
    edited(job, ("14 13 581 829", "14 348 581 829"), base=job)
    assert "bounding box" in verdicts(job, ppd, "matched")
    edited(ppd, ("PageSize A4/A4", "PageSize A4/Big"), base=ppd)
    assert verdicts(job, ppd, "differs", status=1) == ["bounding box"]


def test_sections_may_break_the_order_only_in_a_cups_job(job, tmp_path):
    ppd = edited(tmp_path / "a.ppd", ("50 AnySetup", "50 DocumentSetup"))
    assert verdicts(edited(job, SWAPPED, base=job), ppd, "differs", status=1) == ["feature order"]
    edited(job, ("%%Creator: PScript5.dll Version 5.2.2", "%RBINumCopies: 1"), base=job)
    assert "order across sections" in verdicts(job, ppd, "unchecked")
    assert verdicts(job, CLEAN, "differs", status=1) == ["feature order"]


def test_ties_are_free_and_what_is_absent_is_unchecked(job, tmp_path):
    ppd = edited(tmp_path / "a.ppd", ("50 AnySetup", "30 AnySetup"), extra=block("Staple", ["On"]))
    edited(job, SWAPPED, ("%%BoundingBox: 14", "% 14"), base=job)
    assert verdicts(job, ppd, "unchecked") == ["other features", "bounding box"]
    assert b"7 matched, 0 differed, 2 could not be checked" in winppd("verify", job, "--ppd", ppd).stdout


def test_a_cups_job_matches_only_through_the_filter(tmp_path):
    plain = write(tmp_path / "plain.prn", pstops(CLEAN))
    assert verdicts(plain, CLEAN, "differs", status=1) == [
        "TargetDevice",
        "JobTimeout",
        "WaitTimeout",
        "error handler",
    ]
    winppd("verify", "-", "--ppd", CLEAN, input=run_filter(plain.read_bytes()).stdout)
    assert b"not a PostScript job" in winppd("verify", CLEAN, "--ppd", CLEAN, status=2).stderr


def differences(a, b):
    return {
        item["subject"]: (item["a"], item["b"])
        for item in records(winppd("diff", "--json", a, b, status=1))[0]["differences"]
    }


def test_diff_of_ppds(tmp_path):
    other = edited(
        tmp_path / "b.ppd",
        ('"120"', '"60"'),
        ("13.68", "13.2"),
        ("Aus", "Off"),
        extra=block("Staple", ["On"]),
    )
    assert differences(CLEAN, other) == {
        "SuggestedWaitTimeout": ("120", "60"),
        "Duplex None DisplayName": ("Aus", "Off"),
        "Staple": (None, "feature"),
    }
    assert b"SuggestedWaitTimeout\n  - 120\n  + 60\n" in winppd("diff", CLEAN, other, status=1).stdout


def test_diff_of_jobs(job, tmp_path):
    assert not winppd(
        "diff", job, "-", input=WINDOWS_JOB.replace("\n", "\r\n").replace('"one"', '"two"').encode("latin1")
    ).stdout
    changes = [
        SWAPPED,
        ("= 600", "=300"),
        ("Timeout 120", "Timeout 5"),
        ("_ErrorHandler", "_X"),
        ("A4", "A5"),
        ("14 13", "0 0"),
        ("false", "true"),
    ]
    assert differences(job, edited(tmp_path / "b.prn", *changes, base=job)) == {
        "PJL RESOLUTION": ("600", "300"),
        "WaitTimeout": ("120", "5"),
        "error handler": ("yes", "no"),
        "page size": ("A4", "A5"),
        "bounding box": ("14 13 581 829", "0 0 581 829"),
        "*PageSize": ("A4", "A5"),
        "*Duplex None code": ("<</Duplex false>> setpagedevice", "<</Duplex true>> setpagedevice"),
        "feature order": ("PageSize Duplex", "Duplex PageSize"),
    }
    assert b"winppd verify" in winppd("diff", job, CLEAN, status=2).stderr
