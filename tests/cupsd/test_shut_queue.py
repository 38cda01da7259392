"""However a command ends, no queue stays shut, and none is opened that someone else has shut."""

import re
import signal

import pytest
from private_cups import wait_until
from support import CLEAN, TWO_PAGES, kill_after, said, started, write


def paused(cups):
    return re.findall(r"^printer (\S+) disabled", cups.run("lpstat", "-p").stdout, re.M)


def waiting(cups):
    return [int(number) for number in re.findall(r"^\S+-(\d+)", cups.run("lpstat", "-o").stdout, re.M)]


@pytest.fixture
def printer(cups):
    printer = cups.add_queue("office", CLEAN)
    cups.run("lpadmin", "-p", "office", "-c", "floor")
    cups.run("lpadmin", "-p", "floor", "-E")
    return printer


@pytest.fixture
def waiting_fix(cups, printer, document, tmp_path):
    """`fix`, as it waits for job 1. It has paused the class, and holds the jobs 2 and 3."""
    printer.reading.clear()
    cups.submit("office", write(tmp_path / "large.ps", TWO_PAGES + bytes(30 << 20)), "-o", "raw")
    cups.submit("office", document)
    cups.submit("office", document)
    with started(cups, "winppd", "fix", "office", "--wait", "300") as process:
        assert b"waiting" in process.stderr.readline() and paused(cups) == ["floor"]
        yield process
        process.kill()


@pytest.mark.parametrize("verb", ["enable", "disable", "fix"])
def test_any_command_reopens_what_a_killed_one_left(cups, printer, waiting_fix, verb):
    waiting_fix.kill()
    waiting_fix.wait()
    printer.reading.set()
    assert "cut short" in said(cups, "status", "office", status=1)
    assert "reopened" in said(cups, verb, "office")
    cups.wait_for_jobs()
    assert paused(cups) == [] and len(printer.jobs) == 3
    said(cups, "status", "office")


def test_the_message_of_a_killed_enable_can_be_followed(cups, printer, document):
    for requests in range(1, 40, 2):
        kill_after(cups, requests, signal.SIGKILL, "winppd", "enable", "office")
        if paused(cups):
            assert "run the same winppd command again" in cups.run("lpstat", "-p").stdout
            said(cups, "status", "office", status=1)
        said(cups, "enable", "office")
        assert paused(cups) == [] and "hold-new" not in cups.run("lpstat", "-l", "-p").stdout
        said(cups, "disable", "office")
    cups.print_file("floor", document)
    assert len(printer.jobs) == 1


def test_a_pause_that_an_earlier_release_left_is_ended(cups, printer):
    cups.run(
        "cupsdisable",
        "-r",
        "Paused while winppd changes the queue; `cupsenable --release` resumes it",
        "office",
        "floor",
    )
    said(cups, "status", "office", status=1)
    said(cups, "fix", "office")
    assert paused(cups) == []


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGHUP])
def test_cupsd_restarts_while_fix_waits(cups, printer, waiting_fix, ending):
    if ending == signal.SIGHUP:
        cups.send_signal(ending)
    else:
        cups.stop()
        cups.start()
    printer.reading.set()
    assert waiting_fix.wait() in (0, 2)
    cups.wait_for_jobs()
    assert paused(cups) == [] and sum(len(job) < 1 << 20 and b"%%EOF" in job for job in printer.jobs) >= 2


@pytest.mark.parametrize("restarts", [False, True])
def test_an_old_journal_leaves_a_later_pause_alone(cups, printer, waiting_fix, restarts):
    waiting_fix.kill()
    waiting_fix.wait()
    printer.reading.set()
    if restarts:
        cups.stop()
        cups.start()
    else:
        cups.run("cupsenable", "floor")
        cups.run("cupsdisable", "-r", "Repair", "floor")
    said(cups, "fix", "office")
    cups.wait_for_jobs()
    assert paused(cups) == ([] if restarts else ["floor"])


def test_a_moved_job_prints_and_a_held_one_does_not(cups, printer, waiting_fix):
    other = cups.add_queue("other", CLEAN)
    cups.run("lpmove", "2", "other")
    cups.run("lp", "-i", "3", "-H", "hold")
    printer.reading.set()
    assert waiting_fix.wait() == 0
    wait_until(lambda: other.jobs and 2 not in waiting(cups), "the moved job")
    assert waiting(cups) == [3] and len(printer.jobs) == 1


def test_a_default_alone_changes_while_a_job_prints(cups, printer, tmp_path):
    said(cups, "fix", "office")
    printer.reading.clear()
    cups.submit("office", write(tmp_path / "large.ps", b"%!PS\n" + bytes(30 << 20)), "-o", "raw")
    cups.wait_for_log("Started backend")
    assert "number-up is now 2" in said(cups, "fix", "office", "-o", "number-up=2", "--wait", "0")
    printer.reading.set()
    cups.wait_for_jobs()
    assert len(printer.jobs) == 1
