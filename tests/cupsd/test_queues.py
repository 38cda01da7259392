"""enable, disable and status."""

import json
import os
import shutil

import pytest
from support import CLEAN, FAULTS, ROOT, TWO_PAGES, edited, write


def status(cups, queue="office", expected=0):
    done = cups.run("winppd", "status", "--json", queue, check=False)
    assert done.returncode == expected, done.stderr
    return json.loads(done.stdout)


def stored_queues(cups):
    """printers.conf, which cupsd is sure to have written only once it has stopped."""
    cups.stop()
    lines = (cups.root / "etc/printers.conf").read_text().splitlines()
    cups.start()
    return [line for line in lines if not line.startswith(("#", "ConfigTime", "StateTime"))]


def assert_refused(cups, queue, message):
    done = cups.run("winppd", "enable", queue, check=False)
    assert done.returncode == 2 and message in done.stderr and not done.stdout


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_enable_is_repeatable_and_disable_restores_every_byte(cups, tmp_path, line_end):
    ppd = edited(tmp_path / "a.ppd", ("\n", line_end), extra="*% no line end")
    cups.add_queue("office", ppd)
    assert "would be enabled" in cups.run("winppd", "enable", "--dry-run", "office").stdout
    assert cups.ppd_of("office") == ppd.read_bytes() and not status(cups)["attached"]
    assert "WaitTimeout   120 s" in cups.run("winppd", "enable", "OFFICE").stdout
    enabled = cups.ppd_of("office")
    assert "already enabled" in cups.run("winppd", "enable", "office").stdout
    cups.run("winppd", "disable", "--dry-run", "office")
    assert cups.ppd_of("office") == enabled and status(cups)["will_run"]
    cups.run("winppd", "disable", "office")
    assert cups.ppd_of("office") == ppd.read_bytes() and not status(cups)["attached"]
    assert "not enabled" in cups.run("winppd", "disable", "office").stdout


def test_nothing_else_about_the_queue_changes(cups):
    cups.add_queue("office", CLEAN)
    cups.run("lpadmin", "-p", "office", "-D", "Front desk", "-o", "number-up-default=2", "-u", "deny:root")
    cups.run("cupsdisable", "-r", "Out of paper", "office")
    cups.run("cupsreject", "office")
    before = stored_queues(cups)
    cups.run("winppd", "enable", "--all")
    assert "Alerts: paused" in cups.run("lpstat", "-l", "-p", "office").stdout
    assert sorted(stored_queues(cups)) == sorted([*before, "PortMonitor winppd-filter"])
    cups.run("winppd", "disable", "--all")
    assert stored_queues(cups) == before


def test_disable_keeps_defaults_changed_meanwhile(cups):
    cups.add_queue("office", CLEAN)
    cups.run("winppd", "enable", "office")
    cups.run("lpadmin", "-p", "office", "-o", "Duplex=DuplexNoTumble")
    assert status(cups)["will_run"]
    cups.run("winppd", "disable", "office")
    assert cups.ppd_of("office") == CLEAN.read_bytes().replace(b"Duplex: None", b"Duplex: DuplexNoTumble")


def test_unsuitable_queues_get_a_message_and_no_change(cups, vendor):
    cups.add_queue("serial", vendor["postscript"])
    cups.add_queue("raw", None)
    cups.add_queue("office", CLEAN)
    cups.run("lpadmin", "-p", "office", "-c", "floor")
    # Just after this, cupsd still reports no monitor, and has not written printers.conf.
    cups.run("lpadmin", "-p", "serial", "-o", "port-monitor=tbcp")
    before = cups.ppd_of("serial")
    for queue, message in {
        "serial": '"tbcp"',
        "raw": "no PPD",
        "floor": "class",
        "nowhere": "no such queue",
    }.items():
        assert_refused(cups, queue, message)
    assert cups.run("winppd", "enable", "--all").stdout.startswith("office: enabled")
    cups.run("winppd", "disable", "--all")
    assert cups.ppd_of("serial") == before and "PortMonitor tbcp" in stored_queues(cups)


def test_a_failure_part_way_leaves_the_queue_as_it_was(cups, tmp_path):
    # cupsd stores this PPD but cannot read it, and so refuses the monitor.
    ppd = edited(tmp_path / "a.ppd", extra="stray\n")
    cups.add_queue("office", None)
    shutil.copyfile(ppd, cups.root / "etc/ppd/office.ppd")
    assert_refused(cups, "office", "port-monitor")
    assert cups.ppd_of("office") == ppd.read_bytes() and not status(cups)["attached"]


def test_a_filter_that_is_missing_or_would_not_run(cups):
    cups.add_queue("office", CLEAN)
    cups.add_queue("other", CLEAN)
    cups.run("winppd", "enable", "office")
    cups.monitor.chmod(0o775 if os.geteuid() == 0 else 0o644)
    assert_refused(cups, "other", "chmod 755")
    assert not status(cups, expected=1)["will_run"]
    cups.monitor.unlink()
    assert_refused(cups, "other", "is missing")
    assert not status(cups, expected=1)["filter"]["present"] and cups.ppd_of("other") == CLEAN.read_bytes()
    cups.run("winppd", "disable", "office")


@pytest.mark.skipif(os.geteuid() != 0, reason="only a cupsd that runs as root checks")
def test_a_folder_that_others_can_write_stops_the_filter(cups, tmp_path):
    cups.add_queue("office", CLEAN)
    cups.run("winppd", "enable", "office")
    cups.monitor.parent.chmod(0o777)
    assert f"chmod 755 {cups.monitor.parent}" in status(cups, expected=1)["filter"]["problem"]
    cups.submit("office", write(tmp_path / "a.ps", TWO_PAGES))
    cups.wait_for_log("insecure permissions")


def test_status_gives_each_setting_with_its_source(cups, tmp_path):
    cups.add_queue("office", edited(tmp_path / "a.ppd", extra='*SuggestedJobTimeout: "30"\n'))
    assert "JobTimeout is 30 s" in cups.run("winppd", "enable", "office").stdout
    cups.configure("<Queue office>\nWaitTimeout 5\n</Queue>\n")
    found = status(cups)
    assert found["filter"]["mode"] == "0755"
    assert found["settings"]["WaitTimeout"] == {"value": 5, "source": f"{cups.root}/etc/winppd.conf:3"}
    assert found["settings"]["JobTimeout"] == {"value": 30, "source": "PPD line 38"}
    assert found["settings"]["ErrorHandler"] == {"value": True, "source": "Windows default"}
    assert "enabled, and the filter will run" in cups.run("winppd", "status", "--all").stdout


def test_status_notices_a_replaced_ppd_and_a_monitor_removed_by_hand(cups, vendor):
    cups.add_queue("office", CLEAN)
    cups.run("winppd", "enable", "office")
    cups.run("lpadmin", "-p", "office", "-P", vendor["postscript"])
    assert status(cups, expected=1)["ppd_replaced"]
    cups.run("winppd", "enable", "office")
    assert not status(cups)["ppd_replaced"]
    cups.run("lpadmin", "-p", "office", "-o", "port-monitor=none")
    stored_queues(cups)
    assert not status(cups)["attached"]


def test_a_queue_that_was_made_raw_can_be_disabled(cups):
    cups.add_queue("office", CLEAN)
    cups.run("winppd", "enable", "office")
    cups.run("lpadmin", "-p", "office", "-m", "raw")
    assert "PortMonitor winppd-filter" in stored_queues(cups)
    cups.run("winppd", "disable", "--all")
    assert (
        "PortMonitor winppd-filter" not in stored_queues(cups)
        and not (cups.root / "etc/ppd/office.ppd").exists()
    )


def test_every_verb_takes_a_queue_for_a_ppd(cups, tmp_path):
    cups.add_queue("office", CLEAN)
    assert cups.run("winppd", "get", "-d", "office", "SuggestedWaitTimeout").stdout == "120\n"
    shown = cups.run("winppd", "show", "--json", "-d", "office", CLEAN).stdout.splitlines()
    assert [json.loads(line)["source"] for line in shown] == ["office", str(CLEAN)]
    assert "landscape" in cups.run("winppd", "parity", "-d", "office", "--fail-on", "never").stdout
    cups.run("winppd", "align", "-d", "office", "-o", tmp_path / "out.ppd")
    cups.run("winppd", "diff", tmp_path / "out.ppd", "-d", "office")
    cups.run("winppd", "setup", "copy", "-d", "office", "--device", "winppd-capture:/copy")
    job = cups.print_file("copy", write(tmp_path / "a.ps", TWO_PAGES))
    cups.run("winppd", "verify", cups.captures / f"copy/job-{job}.prn", "-d", "office")
    cups.stop()
    assert "cannot reach" in cups.run("winppd", "show", "-d", "office", check=False).stderr


@pytest.mark.parametrize("running", [True, False])
def test_removing_the_package_detaches_the_filter(cups, tmp_path, running):
    printer = cups.add_queue("office", CLEAN)
    cups.run("winppd", "enable", "office")
    # The script finds the server under DPKG_ROOT, which keeps it away from the system's.
    (tmp_path / "run/cups").mkdir(parents=True)
    (tmp_path / "run/cups/cups.sock").symlink_to(cups.socket)
    (tmp_path / "etc").mkdir()
    (tmp_path / "etc/cups").symlink_to(cups.root / "etc")
    prerm = ["env", f"DPKG_ROOT={tmp_path}", "sh", ROOT / "debian/winppd.prerm"]
    cups.run(*prerm, "upgrade", "0.2.0")
    assert status(cups)["will_run"]
    if not running:
        cups.stop()
    cups.run(*prerm, "remove")
    cups.monitor.unlink()
    if not running:
        cups.start()
    cups.print_file("office", write(tmp_path / "a.ps", TWO_PAGES), "-o", "raw")
    assert printer.jobs == [TWO_PAGES] and cups.ppd_of("office") == CLEAN.read_bytes()


@pytest.mark.parametrize("kind", ["ricoh", "kyocera-codes", "samsung-login", "toshiba"])
def test_removing_the_package_from_a_stopped_server_leaves_no_marker(cups, vendor, tmp_path, kind):
    cups.add_queue("office", vendor[kind])
    cups.run("winppd", "fix", "office", "--accounts")
    cups.run("winppd", "disable", "office")
    disabled = cups.ppd_of("office")
    cups.run("winppd", "enable", "office")
    assert b"winppd-marker" in cups.ppd_of("office")
    cups.stop()
    (tmp_path / "etc").mkdir()
    (tmp_path / "etc/cups").symlink_to(cups.root / "etc")
    cups.run("env", f"DPKG_ROOT={tmp_path}", "sh", ROOT / "debian/winppd.prerm", "remove")
    assert cups.ppd_of("office") == disabled


@pytest.mark.parametrize("mode", ["auto", "color", "monochrome", None])
def test_any_colour_mode_stays(cups, mode):
    cups.add_queue("office", FAULTS / "ppds/color.ppd")
    name = "print-color-mode-default"
    cups.run("lpadmin", "-p", "office", *(["-o", f"{name}={mode}"] if mode else ["-R", name]))
    for verb in ("enable", "disable"):
        cups.run("winppd", verb, "office")
        assert f"print-color-mode={mode or 'color'}" in cups.run("lpoptions", "-p", "office").stdout


@pytest.mark.parametrize("model, is_grey", [("CMYK", False), ("RGB", False), ("Color", True)])
def test_queue_color_agrees_with_the_queue(cups, tmp_path, model, is_grey):
    ppd = edited(
        tmp_path / "a.ppd",
        ("Model: Color", f"Model: {model}"),
        ("Model Color", f"Model {model}"),
        base=FAULTS / "ppds/color.ppd",
    )
    cups.add_queue("office", ppd)

    def is_found(*source):
        return "queue-color" in cups.run("winppd", "parity", "--json", "--fail-on", "never", *source).stdout

    assert is_found(ppd) == is_grey
    assert is_found("-d", "office") == ("mode=monochrome" in cups.run("lpoptions", "-p", "office").stdout)
