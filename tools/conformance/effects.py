"""What the timeouts and the error handler of a job do in Ghostscript."""

import re
import subprocess
import tempfile
from pathlib import Path

from .jobs import PSTOPS, TWO_PAGES

# It stands in for a printer that has both timeouts, at any language level.
PRINTER = b"""/setuserparams {{(SET ) print exch =only ( ) print =} forall} bind def
statusdict /setjobtimeout {(SET JobTimeout ) print =} bind put
/report {statusdict /waittimeout known {(SET waittimeout ) print statusdict /waittimeout get =} if} bind def
"""
FAULT = b"\nreport nosuchoperator\n"


def effect_of(job: bytes) -> dict[str, object]:
    """The timeouts that it sets, and whether an error on its first page prints a page that names the command."""
    start = job[job.index(b"%!PS-Adobe") : job.index(b"%%Page:")]
    start = re.sub(rb"%%BeginFeature.*?%%EndFeature", b"", start, flags=re.S)
    with tempfile.TemporaryDirectory() as folder:
        command = ["gs", "-q", "-sDEVICE=txtwrite", "-o", f"{folder}/page%d", "-"]
        done = subprocess.run(command, input=PRINTER + start + FAULT, capture_output=True)
        on_paper = b"".join(page.read_bytes() for page in Path(folder).iterdir())
    timeouts = {
        name.lower(): int(value)
        for name, value in re.findall(r"SET (\w+) (\d+)", done.stdout.decode("latin-1"))
    }
    return {name: timeouts.get(name) for name in ("jobtimeout", "waittimeout")} | {
        "error page": b"nosuchoperator" in on_paper
    }


def through_filter(build: Path, ppd: Path) -> bytes:
    job = TWO_PAGES
    for program in (Path(PSTOPS), build / "winppd-filter"):
        environment = {"PPD": str(ppd), "CUPS_SERVERROOT": str(build)}
        job = subprocess.run(
            [program, "1", "user", "title", "1", ""], input=job, capture_output=True, env=environment
        ).stdout
    return job
