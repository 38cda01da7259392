"""Sets `preview`, `verify` and `align` beside Windows' jobs."""

import json
import os
import re
import subprocess
from pathlib import Path

from . import outline
from .outline import Outline
from .survey import Job

PSTOPS = "/usr/lib/cups/filter/pstops"
# libcups would set up TLS each time, which takes longer than the command.
ENVIRONMENT = os.environ | {"GNUTLS_NO_IMPLICIT_INIT": "1"}
# pstops turns duplex off for one page.
TWO_PAGES = (
    b"%!PS-Adobe-3.0\n%%Pages: 2\n%%EndComments\n%%BeginProlog\n%%EndProlog\n%%BeginSetup\n%%EndSetup\n"
    b"%%Page: 1 1\nshowpage\n%%Page: 2 2\nshowpage\n%%EOF\n"
)


def run(*command: str | Path, given: bytes = b"") -> "subprocess.CompletedProcess[bytes]":
    done = subprocess.run(command, input=given, capture_output=True, env=ENVIRONMENT)
    if done.returncode < 0:
        raise RuntimeError(f"{command} died of signal {-done.returncode}")
    return done


def typed(job: Job) -> list[str]:
    return [f"{feature}={option}" for feature, option in job.options.items()]


def predicted(winppd: Path, ppd: Path, job: Job) -> Outline:
    options = [f"--option={option}" for option in typed(job)]
    done = run(
        winppd, "preview", "--predict", "--json", "--show-secrets", f"--copies={job.copies}", ppd, *options
    )
    return outline.of_preview(json.loads(done.stdout)["windows"])


def verify_rejects(winppd: Path, ppd: Path, printed: bytes) -> list[str]:
    """The subjects that differ."""
    done = run(winppd, "verify", "--json", "-", "--ppd", ppd, given=printed)
    if not done.stdout:
        return [done.stderr.decode()]
    return [check["subject"] for check in json.loads(done.stdout)["checks"] if check["result"] == "differs"]


def with_other_timeout(ppd: bytes) -> bytes:
    return re.sub(rb"(\*PPD-Adobe[^\r\n]*)", rb'\1\n*SuggestedWaitTimeout: "4711"', ppd, count=1)


class Aligned:
    """A PPD after `align --windows-defaults`, and what that said would still differ."""

    def __init__(self, winppd: Path, ppd: Path, folder: Path) -> None:
        self._path = folder / "aligned.ppd"
        done = run(winppd, "align", "--windows-defaults", "--all", "--show-secrets", ppd, "-o", self._path)
        self._is_misread = (
            b"[windows-misreads]" in done.stderr or b"; Windows " in done.stdout.partition(b"What still")[0]
        )
        self._said = (done.stdout.partition(b"What still differs")[2] + done.stderr).decode("latin-1").lower()

    def differences(self, job: Job, windows: Outline) -> list[str]:
        """The subjects in which the real pstops departs from Windows."""
        command = [PSTOPS, "1", "user", "title", "1", " ".join(typed(job))]
        sent = subprocess.run(
            command, input=TWO_PAGES, capture_output=True, env=ENVIRONMENT | {"PPD": str(self._path)}
        ).stdout
        theirs, ours = windows.effect(), outline.of_job(sent).effect()
        if [text for _, text in theirs] == [text for _, text in ours]:
            return []
        return sorted({subject for subject, _ in set(theirs) ^ set(ours)}) or ["order"]

    def names(self, subjects: list[str]) -> bool:
        subjects = subjects + ["PageSize"] * ("PageRegion" in subjects)  # For Windows they are one choice.
        return self._is_misread or any(subject.lower() in self._said for subject in subjects)
