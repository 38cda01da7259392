"""A queue as CUPS's own tools show it."""

import json
import re
import shlex
from typing import NamedTuple

from ppd_text import PpdText
from private_cups import PrivateCups

ALL_ATTRIBUTES = """{ OPERATION Get-Printer-Attributes
GROUP operation ATTR charset attributes-charset utf-8 ATTR language attributes-natural-language en
ATTR uri printer-uri $uri }"""


class QueueState(NamedTuple):
    ppd: bytes
    options: dict[str, str]
    is_enabled: bool


def options_of(cups: PrivateCups, queue: str) -> dict[str, str]:
    pairs = (word.partition("=") for word in shlex.split(cups.run("lpoptions", "-p", queue).stdout))
    options = {name: value for name, _, value in pairs if not name.endswith("-time")}
    # cupsd notices a missing filter whenever it next loads the PPD.
    options["printer-state-reasons"] = options["printer-state-reasons"].replace(
        "cups-missing-filter-warning", "none"
    )
    return options


def state_of(cups: PrivateCups, queue: str) -> QueueState:
    """All that an undo must give back."""
    status = json.loads(cups.run("winppd", "status", "--json", queue, check=False).stdout)
    return QueueState(cups.ppd_of(queue), options_of(cups, queue), status["attached"])


def choices_of(cups: PrivateCups, queue: str) -> dict[str, list[str]]:
    """From its PPD, as the `lpoptions -l` of CUPS 2.5 cannot reach a server that has only a Unix socket."""
    ppd = PpdText(cups.ppd_of(queue))
    return {
        name: [*feature.labels, *["Custom."] * (f"\n*Custom{name} True" in ppd.text)]
        for name, feature in ppd.features.items()
    }


def settings_of(cups: PrivateCups, queue: str) -> dict[str, str]:
    """The defaults of its PPD, and its own."""
    own = {name: value for name, value in options_of(cups, queue).items() if not name.startswith("printer-")}
    return {**PpdText(cups.ppd_of(queue)).defaults, **own}


def attributes_of(cups: PrivateCups, queue: str) -> dict[str, list[str]]:
    """What a client is told over IPP."""
    test = cups.root / "attributes.test"
    test.write_text(ALL_ATTRIBUTES)
    listed = cups.run("ipptool", "-tv", cups.uri_of(queue), test, check=False).stdout.partition("RECEIVED")[2]
    return {name: text.split(",") for name, text in re.findall(r"^ +(\S+) \(.*?\) = (.*)$", listed, re.M)}


def finishings_of(cups: PrivateCups, queue: str) -> set[str]:
    """Besides `none`, which CUPS 2.5 leaves out for any PPD that has a preset."""
    return set(attributes_of(cups, queue).get("finishings-supported", [])) - {"none"}
