"""No job is billed to a code that is not its own, and the log says who paid."""

import json
import re
import signal

import pytest
from account_jobs import MARKER
from queue_state import attributes_of, state_of
from real_jobs import captured
from support import FAULTS, block, edited, said, withheld

TABLE = b"user,code,password\nalice,73041,Sesame77\n"
SENT_BACK = "UserCode=Custom.90817263"


@pytest.fixture
def office(cups, vendor):
    cups.add_capture_queue("office", vendor["ricoh"])
    cups.write_private("accounts.csv", TABLE)
    said(cups, "fix", "office", "--accounts")
    return cups


@pytest.mark.parametrize(
    "kind, default",
    [("ricoh", "UserCode-default=Custom.52817"), ("kyocera-codes", "KmManagment-default=MG00000001"),
     ("samsung-login", "JCLJACUserID-default=Custom.52817"), ("ricoh", "job-account-id-default=52817")],
)  # fmt: skip
def test_an_old_default_bills_nobody(cups, vendor, document, kind, default):
    cups.add_capture_queue("office", vendor[kind], default)
    cups.write_private("accounts.csv", TABLE)
    state, report = state_of(cups, "office"), said(cups, "fix", "office", "--accounts")
    assert "would bill every job to one code" in report and "52817" not in report
    assert "one-code-for-all" not in report
    job = captured(cups, "office", document, "-U", "alice").read_bytes()
    assert b"73041" in job and b"52817" not in job
    said(cups, "status", "office")
    cups.run("lpadmin", "-p", "office", "-o", default)
    assert "bills every job to one code" in said(cups, "status", "office", status=1)
    said(cups, "fix", "office")
    said(cups, "fix", "office", "--undo")
    assert state_of(cups, "office") == state


@pytest.mark.parametrize("command", ["fix office --undo", "disable office"])
def test_a_waiting_job_does_not_leave_with_the_marker(office, document, command):
    job = office.submit("office", document, "-U", "alice", "-H", "hold", "-o", SENT_BACK)
    said(office, *command.split())
    office.run("lp", "-i", str(job), "-H", "resume")
    office.wait_for_jobs()
    sent = (office.captures / f"t/job-{job}.prn").read_bytes()
    assert b"/usrcode()def" in sent and not MARKER.search(sent)


def test_a_marker_that_reaches_another_queue(office, vendor, document):
    office.add_capture_queue("other", vendor["ricoh"])
    for member in ("office", "other"):
        office.run("lpadmin", "-p", member, "-c", "floor")
    assert "other has no accounts" in said(office, "status", "office", "--strict", status=1)
    job = office.submit("office", document, "-U", "alice", "-H", "hold", "-o", SENT_BACK)
    office.run("lpmove", str(job), "other")
    assert f"lp -i {job} -o UserCode=None" in said(office, "status", "other")
    said(office, "enable", "other")
    office.run("lp", "-i", str(job), "-H", "resume")
    office.wait_for_log(f"[Job {job}] Job stopped")
    assert not any(MARKER.search(path.read_bytes()) for path in office.captures.glob("t/*.prn"))


def test_a_killed_cupsd_loses_the_filter_and_fix_brings_it_back(cups, vendor, document):
    cups.add_capture_queue("office", vendor["ricoh"])
    cups.write_private("accounts.csv", TABLE)
    cups.stop()
    cups.start()
    said(cups, "fix", "office", "--accounts")
    cups.stop(signal.SIGKILL)
    cups.start()
    assert not json.loads(cups.run("winppd", "status", "--json", "office", check=False).stdout)["will_run"]
    assert "run `winppd fix office`" in said(cups, "status", "office", status=1)
    said(cups, "fix", "office")
    said(cups, "status", "office")
    assert b"(73041)" in captured(cups, "office", document, "-U", "alice").read_bytes()


@pytest.mark.parametrize(
    "options, code, payer",
    [("copies=1", "73041", "line 2 of accounts.csv"), ("job-account-id=77777", "77777", "the job's option job-account-id"),
     ("UserCode=Custom.4711", "4711", "the job's option UserCode")],
)  # fmt: skip
def test_the_log_says_who_paid_and_never_the_code(office, document, options, code, payer):
    office.configure("LogJSON yes\n")
    assert attributes_of(office, "office")["job-account-id-supported"] == ["true"]
    job = office.print_file("office", document, "-U", "alice", "-o", options)
    assert f"/usrcode({code})".encode() in (office.captures / f"t/job-{job}.prn").read_bytes()
    messages = [re.sub(r"\\(.)", r"\1", line) for line in office.filter_messages(job)]
    record, summary = (
        next(line for line in messages if line.startswith(start)) for start in ("{", "added the Windows")
    )
    assert json.loads(record)["paid_by"] == payer and summary.endswith(payer)
    assert not re.search(rf"\b{code}\b", " ".join(messages))


def test_accounts_are_refused_where_no_template_is_used(cups, vendor):
    cups.add_capture_queue("office", vendor["ricoh"])
    cups.configure("Mode log\n")
    state = state_of(cups, "office")
    assert "has the mode log" in said(cups, "fix", "office", "--accounts", status=2)
    cups.configure("")
    cups.write_private("office.job", b"[options]\nNoSuchOption=1\n")
    assert "office.job:2" in said(cups, "enable", "office", status=2) and state_of(cups, "office") == state


def test_the_example_table_fits_every_template(cups, vendor):
    for kind in ("toshiba", "samsung-login", "kyocera-codes", "ricoh"):
        cups.add_capture_queue(f"{len(kind)}-{kind}", vendor[kind])
    said(cups, "fix", "--all", "--accounts")
    said(cups, "status", "--all", "--strict")


@pytest.mark.parametrize("typed", ["JCLJACUserID=Custom", 'JCLJACUserID=Custom.a\\"b'])
def test_a_typed_login_that_is_none_stops_the_job(cups, vendor, document, typed):
    cups.add_capture_queue("office", vendor["samsung-login"])
    cups.write_private("accounts.csv", TABLE)
    said(cups, "fix", "office", "--accounts")
    assert "JCLJACUserID" in withheld(cups, document, "-U", "alice", "-o", typed)[1]


def test_a_login_option_is_found_or_listed(cups, tmp_path, document):
    def custom(name):
        return f'*JCLOpenUI *{name}: PickOne\n*OrderDependency: 9 JCLSetup *{name}\n*Default{name}: None\n*{name} None: ""\n*JCLCloseUI: *{name}\n*Custom{name} True: "@PJL SET {name.upper()}=<22>\\1<220A>"\n*ParamCustom{name} Text: 1 string 1 32\n'

    cups.write_private("accounts.csv", TABLE)
    cups.add_capture_queue("office", edited(tmp_path / "a.ppd", extra=block("DeptLogin", ["None", "One"])))
    assert "could be it: DeptLogin" in said(cups, "fix", "office", "--accounts", status=2)
    ppd = edited(
        tmp_path / "b.ppd", extra=custom("AccountLogin") + custom("AccountPassword"), base=FAULTS / "pjl.ppd"
    )
    said(cups, "fix", "office", "--accounts", "--ppd", ppd)
    job = captured(cups, "office", document, "-U", "alice").read_bytes()
    assert b'ACCOUNTLOGIN="73041"' in job and b'ACCOUNTPASSWORD="Sesame77"' in job
