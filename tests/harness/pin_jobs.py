"""Sets a job with a PIN beside the job that types the vendor's own options for secure print."""

import re
from pathlib import Path

from job_bytes import coloured_pages, printed
from ppd_text import Chosen, PpdText, maker_of
from private_cups import PrivateCups
from queue_state import attributes_of, state_of
from real_jobs import Result, Tally, without_what_varies

LOCKS = {"JobType": "LockedPrint", "HPPinPrnt": "True", "HPLFPPinPrnt": "True", "JCLCDPType": "Confidential",
         "BRJobHold": "Private", "PrintMode": "Private"}  # fmt: skip
HAS_LOCK = re.compile("|".join(rf"^\*{name} {choice}[/:]" for name, choice in LOCKS.items()).encode(), re.M)


def has_secure_print(ppd: Path) -> bool:
    return bool(HAS_LOCK.search(ppd.read_bytes()))


def vendors_way(ppd: PpdText) -> tuple[str, Chosen]:
    """A PIN, and the options that a user would type for it."""
    lock = {
        name: choice
        for name, choice in LOCKS.items()
        if name in ppd.features and choice in ppd.features[name].labels
    }
    for digits in (
        ["HPFIDigit", "HPSEDigit", "HPTHDigit", "HPFTDigit"],
        [f"DINDigit{n}" for n in range(1, 6)],
    ):
        if digits[0] in ppd.features:
            return "48213"[: len(digits)], {**lock, **dict(zip(digits, "48213"))}
    if "HPDigit" in ppd.features:  # HP's filter reads this one from the PPD's default alone.
        return ppd.defaults["HPDigit"], lock
    for name in ("BRJobPIN", "BRJobHoldKey"):
        if name in ppd.features:
            return ppd.features[name].labels["HoldKey4"], {**lock, name: "HoldKey4"}
    name = next(
        (
            n
            for n in ("LockedPrintPassword", "Password", "JobPassword", "JCLCDPPassword")
            if n in ppd.features
        ),
        "",
    )
    if f"*Custom{name} True" in ppd.text:
        return "4821", {**lock, name: "Custom.4821"}
    choice, label = list(ppd.features[name].labels.items())[-1] if name else ("", "4821")
    return label, {**lock, name: choice}


def lines_of(job: bytes) -> set[bytes]:
    """Without comments, and without what CUPS writes for a custom value that has no code of its own."""
    job = re.sub(
        rb"%%BeginFeature: \*Custom\w+ True\n\(\d+\)\n(\w+=Custom\n)?", b"", without_what_varies(job)
    )
    lines = (b" ".join(line.split()) for line in re.split(rb"[\r\n]|\x1b%-12345X", job))
    return {line for line in lines if line and not line.startswith(b"%") and line.isascii()}


def check_pins(build: Path, path: Path) -> Result:
    ppd, faults = PpdText(path.read_bytes()), []
    pin, choices = vendors_way(ppd)
    units = [
        f"{name}={choice}"
        for name, choice in ppd.fullest_installation([dict([next(iter(choices.items()))])]).items()
    ]
    with PrivateCups(build) as cups:
        for queue in ("q", "plain"):
            cups.add_capture_queue(queue, path, *units)
        document = cups.root / "a.ps"
        document.write_bytes(coloured_pages(1))
        cups.run("winppd", "fix", "q", check=False)
        (before,), state = printed(cups, "q", [(document, "")]), state_of(cups, "q")
        done = cups.run("winppd", "fix", "q", "--pin", check=False)
        if done.returncode != 0:
            print(f"{path.name} is refused: {done.stderr}", end="", flush=True)
            return Tally(["PINs are refused with a reason"]), [] if state_of(cups, "q") == state else [
                f"{path}: changed"
            ]
        usual, wanted = printed(
            cups, "plain", [(document, ""), (document, " ".join(map("=".join, choices.items())))]
        )
        unlocked, locked = printed(cups, "q", [(document, ""), (document, f"job-password={pin}")])
        lock = lines_of(wanted) - lines_of(usual)
        if not lock or lock - lines_of(locked):
            faults.append(
                f"the job with a PIN lacks {lock - lines_of(locked) or 'a lock, as does the typed one'}"
            )
        if without_what_varies(unlocked) != without_what_varies(before):
            faults.append("the job without a PIN has changed")
        unfit = cups.submit("q", document, "-o", "job-password=12")
        cups.wait_for_log(f"[Job {unfit}] Job stopped")
        capture = cups.captures / f"t/job-{unfit}.prn"
        if (
            capture.exists()
            and capture.read_bytes()
            or "digits" not in cups.log().rpartition("not printed")[2][:400]
        ):
            faults.append("a PIN that does not fit prints, or says no reason")
        if "job-password-supported" not in attributes_of(cups, "q"):
            faults.append("the queue does not offer job-password")
        if warning := cups.run("winppd", "status", "q", check=False).stderr:
            faults.append(f"status warns: {warning}")
        ours = [line for line in cups.log().splitlines() if "winppd: " in line]
        if pin != "0000" and any(
            re.search(rf"(?<![\w.-]){pin}(?![\w.-])", line.partition("winppd: ")[2]) for line in ours
        ):
            faults.append("the PIN is in the log")
    return Tally({"PINs work": not faults, f"PINs work on {maker_of(path)} printers": not faults}), [
        f"{path}: {fault}" for fault in faults
    ]
