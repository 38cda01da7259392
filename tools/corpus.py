"""Checks winppd against Debian's vendor PPDs. Usage: corpus.py BUILD FOLDER [PART...]"""

import functools
import multiprocessing
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from account_jobs import check_accounts, has_account_option
from conformance import compare, recording
from corpus_gate import check_gate
from corpus_jobs import check_filter, check_preview, needs_no_filter
from fix_jobs import check_fix
from option_jobs import check_options
from pin_jobs import check_pins, has_secure_print
from real_jobs import Result, Tally
from vendor_ppds import fair_sample, passes_cupstestppd, postscript_ppds, unpack_all

PREVIEWED = 150
winppd_of, digests_of = functools.cache(compare.Winppd), functools.cache(recording.read_digests)


def run(*command: str | Path) -> "subprocess.CompletedProcess[bytes]":
    done = subprocess.run(command, capture_output=True)
    if done.returncode < 0:
        raise RuntimeError(f"{command} died of signal {-done.returncode}")
    return done


def check_answers(build: Path, ppd: Path) -> compare.Result:
    return winppd_of(build).compare_with_digests(digests_of(recording.RECORDINGS / "debian.digests"), ppd)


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


def is_makers_own(ppd: Path) -> bool:
    return "foomatic-db" not in str(ppd)


def has_english_labels(ppd: Path) -> bool:
    return is_makers_own(ppd) and bool(re.search(rb"\*LanguageVersion:\s*English", ppd.read_bytes()))


def guarded(check: Callable[[Path], Result], ppd: Path) -> Result:
    try:
        return check(ppd)
    except (RuntimeError, TimeoutError) as error:
        return Tally(), [f"{ppd}: {error}"]


def main() -> None:
    build, folder = Path(sys.argv[1]), Path(sys.argv[2])
    winppd, ppds = build / "winppd", unpack_all(folder)
    postscript = postscript_ppds(winppd, folder)
    checks: dict[str, tuple[Callable[[Path], Result], Callable[[], list[Path]]]] = {
        "align": (functools.partial(check_alignment, winppd), lambda: ppds),
        "filter": (functools.partial(check_filter, build), lambda: list(filter(needs_no_filter, ppds))),
        "preview": (
            functools.partial(check_preview, build),
            lambda: random.Random(1).sample(postscript, PREVIEWED),
        ),
        "fix": (
            functools.partial(check_fix, build),
            lambda: fair_sample(list(filter(is_makers_own, postscript)), 200, 56, 40),
        ),
        "options": (
            functools.partial(check_options, build),
            lambda: fair_sample(list(filter(has_english_labels, ppds)), 200, 52, 40),
        ),
        "pins": (
            functools.partial(check_pins, build),
            lambda: fair_sample(list(filter(has_secure_print, ppds)), 100, 54, 40),
        ),
        "accounts": (
            functools.partial(check_accounts, build),
            lambda: random.Random(4).sample(list(filter(has_account_option, ppds)), 100),
        ),
    }
    parts = sys.argv[3:] or ["answers", *checks, "gate", "parity"]
    if unknown := set(parts) - {"answers", "gate", "parity", *checks}:
        sys.exit(f"There is no part {unknown.pop()}. {__doc__}")
    total, faults = Tally(), []
    with multiprocessing.Pool() as pool:
        if "answers" in parts and not compare.report(
            pool.map(functools.partial(check_answers, build), postscript, 16)
        ):
            faults.append("the agreement with Windows' driver falls short")
        for check, chosen in (checks[part] for part in parts if part in checks):
            for tally, found in pool.imap_unordered(functools.partial(guarded, check), chosen()):
                total += tally
                faults += found
    print(
        f"Of {len(ppds):,} PPDs:",
        *(f"{count:>11,} {what}" for what, count in sorted(total.items())),
        "",
        sep="\n",
    )
    if total["requests work"] < 0.95 * total["requests"]:
        faults.append("fewer than 95 % of the requests work")
    if total["PINs are refused with a reason"] > 5:
        faults.append("fewer than 95 of the PINs work")
    if total["account options are refused with a reason"] > 5:
        faults.append("fewer than 95 of the account options work")
    if "gate" in parts:
        faults += check_gate(winppd, random.Random(5).sample(postscript, 200))
    if "parity" in parts:
        report = run(winppd, "parity", folder).stdout.decode()
        print(report[report.rindex("\nCode ") + 1 :])
    print(*faults, f"{len(faults)} faults", sep="\n")
    sys.exit(1 if faults else 0)


if __name__ == "__main__":
    main()
