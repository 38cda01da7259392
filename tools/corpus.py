"""Checks winppd against all of Debian's vendor PPDs. Usage: corpus.py BUILD FOLDER"""


import functools
import json
import multiprocessing
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from corpus_constraints import check_constraints
from corpus_jobs import Tally, check_filter, check_preview, check_windows_defaults, needs_no_filter
from second_reading import Reading, Values
from vendor_ppds import unpack_all

Record = dict[str, Any]


def run(*command: str | Path) -> "subprocess.CompletedProcess[bytes]":
    done = subprocess.run(command, capture_output=True)
    if done.returncode < 0:
        raise RuntimeError(f"{command} died of signal {-done.returncode}")
    return done


def shown_values(record: Record) -> list[tuple[str, Values]]:
    def values(attributes: Record) -> Values:
        return {name: attribute["value"] for name, attribute in attributes.items()}

    items = [("", values(record["global"]))]
    for feature in record["features"]:
        if not feature["keyword"].startswith("%"):
            items.append((feature["keyword"], values(feature["attributes"])))
            items += [
                (f"{feature['keyword']} {option['keyword']}", values(option["attributes"]))
                for option in feature["options"]
            ]
    return items


def rules_needed(record: Record, reading: Reading) -> list[str]:
    sizes = reading.features["PageSize"].choices
    needs = {
        "need the WaitTimeout default": record["global"]["SuggestedWaitTimeout"]["origin"] == "default",
        "need the rounding rule": any(
            edge.denominator > 1 for size in sizes for edge in reading.numbers("ImageableArea", size, 4)
        ),
        "have LeadingEdge": any(feature["keyword"] == "LeadingEdge" for feature in record["features"]),
        "need the ManualFeed conversion": reading.value("ManualFeed", "True") is not None,
        "have a CJK code page": record["global"]["LanguageEncoding"]["value"] != "ISOLatin1",
    }
    return [name for name, needed in needs.items() if needed]


def check_reading(line: bytes) -> tuple[Tally, list[str]]:
    record = json.loads(line)
    if "error" in record:
        return Tally(), [record["error"]]
    reading = Reading(Path(record["source"]).read_bytes())
    ours, theirs = shown_values(record), reading.all_values()
    tally = Tally(["were read", *rules_needed(record, reading)])
    tally["values were compared with the second reading"] = sum(len(values) for _, values in ours)
    if ours == theirs:
        return tally, []
    first = next((pair for pair in zip(ours, theirs) if pair[0] != pair[1]), "the number of items")
    return tally, [f"{record['source']}: the two readings differ in {first}"]


def passes_cupstestppd(ppd: Path) -> bool:
    # A missing vendor filter would fail both files, and hide everything else.
    return run("cupstestppd", "-q", "-I", "filters", ppd).returncode == 0


def check_alignment(winppd: Path, ppd: Path) -> tuple[Tally, list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        once, twice = Path(folder, "once.ppd"), Path(folder, "twice.ppd")
        aligned = run(winppd, "align", ppd, "-o", once)
        if aligned.returncode != 0:
            return Tally(), [f"{ppd}: align failed: {aligned.stderr!r}"]
        run(winppd, "align", once, "-o", twice)
        changed = once.read_bytes() != ppd.read_bytes()
        passed = passes_cupstestppd(ppd)
        passes = passes_cupstestppd(once) if changed else passed
        announced = b"[value-changed]" in aligned.stderr or b"[spelling]" in aligned.stderr
        faults = {
            "an output finding is left": run(winppd, "parity", once).returncode != 0,
            "a Windows value changed unannounced": changed
            and not announced
            and run(winppd, "diff", ppd, once).returncode != 0,
            "cupstestppd now fails it": passed and not passes,
            "cupstestppd fails it unannounced": not passes and b"[cupstestppd]" not in aligned.stderr,
            "it was made to conform though it passed": passed and b"[conformance]" in aligned.stdout,
            "a second align changes it": once.read_bytes() != twice.read_bytes(),
        }
    tally = Tally(
        {
            "were aligned": 1,
            "were changed by align": changed,
            "had a Windows value changed, with a warning": announced,
            "contradict themselves": b"[contradiction]" in aligned.stderr,
            "fail cupstestppd before align": not passed,
            "fail cupstestppd after align, with a warning": not passes,
        }
    )
    return tally, [f"{ppd}: after align, {fault}" for fault, found in faults.items() if found]


def main() -> None:
    winppd, folder = Path(sys.argv[1], "winppd"), Path(sys.argv[2])
    ppds = unpack_all(folder)
    plain = [ppd for ppd in ppds if needs_no_filter(ppd)]
    total, faults = Tally(), []
    with multiprocessing.Pool() as pool, subprocess.Popen(
        [winppd, "show", "--json", folder], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as show:
        assert show.stdout is not None
        for results in (
            pool.imap(check_reading, show.stdout, 16),
            pool.imap(functools.partial(check_constraints, winppd.with_name("libwinppd.so")), ppds, 16),
            pool.imap(functools.partial(check_alignment, winppd), ppds, 16),
            pool.imap(functools.partial(check_filter, winppd.parent), plain, 16),
            pool.imap(functools.partial(check_preview, winppd), plain, 16),
            pool.imap(functools.partial(check_windows_defaults, winppd), plain, 16),
        ):
            for tally, found in results:
                total += tally
                faults += found
    if total["were read"] != len(ppds):
        faults.append(f"show read {total['were read']} of {len(ppds)} PPDs, and exited {show.returncode}")

    print(f"Of {len(ppds):,} PPDs:", *(f"{count:>11,} {what}" for what, count in total.items()), "", sep="\n")
    report = run(winppd, "parity", folder).stdout.decode()
    print(report[report.rindex("\nCode ") + 1 :])
    print(*faults, f"{len(faults)} faults", sep="\n")
    sys.exit(1 if faults else 0)


if __name__ == "__main__":
    main()
