"""Templates that set the PPD's own account option, judged by the bytes that the printer gets."""

import json
import re
import stat

import pytest
from account_jobs import MARKER, check_accounts
from private_cups import wait_until
from real_jobs import captured, numbered_pdf
from support import BUILD, FAULTS, said, stand_in_filter, withheld, write

TABLE = b"user,code\nalice,73041752\nbob,abc\n"


@pytest.mark.parametrize(
    "kind",
    [
        "ricoh",
        "ricoh-old",
        "ricoh-shell",
        "pdf",
        "ricoh-pxl",
        "kyocera-codes",
        "kyocera-two-lengths",
        "samsung-login",
        "toshiba",
    ],
)
def test_each_user_gets_what_typing_the_option_would_give(vendor, kind):
    assert check_accounts(BUILD, vendor[kind]) == ({"account options were tried": 1}, [])


def add(cups, ppd):
    cups.run("lpadmin", "-p", "office", "-E", "-v", "winppd-capture:/t", "-P", ppd)


@pytest.fixture
def office(cups, vendor):
    add(cups, vendor["ricoh"])
    cups.run("winppd", "fix", "office", "--accounts")
    cups.write_private("accounts.csv", TABLE)
    return cups


def test_a_typed_code_goes_as_typed_and_a_title_is_never_changed(office, document):
    job = captured(office, "office", document, "-U", "nobody", "-o", "UserCode=Custom.4711").read_bytes()
    assert b"(4711)" in job and not MARKER.search(job)
    job = captured(office, "office", document, "-U", "alice", "-t", "90817263").read_bytes()
    assert b"(73041752)" in job and b"%%Title: (90817263)" in job
    assert "73041752" not in office.log()


@pytest.mark.parametrize(
    "arguments, reason",
    [
        ("-U bob", "UserCode takes 1 to 8 characters of 0-9"),
        ("-U carol", "carol"),
        ("-U carol -o job-sheets=standard,standard", "carol"),
        ("-U alice -o UserCode=None", "turns it off"),
        ("-U alice -o raw", "raw job"),
    ],
)
def test_a_job_that_cannot_have_its_code_says_why(office, document, arguments, reason):
    assert reason in withheld(office, document, *arguments.split())[1]


def test_status_has_the_command_that_restarts_them(office, document):
    jobs = [withheld(office, document, "-U", "carol")[0] for _ in range(2)]
    office.write_private("accounts.csv", b"user,code\ncarol,555\n")
    office.run(
        "sh",
        "-c",
        re.search(r"for job in.*done", office.run("winppd", "status", "office", check=False).stdout)[0],
    )
    office.wait_for_jobs()
    assert sum(b"(555)" in path.read_bytes() for path in office.captures.glob("t/*.prn")) == len(jobs)


def test_no_file_of_a_job_prints_if_a_later_one_cannot(office, document, tmp_path):
    office.write_private("office.job", b'[pjl]\n@PJL SET ACCOUNT="${code}"\n')
    office.run("winppd", "enable", "office")
    first = write(tmp_path / "a.pcl", b"\x1bEtext\x1bE")
    assert "carol" in withheld(office, document, "-U", "carol", str(first))[1]


def test_a_job_is_listed_though_another_filters_error_came_first(cups, document, tmp_path):
    add(cups, stand_in_filter(cups, tmp_path, 'echo "ERROR: no bus" >&2\nexec cat "$6"\n'))
    cups.write_private("office.job", b"[setup]\n(${code}) pop\n")
    cups.write_private("accounts.csv", TABLE)
    cups.run("winppd", "enable", "office")
    assert "no bus" in withheld(cups, document, "-U", "carol")[1]


def test_status_warns_long_before_the_server_is_full(office, document):
    office.set_directive("MaxJobs 5")
    withheld(office, document, "-U", "carol")
    done = office.run("winppd", "status", "office", check=False)
    assert "MaxJobsPerUser" in done.stdout + done.stderr


def test_a_marker_never_leaves(office, document):
    (office.root / "etc/winppd/office.job").unlink()
    assert "marker" in withheld(office, document, "-U", "alice")[1]
    assert office.run("winppd", "status", "office", check=False).returncode == 1
    office.run("winppd", "disable", "office")
    assert not MARKER.search(office.ppd_of("office"))


def test_a_ppd_without_its_marker_stops_jobs_until_enable(office, document):
    office.run("lpadmin", "-p", "office", "-o", "UserCode=None")
    assert "UserCode" in withheld(office, document, "-U", "alice")[1]
    assert "winppd enable office" in office.run("winppd", "status", "office", check=False).stderr
    office.run("cancel", "-a", "office")
    office.run("winppd", "enable", "office")
    assert b"(73041752)" in captured(office, "office", document, "-U", "alice").read_bytes()


def test_setup_writes_private_files_and_overwrites_none(cups, vendor):
    report = cups.run(
        "winppd", "setup", "office", "--ppd", vendor["ricoh"], "--device", "winppd-capture:/t", "--accounts"
    ).stdout
    template = cups.root / "etc/winppd/office.job"
    assert "UserCode=${job-account-id|code}" in template.read_text() and "Give each user a row" in report
    assert {stat.S_IMODE(path.stat().st_mode) for path in (template, template.with_name("accounts.csv"))} == {
        0o640
    }
    own = cups.write_private("office.job", b'[pjl]\n@PJL SET USERCODE="${code}"\n').read_bytes()
    assert (
        "stays as it is" in cups.run("winppd", "fix", "office", "--accounts").stdout
        and template.read_bytes() == own
    )
    done = cups.run("winppd", "status", "office", check=False)
    assert "its own option for the code" in done.stdout + done.stderr


@pytest.mark.parametrize(
    "kind, reason",
    [("postscript", "no option"), ("kyocera-pjl", "no option"), ("hp-code", "sends the printer no code")],
)
def test_a_ppd_that_sends_no_code_is_refused(cups, vendor, kind, reason):
    add(cups, vendor[kind])
    before = cups.ppd_of("office")
    done = cups.run("winppd", "fix", "office", "--accounts", check=False)
    assert done.returncode == 2 and reason in done.stderr and cups.ppd_of("office") == before


def test_hps_filter_sends_the_code_once_the_job_names_the_option(cups, vendor, document):
    add(cups, vendor["hp-code"])
    cups.run("lpadmin", "-p", "office", "-o", "HPUserAccessCode=Custom.73041752")
    plain = captured(cups, "office", document, "-o", "HPUserAccessCode=Custom.73041752").read_bytes()
    cups.run("lpadmin", "-p", "office", "-o", "HPUserAccessCode-default=Custom.90817263")
    cups.write_private("office.job", b"[options]\nHPUserAccessCode=${code}\n")
    cups.write_private("accounts.csv", TABLE)
    cups.run("winppd", "enable", "office")
    job = captured(cups, "office", document, "-U", "alice").read_bytes()
    assert re.findall(rb".*JobAcct17.*", job) == re.findall(
        rb".*JobAcct17.*", plain
    ) != [] and not MARKER.search(job)


@pytest.mark.parametrize("kind", ["pdf", "ricoh-pxl"])
def test_pjl_lines_reach_a_driver_without_postscript(cups, vendor, tmp_path, kind):
    add(cups, vendor[kind])
    cups.write_private("office.job", b'[pjl]\n@PJL SET OWNER="${user}"\n')
    assert "jobs get the lines of the queue's template" in cups.run("winppd", "fix", "office").stdout
    job = captured(cups, "office", numbered_pdf(tmp_path / "a.pdf", 1), "-U", "alice").read_bytes()
    assert job.index(b"@PJL") < job.index(b'@PJL SET OWNER="alice"') < job.index(b"@PJL ENTER")


def test_like_sets_the_vendors_option_in_place_of_a_second_code(cups, document):
    job = FAULTS / "like/unlisted-code.prn"
    cups.run(
        "winppd",
        "setup",
        "office",
        "--ppd",
        FAULTS / "ppds/listed-codes.ppd",
        "--device",
        "winppd-capture:/t",
        "--like",
        job,
    )
    code = re.search(r"\[options\]\n\w+=\D*(\d+)", (cups.root / "etc/winppd/office.job").read_text())[
        1
    ].encode()
    assert captured(cups, "office", document).read_bytes().count(code) == job.read_bytes().count(code)


@pytest.mark.parametrize("table", sorted(path.name for path in (FAULTS / "tables").iterdir()))
def test_tables_as_people_keep_them(cups, document, table):
    add(cups, FAULTS / "pjl.ppd")
    cups.write_private("OFFICE.job", b'[pjl]\n@PJL SET ACCOUNT="${code}"\n')
    cups.write_private("accounts.csv", (FAULTS / "tables" / table).read_bytes())
    cups.run("winppd", "enable", "office")
    if table != "formatted.csv":
        user = "jose\u0301" if table == "accents.csv" else "user123"
        assert b'ACCOUNT="00417"' in captured(cups, "office", document, "-U", user).read_bytes()
        return
    withheld(cups, document, "-U", "user123")
    done = cups.run("winppd", "status", "office", check=False)
    assert set(re.findall(r"accounts.csv:(\d)", done.stdout + done.stderr)) == {"2", "3", "4"}


def test_a_table_that_is_being_copied_bills_nobody_else(cups, document):
    add(cups, FAULTS / "pjl.ppd")
    cups.write_private("office.job", b'[pjl]\n@PJL SET ACCOUNT="${code}"\n')
    assert "would stop every job" in said(cups, "enable", "office", status=2)
    cups.write_private("accounts.csv", TABLE)
    cups.run("winppd", "enable", "office")
    with cups.write_private("accounts.csv", b"user,code\n*,99999\n").open("ab", buffering=0) as table:
        job = cups.submit("office", document, "-U", "alice")
        started = f"[Job {job}] Started backend"
        wait_until(lambda: table.write(b"someone,1\n") and started in cups.log(), "the job to start")
        table.write(b"alice,00417\n")
    cups.wait_for_jobs()
    assert b'ACCOUNT="00417"' in (cups.captures / f"t/job-{job}.prn").read_bytes()


def test_status_warns_of_an_empty_template_and_of_one_for_a_class(cups):
    add(cups, FAULTS / "pjl.ppd")
    cups.run("lpadmin", "-p", "office", "-c", "floor")
    for name in ("office.job", "floor.job"):
        cups.write_private(name, b"[pjl]\n")
    cups.run("winppd", "enable", "office")
    done = cups.run("winppd", "status", "office", check=False)
    assert all(text in done.stdout + done.stderr for text in ("has no lines", "floor is a class"))
    assert "adds the lines" not in done.stdout and done.returncode == 0
    said(cups, "status", "office", "--strict", status=1)
