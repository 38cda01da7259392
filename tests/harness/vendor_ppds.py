"""Unpacks the vendor PPDs that Debian ships. They belong to their vendors and are never committed."""

import base64
import json
import lzma
import random
import re
import shutil
import subprocess
from collections.abc import Collection, Iterator
from pathlib import Path

from ppd_text import maker_of

# pyppd archives, whose own `cat` verb would decompress everything again for each file.
ARCHIVES = [
    Path("/usr/lib/cups/driver") / name
    for name in ("openprinting-ppds", "postscript-hp", "foomatic-db-compressed-ppds")
]
HP_PPD = Path("/usr/share/ppd/hp-ppd")


def _all_ppds() -> Iterator[tuple[Path, bytes]]:
    for archive in ARCHIVES:
        match = re.search(rb'^ppds_compressed_b64 = b"([^"]+)"', archive.read_bytes(), re.M)
        if not match:
            raise SystemExit(f"{archive} is not a pyppd archive")
        index = json.loads(lzma.decompress(base64.b64decode(match[1])))
        blob = lzma.decompress(base64.b64decode(index.pop("ARCHIVE")))
        for name, (start, length, *_) in index.items():
            yield Path(archive.name, name.removeprefix("0/")), blob[start : start + length]
    for path in HP_PPD.rglob("*.ppd"):
        yield Path("hp-ppd", path.relative_to(HP_PPD)), path.read_bytes()


def unpack_all(folder: Path) -> list[Path]:
    """Fills `folder`, unless an earlier call did, and lists its PPDs."""
    if not folder.exists():
        partial = folder.with_name(folder.name + ".partial")
        shutil.rmtree(partial, ignore_errors=True)
        for name, data in _all_ppds():
            (partial / name).parent.mkdir(parents=True, exist_ok=True)
            (partial / name).write_bytes(data)
        partial.rename(folder)
    return sorted(folder.rglob("*.ppd"), key=str)


def postscript_ppds(winppd: Path, folder: Path) -> list[Path]:
    """Those of unpack_all() that are for PostScript printers."""
    unpack_all(folder)
    lines = subprocess.run([winppd, "parity", "--json", folder], capture_output=True).stdout.splitlines()
    records = [record for record in map(json.loads, lines) if "findings" in record]
    return [Path(r["source"]) for r in records if all(f["code"] != "not-postscript" for f in r["findings"])]


def unpack_named(names: Collection[str], folder: Path) -> None:
    """Puts the PPDs with these file names directly into `folder`."""
    for name, data in _all_ppds():
        if name.name in names:
            (folder / name.name).write_bytes(data)


def passes_cupstestppd(ppd: Path) -> bool:
    # A missing vendor filter would fail every file of its maker, and hide everything else.
    return subprocess.run(["cupstestppd", "-q", "-I", "filters", ppd], capture_output=True).returncode == 0


def fair_sample(ppds: list[Path], count: int, seed: int, share: int) -> list[Path]:
    """By seed, with each maker in it and none more than `share` times."""
    by_maker: dict[str, list[Path]] = {}
    shuffled = random.Random(seed).sample(ppds, len(ppds))
    for ppd in shuffled:
        by_maker.setdefault(maker_of(ppd), []).append(ppd)
    firsts = [own[0] for own in by_maker.values()]
    others = {ppd for own in by_maker.values() for ppd in own[1:share]}
    return (firsts + [ppd for ppd in shuffled if ppd in others])[:count]
