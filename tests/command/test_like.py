"""align --like, judged by what the real pstops sends; and the PPDs that cupstestppd must accept."""

import os

import pytest
from job_bytes import PAGES
from support import FAULTS, edited, pstops, records, run, winppd, write

PJL, JOB = FAULTS / "pjl.ppd", FAULTS / "job.prn"
ENTER = "@PJL ENTER"
# The filter adds the first four, and the last comes from the document.
NOT_THE_PPDS = {"JobTimeout", "WaitTimeout", "error handler", "target device", "bounding box"}


@pytest.fixture
def like(tmp_path):
    def aligned(*changes, flags=(), ppd=PJL, job=JOB, status=0):
        edited(tmp_path / "job.prn", *changes, base=job)
        done = winppd("align", ppd, "--like", "job.prn", "-o", "out.ppd", *flags, cwd=tmp_path, status=status)
        if status == 0:
            run("cupstestppd", tmp_path / "out.ppd")
        return tmp_path / "out.ppd", (done.stdout + done.stderr).decode()

    return aligned


def still_different(ppd):
    sent = write(ppd.with_name("sent.prn"), pstops(ppd, document=PAGES))
    found = records(winppd("diff", "--json", ppd.with_name("job.prn"), sent, status=1))[0]["differences"]
    return {difference["subject"] for difference in found} - NOT_THE_PPDS


@pytest.mark.parametrize(
    "change",
    [
        (ENTER, '@PJL SET DEPT="a<41>b"\n@PJL COMMENT "\n@PJL COMMENT *Duplex Evil: "x"\n' + ENTER),
        (ENTER, "@PJL COMMENT " + "long " * 200 + "end\n" + ENTER),
        ("@PJL JOB\n", "@PJL JOB PASSWORD=12\n"),
        ("@PJL EOJ\n", "@PJL EOJ\n@PJL RESET\n"),
        ("%%EndComments", "%XRXbegin: 002.00\n%XRXaccount: 7\n%XRXend\n%%EndComments"),
        ("%%BeginSetup\n", "%%BeginSetup\n[{\n<</Dept 7>> setpagedevice\n} stopped cleartomark\n"),
        ("%%EndSetup", "<</Dept (7)>> setpagedevice\n%%EndSetup"),
        ("%%EndSetup", "%%BeginFeature: *PlugIn On\n<</Dept 7>> setpagedevice\n%%EndFeature\n%%EndSetup"),
        ("None\n<</Duplex false", "DuplexNoTumble\n<</Duplex true"),
    ],
    ids=lambda change: change[1][:25],
)
def test_the_job_is_matched_and_a_second_run_adds_nothing(like, tmp_path, change):
    ppd, said = like(change, flags=["--keep-secrets"])
    assert "took " in said and still_different(ppd) == set()
    first = write(tmp_path / "first.ppd", ppd.read_bytes())
    assert like(change, ppd=first, flags=["--keep-secrets"])[0].read_bytes() == first.read_bytes()


def test_a_ppd_with_no_wrapper_gets_the_jobs(like):
    assert still_different(like(ppd=FAULTS / "plain.ppd", job=FAULTS / "job-account.prn")[0]) == set()


def test_a_pin_is_taken_only_on_request(like):
    ppd, said = like(job=FAULTS / "job-held.prn")
    assert still_different(ppd) == {"PJL HOLDKEY"}
    assert "2468" not in said + ppd.read_text() and "any client can read" in said and "[holds-jobs]" in said
    ppd, said = like(job=FAULTS / "job-held.prn", flags=["--keep-secrets"])
    assert still_different(ppd) == set() and "2468" not in said


def test_name_user_and_date_stay_behind(like):
    lines = '@PJL SET USERNAME="alice"\n@PJL COMMENT by alice\n@PJL SET DATE="2026/03/04"\n@PJL SET QTY=3\n'
    code = "(alice) (sample) (202603040506) (4711) setuserinfo\n%%EndSetup"
    ppd, _ = like(("JOB\n", 'JOB NAME="sample"\n'), (ENTER, lines + ENTER), ("%%EndSetup", code))
    assert [word for word in ("alice", "sample", "2026", "QTY", "4711") if word in ppd.read_text()] == [
        "4711"
    ]


@pytest.mark.parametrize(
    "code",
    [
        '(a"\n*cupsFilter: "x 0 /bin/sh") pop',
        '"\n*cupsFilter: "x 0 /bin/sh"',
        '%X"\n*cupsFilter: x',
        "{ never closed",
        "} stopped",
        "(never closed",
        "<xyz>",
        "//undefined",
        "currentfile flushfile",
        "(\x00\x04) pop",
    ],
)
def test_code_can_neither_leave_its_value_nor_cost_a_page(like, tmp_path, code):
    ppd, _ = like(("%%EndSetup", code + "\n%%EndSetup"))
    assert (
        "\n*cupsFilter" not in ppd.read_text() and not records(winppd("show", "--json", ppd))[0]["warnings"]
    )
    sent = pstops(ppd)
    postscript = sent[sent.index(b"%!PS") : sent.rindex(b"%%EOF")]
    text = run(
        "gs", "-q", "-dBATCH", "-dNOPAUSE", "-sDEVICE=txtwrite", "-o", "-", "-", input=postscript
    ).stdout
    assert text.split() == [b"first", b"second"]


def test_a_job_for_another_printer_needs_force(like):
    other = ("(Example Laser)", "(Other Laser)")
    ppd, said = like(other, status=2)
    assert "made for (Other Laser)" in said and not ppd.exists()
    like(other, flags=["--force"])


JCL_FEATURE = """*OpenUI *Economy: Boolean
*OrderDependency: 10 JCLSetup *Economy
*DefaultEconomy: True
*Economy True: "@PJL SET ECONOMODE=ON<0A>"
*Economy False: ""
*CloseUI: *Economy
"""


@pytest.mark.parametrize(
    "old, new",
    [
        ('"(Example Laser)"', '"Example Laser"'),
        ('"(3010.000) 1"', '"3010.000 1"'),
        ('"(3010.000) 1"', '"(3010.000)"'),
        ('ModelName: "Example Laser"', 'ModelName: "Example_Laser (PS)"'),
        ('"Example"', '"Hewlett-Packard"'),
        ('"1.2"', '"1.2b"'),
        ("*PCFileName", "*%"),
        ("*ShortNickName", "*%"),
        ("*Manufacturer", "*%"),
        ("*DefaultImageableArea: A4", "*DefaultImageableArea: Letter"),
        (
            "*JCLBegin",
            "*UIConstraints: *Duplex None *Stapler On\n*NonUIConstraints: *Duplex Odd *PageSize\n*JCLBegin",
        ),
        ("*JCLBegin", JCL_FEATURE + "*JCLBegin"),
    ],
    ids=lambda text: text[:25],
)
def test_what_cupstestppd_fails_is_mended_and_prints_the_same(tmp_path, old, new):
    ppd = edited(tmp_path / "in.ppd", (old, new), base=PJL)
    assert b"FAIL" in run("sh", "-c", 'cupstestppd "$0"; :', ppd).stdout
    assert b"[cupstestppd]" not in winppd("align", ppd, "-o", tmp_path / "out.ppd").stderr
    run("cupstestppd", tmp_path / "out.ppd")
    assert pstops(tmp_path / "out.ppd") == pstops(ppd)


def test_what_has_no_evident_cure_is_announced(tmp_path):
    ppd = edited(tmp_path / "in.ppd", ("*PSVersion", "*%"), base=PJL)
    assert b"cupstestppd will fail the result: REQUIRED PSVersion" in winppd("align", ppd, "-o", "-").stderr
    assert (
        b"was not checked"
        in winppd("align", ppd, "-o", "-", env={**os.environ, "PATH": str(tmp_path)}).stderr
    )


def test_features_come_in_the_jobs_order(like):
    job = JOB.read_text()
    size, duplex, end = (
        job.index(text) for text in ("%%BeginFeature: *PageSize", "%%BeginFeature: *Duplex", "%%EndSetup")
    )
    assert still_different(like((job[size:end], job[duplex:end] + job[size:duplex]))[0]) == set()
