"""The parts of the corpus check that run the real pstops, or a real cupsd."""

import random
import re
import subprocess
import tempfile
from pathlib import Path

import real_jobs
from job_bytes import PAGES
from private_cups import PrivateCups, cut_spans
from real_jobs import Result, Tally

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


QUEUE_DEFAULTS = [
    "collate-default=true",
    "outputorder-default=reverse",
    "sides-default=two-sided-long-edge",
    "print-color-mode-default=color",
    "print-quality-default=5",
    "media-default=A4",
]
JOB_OPTIONS = [
    "sides=two-sided-short-edge",
    "collate=true",
    "media=Letter",
    "print-color-mode=monochrome",
    "page-ranges=2-3",
    "finishings=4",
]


def choices_of(cups: PrivateCups, queue: str) -> dict[str, list[str]]:
    listed = re.findall(r"^([^/\s]+)/.*: (.*)$", cups.run("lpoptions", "-p", queue, "-l").stdout, re.M)
    choices = {name: [c.lstrip("*") for c in text.split() if "Custom" not in c] for name, text in listed}
    # These make the vendor's filter or the printer lay out the pages, which then have no order to compare.
    return {name: own for name, own in choices.items() if own and not re.search("Booklet|Nup", name, re.I)}


def check_preview(build: Path, ppd: Path) -> Result:
    """With seeded options and queue defaults, and enabled or not."""
    seeded = random.Random(ppd.name)
    with PrivateCups(build) as cups, tempfile.TemporaryDirectory() as folder:
        cups.run("lpadmin", "-p", "office", "-E", "-v", "winppd-capture:/t", "-P", ppd)
        if seeded.random() < 0.5:
            cups.run("winppd", "enable", "office")
        for default in seeded.sample(QUEUE_DEFAULTS, seeded.randrange(3)):
            cups.run("lpadmin", "-p", "office", "-o", default)
        choices = choices_of(cups, "office")
        names = seeded.sample(sorted(choices), min(3, len(choices)))
        options = [f"{name}={seeded.choice(choices[name])}" for name in names] + seeded.sample(JOB_OPTIONS, 1)
        arguments = ["-n", seeded.choice("12"), *(word for option in options for word in ("-o", option))]
        try:
            found = real_jobs.compare(
                cups, "office", real_jobs.numbered_pdf(Path(folder, "a.pdf"), 3), arguments
            )
        except (RuntimeError, TimeoutError) as error:
            found = [str(error)]
    driver = re.search(rb"^\*cupsFilter2?:.*(hpps|foomatic)", ppd.read_bytes(), re.M)
    kind = driver[1].decode() if driver else "no vendor's filter"
    return Tally({f"have a preview that equals the real job, with {kind}": not found}), [
        f"{ppd} with {arguments}: {text}" for text in found
    ]
