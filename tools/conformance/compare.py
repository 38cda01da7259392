"""One PPD's comparison, with the driver itself or with its recorded digests."""

import collections
import json
import os
import re
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from . import effects, jobs, outline
from .library import Library
from .outline import Outline
from .recording import Transcript, answer_text, digest, seed_of
from .survey import Exchange, Job, Survey, survey
from .windows import DriverFailed, Windows

ANSWERS = "PPDs agree in every answer"
RESOLVED = "PPDs agree after RESOLVE_CONFLICT"
PREVIEW = "jobs are as preview says"
ALIGN = "jobs are matched by pstops after --windows-defaults"
NAMED = "of the other jobs have their difference named by align"
VERIFY = "jobs are accepted by verify"
CHANGED = "changed PPDs are rejected by verify"
MENDED = "PPDs that Windows misreads agree once align has mended them"
MISREAD = "PPDs that Windows misreads, as parity says"
EFFECT = "PPDs get timeouts and an error handler from the filter that act as the driver's"
# The least share of each that must hold.
AIMS = {
    ANSWERS: 1,
    RESOLVED: 0.995,
    PREVIEW: 0.995,
    ALIGN: 0.96,
    NAMED: 1,
    VERIFY: 1,
    CHANGED: 1,
    EFFECT: 1,
    MENDED: 0,
}


@dataclass
class Result:
    held: collections.Counter[str] = field(default_factory=collections.Counter)
    failed: list[tuple[str, str]] = field(default_factory=list)
    counts: collections.Counter[str] = field(default_factory=collections.Counter)
    transcript: Transcript | None = None

    def judge(self, aim: str, ppd: Path, problem: object) -> None:
        if problem:
            self.failed.append((aim, f"{ppd}: {problem}"))
        else:
            self.held[aim] += 1


@dataclass
class Observation:
    survey: Survey
    printed: list[bytes]
    outlines: list[Outline]


def includes_of(ppd: Path) -> list[Path]:
    named = {
        name.decode("latin-1").lower()
        for name in re.findall(rb'^\*Include:\s*"([^"]+)"', ppd.read_bytes(), re.M)
    }
    return [file for file in ppd.parent.iterdir() if file.name.lower() in named] if named else []


def observe(windows: Windows, ppd: Path) -> Observation:
    """Empty if the driver refuses the PPD or fails on it."""
    data = ppd.read_bytes()
    try:
        with windows.installed(data, includes_of(ppd)) as accepted:
            if accepted:
                asked = survey(windows, seed_of(data), data)
                printed = [windows.print(job) for job in asked.jobs]
                return Observation(
                    asked, [p[0] for p in printed], [outline.of_windows_job(*p) for p in printed]
                )
    except DriverFailed:
        pass
    return Observation(Survey(), [], [])


def first_difference(theirs: list[str], ours: list[str]) -> str:
    for a, b in zip([*theirs, "nothing"], [*ours, "nothing"]):
        if a != b:
            start = max(len(os.path.commonprefix([a, b])) - 60, 0)
            return f"Windows {a[start:][:150]!r}; winppd {b[start:][:150]!r}"
    return ""


class Winppd:
    def __init__(self, build: Path) -> None:
        self.command, self.library = build / "winppd", Library(build / "libwinppd.so")

    def transcript(self, ppd: Path) -> tuple[Transcript, list[Job], list[Outline]]:
        data = ppd.read_bytes()
        asked = survey(self.library, seed_of(data), data) if self.library.open(ppd) else Survey()
        outlines = [jobs.predicted(self.command, ppd, job) for job in asked.jobs]
        return Transcript.of(asked, outlines), asked.jobs, outlines

    def finds_misreading(self, ppd: Path) -> bool:
        findings = json.loads(jobs.run(self.command, "parity", "--json", ppd).stdout).get("findings", [])
        items = [
            item for finding in findings if finding["code"] == "windows-misreads" for item in finding["items"]
        ]
        # For a stacking order that Windows passes over, winppd answers as Windows does, so that excuses nothing.
        return any("PageStackOrder" not in item["windows"] for item in items)

    def disagreement(self, ppd: Path, exchange: Exchange) -> str:
        if not self.library.open(ppd):
            return "winppd refuses it"
        for (request, theirs), ours in zip(exchange, self.library.ask([request for request, _ in exchange])):
            if theirs != ours:
                return f"{' '.join(request)}: {first_difference([answer_text(theirs)], [answer_text(ours)])}"
        return ""

    def judge_alignment(self, result: Result, ppd: Path, wanted: list[Job], outlines: list[Outline]) -> None:
        with tempfile.TemporaryDirectory() as folder:
            aligned = jobs.Aligned(self.command, ppd, Path(folder))
            for job, windows in zip(wanted, outlines):
                if job.is_for_cups_too:
                    subjects = aligned.differences(job, windows)
                    problem = subjects and f"{jobs.typed(job)} differs in {subjects}"
                    result.judge(ALIGN, ppd, problem)
                    if subjects:
                        result.judge(NAMED, ppd, not aligned.names(subjects) and problem)

    def judge_jobs(self, result: Result, ppd: Path, seen: Observation) -> None:
        for job, printed, windows in zip(seen.survey.jobs, seen.printed, seen.outlines):
            difference = first_difference(windows.lines(), jobs.predicted(self.command, ppd, job).lines())
            result.judge(PREVIEW, ppd, difference and f"{jobs.typed(job)}: {difference}")
            if not job.changes_the_dialog:
                rejected = jobs.verify_rejects(self.command, ppd, printed)
                result.judge(VERIFY, ppd, rejected and f"{jobs.typed(job)} differs in {rejected}")
        if seen.printed and not includes_of(ppd):
            with tempfile.NamedTemporaryFile(suffix=".ppd") as changed:
                Path(changed.name).write_bytes(jobs.with_other_timeout(ppd.read_bytes()))
                accepted = not jobs.verify_rejects(self.command, Path(changed.name), seen.printed[0])
                result.judge(CHANGED, ppd, accepted and "accepted with another timeout")
        self.judge_alignment(result, ppd, seen.survey.jobs, seen.outlines)

    def judge_effects(self, result: Result, ppd: Path, printed: bytes) -> None:
        sent = effects.through_filter(self.command.parent, ppd)
        if b"%%Page:" in sent:
            theirs, ours = effects.effect_of(printed), effects.effect_of(sent)
            result.judge(EFFECT, ppd, theirs != ours and f"Windows {theirs}; winppd {ours}")

    def judge_mended(self, result: Result, windows: Windows, ppd: Path) -> None:
        with tempfile.TemporaryDirectory() as folder:
            mended = Path(folder, ppd.name)
            jobs.run(self.command, "align", ppd, "-o", mended)
            seen = observe(windows, mended).survey
            result.judge(MENDED, ppd, self.disagreement(mended, seen.answers) if seen.answers else "refused")

    def compare_with_driver(self, windows: Windows, ppd: Path, *, runs_ghostscript: bool) -> Result:
        seen = observe(windows, ppd)
        result = Result(transcript=Transcript.of(seen.survey, seen.outlines))
        result.counts["answers"] = len(seen.survey.answers) + len(seen.survey.resolved)
        problem = (
            self.disagreement(ppd, seen.survey.answers) if seen.survey.answers else "the driver refuses it"
        )
        self.judge_jobs(result, ppd, seen)
        if problem and self.finds_misreading(ppd):
            result.counts[MISREAD] = 1
            self.judge_mended(result, windows, ppd)
        else:
            result.judge(ANSWERS, ppd, problem)
            result.judge(RESOLVED, ppd, self.disagreement(ppd, seen.survey.resolved))
            if seen.printed and runs_ghostscript:
                self.judge_effects(result, ppd, seen.printed[0])
        return result

    def compare_with_digests(self, recorded: dict[str, list[str]], ppd: Path) -> Result:
        result, theirs = Result(), recorded.get(digest(ppd.read_bytes()))
        if theirs is None:
            result.counts["PPDs that are not recorded"] = 1
            return result
        transcript, wanted, outlines = self.transcript(ppd)
        differs = [a != b for a, b in zip(theirs, transcript.digests())]
        if any(differs) and self.finds_misreading(ppd):
            result.counts[MISREAD] = 1
            return result
        for aim, is_other in zip(
            (ANSWERS, RESOLVED, *[PREVIEW] * len(wanted)), differs + differs[2:] * len(wanted)
        ):
            result.judge(aim, ppd, is_other and "the digest differs; `./dev conformance` shows where")
        if not differs[2]:
            self.judge_alignment(result, ppd, wanted, outlines)
        return result


def report(results: list[Result], examples: int = 10) -> bool:
    """Prints each figure with some of its misses. Answers whether every aim is met."""
    held = sum((result.held for result in results), collections.Counter[str]())
    for what, count in sum((result.counts for result in results), collections.Counter[str]()).items():
        print(f"{count:,} {what}")
    is_met = True
    for aim, share in AIMS.items():
        misses = [text for result in results for own, text in result.failed if own == aim]
        if total := held[aim] + len(misses):
            is_met &= held[aim] >= share * total
            verdict = "" if held[aim] >= share * total else f", short of {share:.1%}"
            print(f"{held[aim]:,} of {total:,} {aim} ({held[aim] / total:.2%}{verdict})")
            print("".join(f"    {miss}\n" for miss in misses[:examples]), end="")
    return is_met and bool(results)
