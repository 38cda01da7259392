"""fix and its undo, on queues that an administrator has changed."""

import collections
import json
import os
import re
import signal
import threading

import pytest
from job_bytes import coloured_pages
from private_cups import wait_until
from queue_state import finishings_of, state_of
from real_jobs import captured, last_choices, numbered_pdf, pages_drawn, without_what_varies
from support import CLEAN, FAULTS, ROOT, TWO_PAGES, edited, kill_after, said, started, write

TRAYS = FAULTS / "named-tray.ppd"


def add(cups, ppd, *options, name="office"):
    cups.add_capture_queue(name, ppd, *options)


def fix(cups, *arguments, status=0):
    return said(cups, "fix", *arguments, status=status)


@pytest.mark.parametrize(
    "kind, chosen",
    [
        ("canon", "PageSize=A4 InputSlot=Cas2 Duplex=DuplexNoTumble print-color-mode-default=color"),
        ("samsung", "PageSize=Legal Duplex=DuplexTumble print-color-mode-default=monochrome"),
        ("konica", "KMDuplex=True InputSlot=Tray2 SelectColor=Grayscale"),
        ("ricoh", "Finisher=FinRUBICONB UserCode=Custom.52817 PageSize=A4 number-up-default=2"),
        ("hpps", "InputSlot=Tray2 sides-default=two-sided-long-edge"),
        ("prescribe", "PageSize=A5 media-default=A4 job-sheets-default=none,none"),
        ("no-page-region", "InputSlot=Middle copies-default=2"),
    ],
)
def test_the_administrators_choices_stay_and_undo_is_exact(cups, vendor, tmp_path, kind, chosen):
    add(cups, vendor[kind], *chosen.split())
    documents = numbered_pdf(tmp_path / "a.pdf", 2), write(tmp_path / "a.ps", TWO_PAGES)

    def jobs():
        return [
            without_what_varies(captured(cups, "office", document).read_bytes()) for document in documents
        ]

    state, before = state_of(cups, "office"), jobs()
    assert "would be fixed" in fix(cups, "office", "--dry-run") and state_of(cups, "office") == state
    assert len(fix(cups, "office").splitlines()) <= 9
    fixed = state_of(cups, "office")
    for old, new in zip(before, jobs()):
        assert last_choices(old).items() <= last_choices(new).items() and b"WaitTimeout" in new
    assert "nothing to change" in fix(cups, "office") and state_of(cups, "office") == fixed
    assert "undone" in fix(cups, "office", "--undo")
    assert (state_of(cups, "office"), jobs()) == (state, before)
    assert "no fix to undo" in fix(cups, "office", "--undo")


def test_windows_defaults_lists_what_it_changes_and_an_option_has_the_last_word(cups):
    add(cups, TRAYS, "outputorder-default=reverse", "sides-default=two-sided-long-edge", "media-default=A4")
    state = state_of(cups, "office")
    record = json.loads(fix(cups, "office", "--windows-defaults", "--json"))
    assert {tuple(change.values()) for change in record["defaults"]} == {
        ("InputSlot", "Lower", None),
        ("outputorder-default", "reverse", None),
        ("collate-default", None, "true"),
    }
    report = fix(cups, "office", "--windows-defaults", "-o", "InputSlot=Upper", "-o", "Duplex=None")
    assert "InputSlot is now Upper. It was not set." in report and "sides no longer has a default" in report
    sent = last_choices(captured(cups, "office", write(cups.root / "a.ps", TWO_PAGES)).read_bytes())
    assert (sent["InputSlot"], sent["Duplex"]) == ("Upper", "None")
    fix(cups, "office", "--undo")
    assert state_of(cups, "office") == state


@pytest.mark.parametrize("fixes_again", [False, True])
def test_a_default_that_was_changed_meanwhile_stays(cups, fixes_again):
    add(cups, TRAYS)
    fix(cups, "office", "--windows-defaults")
    cups.run(
        "lpadmin",
        "-p",
        "office",
        "-o",
        "InputSlot=Upper",
        "-o",
        "collate-default=false",
        "-o",
        "copies-default=2",
    )
    if fixes_again:
        fix(cups, "office", "-o", "Duplex=DuplexNoTumble")
        assert b"*DefaultInputSlot: Upper" in cups.ppd_of("office")
    fix(cups, "office", "--undo")
    assert cups.ppd_of("office") == TRAYS.read_bytes().replace(b"Slot: Lower", b"Slot: Upper")
    assert {"collate=false", "copies=2"} <= set(cups.run("lpoptions", "-p", "office").stdout.split())


def test_a_second_run_does_not_sort_the_features_again(cups, vendor):
    add(cups, vendor["sharp"])
    fix(cups, "office", "--windows-defaults")
    assert "nothing to change" in fix(cups, "office", "--windows-defaults")


def test_lines_that_a_filter_has_cupsd_add_are_no_new_driver(cups, vendor, tmp_path):
    add(cups, vendor["ricoh-fonts"])
    original = cups.ppd_of("office")
    fix(cups, "office")
    fixed = cups.ppd_of("office")
    captured(cups, "office", numbered_pdf(tmp_path / "a.pdf", 1))
    if cups.ppd_of("office") == fixed:
        pytest.skip("these filters send cupsd no PPD: message")
    cups.run("winppd", "status", "office")
    assert "nothing to change" in fix(cups, "office")
    fix(cups, "office", "--undo")
    assert cups.ppd_of("office") == original


def test_after_a_driver_update(cups, tmp_path):
    add(cups, TRAYS)
    fix(cups, "office", "--windows-defaults", "-o", "Duplex=DuplexNoTumble")
    newer = edited(tmp_path / "new.ppd", extra='*Throughput: "9"\n', base=TRAYS)
    cups.run("lpadmin", "-p", "office", "-P", newer)
    for _ in range(2):
        done = cups.run("winppd", "status", "office", check=False)
        assert done.returncode == 1 and "the cures are gone" in done.stdout
        cups.run("winppd", "enable", "office")
    state = state_of(cups, "office")
    assert "was replaced" in fix(cups, "office", "--undo", status=2) and state_of(cups, "office") == state
    assert "flags given before" in fix(cups, "office")
    assert all(
        line in cups.ppd_of("office") for line in (b"Slot: Unknown", b"Duplex: DuplexNoTumble", b"Throughput")
    )
    assert json.loads(cups.run("winppd", "status", "--json", "office").stdout)["cures"] == "in place"
    assert "what `winppd fix` has corrected stays" in said(cups, "disable", "office")
    assert b"Slot: Unknown" in cups.ppd_of("office")
    fix(cups, "office", "--undo")
    assert (
        cups.ppd_of("office") == newer.read_bytes()
        and "collate" not in cups.run("lpoptions", "-p", "office").stdout
    )


def test_a_new_queue_of_the_same_name_has_no_fix(cups):
    add(cups, TRAYS)
    fix(cups, "office")
    cups.run("lpadmin", "-x", "office")
    add(cups, CLEAN)
    cups.run("winppd", "status", "office")
    assert "no fix to undo" in fix(cups, "office", "--undo") and cups.ppd_of("office") == CLEAN.read_bytes()


def test_one_queue_that_cannot_be_fixed_does_not_stop_the_others(cups, vendor):
    cups.add_queue("a-raw", None)
    for name, ppd in {"b": vendor["contradictory"], "c": vendor["pdf"], "d": TRAYS}.items():
        add(cups, ppd, name=name)
    report = fix(cups, "--all", status=2)
    assert "a-raw: the queue has no PPD" in report and "contradicts itself" in report and "d: fixed" in report
    assert cups.ppd_of("b") == vendor["contradictory"].read_bytes() and "sends no PostScript" in report
    table = cups.run("winppd", "status", "--all").stdout.splitlines()
    assert [line.split()[:2] for line in table[2:]] == [["b", "none"], ["c", "none"], ["d", "in"]]
    assert "selects no option" in fix(cups, "d", "-o", "Duplx=None", status=2)
    again = cups.run("winppd", "setup", "d", "--ppd", TRAYS, "--device", "winppd-capture:/t", check=False)
    assert "winppd fix d" in again.stderr


def test_every_job_prints_once_on_a_busy_queue(cups, tmp_path):
    printer = cups.add_queue("office", TRAYS)
    pdf, sent, done = numbered_pdf(tmp_path / "a.pdf", 1), [], threading.Event()
    postscript = write(tmp_path / "a.ps", TWO_PAGES)

    def submit():
        while not done.wait(0.02):
            if len(sent) - len(printer.jobs) < 4:
                sent.append(
                    cups.submit("office", pdf if len(sent) % 4 == 0 else postscript, "-t", f"job{len(sent)}.")
                )

    client = threading.Thread(target=submit)
    client.start()
    try:
        for number in range(16):
            count = len(printer.jobs)
            wait_until(lambda: len(printer.jobs) > count, "a job")
            fix(cups, "office", ["--windows-defaults", "--undo"][number % 2])
    finally:
        done.set()
        client.join()
    cups.wait_for_jobs()
    titles = collections.Counter(int(re.search(rb"%%Title: \(job(\d+)\.", job)[1]) for job in printer.jobs)
    assert titles == collections.Counter(range(len(sent))) and all(b"%%EOF" in job for job in printer.jobs)
    assert {(b"%winppd-begin" in job, b"*InputSlot" in job) for job in printer.jobs} == {
        (True, False),
        (False, True),
    }


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_an_end_while_it_waits_leaves_the_queue_ready(cups, tmp_path, ending):
    printer = cups.add_queue("office", TRAYS)
    state, small = state_of(cups, "office"), write(tmp_path / "a.ps", TWO_PAGES)
    printer.reading.clear()
    cups.submit("office", write(tmp_path / "large.ps", TWO_PAGES + bytes(30 << 20)), "-o", "raw")
    cups.submit("office", small)
    held = cups.submit("office", small, "-H", "hold")
    with started(cups, "winppd", "fix", "office", "--windows-defaults") as process:
        assert b"waiting" in process.stderr.readline()
        process.send_signal(ending)
    printer.reading.set()
    assert "no fix to undo" in fix(cups, "office", "--undo")
    cups.submit("office", small)
    wait_until(
        lambda: re.findall(r"office-(\d+)", cups.run("lpstat", "-o").stdout) == [str(held)], "the jobs"
    )
    assert len(printer.jobs) == 3 and state_of(cups, "office") == state


def test_a_kill_at_any_moment_can_be_undone(cups):
    add(cups, FAULTS / "ppds/color.ppd", "outputorder-default=reverse")
    state, killed = state_of(cups, "office"), 0
    for requests in range(3, 30, 2):
        killed += kill_after(cups, requests, signal.SIGKILL, "winppd", "fix", "office", "--windows-defaults")
        fix(cups, "office", "--undo")
        assert state_of(cups, "office") == state, requests
    assert killed > 0


def test_setup_leaves_a_whole_queue_or_none_after_ctrl_c(cups):
    interrupted = 0
    for requests in range(1, 20, 2):
        command = "winppd", "setup", "office", "--ppd", TRAYS, "--device", "winppd-capture:/t"
        interrupted += kill_after(cups, requests, signal.SIGINT, *command)
        assert "not accepting" not in cups.run("lpstat", "-a", check=False).stdout
        cups.run("lpadmin", "-x", "office", check=False)
    assert interrupted > 0


def test_a_full_disk_changes_nothing(cups, vendor, small_disk):
    add(cups, vendor["postscript"])
    state = state_of(cups, "office")
    done = cups.run(
        *small_disk[:1], f"--fsize={len(state.ppd) + 4096}", "winppd", "fix", "office", check=False
    )
    assert done.returncode == 2 and "office.undo: not written" in done.stderr
    assert state_of(cups, "office") == state and not list((cups.root / "etc/winppd").iterdir())


def add_as_released(cups, ppd, record, *options):
    """A queue as an earlier release left it."""
    add(cups, ppd, "port-monitor=winppd-filter", *options)
    cups.stop()
    uuid = re.search(r"UUID (\S+)", (cups.root / "etc/printers.conf").read_text())[1]
    cups.write_private("office.undo", re.sub(rb"urn:uuid:[-\w]+", uuid.encode(), record.read_bytes()))
    os.utime(cups.root / "etc/printers.conf")
    cups.start()


def test_what_0_4_0_made_worse_is_mended(cups, tmp_path):
    document = write(tmp_path / "a.ps", coloured_pages(2))
    released = ROOT / "tests/fixtures/released/0.4.0"
    add_as_released(cups, released / "worse.ppd", released / "worse.undo")

    def on_paper():
        job = captured(cups, "office", document, "-o", "OutputBin=Left").read_bytes()
        return (
            pages_drawn(job),
            last_choices(job)["ColorModel"],
            finishings_of(cups, "office"),
        )

    assert on_paper() == ([1, 2], "BlackWhite", {"staple"})
    report = fix(cups, "office")
    # That is Color, except with libppd, which obeys the grey default that cupsd makes up.
    cups.add_capture_queue("plain", FAULTS / "ppds/made-worse.ppd")
    without_winppd = last_choices(captured(cups, "plain", document).read_bytes())["ColorModel"]
    assert on_paper() == ([2, 1], without_winppd, set())
    assert "Left now gets the last page first" in report and "Landscape" not in report
    fix(cups, "office", "--undo")
    assert cups.ppd_of("office") == (FAULTS / "ppds/made-worse.ppd").read_bytes()


def test_the_record_of_0_5_0_keeps_its_flags(cups):
    released = ROOT / "tests/fixtures/released/0.5.0"
    add_as_released(cups, released / "fixed.ppd", released / "office.undo", "output-order-default=normal")
    cups.write_private("office.job", (released / "office.job").read_bytes())
    flags = json.loads(said(cups, "status", "office", "--json"))["flags"]
    assert flags == ["--pin", "--ignore landscape", "--map finishings=punch:Holes=On"]
    assert "nothing to change" in fix(cups, "office") and "undone" in fix(cups, "office", "--undo")
    assert cups.ppd_of("office") == (FAULTS / "ppds/made-worse.ppd").read_bytes()
    assert not list((cups.root / "etc/winppd").iterdir())


def test_the_record_of_0_4_0_is_undone(cups):
    released = ROOT / "tests/fixtures/released/0.4.0"
    add_as_released(cups, released / "fixed.ppd", released / "office.undo", "collate-default=true")
    assert "cures of `winppd fix` are in place" in cups.run("winppd", "status", "office").stdout
    fix(cups, "office", "--undo")
    options = cups.run("lpoptions", "-p", "office").stdout
    assert (
        cups.ppd_of("office") == TRAYS.read_bytes()
        and "outputorder=reverse" in options
        and "collate" not in options
    )
