"""Fixes a vendor's queue that has seeded defaults, and undoes that, on a real cupsd."""

import json
import random
import re
import shlex
import subprocess
from pathlib import Path
from typing import NamedTuple

from corpus_jobs import Tally
from private_cups import PrivateCups
from real_jobs import captured, last_choices, numbered_pdf, preview_of

QUEUE_DEFAULTS = [
    "number-up=2",
    "print-color-mode=monochrome",
    "print-color-mode=color",
    "job-priority=60",
    "print-quality=5",
    "outputorder=reverse",
    "collate=false",
    "fit-to-page=true",
]
COLOUR = re.compile(r"print-color-mode|\w*Color")
FOR_WINDOWS_DEFAULTS = re.compile(
    r"InputSlot|ManualFeed|Collate|collate|outputorder|output-order|" + COLOUR.pattern
)


class QueueState(NamedTuple):
    ppd: bytes
    options: dict[str, str]
    is_enabled: bool


def state_of(cups: PrivateCups, queue: str) -> QueueState:
    """All that an undo must give back."""
    pairs = (word.partition("=") for word in shlex.split(cups.run("lpoptions", "-p", queue).stdout))
    options = {name: value for name, _, value in pairs if not name.endswith("-time")}
    # cupsd notices a missing filter whenever it next loads the PPD.
    options["printer-state-reasons"] = options["printer-state-reasons"].replace(
        "cups-missing-filter-warning", "none"
    )
    status = json.loads(cups.run("winppd", "status", "--json", queue, check=False).stdout)
    return QueueState(cups.ppd_of(queue), options, status["attached"])


def choices_of(cups: PrivateCups, queue: str) -> dict[str, list[str]]:
    lines = cups.run("lpoptions", "-p", queue, "-l").stdout.splitlines()
    return {line.partition("/")[0]: line.rpartition(": ")[2].split() for line in lines}


def settings_of(cups: PrivateCups, queue: str) -> dict[str, str]:
    """As CUPS's own tools show them."""
    chosen = {
        name: choice
        for name, choices in choices_of(cups, queue).items()
        for choice in choices
        if choice[0] == "*"
    }
    own = {
        name: value
        for name, value in state_of(cups, queue).options.items()
        if not name.startswith("printer-")
    }
    return {**chosen, **own}


def seed_defaults(cups: PrivateCups, seeded: random.Random) -> None:
    features = {
        name: [c.lstrip("*") for c in choices if "Custom" not in c]
        for name, choices in choices_of(cups, "q").items()
    }
    names = [name for name in ("PageSize", "InputSlot", "Duplex", "ColorModel") if seeded.random() < 0.5]
    names += seeded.sample(sorted(features), min(2, len(features)))
    before = {name: c[1:] for name, choices in choices_of(cups, "q").items() for c in choices if c[0] == "*"}
    for name in filter(features.get, names):
        cups.run("lpadmin", "-p", "q", "-o", f"{name}={seeded.choice(features[name])}")
        # CUPS's own dialogs refuse such a default.
        verdict = subprocess.run(["cupstestppd", "-v", cups.root / "etc/ppd/q.ppd"], capture_output=True)
        if b"conflicts with" in verdict.stdout and name in before:
            cups.run("lpadmin", "-p", "q", "-o", f"{name}={before[name]}")
    for default in seeded.sample(QUEUE_DEFAULTS, 2):
        cups.run("lpadmin", "-p", "q", "-o", default.replace("=", "-default="))


def lost(before: dict[str, str], after: dict[str, str]) -> list[str]:
    return [f"{name}={value}" for name, value in before.items() if after.get(name) != value]


def check_fix(build: Path, ppd: Path) -> tuple[Tally, list[str]]:
    with PrivateCups(build, log_level="warn") as cups:
        cups.run("lpadmin", "-p", "q", "-E", "-v", "winppd-capture:/t", "-P", ppd)
        seed_defaults(cups, random.Random(ppd.name))
        pdf = numbered_pdf(cups.root / "a.pdf", 2)

        def sent() -> dict[str, str]:
            choices = last_choices(captured(cups, "q", pdf).read_bytes())
            return {name.replace("PageRegion", "PageSize"): value for name, value in choices.items()}

        job = sent()  # First, as a vendor's filter may have cupsd rewrite the PPD.
        state, settings = state_of(cups, "q"), settings_of(cups, "q")
        done = cups.run("winppd", "fix", "q", check=False)
        if done.returncode != 0:
            print(f"{ppd.name} is not fixed: {done.stderr}", end="")
            return Tally({"queues are refused with a reason": 1}), [] if state_of(cups, "q") == state else [
                f"{ppd}: changed"
            ]
        faults = [f"fix lost {pair}" for pair in lost(settings, settings_of(cups, "q")) + lost(job, sent())]
        if settings.get("print-color-mode") == "monochrome" and "monochrome now selects" in done.stdout:
            faults = [fault for fault in faults if not COLOUR.search(fault)]  # That default now works.
        cups.run("winppd", "fix", "q", "--windows-defaults")
        faults += [
            f"--windows-defaults lost {pair}"
            for pair in lost(settings, settings_of(cups, "q"))
            if not FOR_WINDOWS_DEFAULTS.match(pair)
        ]
        if "nothing to change" not in cups.run("winppd", "fix", "q", "--windows-defaults").stdout:
            faults.append("a second run changes it")
        notices = preview_of(cups, "q")["summary"]
        for notice in notices:
            print(f"{ppd.name}: {notice['text']} {notice.get('cure', '')}")
        cups.run("winppd", "fix", "q", "--undo")
        if state_of(cups, "q") != state:
            faults.append("the undo is not exact")
    tally = Tally({"queues were fixed and undone": 1, "have no notice after --windows-defaults": not notices})
    return tally, [f"{ppd}: {fault}" for fault in faults]
