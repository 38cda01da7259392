"""Seeds one regression of each of ten kinds among vendors' PPDs, and has the gate name them."""

import random
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from vendor_ppds import passes_cupstestppd

# The code that must name each, what to look for, and what to put there.
REGRESSIONS = {
    "a lost *CloseUI": ("unclosed-feature", rb"\*CloseUI: \*Duplex\s*?\n", b""),
    "a constraint on a missing option": ("missing-option", rb"(?=\*OpenUI \*PageSize)", b"*UIConstraints: *PageSize A4 *Duplex Gone\n"),
    "a default that is no option": ("bad-default", rb"(\*DefaultDuplex:)[^\r\n]*", rb"\1 Gone"),
    "a paper of the wrong size": ("contradiction", rb'(\*PaperDimension A4[/:][^"]*)"[^"]*"', rb'\1"612 1008"'),
    "an area beyond the sheet": ("contradiction", rb'(\*ImageableArea A4[/:][^"]*)"[^"]*"', rb'\1"9 9 700 900"'),
    "a second entry that differs": ("duplicate-entry", rb"(\*DefaultPageSize:[^\n]*\n)", rb"\1*DefaultPageSize: A5\n"),
    "a lost *CloseGroup": ("unclosed-group", rb"\*CloseGroup: ?InstallableOptions[^\n]*\n", b""),
    "a number that is none": ("bad-number", rb'(\*Throughput:)[^\r\n]*', rb'\1 "fast"'),
    "a symbol that is not defined": ("undefined-symbol", rb'(\*Duplex DuplexTumble[/:][^"]*)"[^"]*"', rb"\1^Gone"),
    "a keyword that is too long": ("long-keyword", rb"(?=\*OpenUI \*PageSize)", b"*" + b"Long" * 11 + b': "x"\n'),
}  # fmt: skip


def check_gate(winppd: Path, ppds: list[Path]) -> list[str]:
    with tempfile.TemporaryDirectory() as name:
        folder, baseline = Path(name, "driver"), Path(name, "baseline.json")
        folder.mkdir()
        copies = [Path(shutil.copy(ppd, folder / f"{number}.ppd")) for number, ppd in enumerate(ppds)]
        baseline.write_bytes(subprocess.run([winppd, "parity", "--json", folder], capture_output=True).stdout)
        random.Random(3).shuffle(copies)
        seeded = {}
        for kind, (code, pattern, replacement) in REGRESSIONS.items():
            ppd = next(
                p
                for p in copies
                if p not in seeded
                and re.search(pattern, p.read_bytes())
                and b"A5" in p.read_bytes()
                and passes_cupstestppd(p)
            )
            ppd.write_bytes(re.sub(pattern, replacement, ppd.read_bytes(), count=1))
            seeded[ppd] = code
            print(f"cupstestppd {'passes' if passes_cupstestppd(ppd) else 'fails'} {kind}")
        gate = subprocess.run(
            [winppd, "parity", "--strict", "--baseline", baseline, folder], capture_output=True, text=True
        )
    print(gate.stdout)
    named = {
        (Path(file), code) for file, code in re.findall(r"^(.*?\.ppd):.*\[([-\w]+)\]$", gate.stdout, re.M)
    }
    faults = [f"the gate misses {code} in {ppd}" for ppd, code in set(seeded.items()) - named]
    faults += [f"the gate names {ppd}, which is unchanged" for ppd, _ in named if ppd not in seeded]
    return faults + ([] if gate.returncode == 1 else [f"the gate exits {gate.returncode}"])
