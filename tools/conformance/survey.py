"""The questions that are put to a side. Each follows from the side's earlier answers and from a seed."""

import random
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field

from .protocol import Answer, Request, Side, in_dialog, names, pairs, setting

Pair = tuple[str, str]
Exchange = list[tuple[Request, Answer]]

NUMBERS = ("%JobTimeout", "%WaitTimeout", "%PSMemory", "%MaxFontSizeAsBitmap", "%MinFontSizeAsOutline")
PRINTER_STICKY = {*NUMBERS, "%AddEuro", "%CtrlDAfter", "%CtrlDBefore", "%OutputProtocol"}
PRINTER_STICKY |= {"%GraphicsTrueGray", "%TextTrueGray"}
WINDOWS_NAMES = [("PageSize", "CustomPageSize"), ("InputSlot", "ManualFeed")]
UNLISTED_OPTIONS = [(feature, number) for feature in NUMBERS for number in ("0", "700")]
UNLISTED_OPTIONS += [("%OutputPSLevel", level) for level in "123"]


@dataclass
class Job:
    options: dict[str, str]
    copies: int = 1

    @property
    def is_for_cups_too(self) -> bool:
        """Whether CUPS takes its options by the same names."""
        return self.copies == 1 and not any(
            f.startswith("%") or (f, o) in WINDOWS_NAMES for f, o in self.options.items()
        )

    @property
    def changes_the_dialog(self) -> bool:
        """Whether it has a setting that `verify` cannot know from the PPD."""
        return "RotatedLandscape" in self.options.values() or any(
            feature in PRINTER_STICKY or feature in ("%OutputFormat", "%PSErrorHandler", "%PagePerSheet")
            for feature in self.options
        )


@dataclass
class Survey:
    """`answers` must all agree. `resolved` holds those that follow RESOLVE_CONFLICT."""

    answers: Exchange = field(default_factory=list)
    resolved: Exchange = field(default_factory=list)
    jobs: list[Job] = field(default_factory=list)


class Surveyor:
    def __init__(self, side: Side, seed: int) -> None:
        self._side, self._random, self._survey = side, random.Random(seed), Survey()
        self._options: dict[str, list[str]] = {}
        self._installable: list[str] = []
        self._paper: dict[str, str] = {}

    def run(self, ppd: bytes) -> Survey:
        self._ask_attributes()
        if self._options:
            self._ask_document_settings()
            self._ask_printer_settings()
            self._choose_jobs()
            self._follow_comments(ppd.decode("latin-1"))
        return self._survey

    def _ask(self, requests: Sequence[Request], into: Exchange) -> dict[Request, Answer]:
        exchange = list(zip(requests, self._side.ask(requests)))
        into += exchange
        return dict(exchange)

    def _ask_attributes(self) -> None:
        def ask(requests: Sequence[Request]) -> dict[Request, Answer]:
            return self._ask(in_dialog(requests), self._survey.answers)

        features = names(ask([("features",)])["features",])
        listed = ask([("options", feature) for feature in features])
        self._options = {feature: names(listed["options", feature]) for feature in features}
        items: list[Request] = [("global",)]
        for feature in self._of_ppd(features):
            items += [("feature", feature), *(("option", feature, o) for o in self._options[feature])]
        lists = ask(items)
        values = ask([(*item, name) for item in items for name in names(lists[item])])
        for request, answer in values.items():
            if request[0] == "feature" and request[2] == "OpenGroupType" and names(answer):
                self._installable.append(request[1])
            # Windows' first paper goes by the locale, so every dialog starts by choosing the PPD's.
            if request == ("feature", "PageSize", "DefaultOption") and names(answer):
                self._paper = {"PageSize": names(answer)[0]}

    @staticmethod
    def _of_ppd(features: Sequence[str]) -> list[str]:
        return [feature for feature in features if not feature.startswith("%")]

    def _pairs(self, features: Sequence[str]) -> list[Pair]:
        unlisted = [pair for pair in UNLISTED_OPTIONS if pair[0] in features]
        return [(feature, option) for feature in features for option in self._options[feature]] + unlisted

    def _some(self, choices: Sequence[Pair], count: int) -> list[Pair]:
        return self._random.sample(choices, min(count, len(choices)))

    def _constraint_requests(self, features: Sequence[str]) -> list[Request]:
        own = self._of_ppd(features)
        return [*(("constrained", f) for f in own), *(("why", *p) for p in self._some(self._pairs(own), 40))]

    def _document_features(self) -> list[str]:
        return [f for f in self._options if f not in self._installable and f not in PRINTER_STICKY]

    def _ask_document_settings(self) -> None:
        features = self._document_features()
        own = self._pairs(self._of_ppd(features))
        of_driver = [pair for pair in self._pairs(features) if pair[0].startswith("%")]
        paper = setting("keep", self._paper.items())
        state: list[Request] = [("get",), ("features",), ("options", "%PagePerSheet")]
        self._ask(in_dialog([paper, *state, *self._constraint_requests(features)]), self._survey.answers)
        for _ in range(2):
            kept = [setting("keep", self._some(own, 4)), *state, *self._constraint_requests(features)]
            kept += [setting("keep", self._some(of_driver, 4)), *state]
            self._ask(in_dialog([paper, *kept]), self._survey.answers)
            resolved = [setting("resolve", self._some(own, 4)), ("get",)]
            self._ask(in_dialog([paper, *resolved]), self._survey.resolved)

    def _ask_printer_settings(self) -> None:
        features = [f for f in self._options if f in self._installable or f in PRINTER_STICKY]
        own = self._pairs(self._installable)
        of_driver = [pair for pair in self._pairs(features) if pair[0].startswith("%")]
        state = ("get", *features)
        kept = [state, setting("keep", self._some(own, 2) + self._some(of_driver, 3)), state]
        self._ask(in_dialog(kept + self._constraint_requests(features), "printer"), self._survey.answers)
        if own:
            installed = in_dialog([setting("resolve", self._some(own, 3)), state], "printer", "apply")
            others = ("get", *(f for f in self._of_ppd(self._document_features()) if f != "PageSize"))
            self._ask([*installed, *in_dialog([others]), ("reset",)], self._survey.resolved)

    def _choose_jobs(self) -> None:
        """The default job, two with seeded options, and one in landscape with what Windows alone names."""
        start = pairs(self._side.ask(in_dialog([("get",)]))[1])
        features = [f for f in self._of_ppd(self._document_features()) if f in start]
        plain = [p for p in self._pairs(features) if p not in WINDOWS_NAMES and not p[1].startswith("*")]
        trays = [pair for pair in plain if pair[0] == "InputSlot"]
        landscape = {"%Orientation": "Landscape"}
        chosen = dict(self._some([pair for pair in WINDOWS_NAMES if pair in self._pairs(features)], 1))
        wanted = [
            Job(self._paper),
            Job(self._paper | dict(self._some(plain, 3))),
            Job(self._paper | dict(self._some(plain, 3) + self._some(trays, 1))),
            Job(self._paper | chosen | landscape, copies=2),
        ]
        for job in wanted:
            is_free = self._side.ask(in_dialog([setting("keep", job.options.items())]))[1][:2] == (0, 0)
            if is_free or job is wanted[0]:
                self._survey.jobs.append(job)
            elif job is wanted[-1]:
                self._survey.jobs.append(Job(self._paper | landscape, copies=2))

    def _follow_comments(self, ppd: str) -> None:
        """A PPD of ours asks for more with `*% ask: set keep A a1; get A` and `*% job 2: A=a1; B=b1`."""
        for line in re.findall(r"^\*% ask: ([^\r\n]*)", ppd, re.M):
            requests = [tuple(shlex.split(request)) for request in line.split("; ")]
            self._ask(in_dialog(requests), self._survey.answers)
        for copies, line in re.findall(r"^\*% job (\d+): ([^\r\n]*)", ppd, re.M):
            self._survey.jobs.append(Job(dict(re.findall(r"([^=; ]+)=([^;]*)", line)), int(copies)))


def survey(side: Side, seed: int, ppd: bytes) -> Survey:
    return Surveyor(side, seed).run(ppd)
