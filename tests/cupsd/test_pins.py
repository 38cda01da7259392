"""Secure print: a job with a PIN is locked or withheld, and never prints in the open."""

import re

import pytest
from pin_jobs import check_pins
from queue_state import attributes_of, state_of
from real_jobs import captured, numbered_pdf, without_what_varies
from support import BUILD, CLEAN, FAULTS, said, withheld, write

WITH_PIN = """{ OPERATION Print-Job
GROUP operation ATTR charset attributes-charset utf-8 ATTR language attributes-natural-language en
ATTR uri printer-uri $uri ATTR name requesting-user-name alice
ATTR octetString job-password 4821 ATTR keyword job-password-encryption %s
FILE $filename STATUS successful-ok }"""


@pytest.mark.parametrize(
    "kind", ["ricoh", "pdf", "ricoh-pxl", "ricoh-shell", "hpps", "hp-wide", "samsung", "brother", "toshiba"]
)
def test_a_pin_gives_what_the_vendors_options_would(vendor, kind):
    tally, faults = check_pins(BUILD, vendor[kind])
    assert (tally["PINs work"], faults) == (1, [])


@pytest.fixture
def office(cups, vendor):
    cups.add_capture_queue("office", vendor["ricoh"])
    said(cups, "fix", "office", "--pin")
    return cups


def test_over_ipp_and_beside_accounts(office, tmp_path):
    office.write_private("accounts.csv", b"user,code\nalice,73041\n")
    said(office, "fix", "office", "--accounts")
    for encryption in ("none", "md5"):
        test = write(tmp_path / "print.test", WITH_PIN % encryption)
        office.run("ipptool", "-f", numbered_pdf(tmp_path / "a.pdf", 1), office.uri_of("office"), test)
    office.wait_for_log("[Job 2] Job stopped")
    job = (office.captures / "t/job-1.prn").read_bytes()
    assert (
        job.index(b"/usrcode(73041)")
        < job.index(b"/lppswd(4821)")
        < job.index(b"/JobType 1")
        < job.index(b"%%Page:")
    )
    ours = [said(office, "status", "office"), (office.captures / "t/job-1.json").read_text(), *office.filter_messages(1),
            said(office, "preview", "-d", "office", "--all", "--user", "alice", "-o", "job-password=4821", status=1)]  # fmt: skip
    assert not re.search(r"(?<![\w-])4821(?![\w-])", " ".join(ours)) and "PIN does nothing" not in ours[-1]
    said(office, "fix", "office", "--undo")
    assert not (office.root / "etc/winppd/office.job").exists()


@pytest.mark.parametrize(
    "options, reason",
    [
        ("job-password=12", "4 to 8 digits"),
        ("job-password=abcd", "4 to 8 digits"),
        ("job-password=4821 raw", "raw job"),
    ],
)
def test_a_pin_that_cannot_be_sent_withholds_the_job(office, document, options, reason):
    assert reason in withheld(office, document, "-o", options)[1]


def test_so_does_a_windows_job_and_a_template_that_is_not_used(office, document):
    job = office.submit("office", FAULTS / "job.prn", "-o", "job-password=4821")
    office.wait_for_log(f"[Job {job}] Job ")
    office.configure("Mode log\n")
    assert "no template in use" in withheld(office, document, "-o", "job-password=4821")[1]
    sent = b"".join(path.read_bytes() for path in office.captures.glob("t/*.prn"))
    assert (
        not sent or b"/lppswd(4821)" in sent
    )  # Filters that redraw PostScript make it a job like any other.


def test_the_offer_goes_with_the_filter(office):
    said(office, "disable", "office")
    assert "job-password-supported" not in attributes_of(office, "office")
    said(office, "enable", "office")
    assert attributes_of(office, "office")["job-password-supported"] == ["8"]


def test_without_the_option_a_template_can_still_send_a_pin(cups, document):
    cups.add_capture_queue("office", CLEAN)
    state = state_of(cups, "office")
    assert (
        "[pjl if job-password]" in said(cups, "fix", "office", "--pin", status=2)
        and state_of(cups, "office") == state
    )
    said(cups, "enable", "office")
    job = cups.print_file("office", document, "-o", "job-password=4821")
    assert re.search(rf"^W .*\[Job {job}\] winppd: the job has a PIN", cups.log(), re.M)
    before = without_what_varies(captured(cups, "office", document).read_bytes())
    cups.write_private(
        "office.job", b'[pjl if job-password]\n@PJL SET HOLD=ON\n@PJL SET KEY="${job-password}"\n'
    )
    said(cups, "enable", "office")
    assert without_what_varies(captured(cups, "office", document).read_bytes()) == before
    assert (
        b'HOLD=ON\n@PJL SET KEY="4821"'
        in captured(cups, "office", document, "-o", "job-password=4821").read_bytes()
    )


def test_like_takes_the_lines_and_not_the_examples_pin(cups, document):
    report = said(
        cups,
        "setup",
        "office",
        "--ppd",
        FAULTS / "like/acme.ppd",
        "--like",
        FAULTS / "like/held.prn",
        "--pin",
        "--device",
        "winppd-capture:/t",
    )
    assert (
        "4821" not in report.replace(str(cups.root), "") + (cups.root / "etc/winppd/office.job").read_text()
    )
    assert b"SECUREJOB" not in captured(cups, "office", document).read_bytes()
    assert (
        b'SECUREJOB\n@PJL SET JOBPASSWORD2="7305"'
        in captured(cups, "office", document, "-o", "job-password=7305").read_bytes()
    )
