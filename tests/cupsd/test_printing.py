"""What the printer receives from a real cupsd, before `enable`, after it, and after `disable`."""

import json
import re

import pytest
from private_cups import cut_spans
from support import CASES, CLEAN, FAULTS, TWO_PAGES

# What CUPS's own filters write differently for each job: its number, the time, and identifiers made from them.
VOLATILE = re.compile(
    rb"""(?x) @PJL[^\n]*(?:DISPLAY|JOBATTR|DMINFO|DATE|TIME)[^\n]*
    | JOBNAME=hplip_\w+ | %%(?:CreationDate|Invocation):[^\n]* | /(?:BaseFont|FontName)\ /[A-Z]{5}\b
    | \(20\d{10}\) | /ID\ ?\[[^\]]*\] | D:20\d{12} | 20\d\d-\d\d-\d\dT[\d:]{8} | uuid:[-0-9a-f]{36}"""
)


@pytest.mark.parametrize(
    "kind, is_postscript",
    [
        ("postscript", True),
        ("prescribe", True),
        ("hpps", True),
        ("foomatic-postscript", True),
        ("foomatic-pdf-route", True),
        ("foomatic-pcl", False),
        ("pdf", False),
    ],
)
def test_a_queue_prints_what_it_did_plus_the_spans(cups, vendor, documents, kind, is_postscript):
    printer = cups.add_queue("office", vendor[kind])

    def print_all():
        results = {}
        for name, arguments in documents.items():
            job = cups.print_file("office", *arguments)
            results[name] = (VOLATILE.sub(b"", printer.jobs.pop()), cups.pages_of(job))
        return results

    ppd, before = cups.ppd_of("office"), print_all()
    assert ("no PostScript" in cups.run("winppd", "enable", "office").stdout) != is_postscript
    for name, (received, pages) in print_all().items():
        assert len(received) > 500 and (cut_spans(received), pages) == before[name], name
        jobs = len(re.findall(rb"^%!PS-Adobe-3.0$", received, re.M))
        assert bool(jobs) == (is_postscript or name == "raw"), name
        assert received.count(b"%%BeginNonPPDFeature: WaitTimeout") == jobs, name
    assert before["raw"] == (TWO_PAGES * 3, 3)
    cups.run("winppd", "disable", "office")
    assert cups.ppd_of("office") == ppd and print_all() == before


def test_settings_job_options_and_the_log(cups, documents):
    printer = cups.add_queue("office", CLEAN)
    cups.run("winppd", "enable", "office")
    cups.configure("LogJSON yes\nTypo 1\n<Queue office>\nJobTimeout 9\n</Queue>\n")
    job = cups.print_file(
        "office", *documents["pdf"], "-o", "winppd-wait-timeout=8", "-o", "winppd-error-handler=false"
    )
    assert re.findall(rb"NonPPDFeature: (\w+Timeout \d+)", printer.jobs[0]) == [
        b"JobTimeout 9",
        b"WaitTimeout 8",
    ]
    assert b"winppd_ErrorHandler" not in printer.jobs[0]
    warning, *_, record, summary = cups.filter_messages(job)
    assert "winppd.conf:3: unknown setting" in warning and "WaitTimeout 8 (job option)" in summary
    # cupsd puts a backslash before each quote and backslash.
    assert json.loads(re.sub(r"\\(.)", r"\1", record))["job"] == job


def test_a_raw_job_of_two_files_keeps_its_copies(cups, documents):
    printer = cups.add_queue("office", CLEAN)
    arguments = (*documents["raw"], documents["text"][0])
    before = cups.print_file("office", *arguments)
    cups.run("winppd", "enable", "office")
    after = cups.print_file("office", *arguments)
    assert cut_spans(printer.jobs[1]) == printer.jobs[0] and cups.pages_of(after) == cups.pages_of(before)


def test_setup_from_a_utf16_ppd_prints_a_job_that_verifies(cups, documents):
    ppd = CASES / "utf16-crlf.ppd"
    setup = ["winppd", "setup", "office", "--ppd", ppd, "--device", "winppd-capture:/office"]
    assert "would be created" in cups.run(*setup, "--dry-run").stdout
    assert "[unicode-file" in cups.run(*setup).stdout
    for name in ("postscript", "pdf"):
        job = cups.print_file("office", *documents[name], "-o", "sides=two-sided-long-edge")
        verdict = cups.run("winppd", "verify", cups.captures / f"office/job-{job}.prn", "--ppd", ppd).stdout
        assert re.search(r"matched +WaitTimeout +120\n", verdict) and re.search(
            r"matched +\*Duplex DuplexNoTumble", verdict
        )
    assert json.loads((cups.captures / f"office/job-{job}.json").read_text())["queue"] == "office"
    assert "exists already" in cups.run(*setup, check=False).stderr


def test_setup_from_a_vendor_ppd_prints_a_job_that_verifies(cups, vendor, documents):
    ppd = vendor["postscript"]
    cups.run("winppd", "setup", "office", "--ppd", ppd, "--device", "winppd-capture:/office")
    job = cups.print_file("office", *documents["pdf"])
    verdict = cups.run("winppd", "verify", cups.captures / f"office/job-{job}.prn", "--ppd", ppd).stdout
    assert re.search(r"matched +feature order", verdict) and "0 differed" in verdict


def test_a_setup_that_fails_leaves_no_queue(cups):
    for name, device in (("office", "nosuchscheme:/x"), ("two words", "winppd-capture:/x")):
        assert (
            cups.run("winppd", "setup", name, "--ppd", CLEAN, "--device", device, check=False).returncode == 2
        )
    assert "No destinations" in cups.run("lpstat", "-v", check=False).stderr


def test_an_enabled_queue_has_windows_timeouts_and_handler(cups):
    cups.add_queue("office", FAULTS / "plain.ppd")
    for verb in (["preview"], ["parity", "--fail-on", "job"]):
        cups.run("winppd", "disable", "office")
        assert cups.run("winppd", *verb, "-d", "office", check=False).returncode == 1
        cups.run("winppd", "enable", "office")
        assert cups.run("winppd", *verb, "-d", "office", check=False).returncode == 0
