"""Copies and page counts behind each kind of backend, beside the same queue not enabled."""

import json
import os
import re
import signal
import socket

import pytest
from private_cups import cut_spans, wait_until
from support import CLEAN, TWO_PAGES, edited, run, stand_in_filter, write

DRIVERLESS = '*cupsFilter2: "application/vnd.cups-pdf application/pdf 10 -"\n*cupsFilter2: "image/jpeg image/jpeg 0 -"\n'


@pytest.fixture
def jpeg(tmp_path):
    page = write(tmp_path / "page.ps", "%!\nshowpage\n")
    run("gs", "-q", "-r20", "-sDEVICE=jpeg", "-o", tmp_path / "page.jpg", page)
    return tmp_path / "page.jpg"


def delivered(cups, printer, *arguments):
    """The documents that arrive, once for each copy that the printer makes of them, and the count."""
    job = cups.print_file("office", *arguments)
    documents = [cut_spans(sent.document) for sent in printer.jobs for _ in range(sent.copies)]
    printer.jobs.clear()
    return documents, cups.pages_of(job)


@pytest.mark.parametrize("most_copies, prefix", [(1, ""), (99, ""), (1, "beh:/1/1/1/")])
def test_a_postscript_queue_to_an_ipp_printer(cups, documents, jpeg, most_copies, prefix):
    printer = cups.add_ipp_queue("office", CLEAN, most_copies, prefix)
    filtered = [documents["postscript"], documents["pdf"], (jpeg, "-n", "3")]

    def outline(arguments):
        received, pages = delivered(cups, printer, *arguments)
        return [(document.count(b"\n%%Page:"), document.count(b"NumCopies")) for document in received], pages

    before = [outline(arguments) for arguments in filtered]
    assert delivered(cups, printer, *documents["raw"]) == ([TWO_PAGES] * 3, 3)
    assert "as a stream" in cups.run("winppd", "enable", "office").stdout
    assert [outline(arguments) for arguments in filtered] == before and before[0][0][0][0] == 2
    assert delivered(cups, printer, *documents["raw"]) == ([TWO_PAGES * 3], 3)
    assert "copies" not in cups.job_status("office")
    for file in (documents["pdf"][0], jpeg):
        assert delivered(cups, printer, file, "-n", "3", "-o", "raw") == ([file.read_bytes()], 1)
    assert cups.job_status("office").count("1 of 3 copies") == 2


@pytest.mark.parametrize("most_copies, copies_after", [(1, 1), (99, 3)])
def test_a_driverless_queue_is_enabled_only_on_demand(cups, tmp_path, jpeg, most_copies, copies_after):
    printer = cups.add_ipp_queue("office", edited(tmp_path / "a.ppd", extra=DRIVERLESS), most_copies)
    assert "--all skips it" in cups.run("winppd", "enable", "--all").stderr
    refusal = cups.run("winppd", "enable", "office", check=False)
    assert refusal.returncode == 2 and "--force" in refusal.stderr
    assert delivered(cups, printer, jpeg, "-n", "3") == ([jpeg.read_bytes()] * 3, 3)

    cups.run("winppd", "enable", "--force", "office")
    assert delivered(cups, printer, jpeg, "-n", "3") == ([jpeg.read_bytes()] * copies_after, 1)
    assert "1 of 3 copies" in cups.job_status("office")


def test_status_flags_a_change_of_device(cups, tmp_path):
    cups.add_queue("office", edited(tmp_path / "a.ppd", extra=DRIVERLESS))
    cups.run("winppd", "enable", "office")
    assert not json.loads(cups.run("winppd", "status", "--json", "office").stdout)["harms_jobs"]
    cups.run("lpadmin", "-p", "office", "-v", "ipp://127.0.0.1:9/ipp/print")
    done = cups.run("winppd", "status", "office", check=False)
    assert done.returncode == 1 and "winppd disable office" in done.stdout


def test_a_job_of_two_files_stays_on_a_remote_queue_that_was_made_raw(cups, documents):
    cups.set_directive("DirtyCleanInterval 2")
    printer = cups.add_ipp_queue("office", CLEAN, 1)
    cups.run("winppd", "enable", "office")
    cups.run("lpadmin", "-p", "office", "-m", "raw", "-v", printer.uri.replace("ipp/print", "printers/far"))
    done = cups.run("winppd", "status", "office", check=False)
    assert done.returncode == 1 and "winppd disable office" in done.stdout

    job = cups.submit("office", documents["text"][0], documents["raw"][0])
    cups.wait_for_log("Job stopped due to filter errors")
    assert "winppd disable office" in cups.job_status("office") and not printer.jobs
    cups.run("winppd", "disable", "office")
    cups.run("lp", "-i", str(job), "-H", "restart")
    cups.wait_for_jobs()
    assert [sent.document for sent in printer.jobs] == [TWO_PAGES, b"A line of text.\n"]
    assert "not enabled" in cups.run("winppd", "status", "office").stdout


@pytest.mark.parametrize("scheme", ["socket", "ipp"])
@pytest.mark.parametrize("content", [TWO_PAGES, b"^XA^XZ"], ids=["postscript", "label"])
def test_a_raw_job_to_a_printer_that_is_off_is_not_charged(cups, tmp_path, scheme, content):
    with socket.socket() as off:
        off.bind(("127.0.0.1", 0))
        uri = f"{scheme}://127.0.0.1:{off.getsockname()[1]}/"
        cups.run("lpadmin", "-p", "office", "-E", "-v", uri, "-P", CLEAN)
        cups.run("winppd", "enable", "office")
        job = cups.submit("office", write(tmp_path / "job", content), "-o", "raw", "-n", "5")
        cups.wait_for_log("Connection error")
        cups.run("cancel", str(job))
        wait_until(lambda: len(cups.running_children()) < 2, "the filter to end")
    assert "PAGE:" not in cups.log() and "winppd: SuggestedWaitTimeout" in cups.log()


def test_the_message_of_a_filter_that_failed_stays(cups, tmp_path):
    ppd = stand_in_filter(cups, tmp_path, "echo 'ERROR: out of ink' >&2\necho %!\nexit 1\n")
    cups.run("lpadmin", "-p", "office", "-E", "-v", "file:/dev/null", "-P", ppd)
    cups.run("winppd", "enable", "office")
    job = cups.submit("office", write(tmp_path / "a.ps", TWO_PAGES))
    cups.wait_for_log("Job stopped due to filter errors")
    assert "added the Windows" in cups.filter_messages(job)[-1]
    assert "out of ink" in cups.run("lpstat", "-p", "office").stdout


def test_the_capture_backend_answers_a_command_job(cups, tmp_path):
    cups.run("lpadmin", "-p", "office", "-E", "-v", "winppd-capture:/office", "-P", CLEAN)
    cups.submit("office", write(tmp_path / "command", "#CUPS-COMMAND\nAutoConfigure\n"))
    cups.wait_for_log("stored the job")
    assert "no bidirectional I/O" in cups.log() and (cups.captures / "office/job-1.json").exists()
    # commandtops says the same when it gives up waiting, so ask the backend directly too.
    ours, theirs = socket.socketpair()
    with ours, theirs:
        ours.sendall(b"\3\0\0\0")
        environment = {"DEVICE_URI": "winppd-capture:/direct", "CUPS_SERVERROOT": str(cups.root / "etc")}
        script = f'head -c 5 <&{ours.fileno()} | "$0" 1 u t 1 "" 4<&{theirs.fileno()}'
        run(
            "bash",
            "-c",
            script,
            cups.build / "winppd-capture",
            env=environment,
            pass_fds=[ours.fileno(), theirs.fileno()],
        )
    assert (cups.captures / "direct/job-1.prn").read_bytes() == b"\3\1\0\1\0"


def queues_with_backend(cups, script):
    """Two that differ only in being enabled."""
    write(cups.root / "bin/backend/own", "#!/bin/sh\n" + script).chmod(0o755)
    for queue in ("plain", "enabled"):
        cups.run(
            "lpadmin", "-p", queue, "-E", "-v", "own:/", "-P", CLEAN, "-o", "printer-error-policy=abort-job"
        )
    cups.run("winppd", "enable", "enabled")
    return "plain", "enabled"


def test_the_user_sees_why_the_backend_failed(cups, tmp_path):
    large = write(
        tmp_path / "large.ps", TWO_PAGES.replace(b"%%Trailer", b"% filler\n" * 2_000_000 + b"%%Trailer")
    )
    for queue in queues_with_backend(
        cups, "head -c 1000 ${6:-} >/dev/null\necho 'ERROR: Out of staples' >&2\nexit 1\n"
    ):
        for arguments in ([], ["-o", "raw"]):
            job = cups.print_file(queue, large, *arguments)
            status = cups.job_status(queue).partition(f"{queue}-{job} ")[2].partition(f"\n{queue}-")[0]
            # cups-filters 2 may say after the backend that it finds no colord, with or without our filter.
            assert "Out of staples" in status or (not arguments and "system bus" in status)
            assert "winppd" not in cups.run("lpstat", "-p", queue).stdout.partition("\n")[2]


def test_a_raw_job_does_not_wait_for_a_backends_children(cups, tmp_path):
    child = write(cups.root / "child", "")
    child.chmod(0o666)
    for queue in queues_with_backend(
        cups, f"cat ${{6:-}} >/dev/null\nsleep 200 >/dev/null 2>&1 &\necho $! >{child}\n"
    ):
        cups.print_file(queue, write(tmp_path / "a.ps", TWO_PAGES), "-o", "raw")
        os.kill(int(child.read_text()), signal.SIGKILL)  # Fails if it has ended.


def test_lpd_without_manual_copies_gets_one_whole_pdf(cups, documents):
    received = write(cups.root / "received", "")
    received.chmod(0o666)
    write(cups.root / "bin/backend/lpd", f"#!/bin/sh\ncat ${{6:-}} >{received}\n").chmod(0o755)
    cups.run("lpadmin", "-p", "office", "-E", "-v", "lpd://127.0.0.1/q?manual_copies=no", "-P", CLEAN)
    for verb in ("disable", "enable"):
        cups.run("winppd", verb, "office")
        cups.print_file("office", documents["pdf"][0], "-n", "3", "-o", "raw")
        assert received.read_bytes() == documents["pdf"][0].read_bytes()


def test_a_warning_is_not_lost_inside_another_filters_line(cups, tmp_path):
    ppd = stand_in_filter(cups, tmp_path, "printf 'DEBUG: half a line' >&2\nexec cat \"$6\"\n")
    cups.add_queue("office", ppd)
    cups.run("winppd", "enable", "office")
    job = cups.print_file("office", write(tmp_path / "a.ps", TWO_PAGES), "-o", "winppd-wait-timeout=soon")
    assert re.search(rf"^W .*\[Job {job}\] winppd: .*soon", cups.log(), re.M)
    assert not re.search(rf"\[Job {job}\] $", cups.log(), re.M)
