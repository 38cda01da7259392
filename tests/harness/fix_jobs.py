"""Compares a vendor's queue, and its jobs, before and after a plain `fix`.

A difference is excused only if `fix` reported its cure, and the PPD and the bytes bear that cure out.
"""

import ctypes
import json
import random
import re
import subprocess
from pathlib import Path
from typing import Any

from job_bytes import blocks_of, coloured_pages, last_value, pjl_lines, printed
from labelled_wishes import GREY
from ppd_text import PpdText
from private_cups import PrivateCups, cut_spans
from queue_state import attributes_of, options_of, state_of
from real_jobs import Result, Tally, pages_drawn

QUEUE_DEFAULTS = ["number-up=2", "print-color-mode=monochrome", "print-color-mode=color", "job-priority=60",
                  "print-quality=5", "outputorder=reverse", "collate=false", "fit-to-page=true"]  # fmt: skip
SIDES = {"one-sided": b"false", "two-sided-long-edge": b"true", "two-sided-short-edge": b"true"}
# What may change in a queue's offer, by the cure that has to be reported for it.
OFFERS = {
    "standard-option": r"finishings|job-presets|sides|print-quality|urf|job-creation|pwg-raster-document-sheet-back|multiple-document",
    "imageable-area": r"media-\w+-margin|media-col|media(-size)?-supported",
    "paper-dimension": "media",
}


def seed_queue(cups: PrivateCups, path: Path) -> list[str]:
    """Answers the queue's own defaults."""
    seeded, ppd = random.Random(path.name), PpdText(path.read_bytes())
    usual = [n for n in ("PageSize", "InputSlot", "Duplex", "ColorModel") if seeded.random() < 0.5]
    units = [
        name for name, feature in ppd.features.items() if feature.is_installable and seeded.random() < 0.6
    ]
    others = seeded.sample(sorted(set(ppd.features) - {"PageRegion"}), min(2, len(ppd.features) - 1))
    chosen = {n: seeded.choice(sorted(ppd.features[n].labels)) for n in usual + units + others if n in ppd.features and ppd.features[n].labels}  # fmt: skip
    own = seeded.sample(QUEUE_DEFAULTS, 2)
    cups.add_capture_queue("q", path, *map("=".join, chosen.items()))
    cups.run("lpadmin", "-p", "q", *(word for one in own for word in ("-o", one.replace("=", "-default="))))
    return own


def finishing_numbers(offers: dict[str, list[str]]) -> list[int]:
    """lp takes only numbers, and libcups knows them."""
    libcups = ctypes.CDLL("libcups.so.2")
    return [
        libcups.ippEnumValue(b"finishings", name.encode())
        for name in offers.get("finishings-supported", [])
        if name != "none"
    ]


def defaults_of(cups: PrivateCups) -> dict[str, str]:
    own = {name: value for name, value in options_of(cups, "q").items() if not name.startswith("printer-")}
    # CUPS takes *DefaultColorMODEL for the default of ColorModel.
    ppd = PpdText(cups.ppd_of("q"))
    spelled = {name.lower(): name for name in ppd.features}
    return {**{spelled.get(name.lower(), name): value for name, value in ppd.defaults.items()}, **own}


def pages_of(job: bytes) -> list[int] | None:
    if b"(page1)" in job or b"%!PS-Adobe" not in job:
        return [int(number) for number in re.findall(rb"\(page(\d)\)", job)]
    return pages_drawn(job)


class Judge:
    def __init__(self, ppd: PpdText, report: Any, seeded: list[str]) -> None:
        self.ppd, self.seeded = ppd, seeded
        self.cures = {change["code"] for change in report["on_paper"]}
        self.defaults = {change["name"] for change in report["defaults"]}

    def is_grey(self, name: str, choice: str) -> bool:
        feature = self.ppd.features.get(name)
        if feature is None or choice not in feature.labels:
            return False
        is_switched_on = re.match(r"(true|on|yes)", choice, re.I) or re.match(r"On\b", feature.labels[choice])
        is_on = is_switched_on and re.search(GREY, feature.label + name, re.I)
        return bool(is_on or re.search(GREY + "|^black", feature.labels[choice] + " " + choice, re.I) or "DeviceGray" in feature.codes[choice])  # fmt: skip

    def mode_asked_for(self, options: str) -> str:
        """By the job or by an administrator. What cupsd gave the queue by itself does not count."""
        modes = [one for one in (*self.seeded, options) if one.startswith("print-color-mode=")]
        return modes[-1].partition("=")[2] if modes else ""

    def is_connected(self, options: str, name: str, old: str | None, new: str, job: bytes) -> bool:
        if "standard-option" not in self.cures:
            return False
        if name not in self.ppd.features:
            return name == "Duplex" and last_value(job, b"/Duplex") == SIDES.get(
                options.partition("sides=")[2]
            )
        mode = self.mode_asked_for(options)
        return old is not None and (self.is_grey(name, old), self.is_grey(name, new)) == (
            mode == "color",
            mode == "monochrome",
        ) != (False, False)

    def features(self, options: str, before: bytes, after: bytes) -> tuple[list[str], bool]:
        """The faults, and whether a feature changed with good reason."""
        old, new = blocks_of(before), blocks_of(after)
        for blocks in (old, new) if "page-region" in self.cures else ():
            blocks["PageSize"] = blocks.pop("PageRegion", blocks.get("PageSize", ("", b"")))
        faults, is_excused = [], False
        for name in {**old, **new}:
            (was, old_code), (now, code) = old.get(name, (None, b"")), new.get(name, ("", b""))
            if (was, old_code) == (now, code) or not (old_code or code or name in self.ppd.features):
                continue
            names_its_paper = name == "PageSize" and "page-region" in self.cures and was in ("", now)
            if name in self.defaults or names_its_paper or (was == now and "invocation" in self.cures) or self.is_connected(options, name, was, now, after):  # fmt: skip
                is_excused = True
            else:
                faults.append(f"{name} went from {was} to {now or None}")
        kept = [
            [name for name in blocks if name in old and name in new and name != "PageSize"]
            for blocks in (old, new)
        ]
        if kept[0] != kept[1] and not {"order-dependency", "invocation"} & self.cures and not is_excused:
            faults.append("the features changed their order")
        return faults, is_excused

    def job(self, options: str, before: bytes, after: bytes, as_postscript: bytes) -> list[str]:
        after = cut_spans(after)
        faults, is_excused = self.features(options, before, after)
        changed = set(pjl_lines(before)) ^ set(pjl_lines(after))
        is_colour = all(re.search(rb"GRAY|PLANES|COLOR|RENDERMODE", line) for line in changed)
        is_asked = "standard-option" in self.cures and (is_excused or bool(self.mode_asked_for(options)))
        if changed and not (is_colour and is_asked) and not {"jcl-dropped", "invocation"} & self.cures and not (is_excused and self.defaults):  # fmt: skip
            faults.append(f"the PJL differs in {sorted(changed)}")
        if before.partition(b"\n%%Page:")[2] != after.partition(b"\n%%Page:")[2] and (
            pages := pages_of(after)
        ) != pages_of(before):
            if "output-order-default" not in self.defaults or pages != pages_of(as_postscript):
                faults.append(f"the pages went from {pages_of(before)} to {pages}")
        was_grey, is_grey = (b"Strategy=Gray" in job for job in (before, after))
        is_left_to_printer = was_grey and any(
            self.is_grey(name, choice) for name, (choice, _) in blocks_of(after).items()
        )
        if was_grey != is_grey and not (
            is_left_to_printer and "pwg-raster-document-type-default" in self.defaults
        ):
            faults.append(f"its pages are {'now' if is_grey else 'no longer'} drawn in grey")
        return [f"with {options or 'the defaults'}, {fault}" for fault in faults]

    def offers(self, before: dict[str, list[str]], after: dict[str, list[str]]) -> list[str]:
        may_change = "|".join(["port-monitor", *(OFFERS[code] for code in self.cures & set(OFFERS))])
        faults = []
        for name in (
            name
            for name in {**before, **after}
            if name.endswith("-supported") and name != "printer-uri-supported"
        ):
            lost, gained = (
                set(a.get(name, [])) - set(b.get(name, [])) for a, b in ((before, after), (after, before))
            )
            if name == "finishings-supported" and "job-presets-supported" in after:
                lost -= {"none"}  # CUPS 2.5 leaves it out for any PPD that has a preset.
            is_recomputed = name.startswith(("media", "urf"))
            if (gained or lost) and not re.match(may_change, name) or (lost and not is_recomputed):
                faults.append(f"{name} lost {sorted(lost)} and gained {sorted(gained)}")
        return faults


def check_fix(build: Path, path: Path) -> Result:
    with PrivateCups(build, log_level="warn") as cups:
        seeded = seed_queue(cups, path)
        ppd, postscript, pdf = PpdText(cups.ppd_of("q")), cups.root / "a.ps", cups.root / "a.pdf"
        postscript.write_bytes(coloured_pages(3))
        subprocess.run(["ps2pdf", postscript, pdf], check=True)
        offers = attributes_of(cups, "q")
        bins = ppd.features["OutputBin"].labels if "OutputBin" in ppd.features else {}
        cases = ["", *(f"OutputBin={one}" for one in bins), *(f"finishings={n}" for n in finishing_numbers(offers)),
                 "print-color-mode=color", "print-color-mode=monochrome", *(f"sides={one}" for one in SIDES)]  # fmt: skip
        jobs = [(document, options) for options in cases for document in (postscript, pdf)]
        before = printed(cups, "q", jobs)  # First, as a vendor's filter may have cupsd rewrite the PPD.
        state, settings = state_of(cups, "q"), defaults_of(cups)
        done = cups.run("winppd", "fix", "q", "--json", check=False)
        if done.returncode != 0:
            return Tally(["queues are refused"]), [f"{path}: refused: {done.stderr.strip()}"]
        judge = Judge(ppd, json.loads(done.stdout), seeded)
        faults = judge.offers(offers, attributes_of(cups, "q"))
        now = defaults_of(cups)
        faults += [f"{name}={value} is lost" for name, value in settings.items() if now.get(name) != value and not {name, name + "-default"} & judge.defaults]  # fmt: skip
        for index, after in enumerate(printed(cups, "q", jobs)):
            found = judge.job(jobs[index][1], before[index], after, before[index - index % 2])
            faults += [f"{jobs[index][0].name} {fault}" for fault in found]
        for flags in ("", "--windows-defaults", "--windows-defaults"):
            said = cups.run("winppd", "fix", "q", *flags.split()).stdout
            faults += ["a second run changes it"] if not flags and "nothing to change" not in said else []
        if "nothing to change" not in said:
            faults.append("a second run with --windows-defaults changes it")
        cups.run("winppd", "fix", "q", "--undo")
        if state_of(cups, "q") != state:
            faults.append("the undo is not exact")
    return Tally({"queues were fixed and undone": 1, "pairs of jobs were compared": len(jobs)}), [
        f"{path}: {fault}" for fault in faults[:4]
    ]
