"""The part of the corpus check that runs the real pstops, on each PPD that needs no vendor filter."""

import collections
import re
import subprocess
from pathlib import Path

from private_cups import cut_spans

Tally = collections.Counter[str]
Result = tuple[Tally, list[str]]

PAGES = b"%!PS-Adobe-3.0\n%%Pages: 2\n%%EndComments\n%%Page: 1 1\nshowpage\n%%Page: 2 2\nshowpage\n%%EOF\n"
COLLATED = "multiple-document-handling=separate-documents-collated-copies"


def needs_no_filter(ppd: Path) -> bool:
    return not re.search(rb'^\*cupsFilter2?:\s*"(?!application/vnd.cups-command)', ppd.read_bytes(), re.M)


def through(program: str | Path, ppd: Path, job: bytes, copies: int = 1, options: str = "") -> bytes:
    command = [program, "1", "user", "title", str(copies), options]
    environment = {"PPD": str(ppd), "CUPS_SERVERROOT": str(ppd.parent)}
    return subprocess.run(command, input=job, capture_output=True, env=environment, check=True).stdout


def pstops(ppd: Path, copies: int = 1, options: str = "") -> bytes:
    return through("/usr/lib/cups/filter/pstops", ppd, PAGES, copies, options)


def check_filter(build: Path, ppd: Path) -> Result:
    tally, faults = Tally(["went through pstops and the filter"]), []
    for copies in (1, 3):
        sent = pstops(ppd, copies, COLLATED)
        filtered = through(build / "winppd-filter", ppd, sent, copies, COLLATED)
        jobs = filtered.split(b"%!PS-Adobe-3.0\n")[1:]
        tally["send each collated copy as a job"] += len(jobs) > 1
        counts = {
            job.count(b"NonPPDFeature: " + name) for job in jobs for name in (b"JobTimeout", b"WaitTimeout")
        }
        if counts != {1}:
            faults.append(f"{ppd}: with {copies} copies, a job does not have each timeout once")
        if cut_spans(filtered) != sent:
            faults.append(f"{ppd}: with {copies} copies, cutting the spans does not give back the job")
    return tally, faults
