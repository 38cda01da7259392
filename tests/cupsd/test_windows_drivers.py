"""From a driver download and a Windows job to a queue that tells the printer the same."""

import json

import pytest

from packages import INF, pack
from support import FAULTS, edited, write


def set_up(cups, printer, ppd, *flags, check=True):
    return cups.run("winppd", "setup", "office", "--ppd", ppd, "--device", printer.uri, *flags, check=check)


@pytest.fixture
def printer(cups):
    return cups.add_queue("other", None)


@pytest.mark.parametrize("job", ["job-account.prn", "job-prolog-code.prn", "job-held.prn"])
def test_a_pdf_prints_as_the_windows_job_did(cups, printer, documents, tmp_path, job):
    package = pack(tmp_path / "driver.zip", {"x.inf": INF, "laser.ppd": (FAULTS / "pjl.ppd").read_bytes()})
    assert "Laser 5100 PS" in cups.run("winppd", "models", package).stdout
    done = set_up(
        cups, printer, package, "--model", "Laser 5100 PS", "--like", FAULTS / job, "--keep-secrets"
    )
    assert "still differs" not in done.stdout and "winppd.conf:\n" not in done.stdout
    cups.print_file("office", documents["pdf"][0])
    sent = write(tmp_path / "sent.prn", printer.jobs[0])
    found = json.loads(cups.run("winppd", "diff", "--json", FAULTS / job, sent, check=False).stdout)
    assert {difference["subject"] for difference in found["differences"]} == {"bounding box"}


def test_the_advice_on_timeouts_works(cups, printer, documents, tmp_path):
    job = edited(tmp_path / "job.prn", ("WaitTimeout 120", "WaitTimeout 45"), base=FAULTS / "job.prn")
    said = set_up(cups, printer, FAULTS / "pjl.ppd", "--like", job).stdout
    cups.configure(said[said.index("  <Queue") :])
    cups.print_file("office", documents["pdf"][0])
    assert b"NonPPDFeature: WaitTimeout 45" in printer.jobs[0]


def test_options_resolve_a_conflict(cups, printer, documents):
    ppd = FAULTS / "conflict.ppd"
    assert "the defaults conflict" in set_up(cups, printer, ppd, "--dry-run").stderr
    mistyped = set_up(cups, printer, ppd, "-o", "Unit=Maybe", check=False)
    assert mistyped.returncode == 2 and "choose one of False, True" in mistyped.stderr
    assert "conflict]" not in set_up(cups, printer, ppd, "--dry-run", "-o", "sides-default=one-sided").stderr
    assert "conflict]" not in set_up(cups, printer, ppd, "-o", "unit=true").stderr
    assert b"*DefaultUnit: True" in cups.ppd_of("office")
