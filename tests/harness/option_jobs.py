"""Sets the job for each standard request beside the job that types the vendor's own option."""

import collections
import random
import re
from pathlib import Path

from job_bytes import blocks_of, coloured_pages, control_lines, last_value, printed
from labelled_wishes import Wishes, wishes_of
from ppd_text import Chosen, PpdText, maker_of
from private_cups import PrivateCups
from queue_state import finishings_of
from real_jobs import Result, Tally

KEYS = {
    "sides": (b"/Duplex", b"/Tumble"),
    "print-color-mode": (b"/ProcessColorModel",),
    "collate": (b"/Collate",),
}


def typed(choices: Chosen) -> str:
    return " ".join(f"{name}={choice}" for name, choice in choices.items())


def does_the_same(request: str, sent: bytes, wanted: bytes, usual: bytes) -> bool:
    """Whether `sent` has all that typing the option adds to the usual job, and ends with the same settings."""
    lines, reference, before = set(control_lines(sent)), set(control_lines(wanted)), set(control_lines(usual))
    keys = KEYS.get(request.partition("=")[0], ())
    if any(last_value(sent, key) != last_value(wanted, key) for key in keys if last_value(wanted, key) and (key != b"/Tumble" or request != "sides=one-sided")):  # fmt: skip
        return False
    return reference - before <= lines if reference - before else not (lines - before) - reference


def wrong_choices(request: str, selected: Chosen, wishes: Wishes) -> Chosen:
    """Those of the selected choices whose labels stand for other finishings only."""
    kinds = {
        "finishings=13": ("finishings=8", "finishings=93"),
        "finishings=10": tuple(f"finishings={n}" for n in range(90, 102)),
    }
    allowed = (request, *kinds.get(request, ()))
    wrong = {}
    for name, choice in selected.items():
        meanings = [r for r, ways in wishes.items() if r.startswith("fin") and any(next(iter(w.items())) == (name, choice) for w in ways)]  # fmt: skip
        if meanings and not set(meanings) & set(allowed):
            wrong[name] = choice
    return wrong


def finishings_in(ppd: bytes) -> dict[str, Chosen]:
    lines = re.findall(r'^\*cupsIPPFinishings (\d+)[^:]*: "(.*)"', ppd.decode("latin1"), re.M)
    return {f"finishings={number}": dict(re.findall(r"\*(\S+) (\S+)", value)) for number, value in lines}


def seeded_defaults(ppd: Path, wishes: Wishes) -> Chosen:
    """Half of the queues start two-sided, and half grey."""
    seeded = random.Random(ppd.name)
    starts = [
        r
        for r in ("sides=two-sided-long-edge", "print-color-mode=monochrome")
        if r in wishes and seeded.random() < 0.5
    ]
    return {name: choice for request in starts for name, choice in wishes[request][0].items()}


def check_options(build: Path, path: Path) -> Result:
    ppd, maker = PpdText(path.read_bytes()), maker_of(path)
    wishes = wishes_of(ppd)
    settings = {
        **ppd.fullest_installation([way for ways in wishes.values() for way in ways]),
        **seeded_defaults(path, wishes),
    }
    possible = {
        r: [way for way in ways if ppd.is_installed({**ppd.defaults, **settings}, way)]
        for r, ways in wishes.items()
    }
    possible = {request: ways for request, ways in possible.items() if ways}
    tally, faults = Tally(), []
    with PrivateCups(build, log_level="warn") as cups:
        if cups.run("lpadmin", "-p", "q", "-P", path, check=False).returncode != 0:
            return Tally(["PPDs are refused by lpadmin, and so not tried"]), []
        for queue in ("q", "plain"):
            cups.add_capture_queue(queue, path, *typed(settings).split())
        document = cups.root / "a.ps"
        document.write_bytes(coloured_pages(2))
        own = finishings_of(cups, "plain")
        cups.run("winppd", "fix", "q", check=False)
        offered = finishings_of(cups, "q")
        more = collections.defaultdict(str, {"collate=true": " copies=2"})
        routes = finishings_in(cups.ppd_of("q"))
        requests = sorted({*possible, *routes})
        usual, *jobs = printed(cups, "q", [(document, ""), *((document, r + more[r]) for r in requests)])
        plain = printed(cups, "plain", [(document, "")])[0]
        for request, sent in zip(requests, jobs):
            selected = {name: choice for name, (choice, _) in blocks_of(sent).items() if blocks_of(usual).get(name, [None])[0] != choice}  # fmt: skip
            selected.update(routes.get(request, {}))  # PJL does not name its choice.
            if request.startswith("fin") and (wrong := wrong_choices(request, selected, wishes)):
                before = printed(cups, "plain", [(document, request)])[0]
                if control_lines(before) == control_lines(plain):
                    faults.append(f"{path}: {request} selects {typed(wrong)}")
                else:
                    tally["requests select a wrong choice by cupsd's own table, as they did before"] += 1
            if request not in possible:
                continue
            references = (
                printed(cups, "plain", [(document, typed(way) + more[request])])[0]
                for way in possible[request]
            )
            works = any(does_the_same(request, sent, wanted, plain) for wanted in references)
            if request == "collate=true":
                works = works and sent.count(b"(page1)") <= 1
            tally.update({f"requests on {maker} printers": 1, f"requests work on {maker} printers": works, "requests": 1, "requests work": works})  # fmt: skip
            if not works:
                print(f"{path.name}: {request} does not do {typed(possible[request][0])}", flush=True)
        if not own <= offered:
            faults.append(f"{path}: it no longer offers {own - offered}")
    return tally, faults
