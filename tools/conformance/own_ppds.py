"""The project's own small PPDs: one for each group of rules, and one for each mistake that winppd repairs."""

import codecs
from pathlib import Path

from .recording import RECORDINGS


def rule_ppds() -> list[Path]:
    return sorted((RECORDINGS / "rules").glob("*.ppd"))


def mistaken_ppds() -> dict[str, bytes]:
    """A row of mistakes.tsv names a text of sound.ppd, and what stands in its place."""
    sound = (RECORDINGS / "sound.ppd").read_bytes()
    ppds = {}
    for row in (RECORDINGS / "mistakes.tsv").read_text().splitlines()[1:]:
        name, *texts = row.split("\t")
        old, new = (codecs.decode(text, "unicode_escape").encode("latin-1") for text in texts)
        if old not in sound:
            raise SystemExit(f"mistakes.tsv: sound.ppd lacks the text of {name}")
        ppds[name] = sound.replace(old, new, 1)
    return ppds
