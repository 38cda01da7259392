"""enable and disable while jobs wait, print and arrive."""

import collections
import re
import signal
import subprocess
import threading
import time

import pytest
from private_cups import PrivateCups
from support import BUILD, CLEAN, TWO_PAGES, write

# ipptool sends a job in one request, where lp takes two. cupsd holds the two kinds differently.
PRINT_JOB = """{ OPERATION Print-Job
GROUP operation ATTR charset attributes-charset utf-8 ATTR language attributes-natural-language en
ATTR uri printer-uri $uri ATTR mimeMediaType document-format application/vnd.cups-raw
FILE $filename STATUS successful-ok }"""


def print_in_one_request(cups, file):
    test = write(cups.root / "print-job.test", PRINT_JOB)
    host = str(cups.socket).replace("/", "%2F")
    cups.run("ipptool", "-f", file, f"ipp://{host}/printers/office", test)


def test_every_job_prints_once_through_200_changes(tmp_path):
    with PrivateCups(BUILD, log_level="info") as cups:
        printer = cups.add_queue("office", CLEAN)
        cups.run("lpadmin", "-p", "office", "-c", "floor")
        cups.run("lpadmin", "-p", "floor", "-E")
        sent, done = [], threading.Event()

        def submit():
            while not done.wait(0.02):
                if len(sent) - len(printer.jobs) > 10:
                    continue  # A slow machine would pile up more than it can print in the end.
                file = write(tmp_path / "job.ps", TWO_PAGES.replace(b"first", b"job %d" % len(sent)))
                if len(sent) % 3 == 0:
                    print_in_one_request(cups, file)
                else:
                    cups.submit(["office", "floor"][len(sent) % 3 - 1], file, "-o", "raw")
                sent.append(b"%d" % len(sent))

        client = threading.Thread(target=submit)
        client.start()
        try:
            for number in range(200):
                cups.run("winppd", ["enable", "disable"][number % 2], "office")
            assert client.is_alive()
        finally:
            done.set()
            client.join()
        cups.wait_for_jobs()
        printed = collections.Counter(re.findall(rb"\(job (\d+)\)", b"".join(printer.jobs)))
        assert printed == collections.Counter(sent) and len(sent) > 20
        assert {b"%winppd-begin" in job for job in printer.jobs} == {True, False}


def state(cups):
    lines = cups.run("lpstat", "-l", "-p", "-o").stdout
    return re.findall(r"^printer \S+ (?:is|now|disabled) ?[a-z]*|^office-\d+|Alerts: .*", lines, re.M)


@pytest.mark.parametrize(
    "prepare", [["true"], ["cupsdisable", "office"], ["cupsdisable", "--hold", "office"]]
)
def test_the_queue_ends_in_the_state_it_had(cups, tmp_path, prepare):
    printer = cups.add_queue("office", CLEAN)
    file = write(tmp_path / "a.ps", TWO_PAGES)
    cups.submit("office", file, "-H", "hold")
    cups.run(*prepare)
    if len(prepare) > 1:
        print_in_one_request(cups, file)
    before = state(cups)
    for verb in ("enable", "disable"):
        cups.run("winppd", verb, "office")
        assert state(cups) == before and not printer.jobs


@pytest.mark.parametrize("ending", ["interrupt", "give up", "go on"])
def test_waiting_jobs_are_released_however_the_command_ends(cups, tmp_path, ending):
    printer = cups.add_queue("office", CLEAN)
    printer.reading.clear()
    cups.submit("office", write(tmp_path / "large.ps", TWO_PAGES + bytes(30 << 20)), "-o", "raw")
    small = write(tmp_path / "a.ps", TWO_PAGES)
    cups.submit("office", small, "-o", "raw")
    command = ["winppd", "enable", "office", "--wait", "3" if ending == "give up" else "100"]
    with subprocess.Popen(
        command,
        env=cups.environment,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert b"waiting" in process.stderr.readline()
        print_in_one_request(cups, small)
        if ending == "interrupt":
            process.send_signal(signal.SIGINT)
        if ending == "go on":
            printer.reading.set()
        assert process.wait() == {"interrupt": -signal.SIGINT, "give up": 2, "go on": 0}[ending]
    printer.reading.set()
    cups.wait_for_jobs()
    assert [b"%winppd-begin" in job for job in printer.jobs] == [False, ending == "go on", ending == "go on"]
    assert state(cups) == ["printer office is idle", "Alerts: none"]


def test_jobs_that_have_waited_long_are_held_too(cups, tmp_path):
    cups.set_directive("MultipleOperationTimeout 1")
    printer = cups.add_queue("office", CLEAN)
    printer.reading.clear()
    for number in range(3):
        cups.submit(
            "office",
            write(tmp_path / "a.ps", TWO_PAGES + b"%% job %d\n" % number + bytes(30 << 20)),
            "-o",
            "raw",
        )
    time.sleep(3)  # For cupsd's timeout to pass.
    with subprocess.Popen(
        ["winppd", "enable", "office", "--wait", "100"], env=cups.environment, stderr=subprocess.PIPE
    ) as process:
        assert b"waiting" in process.stderr.readline()
        time.sleep(2)  # For cupsdCheckJobs() to look at the held jobs.
        printer.reading.set()
        assert process.wait() == 0
    cups.wait_for_jobs()
    assert [b"%winppd-begin" in job for job in printer.jobs] == [False, True, True]
