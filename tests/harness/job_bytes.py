"""What a job tells the printer, read from its bytes alone."""

import re
from collections.abc import Sequence
from pathlib import Path

from private_cups import PrivateCups, cut_spans, wait_until
from real_jobs import without_what_varies

PAGES = b"%!PS-Adobe-3.0\n%%Pages: 2\n%%EndComments\n%%Page: 1 1\nshowpage\n%%Page: 2 2\nshowpage\n%%EOF\n"
BLOCK = re.compile(rb"^%%BeginFeature: \*(\S+) ?(\S*)[^\n]*\n(.*?)^%%EndFeature", re.S | re.M)


def coloured_pages(count: int) -> bytes:
    pages = b"".join(
        b"%%%%Page: %d %d\n1 0 0 setrgbcolor /Helvetica 40 selectfont 99 400 moveto (page%d) show showpage\n"
        % (n, n, n)
        for n in range(1, count + 1)
    )
    return b"%%!PS-Adobe-3.0\n%%%%Pages: %d\n%%%%EndComments\n%s%%%%EOF\n" % (count, pages)


def printed(cups: PrivateCups, queue: str, jobs: Sequence[tuple[Path, str]]) -> list[bytes]:
    """Each job is a document and its options, for a queue that prints to winppd-capture:/t."""
    numbers = [
        cups.submit(queue, document, "-t", "title", "-o", options or "copies=1") for document, options in jobs
    ]
    for number in numbers:
        wait_until((cups.captures / f"t/job-{number}.json").exists, f"job {number}", wake=cups.wake)
    cups.wait_for_jobs()
    return [(cups.captures / f"t/job-{number}.prn").read_bytes() for number in numbers]


def features_of(job: bytes) -> list[tuple[str, str]]:
    found = re.findall(r"^%%BeginFeature: \*(\S+) (\S+)", job.decode("latin1"), re.M)
    return [pair for pair in found if pair[0] != "JobPatchFile"]


def pjl_of(job: bytes) -> list[str]:
    """The lines before and after the PostScript."""
    wrapper = re.sub(r"%!PS-Adobe-3.0\n.*%%EOF\n", "\n", job.decode("latin1"), flags=re.S)
    lines = re.split(r"\x1b%-12345X|\x1b\x01|[\r\n]", wrapper)
    return [line.strip() for line in lines if line.startswith(("@PJL", "@EJL"))]


def blocks_of(job: bytes) -> dict[str, tuple[str, bytes]]:
    """Each feature's last choice and its code, in the order sent."""
    return {
        name.decode(): (choice.decode("latin1"), b" ".join(code.split()))
        for name, choice, code in BLOCK.findall(job)
    }


def pjl_lines(job: bytes) -> list[bytes]:
    lines = re.findall(rb"@PJL[^\r\n\x1b]*", without_what_varies(job))
    return [line.strip() for line in lines if b"COMMENT winppd" not in line]


def control_lines(job: bytes) -> list[bytes]:
    """Its PJL, and each line of its features' code. The filter's additions are left out."""
    job = without_what_varies(cut_spans(job))
    code = [b" ".join(line.split()) for _, _, block in BLOCK.findall(job) for line in block.splitlines()]
    return [line for line in pjl_lines(job) + code if line and not line.startswith(b"%")]


def last_value(job: bytes, key: bytes) -> bytes | None:
    """What the features' code last gives to a key such as /Duplex."""
    values = re.findall(key + rb"\s+[/(]?(true|false|Device\w+)", b"\n".join(control_lines(job)))
    return values[-1] if values else None
