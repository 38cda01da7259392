"""What a job tells the printer, without the driver's own PostScript: read from a job, or taken from `preview`."""

import re
import struct
from dataclasses import dataclass
from typing import Any

CONTROLS = {
    "\x1b%-12345X": "UEL",
    "\x04": "Ctrl-D",
    "\x01M": "protocol TBCP",
    "\x1bE": "PCL reset",
    "\x1b\x01": "EJL exit",
}
SETTINGS = (
    "JobTimeout",
    "WaitTimeout",
    "error handler",
    "copies",
    "collation",
    "landscape turn",
    "page order",
)
PLACES = {"%%BeginProlog": "prolog", "%%BeginSetup": "setup", "%%Page:": "page"}
BLOCK = re.compile(
    r"^(%%BeginProlog|%%BeginSetup|%%Page:)|^%%BeginFeature: \*(\S+)[ \t]*(\S*)[^\n]*\n(.*?)%%EndFeature",
    re.M | re.S,
)


def words(text: str) -> str:
    return " ".join(re.findall(r"[^ \t\r\n\f\v]+", text))


@dataclass
class Block:
    place: str
    keyword: str
    option: str
    code: str


@dataclass
class Outline:
    before: list[str]
    blocks: list[Block]
    after: list[str]
    settings: dict[str, str]

    def lines(self) -> list[str]:
        return [
            f"before: {' '.join(self.before)}",
            *(f"{b.place}: *{b.keyword} {b.option}: {b.code}" for b in self.blocks),
            f"after: {' '.join(self.after)}",
            *(f"{name}: {self.settings[name]}" for name in SETTINGS if name in self.settings),
        ]

    def effect(self) -> list[tuple[str, str]]:
        """The PJL settings and the code, each with its subject. CUPS adds the names by itself."""
        settings = [
            re.match(r"@PJL (?:SET|ENTER) (?!USERNAME|JOBNAME)([^ =]+).*", line) for line in self.before
        ]
        code = [(b.keyword, b.code) for b in self.blocks if b.code and not b.keyword.endswith("PatchFile")]
        return [(match[1], match[0]) for match in settings if match] + code


def wrapper_lines(text: str) -> list[str]:
    for control, name in CONTROLS.items():
        text = text.replace(control, f"\n{name}\n")
    return [words(line) for line in re.split(r"[\r\n]", text) if words(line)]


def of_job(job: bytes) -> Outline:
    """Up to the second page. A job's header is the last before its title, since a wrapper may hold one too."""
    text = job.decode("latin-1")
    start = text.rfind("%!PS-Adobe-3.0", 0, text.find("%%EndComments"))
    blocks, place = [], "header"
    for section, keyword, option, code in BLOCK.findall(text[start:].split("\n%%Page: 2 ")[0]):
        if section:
            place = PLACES[section]
        else:
            blocks.append(Block(place, keyword, option, words(code)))
    return Outline(wrapper_lines(text[:start]), blocks, wrapper_lines(text.rpartition("%%EOF")[2]), {})


def of_windows_job(job: bytes, spooler: bytes) -> Outline:
    outline, text = of_job(job), job.decode("latin-1")
    *_, job_order, driver_order, copies, driver_copies = struct.unpack("<7I", spooler)
    outline.settings = dict(re.findall(r"^%%BeginNonPPDFeature: (\w+Timeout) (\d+)", text, re.M))
    outline.settings["error handler"] = "yes" if "file Pscript_WinNT_ErrorHandler" in text else "no"
    outline.settings["copies"] = str(copies)
    outline.settings["page order"] = "ascending" if job_order == driver_order else "descending"
    if copies > 1:
        collates = driver_copies < copies or any(
            b.keyword == "Collate" and b.option in ("True", "On") for b in outline.blocks
        )
        outline.settings["collation"] = "collated" if collates else "uncollated"
    if "%%Orientation: Landscape" in text:
        outline.settings["landscape turn"] = "+90" if "%%ViewingOrientation: 0 1 " in text else "-90"
    return outline


def of_preview(side: Any) -> Outline:
    outline = Outline([], [], [], {})
    for piece in side["pieces"]:
        name, value = piece.get("name", ""), piece.get("value", "")
        if piece["kind"] in ("feature", "patch"):
            outline.blocks.append(Block(piece["place"], name, value, words(piece.get("code", ""))))
        elif piece["kind"] == "setting":
            outline.settings[name] = value
        else:
            (outline.before if piece["place"] == "before" else outline.after).extend(
                wrapper_lines(name + value)
            )
    return outline
