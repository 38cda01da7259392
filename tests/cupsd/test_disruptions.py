"""Nothing that goes wrong around the filter leaves a process behind or stops the queue."""

import pytest
from private_cups import cut_spans, wait_until
from support import CLEAN, TWO_PAGES, write

LARGE = TWO_PAGES + b"% padding\n" * (3 << 20)


@pytest.fixture
def printer(cups):
    printer = cups.add_queue("office", CLEAN)
    cups.run("winppd", "enable", "office")
    return printer


def start_stalled_job(cups, printer, tmp_path):
    printer.reading.clear()
    job = cups.submit("office", write(tmp_path / "large.ps", LARGE), "-o", "raw")
    cups.wait_for_log("Wrote")
    assert len(cups.running_children()) == 2
    return job


def assert_queue_still_prints(cups, printer, tmp_path):
    wait_until(lambda: not cups.running_children(), "the filter and the backend to end")
    cups.print_file("office", write(tmp_path / "small.ps", TWO_PAGES), "-o", "raw")
    assert printer.jobs[-1] != TWO_PAGES and cut_spans(printer.jobs[-1]) == TWO_PAGES
    assert "is idle" in cups.run("lpstat", "-p", "office").stdout


def test_a_cancelled_job(cups, printer, tmp_path):
    cups.run("cancel", str(start_stalled_job(cups, printer, tmp_path)))
    wait_until(lambda: len(cups.running_children()) < 2, "the filter to end while the printer still stalls")
    printer.reading.set()
    assert_queue_still_prints(cups, printer, tmp_path)


def test_a_printer_that_hangs_up_ends_as_it_does_without_the_filter(cups, printer, tmp_path):
    plain = cups.add_queue("plain", CLEAN)
    outcomes = []
    for queue, device in (("plain", plain), ("office", printer)):
        cups.run("lpadmin", "-p", queue, "-o", "printer-error-policy=abort-job")
        device.hang_up_after = 100_000
        job = cups.print_file(queue, write(tmp_path / "large.ps", LARGE), "-o", "raw")
        outcomes.append(
            [
                line.partition("] [Job")[2].partition("]")[2]
                for line in cups.log().splitlines()
                if f"[Job {job}] Job " in line
            ]
        )
        assert 0 < len(device.jobs[0]) < len(LARGE)
    assert outcomes[0] and outcomes[0] == outcomes[1]
    assert_queue_still_prints(cups, printer, tmp_path)


def test_a_restart_of_cupsd(cups, printer, tmp_path):
    start_stalled_job(cups, printer, tmp_path)
    cups.stop()
    printer.reading.set()
    wait_until(lambda: not cups.running_children(), "the old filter and backend to end")
    cups.start()
    cups.wait_for_jobs()
    assert cut_spans(printer.jobs[-1]) == LARGE
    assert_queue_still_prints(cups, printer, tmp_path)


def test_a_queue_that_is_printing_is_not_changed(cups, printer, tmp_path):
    start_stalled_job(cups, printer, tmp_path)
    done = cups.run("winppd", "disable", "office", "--wait", "0", check=False)
    assert done.returncode == 2 and "is printing" in done.stderr
    printer.reading.set()
    cups.run("winppd", "disable", "office")
    assert [cut_spans(job) == LARGE for job in printer.jobs] == [True]
