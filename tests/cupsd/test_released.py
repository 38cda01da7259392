"""What users stored with 0.1.0 still works."""

import json

from support import FAULTS, ROOT, records, winppd

RELEASED = ROOT / "tests/released"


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
    assert cups.ppd_of("office") == (FAULTS / "pjl.ppd").read_bytes()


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
    assert old["global"].items() <= new["global"].items()
