"""What the driver answered, as text or as digests, so that the checks can run without it."""

import hashlib
import struct
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .outline import Outline
from .protocol import Answer
from .survey import Exchange, Job, Survey

RECORDINGS = Path(__file__).parents[2] / "tests/conformance"
NUMBER_TYPES, UNICODE_TYPE = (1, 2, 3, 4, 8, 9, 10), 6


def seed_of(ppd: bytes) -> int:
    return zlib.crc32(ppd)


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:10]


def answer_text(answer: Answer) -> str:
    """It loses nothing. A bar stands for a NUL."""
    result, kind, data = answer
    if result != 0:
        return f"fails {result:#x}"
    if kind in NUMBER_TYPES and data:
        return f"{kind} {list(struct.unpack(f'<{len(data) // 4}i', data))}"
    text = data.decode("utf-16le" if kind == UNICODE_TYPE else "latin-1")
    return f"{kind} " + text.encode("unicode_escape").decode().replace("|", r"\x7c").replace(r"\x00", "|")


def exchange_lines(exchange: Exchange) -> list[str]:
    return [f"{' '.join(request)} -> {answer_text(answer)}".rstrip() for request, answer in exchange]


def job_lines(jobs: Sequence[Job], outlines: Sequence[Outline]) -> list[str]:
    lines = []
    for job, outline in zip(jobs, outlines):
        lines.append(" ".join([f"job of {job.copies}:", *(f"{f}={o}" for f, o in job.options.items())]))
        lines += [f"  {line.encode('unicode_escape').decode()}".rstrip() for line in outline.lines()]
    return lines


@dataclass
class Transcript:
    answers: list[str]
    resolved: list[str]
    jobs: list[str]

    @staticmethod
    def of(survey: Survey, outlines: Sequence[Outline]) -> "Transcript":
        return Transcript(
            exchange_lines(survey.answers), exchange_lines(survey.resolved), job_lines(survey.jobs, outlines)
        )

    def lines(self) -> list[str]:
        return self.answers + self.resolved + self.jobs

    def digests(self) -> list[str]:
        return [digest("\n".join(part).encode()) for part in (self.answers, self.resolved, self.jobs)]


def write(path: Path, version: str, lines: Iterable[str]) -> None:
    heading = f"# From Windows' PostScript driver {version}, by `./dev conformance FOLDER --record`."
    path.write_text("".join(line + "\n" for line in (heading, *lines)), "utf-8")


def read(path: Path) -> list[str]:
    return path.read_text("utf-8").split("\n")[1:-1]


def read_digests(path: Path) -> dict[str, list[str]]:
    """By the digest of the PPD."""
    return {key: digests for key, *digests in map(str.split, read(path))}
