"""Sets `preview -d` beside the job that the same queue really prints."""

import collections
import json
import re
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from private_cups import PrivateCups

Tally = collections.Counter[str]
Result = tuple[Tally, list[str]]
"""What a check of one PPD counted, and its faults."""

# What differs in any two jobs: their numbers, times and UUIDs.
OWN_TO_A_JOB = re.compile(r"DISPLAY = \"\d+|hplip_\w+|JobAcct[45]=[^\"]*|SET (DATE|TIME)=.*|ASCIIHEX=\"\w+")


VARYING = re.compile(
    OWN_TO_A_JOB.pattern.encode()
    + rb"|%%CreationDate:.*|\(20\d{10}\)|/(Creation|Mod)Date ?\(.*?\)|/ID ?\[.*?\]|uuid:[-\w]+|TRACKID=.*"
)


def without_what_varies(job: bytes) -> bytes:
    return VARYING.sub(b"", job)


def numbered_pdf(path: Path, pages: int) -> Path:
    code = (
        f"1 1 {pages} {{/Helvetica 40 selectfont 200 400 moveto (page) show 9 string cvs show showpage}} for"
    )
    subprocess.run(["gs", "-q", "-sDEVICE=pdfwrite", "-sPAPERSIZE=a4", "-o", path, "-c", code], check=True)
    return path


def sized_pdf(path: Path, *sizes: tuple[int, int]) -> Path:
    """Each page has a line from corner to corner, 10 points from the edges."""
    pages = (
        f"<</PageSize [{w} {h}]>> setpagedevice 10 10 moveto {w - 10} {h - 10} lineto stroke showpage"
        for w, h in sizes
    )
    subprocess.run(["gs", "-q", "-sDEVICE=pdfwrite", "-o", path, "-c", *pages], check=True)
    return path


def last_choices(job: bytes) -> dict[str, str]:
    """The option of each feature block, of which the last counts."""
    return {k.decode(): v.decode() for k, v in re.findall(rb"%%BeginFeature: \*(\S+) (\S+)", job)}


def pages_drawn(job: bytes) -> list[int] | None:
    """The numbers on the pages of the stream's first job, as Ghostscript draws them.

    None for a job that needs a resource of the printer's own.
    """
    postscript = job[job.index(b"%!PS-Adobe") :].partition(b"\x1b%-12345X")[0]
    # A printer's own operators and page sizes mean nothing here.
    postscript = re.sub(rb"%%BeginFeature.*?%%EndFeature", b"", postscript, flags=re.S)
    command = ["gs", "-q", "-dBATCH", "-dNOPAUSE", "-sDEVICE=txtwrite", "-o", "-", "-"]
    text = subprocess.run(command, input=postscript, capture_output=True).stdout
    if b"/undefinedresource" in text:
        return None
    return [int(number) for number in re.findall(rb"page(\d+)", re.sub(rb"\s", b"", text))]


def settings_of(job: Any) -> dict[str, str]:
    return {piece["name"]: piece["value"] for piece in job["pieces"] if piece["kind"] == "setting"}


def pages_previewed(preview: Any) -> list[int]:
    order = settings_of(preview["cups"])["page order"]
    count = settings_of(preview["windows"])["pages"]
    order = {"ascending": f"1-{count}", "descending": f"{count}-1"}.get(order, order)
    pages: list[int] = []
    for run in order.split(", "):
        first, last = int(run.partition("-")[0]), int(run.rpartition("-")[2])
        pages += range(first, last + 1) if first < last else range(first, last - 1, -1)
    return pages


def outline(job: Any) -> dict[str, object]:
    settings = settings_of(job)
    return {
        "features": job["features"],
        "pjl": [OWN_TO_A_JOB.sub("", line) for line in job["pjl"]],
        **{name: settings.get(name) for name in ("copies", "collation")},
    }


def preview_of(cups: PrivateCups, queue: str, *arguments: str | Path) -> Any:
    done = cups.run("winppd", "preview", "--json", "--show-secrets", "-d", queue, *arguments, check=False)
    if done.returncode > 1:
        raise RuntimeError(done.stderr)
    return json.loads(done.stdout)


def captured(cups: PrivateCups, queue: str, document: Path, *arguments: str) -> Path:
    """For a queue that prints to winppd-capture:/t."""
    return cups.captures / f"t/job-{cups.print_file(queue, document, '-t', 'title', *arguments)}.prn"


def differences(cups: PrivateCups, preview: Any, capture: Path) -> list[str]:
    inspected = json.loads(
        cups.run("winppd", "inspect", "--json", "--show-secrets", capture).stdout.splitlines()[0]
    )
    said = {**outline(preview["cups"]), "pages": pages_previewed(preview), "predicted": preview["predicted"]}
    sent: dict[str, object] = {
        **outline(inspected),
        "pages": pages_drawn(capture.read_bytes()),
        "predicted": False,
    }
    if sent["pages"] is None:
        print(f"{capture.name}: Ghostscript cannot draw it, so its page order is not compared")
        del said["pages"]
    return [
        f"{name}: preview says {said[name]}, and the job has {sent[name]}"
        for name in said
        if said[name] != sent[name]
    ]


def compare(cups: PrivateCups, queue: str, document: Path, arguments: Sequence[str]) -> list[str]:
    """`document` has three numbered pages, as the preview's own sample has."""
    return differences(cups, preview_of(cups, queue, *arguments), captured(cups, queue, document, *arguments))
