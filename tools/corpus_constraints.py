"""The part of the corpus check that sets the library's C calls beside a second reading of the constraints."""

import ctypes
import functools
import random
import re
from pathlib import Path

from corpus_jobs import Result, Tally
from second_reading import Reading, merged

Pair = tuple[str, str]
RESOLVE, KEEP, REMAINED = 1, 2, 2
CONSTRAINT = re.compile(r'"?\*(\S+)(?:\s+([^*\s]\S*))?\s+\*([^\s"]+)(?:\s+([^*\s"]+))?')


def options_named(reading: Reading, keyword: str, option: str) -> list[Pair]:
    if keyword in ("LeadingEdge", "UseHWMargins"):
        return []
    converted = {"ManualFeed": "InputSlot", "CustomPageSize": "PageSize"}
    is_converted = keyword in converted and keyword not in reading.features
    feature = reading.features.get(
        converted[keyword] if is_converted else merged(keyword.replace("PageRegion", "PageSize"))
    )
    if feature is None:
        return []
    names = [name for name in feature.choices if name != "*UseFormTrayTable"]
    if is_converted:
        names = [name for name in names if (name == keyword) != (option == "False")]
    else:
        names = [name for name in names if (name == option if option else name not in ("None", "False"))]
    return [(feature.name, name) for name in names]


def forbidden_pairs(reading: Reading) -> dict[Pair, set[Pair]]:
    named = functools.cache(functools.partial(options_named, reading))
    forbidden: dict[Pair, set[Pair]] = {}
    for keyword in ("UIConstraints", "NonUIConstraints"):
        for entry in reading.entries.get((keyword, ""), []):
            if match := CONSTRAINT.match(entry.code):
                for a in named(match[1], match[2] or ""):
                    for b in named(match[3], match[4] or ""):
                        if a[0] != b[0]:
                            forbidden.setdefault(a, set()).add(b)
                            forbidden.setdefault(b, set()).add(a)
    return forbidden


class Handle:
    def __init__(self, library: Path, ppd: Path) -> None:
        self.library, self.ppd = ctypes.CDLL(str(library)), ctypes.c_void_p()
        self.buffer = ctypes.create_string_buffer(1 << 16)
        if self.library.winppd_open(bytes(ppd), ctypes.byref(self.ppd), None, 0):
            raise RuntimeError(f"cannot open {ppd}")

    def close(self) -> None:
        self.library.winppd_close(self.ppd)

    def pairs(self, call: str, *arguments: object) -> set[Pair]:
        needed = ctypes.c_uint32()
        if self.library[call](self.ppd, 0, *arguments, self.buffer, len(self.buffer), ctypes.byref(needed)):
            raise RuntimeError(f"{call}{arguments} failed")
        items = ctypes.string_at(self.buffer, needed.value).decode("latin1").split("\0")[:-2]
        return set(zip(items[::2], items[1::2]))

    def set_options(self, flags: int, pairs: list[Pair]) -> int:
        data, result = "".join(f"{f}\0{o}\0" for f, o in pairs).encode("latin1") + b"\0", ctypes.c_uint32()
        if self.library.winppd_set_options(self.ppd, flags, data, len(data), ctypes.byref(result)):
            raise RuntimeError("winppd_set_options failed")
        return result.value


def check_constraints(library: Path, ppd: Path) -> Result:
    data = ppd.read_bytes()
    if not re.search(rb"^\*(Non)?UIConstraints", data, re.M):
        return Tally(), []
    reading, handle, seeded = Reading(data), Handle(library, ppd), random.Random(ppd.name)
    forbidden = forbidden_pairs(reading)
    options = [
        (f.name, name) for f in reading.features.values() for name in f.choices if f.name != "PageRegion"
    ]
    tally, faults = Tally(["have constraints"]), []
    for _ in range(3):
        wanted = seeded.sample(sorted(forbidden), min(4, len(forbidden)))
        handle.set_options(KEEP, wanted)
        selected = handle.pairs("winppd_get_options", None, 0)
        tally["answers of WhyConstrained were compared with the second reading"] += len(options)
        for pair in options:
            ours = handle.pairs("winppd_why_constrained", *(name.encode("latin1") for name in pair))
            if ours != forbidden.get(pair, set()) & selected:
                faults.append(f"{ppd}: after {wanted}, the two readings differ on what constrains {pair}")
        result = handle.set_options(RESOLVE, wanted)
        selected = handle.pairs("winppd_get_options", None, 0)
        tally[f"seeded settings {('had no conflict', 'were resolved', 'kept a conflict')[result]}"] += 1
        if any(forbidden.get(pair, set()) & selected for pair in selected) != (result == REMAINED):
            faults.append(f"{ppd}: after {wanted}, SetOptions gives the wrong result, {result}")
    handle.close()
    return tally, faults[:1]
