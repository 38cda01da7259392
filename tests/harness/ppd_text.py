"""Reads a PPD's options, labels and constraints with no help from winppd, so that it can judge winppd."""

import re
from dataclasses import dataclass
from pathlib import Path

Chosen = dict[str, str]
OFF = {"none", "off", "false"}
BRANDS = {"Ricoh": "ricoh|lanier|nrg|savin|gestetner|infotec|infoprint", "Kyocera": "kyocera|utax|triumph",
          "Toshiba": "toshiba|imagistics"}  # fmt: skip


@dataclass
class Feature:
    label: str
    is_installable: bool
    labels: dict[str, str]
    codes: dict[str, str]


def maker_of(ppd: Path) -> str:
    """Brands that sell the same printers count as one maker."""
    with ppd.open("rb") as file:
        found = re.search(rb'^\*Manufacturer:\s*"([^"]+)', file.read(65536).replace(b"\r", b"\n"), re.M)
    name = found[1].decode("latin1").split()[0].title() if found else "Unknown"
    return next((maker for maker, brands in BRANDS.items() if re.match(brands, name, re.I)), name)


class PpdText:
    def __init__(self, content: bytes) -> None:
        text = self.text = re.sub(r"\r\n?", "\n", content.decode("latin1"))
        group = re.search(
            r"^\*OpenGroup:\s*InstallableOptions.*?^\*CloseGroup:\s*Installable", text, re.S | re.M
        )
        self.features: dict[str, Feature] = {}
        for block in re.finditer(
            r"^\*(?:JCL)?OpenUI\s+\*([^/:\s]+)/?([^:]*):(.*?)^\*(?:JCL)?CloseUI", text, re.S | re.M
        ):
            choices = re.findall(
                rf'^\*{re.escape(block[1])}\s+([^/:\s]+)/?([^:]*):\s*"([^"]*)"', block[3], re.M
            )
            self.features[block[1]] = Feature(
                block[2] or block[1],
                bool(group and group.start() < block.start() < group.end()),
                {name: label.strip() or name for name, label, _ in choices},
                {name: code for name, _, code in choices},
            )
        self.defaults: Chosen = dict(re.findall(r"^\*Default(\S+?)\s*:\s*([^/\s]+)", text, re.M))
        self._rules: dict[str, list[list[tuple[str, str]]]] = {}
        for line in re.findall(r"^\*(?:UI|NonUI|cupsUI)Constraints[^:]*:(.*)$", text, re.M):
            sides = re.findall(r'\*([^\s"]+)\s*([^\s*"]*)', line)
            for name, _ in sides:
                self._rules.setdefault(name, []).append(sides)

    def forbidding(self, chosen: Chosen, name: str) -> set[str]:
        """The other features whose choices conflict with that of `name`."""

        def holds(feature: str, choice: str) -> bool:
            own = chosen.get(feature, "None").lower()
            return own == choice.lower() if choice else own not in OFF

        met = (sides for sides in self._rules.get(name, []) if all(holds(*side) for side in sides))
        rivals = ({feature for feature, _ in sides} - {name} for sides in met)
        # Where a job's own choice takes part in a conflict, no unit is missing.
        return {f for group in rivals for f in ({f for f in group if not self.is_unit(f)} or group)}

    def is_unit(self, name: str) -> bool:
        return name in self.features and self.features[name].is_installable

    def is_installed(self, chosen: Chosen, wanted: Chosen) -> bool:
        """Whether the installed options allow these choices, and a bin that goes with them."""
        job = {**chosen, **wanted}
        against = set().union(*(self.forbidding(job, name) for name in wanted))
        if any(map(self.is_unit, against)):
            return False
        if "OutputBin" not in against or "OutputBin" in wanted:
            return True
        bins = (
            self.forbidding({**job, "OutputBin": one}, "OutputBin")
            for one in self.features["OutputBin"].labels
        )
        return any(not any(self.is_unit(name) or name in wanted for name in rivals) for rivals in bins)

    def fullest_installation(self, wishes: list[Chosen]) -> Chosen:
        """The installed options that allow the most of these."""
        chosen = dict(self.defaults)
        units = {name: feature for name, feature in self.features.items() if feature.is_installable}
        for name in [*units, *units]:
            scores = {}
            for choice in units[name].labels:
                trial = {**chosen, name: choice}
                allowed = sum(self.is_installed(trial, wish) for wish in wishes)
                # One unit may be of no use without another.
                lacking = sum(
                    sum(map(self.is_unit, self.forbidding({**trial, **w}, f))) for w in wishes for f in w
                )
                scores[choice] = (allowed, -lacking, choice == chosen.get(name))
            chosen[name] = max(scores, key=lambda choice: scores[choice], default="")
        return {name: chosen[name] for name in units if chosen[name] not in ("", self.defaults.get(name))}
