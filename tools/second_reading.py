"""A second reading of docs/attributes.md, which shares no code with the library and uses no PPD library.

It covers what Debian's PPDs contain, so it has no *Include, *Ifdef or repairs. Values take the form that
`winppd show --json` gives them.
"""

import math
import re
from dataclasses import dataclass, field
from fractions import Fraction

Values = dict[str, object]

STATEMENT = re.compile(
    r"""^\*(?!%) ([^\s:]*) [ \t]* ([^/:\n]*) (?:/([^:\n]*))? :  # keyword, option, translation
        (?: [ \t]* "([^"]*)"                                  # a quoted value
          | (?(3) [^"\n]* "([^"]*)" (?=[ \t]*$) | (?!))       # an option's, after stray words
          | ([^\n]*) )                                        # a plain value""",
    re.M | re.X,
)
RESOLUTIONS = ("Resolution", "SetResolution", "JCLResolution")
SECTIONS = ("ExitServer", "Prolog", "DocumentSetup", "PageSetup", "JCLSetup", "AnySetup")
LATIN = "English Danish Dutch Finnish French German Italian Norwegian Portuguese Spanish Swedish".split()
CODE_PAGES = {
    "Korean": "cp949",
    "Simplified Chinese": "cp936",
    "Traditional Chinese": "cp950",
    "Russian": "cp1251",
}
CP1252 = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 160)}


@dataclass
class Choice:
    keyword: str
    option: str
    text: str
    code: str
    in_jcl_block: bool = False


@dataclass
class Feature:
    name: str
    text: str = ""
    type: str = ""
    installable: bool = False
    choices: dict[str, Choice] = field(default_factory=dict)


def merged(keyword: str) -> str:
    return "Resolution" if keyword in RESOLUTIONS else keyword


def unhex(text: str) -> str:
    return re.sub(
        r"<((?:\s*[0-9A-Fa-f]{2})+)\s*>", lambda match: bytes.fromhex(match[1]).decode("latin1"), text
    )


def microns(points: Fraction | int) -> int:
    exact = Fraction(points) * 25400 / 72
    return math.floor(abs(exact) + Fraction(1, 2)) * (-1 if exact < 0 else 1)


def rectangle(edges: list[Fraction] | list[int]) -> Values:
    return dict(zip(("left", "bottom", "right", "top"), map(microns, edges)))


class Reading:
    def __init__(self, data: bytes) -> None:
        self.entries: dict[tuple[str, str], list[Choice]] = {}
        self.orders: dict[tuple[str, str], list[str]] = {}
        self.features: dict[str, Feature] = {}
        self._scan(re.sub(r"\r\n?", "\n", data.decode("latin1")))
        self._convert()

    def _feature(self, keyword: str, installable: bool) -> Feature:
        name = "Resolution" if keyword == "SetResolution" else keyword
        return self.features.setdefault(merged(keyword), Feature(name, installable=installable))

    def _scan(self, text: str) -> None:
        block, jcl, installable = "", False, False
        for match in STATEMENT.finditer(text):
            keyword, option, label = match[1], match[2].strip(), match[3] or ""
            value = match[6].strip() if match[6] is not None else match[4] or match[5] or ""
            entry = Choice(keyword, option, label, value, jcl and keyword == block)
            self.entries.setdefault((keyword, option), []).append(entry)
            if keyword in ("OpenUI", "JCLOpenUI"):
                block, jcl = option.lstrip("*"), keyword == "JCLOpenUI"
                feature = self._feature(block, installable)
                if not feature.type:
                    feature.text, feature.type = label, value
            elif keyword in ("CloseUI", "JCLCloseUI"):
                block = ""
            elif keyword in ("OpenGroup", "CloseGroup"):
                installable = keyword == "OpenGroup" and value.split("/")[0] == "InstallableOptions"
            elif keyword in ("OrderDependency", "NonUIOrderDependency"):
                number, section, named, named_option = (value.split() + [""])[:4]
                self.orders.setdefault((merged(named[1:]), named_option), [number, section])
            elif (
                keyword
                and option
                and keyword in (block, "PageSize", "LeadingEdge", "UseHWMargins", *RESOLUTIONS)
            ):
                self._feature(keyword, installable).choices.setdefault(option, entry)

    def _convert(self) -> None:
        manual = self.features.get("ManualFeed")
        if manual and "True" in manual.choices:
            if "InputSlot" not in self.features:
                self.features = {
                    ("InputSlot" if key == "ManualFeed" else key): value
                    for key, value in self.features.items()
                }
                self.features["InputSlot"] = Feature("InputSlot")
            self.features.pop("ManualFeed", None)
            converted = Choice("ManualFeed", "True", manual.text, manual.choices["True"].code)
            self.features["InputSlot"].choices.setdefault("ManualFeed", converted)
        if custom := self.entries.get(("CustomPageSize", "True")):
            self.features["PageSize"].choices.setdefault("CustomPageSize", custom[0])
        self.features = {key: feature for key, feature in self.features.items() if feature.choices}
        if slots := self.features.get("InputSlot"):
            slots.choices = {"*UseFormTrayTable": Choice("", "", "Automatically Select", ""), **slots.choices}

    def value(self, keyword: str, option: str = "") -> str | None:
        found = self.entries.get((keyword, option))
        return found[0].code if found else None

    def word(self, keyword: str, option: str = "") -> str:
        return [*(self.value(keyword, option) or "").split(), ""][0]

    def numbers(self, keyword: str, option: str, count: int) -> list[Fraction]:
        return [Fraction(word) for word in (self.value(keyword, option) or "0 " * count).split()[:count]]

    def whole(self, keyword: str, otherwise: int, option: str = "") -> int:
        word = self.word(keyword, option)
        return min(max(int(Fraction(word)), 0), 2**32 - 1) if word else otherwise

    def version(self, keyword: str) -> int:
        major, minor, *_ = [min(int(run), 65535) for run in re.findall(r"\d+", self.value(keyword) or "")] + [
            0,
            0,
        ]
        return major << 16 | minor

    def listed(self, keyword: str, registered: str) -> list[str]:
        given = " ".join(entry.code for entry in self.entries.get((keyword, ""), [])).split()
        return [word for word in registered.split() if word in given]

    def encoding(self) -> str:
        declared = self.word("LanguageEncoding").replace("WindowsANSI", "ISOLatin1")
        if declared:
            return declared if declared in ("ISOLatin1", "Unicode", "JIS83-RKSJ") else "None"
        language = self.word("LanguageVersion") or "English"
        return "ISOLatin1" if language in LATIN else "JIS83-RKSJ" if language == "Japanese" else "None"

    def decode(self, text: str) -> str:
        text = unhex(text)
        if text.isascii():
            return text
        by_language = (
            CODE_PAGES.get(self.value("LanguageVersion") or "") if self.encoding() == "None" else None
        )
        if page := "cp932" if self.encoding() == "JIS83-RKSJ" else by_language:
            return text.encode("latin1").decode(page, "replace")
        try:
            return text.encode("latin1").decode("utf-8")
        except UnicodeDecodeError:
            return text.translate(CP1252)

    def global_values(self) -> Values:
        extensions = self.listed("Extensions", "DPS CMYK Composite FileSystem")
        if file_system := self.word("FileSystem").lower():
            extensions = [word for word in extensions if word != "FileSystem"] + ["FileSystem"] * (
                file_system == "true"
            )
        short_name = self.value("ShortNickName")
        rasterizer = self.word("TTRasterizer")
        return {
            "CenterRegistered": self.word("CenterRegistered").lower() == "true",
            "ColorDevice": self.word("ColorDevice").lower() == "true",
            "Extensions": extensions,
            "FileVersion": self.version("FileVersion"),
            "FreeVM": self.whole("FreeVM", 0),
            "LandscapeOrientation": "Minus90" if self.word("LandscapeOrientation") == "Minus90" else "Plus90",
            "LanguageEncoding": self.encoding(),
            "LanguageLevel": self.whole("LanguageLevel", 1),
            "NickName": self.decode(short_name if short_name is not None else self.value("NickName") or ""),
            "PPD-Adobe": self.version("PPD-Adobe"),
            "PrintPSErrors": self.word("PrintPSErrors").lower() != "false",
            "Product": unhex(self.value("Product") or ""),
            "Protocols": self.listed("Protocols", "BCP PJL TBCP"),
            "PSVersion": unhex(self.value("PSVersion") or ""),
            "SuggestedJobTimeout": self.whole("SuggestedJobTimeout", 0),
            "SuggestedWaitTimeout": self.whole("SuggestedWaitTimeout", 300),
            "Throughput": self.whole("Throughput", 0),
            "TTRasterizer": rasterizer if rasterizer in ("Accept68K", "Type42", "TrueImage") else "None",
        }

    def order_values(self, keyword: str, option: str) -> Values:
        if (merged(keyword), option) not in self.orders:
            return {}
        number, section = self.orders[merged(keyword), option]
        return {
            "OrderDependencyValue": int(Fraction(number)),
            "OrderDependencySection": section if section in SECTIONS else "AnySetup",
        }

    def feature_values(self, feature: Feature) -> Values:
        default = self.word("Default" + feature.name).split("/")[0]
        return {
            "DisplayName": self.decode(feature.text) or feature.name,
            "DefaultOption": default if default in feature.choices else next(iter(feature.choices)),
            "OpenUIType": feature.type or ("Boolean" if feature.name == "UseHWMargins" else "PickOne"),
            "OpenGroupType": "InstallableOptions" if feature.installable else "",
            **self.order_values(feature.name, ""),
        }

    def custom_size_values(self) -> Values:
        parameters = {}
        for name in ("Width", "Height", "WidthOffset", "HeightOffset", "Orientation"):
            order, _, *limits = (self.value("ParamCustomPageSize", name) or "0 int 0 0").split()
            low, high = (
                min(max(int(limit), 0), 3) if name == "Orientation" else microns(Fraction(limit))
                for limit in limits
            )
            parameters[name] = {"order": int(order), "min": low, "max": high}
        return {
            "HWMargins": rectangle(self.numbers("HWMargins", "", 4)),
            "MaxMediaHeight": microns(self.numbers("MaxMediaHeight", "", 1)[0]),
            "MaxMediaWidth": microns(self.numbers("MaxMediaWidth", "", 1)[0]),
            "ParamCustomPageSize": parameters,
        }

    def specific_values(self, feature: str, name: str) -> Values:
        if feature == "InputSlot" and name != "*UseFormTrayTable":
            required = self.word("RequiresPageRegion", name) or self.word("RequiresPageRegion", "All")
            return {"RequiresPageRegion": required.lower() != "false"}
        if feature == "OutputBin":
            return {
                "OutputOrderReversed": (self.word("PageStackOrder", name) or self.word("DefaultOutputOrder"))
                == "Reverse"
            }
        if feature == "InstalledMemory":
            return {key: self.whole(key, 0, name) for key in ("VMOption", "FCacheSize")}
        if feature != "PageSize":
            return {}
        if name == "CustomPageSize":
            return self.custom_size_values()
        left, bottom, right, top = self.numbers("ImageableArea", name, 4)
        return {
            "ImageableArea": rectangle(
                [math.ceil(left), math.ceil(bottom), math.floor(right), math.floor(top)]
            ),
            "PaperDimension": dict(zip(("cx", "cy"), map(microns, self.numbers("PaperDimension", name, 2)))),
        }

    def option_values(self, feature: Feature, name: str, choice: Choice) -> Values:
        ordered_into_jcl = self.orders.get((choice.keyword, ""), ["", ""])[1] == "JCLSetup"
        jcl = choice.in_jcl_block or choice.keyword == "JCLResolution" or ordered_into_jcl
        return {
            "DisplayName": self.decode(choice.text) or name,
            "Invocation": unhex(choice.code) if jcl else choice.code,
            **(self.order_values(choice.keyword, choice.option) if choice.option else {}),
            **self.specific_values(feature.name, name),
        }

    def all_values(self) -> list[tuple[str, Values]]:
        """Each item in order, named "", "Feature" or "Feature Option"."""
        items = [("", self.global_values())]
        for feature in self.features.values():
            items.append((feature.name, self.feature_values(feature)))
            items += [
                (f"{feature.name} {name}", self.option_values(feature, name, choice))
                for name, choice in feature.choices.items()
            ]
        return items
