"""What users stored with 0.1.0 and 0.2.0 still works."""

import json
import re

from support import FAULTS, ROOT, records, winppd

RELEASED = ROOT / "tests/fixtures/released"


def test_an_enabled_queue_and_its_settings(cups, documents):
    printer = cups.add_queue("office", RELEASED / "enabled.ppd")
    cups.run("lpadmin", "-p", "office", "-o", "port-monitor=winppd-filter")
    cups.stop()
    cups.start()
    cups.configure((RELEASED / "winppd.conf").read_text())
    status = json.loads(cups.run("winppd", "status", "--json", "office").stdout)
    assert status["will_run"] and not status["warnings"]
    cups.print_file("office", documents["pdf"][0])
    assert b"WaitTimeout 1800" in printer.jobs[0] and b"winppd_ErrorHandler" not in printer.jobs[0]
    cups.run("winppd", "disable", "office")
    assert cups.ppd_of("office") == re.sub(
        rb"\*cupsPortMonitor.*\n", b"", (RELEASED / "enabled.ppd").read_bytes()
    )


def test_a_capture_opens_and_a_new_one_has_all_its_keys(cups, documents):
    pieces = records(winppd("inspect", "--json", RELEASED / "job-1.prn"))[0]["pieces"]
    settings = {piece["name"]: piece["value"] for piece in pieces if piece["kind"] == "setting"}
    assert (settings["WaitTimeout"], settings["error handler"], settings["pages"]) == ("1800", "yes", "2")
    assert [piece for piece in pieces if piece["kind"] == "code"] == []

    cups.run("winppd", "setup", "office", "--ppd", FAULTS / "pjl.ppd", "--device", "winppd-capture:/t")
    cups.print_file("office", documents["pdf"][0])
    old, new = (
        json.loads(path.read_text()) for path in (RELEASED / "job-1.json", cups.captures / "t/job-1.json")
    )
    assert set(old) <= set(new) and old["schema"] == new["schema"]
    assert set(old["global"]) <= set(new["global"]) and new["global"]["SuggestedWaitTimeout"] == 120


def test_a_ppd_that_like_wrote_still_prints_its_lines(cups, documents):
    printer = cups.add_queue("office", RELEASED / "0.2.0/like.ppd")
    cups.run("winppd", "enable", "office")
    cups.print_file("office", documents["pdf"][0])
    assert b'@PJL SET USERCODE="4711"\n' in printer.jobs[0] and b"(lab) (4711)" in printer.jobs[0]
    again = winppd("align", RELEASED / "0.2.0/like.ppd", "-o", "-").stdout
    assert again == (RELEASED / "0.2.0/like.ppd").read_bytes()


def test_a_baseline_of_0_2_0_still_knows_its_findings():
    command = [
        "parity",
        "--json",
        "--baseline",
        RELEASED / "0.2.0/baseline.json",
        "tests/fixtures/cases/clean.ppd",
    ]
    findings = records(winppd(*command, cwd=ROOT))[0]["findings"]
    assert {f["code"] for f in findings if not f["new"]} >= {"landscape", "imageable-area"}


def test_the_first_template_and_table(cups, documents):
    printer = cups.add_queue("office", FAULTS / "pjl.ppd")
    cups.run("winppd", "enable", "office")
    for name in ("office.job", "accounts.csv"):
        cups.write_private(name, (RELEASED / "0.3.0" / name).read_bytes())
    cups.print_file("office", documents["pdf"][0], "-U", "alice", "-t", "T")
    for line in (
        b'ACCOUNTNUMBER="00417"',
        b'JOBNAME="T"',
        b"%XRXaccount: 00417",
        b"/owner (alice)",
        b"<3030343137>",
    ):
        assert line in printer.jobs[0]
