"""The part of the corpus check that runs the real pstops, on each PPD that needs no vendor filter."""

import collections
import json
import random
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from private_cups import cut_spans
from second_reading import Reading, merged

Tally = collections.Counter[str]
Result = tuple[Tally, list[str]]

PAGES = b"%!PS-Adobe-3.0\n%%Pages: 2\n%%EndComments\n%%Page: 1 1\nshowpage\n%%Page: 2 2\nshowpage\n%%EOF\n"
COLLATED = "multiple-document-handling=separate-documents-collated-copies"


def needs_no_filter(ppd: Path) -> bool:
    return not re.search(rb'^\*cupsFilter2?:\s*"(?!application/vnd.cups-command)', ppd.read_bytes(), re.M)


def through(program: str | Path, ppd: Path, job: bytes, copies: int = 1, options: str = "") -> bytes:
    command = [program, "1", "user", "title", str(copies), options]
    environment = {"PPD": str(ppd), "CUPS_SERVERROOT": str(ppd.parent)}
    return subprocess.run(command, input=job, capture_output=True, env=environment, check=True).stdout


def pstops(ppd: Path, copies: int = 1, options: str = "") -> bytes:
    return through("/usr/lib/cups/filter/pstops", ppd, PAGES, copies, options)


def check_filter(build: Path, ppd: Path) -> Result:
    tally, faults = Tally(["went through pstops and the filter"]), []
    for copies in (1, 3):
        sent = pstops(ppd, copies, COLLATED)
        filtered = through(build / "winppd-filter", ppd, sent, copies, COLLATED)
        jobs = filtered.split(b"%!PS-Adobe-3.0\n")[1:]
        tally["send each collated copy as a job"] += len(jobs) > 1
        counts = {
            job.count(b"NonPPDFeature: " + name) for job in jobs for name in (b"JobTimeout", b"WaitTimeout")
        }
        if counts != {1}:
            faults.append(f"{ppd}: with {copies} copies, a job does not have each timeout once")
        if cut_spans(filtered) != sent:
            faults.append(f"{ppd}: with {copies} copies, cutting the spans does not give back the job")
    return tally, faults


def features_of(job: bytes) -> list[tuple[str, str]]:
    found = re.findall(r"^%%BeginFeature: \*(\S+) (\S+)", job.decode("latin1"), re.M)
    return [pair for pair in found if pair[0] != "JobPatchFile"]


def pjl_of(job: bytes) -> list[str]:
    """The lines before and after the PostScript."""
    wrapper = re.sub(r"%!PS-Adobe-3.0\n.*%%EOF\n", "\n", job.decode("latin1"), flags=re.S)
    lines = re.split(r"\x1b%-12345X|\x1b\x01|[\r\n]", wrapper)
    return [line.strip() for line in lines if line.startswith(("@PJL", "@EJL"))]


def preview(winppd: Path, ppd: Path, options: list[str]) -> Any:
    command: list[str | Path] = [winppd, "preview", "--json", "--show-secrets", ppd]
    return json.loads(subprocess.run(command + [f"-o{o}" for o in options], capture_output=True).stdout)


def pairs_of(side: Any) -> list[tuple[str, str]]:
    return [(feature["keyword"], feature["option"]) for feature in side["features"]]


def check_preview(winppd: Path, ppd: Path) -> Result:
    features = [f for f in Reading(ppd.read_bytes()).features.values() if f.choices]
    seeded = random.Random(ppd.name)
    faults = []
    for count in (0, 2, 5, 10):
        chosen = seeded.sample(features, min(count, len(features)))
        options = [f"{f.name}={seeded.choice(list(f.choices))}" for f in chosen]
        side = preview(winppd, ppd, options)["cups"]
        # A PageSetup feature comes again on the second page.
        sent = re.sub(rb"%%Page: 2 .*?%%EndPageSetup", b"", pstops(ppd, 1, " ".join(options)), flags=re.S)
        if (pairs_of(side), side["pjl"]) != (features_of(sent), pjl_of(sent)):
            faults.append(f"{ppd}: with {options}, preview is not what pstops sends")
    return Tally({"have a preview that equals pstops, for 4 sets of options": not faults}), faults


def without_identity(lines: list[str]) -> list[str]:
    """Without what CUPS adds to every PJL wrapper: the job's name, its user and the panel's text."""
    lines = [re.sub(r"^(@PJL (?:JOB|EOJ))\b.*", r"\1", line) for line in lines]
    return [line for line in lines if not re.match(r"@PJL($| RDYMSG| SET USERNAME| JOB$| EOJ$)", line)]


def check_windows_defaults(winppd: Path, ppd: Path) -> Result:
    windows = preview(winppd, ppd, [])["windows"]
    with tempfile.TemporaryDirectory() as folder:
        aligned = Path(folder, "aligned.ppd")
        command: list[str | Path] = [winppd, "align", "--windows-defaults", ppd, "-o", aligned]
        said = subprocess.run(command, capture_output=True, check=True)
        sent = re.sub(rb"%%Page: 2 .*?%%EndPageSetup", b"", pstops(aligned), flags=re.S)
    orders = Reading(ppd.read_bytes()).orders
    features = [piece for piece in windows["pieces"] if piece["kind"] == "feature"]
    places = {piece["name"]: piece["place"] for piece in features if piece.get("code", "").strip()}
    ranks = [
        int(float(order[0])) if order else 1 << 62
        for keyword, option in features_of(sent)
        if places.get(keyword) == "setup"
        for order in [orders.get((merged(keyword), option)) or orders.get((merged(keyword), ""))]
    ]
    differences = {
        "features": sorted(pairs_of(windows)) != sorted(features_of(sent)),
        "the order of features": ranks != sorted(ranks),
        "PJL lines": sorted(without_identity(windows["pjl"])) != sorted(without_identity(pjl_of(sent))),
        "Ctrl-D": b"%%EOF\n\x04" not in sent,
    }
    found = [what for what, differs in differences.items() if differs]
    if not found:
        return Tally(["send Windows' default job after --windows-defaults"]), []
    listed = (
        re.search(rb"^  (\*|PJL|feature order|Ctrl-D)", said.stdout, re.M) or b"[spelling]" in said.stderr
    )
    faults = [] if listed else [f"{ppd}: after --windows-defaults, {found} differ and align does not say so"]
    return Tally(f"still differ after --windows-defaults in {what}, as align says" for what in found), faults
