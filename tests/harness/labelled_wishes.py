"""What a printer can do, by its PPD's English labels. It does not look at winppd's table."""

import re

from ppd_text import Chosen, Feature, PpdText

Wishes = dict[str, list[Chosen]]
"""For each request, the vendor's choices of which any one does it."""

STAPLES = {(1, "top-left"): 20, (1, "bottom-left"): 21, (1, "top-right"): 22, (1, "bottom-right"): 23,
           **{(n, edge): first + i for n, first in ((2, 28), (3, 32)) for i, edge in enumerate(("left", "top", "right", "bottom"))}}  # fmt: skip
HOLES = {(n, edge): first + i for n, first in ((2, 74), (3, 78), (4, 82), (9, 86)) for i, edge in enumerate(("left", "top", "right", "bottom"))}  # fmt: skip
FOLDS = [
    (r"parallel|double fold", [97]),
    (r"gate", [92]),
    (r"letter fold.out\b(?<!fold out)|zigzag|accordion", [100]),
    (r"z.fold", [101]),
    (r"\bc.fold|tri.?fold|letter fold", [96]),
    (r"half.fold|bi.fold|v.fold|2.fold|center.fold|each sheet individually", [93]),
]
SADDLE = r"saddle stitch|pamphlet|booklet stitch|staple and fold|2 at center|fold (&|and) (staple|stitch)"
GREY = r"gr[ae]y|mono|black (and|&) white|black only"
IS_OFF = re.compile(r"off\b|none|no\b|no staple|(use )?printer('s)? |default|$", re.I)
CANONS = {"lu": "top left", "lb": "bottom left", "ru": "top right", "rb": "bottom right",
          "l": "left", "r": "right", "u": "top", "b": "bottom"}  # fmt: skip


def upright(label: str) -> str:
    """What the label says of a portrait page, or nothing."""
    label = re.sub(r"<2f>", "/", label.lower())
    label = re.sub(r"\(port (\w+)/land \w+\)", lambda found: CANONS[found[1]], label)
    label = re.sub(r" ?/ ?[^/]*landscape.*", "", label).replace("upper", "top").replace("lower", "bottom")
    return (
        ""
        if "landscape" in label or IS_OFF.match(label) or re.search("stapleless|custom|eco", label)
        else label
    )


def edges_of(ppd: PpdText, label: str, kind: str) -> list[tuple[str, Chosen]]:
    """The edge that the label names, or each that another feature can choose. With neither, it is the left."""
    if named := re.findall(r"left|right|top|bottom", label):
        return [
            (
                named[0]
                if " or " in label
                else "-".join(sorted(set(named), key=lambda e: e in ("left", "right"))),
                {},
            )
        ]
    for name, feature in ppd.features.items():
        if re.search(rf"{kind} position|binding (edge|position|direction)", feature.label, re.I):
            sides = (
                (re.findall(r"left|right|top", upright(own)), choice)
                for choice, own in feature.labels.items()
            )
            return [(side[0], {name: choice}) for side, choice in sides if side]
    return [("left", {})]


def staple_wishes(ppd: PpdText, label: str) -> list[tuple[int, Chosen]]:
    if re.search(SADDLE, label):
        return [(8, {})]
    if re.search(r"\b(6|six|double dual|front|rear|back)\b|^center$|punch|fold", label):
        return [] if re.search("punch|fold", label) else [(4, {})]
    count = (
        3
        if re.search(r"\b(3|three)\b", label)
        else 2
        if re.search(r"\b(2|two|dual|double|middle|center)\b", label)
        else 1
    )
    found = []
    for edge, more in edges_of(ppd, label, "staple"):
        place = f"top-{edge}" if count == 1 and edge in ("left", "right") else edge
        found += [(STAPLES[count, place], more)] if (count, place) in STAPLES else []
    return found + [(4, more) for number, more in found if number < 32]


def punch_wishes(ppd: PpdText, label: str) -> list[tuple[int, Chosen]]:
    count = re.search(r"([234]) ?.?(hole|at)", label)
    holes = 9 if re.search("multi|gbc", label) else int(count[1]) if count else 0
    if not holes or re.search(r"front|side|back|two at", label):
        return [(5, {})]
    found = [
        (HOLES[holes, edge], more) for edge, more in edges_of(ppd, label, "punch") if (holes, edge) in HOLES
    ]
    return found + [(5, more) for _, more in found]


def finishings_of(ppd: PpdText, feature: Feature, label: str) -> list[tuple[int, Chosen]]:
    title = feature.label.lower()
    if re.search(r"output|tray|method$|every|eco|margin|layout|cover|side$|direction|pattern|sets|orientation|pre-punched|number|password|multi-sheet|creep|section|binding position", title) and "punch method" not in title:  # fmt: skip
        return []
    if "position" in title and not re.search(r"\d", label):
        return []
    if re.search(r"^(booklet|pamphlet)( printing| paper size)?$|enable booklet|^combination", title):
        return (
            [(13, {})]
            if not re.search("right|perfect", label)
            and re.search(r"left|^on|booklet|a[34]|letter|ledger|staple", label)
            else []
        )
    if re.search("stapl", title) and "fold" not in title and not re.search("fold", label) or re.search(SADDLE, label) and "duplex" not in title and "sided" not in title:  # fmt: skip
        return staple_wishes(ppd, label)
    if "punch" in title:
        return punch_wishes(ppd, label)
    if re.search("fold|stapl", title) and "(" not in title and "multi" not in label:
        text = f"{title} {label}" if title == "z-fold" else label
        matches = [numbers for pattern, numbers in FOLDS if re.search(pattern, text)]
        return [(number, {}) for number in matches[0]] if matches else []
    return []


def switch_of(feature: Feature, label: str, is_colour: bool) -> str | None:
    title, label = feature.label.lower(), label.lower()
    if re.search(r"^(duplex|(two|2|double).sided|print (type|on both))", title) and "manual" not in title:
        if re.search(r"short|tumble\b(?<!notumble)|top bind", label) and "pamphlet" not in label:
            return "sides=two-sided-short-edge"
        if re.search(r"long|^on$|^2-sided|notumble", label):
            return "sides=two-sided-long-edge"
        return "sides=one-sided" if re.match(r"off|none|1-sided|simplex|one.sided", label) else None
    if is_colour and re.search(r"as gr[ae]y|in gr[ae]yscale$|black (&|and) white", title):
        return (
            f"print-color-mode={'color' if label.startswith('off') else 'monochrome'}"
            if "printer" not in label
            else None
        )
    if (
        is_colour
        and re.search("colou?r", title)
        and any(re.search(GREY, own, re.I) for own in feature.labels.values())
    ):
        if not re.search(
            r"mode$|model|options|output|select|type$|mono|^colou?r$|print colou?r$|control", title
        ):
            return None
        return (
            f"print-color-mode={'monochrome' if re.search(GREY, label) else 'color'}"
            if not re.search("printer|default|black and [rgbcmy]", label)
            else None
        )
    if re.search(r"^(collate|finishing|job settings|sort)$", title) and re.match(
        r"collate$|on\b|yes|true", label
    ):
        return "collate=true"
    return None


def wishes_of(ppd: PpdText) -> Wishes:
    wishes: Wishes = {}
    is_colour = bool(re.search(r"^\*ColorDevice:\s*True", ppd.text, re.M))
    for name, feature in ppd.features.items():
        for choice, label in feature.labels.items() if not feature.is_installable else ():
            if request := switch_of(feature, label, is_colour):
                wishes.setdefault(request, []).append({name: choice})
            for number, more in finishings_of(ppd, feature, upright(label)) if upright(label) else ():
                wishes.setdefault(f"finishings={number}", []).append({name: choice, **more})
    return wishes
