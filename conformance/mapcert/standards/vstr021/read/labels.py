"""Stations and key points as people write their names in surveys and design tables."""

import re
from typing import NamedTuple

from mapcert.intake.sheets import folded
from mapcert.standards.vstr021.read.files.balise_numbers import MAX_NUMBER, Parts, balise_parts, parts_name
from mapcert.standards.vstr021.read.files.entries import Boundary, Entry, Kind
from mapcert.standards.vstr021.read.files.objects import ObjectsFile

START, END, BOUNDARY = "start boundary", "end boundary", "boundary"
SWITCH, BALISE, SIGNAL, JOINT, STATION_TRACK = "switch", "balise", "signal", "insulated joint", "station track"

# The first that occurs decides, so longer words stand before those that they contain.
_WORDS = {
    START: ("起始数据边界", "起始边界", "startboundary"),
    END: ("结束数据边界", "结束边界", "endboundary"),
    BOUNDARY: ("数据边界", "边界", "databoundary", "boundary"),
    SWITCH: ("号道岔", "道岔", "switch", "turnout"),
    BALISE: ("应答器组", "应答器", "balisegroup", "balise"),
    SIGNAL: ("信号机", "signal"),
    JOINT: ("绝缘节", "insulatedjoint", "joint"),
    STATION_TRACK: ("股道", "stationtrack"),
}
_KINDS = {
    Kind.SWITCH: SWITCH,
    Kind.BALISE: BALISE,
    Kind.SIGNAL: SIGNAL,
    Kind.JOINT: JOINT,
    Kind.STATION_TRACK: STATION_TRACK,
}


class Label(NamedTuple):
    kind: str | None
    name: str


def kind_in(text: str) -> str | None:
    text = folded(text)
    return next((kind for kind, words in _WORDS.items() if any(word in text for word in words)), None)


def parse_label(text: str) -> Label:
    """`X`, `signal X`, `X信号机`, `1#道岔`."""
    kind = kind_in(text)
    return Label(kind, plain_name(kind, text))


def plain_name(kind: str | None, text: str) -> str:
    name = folded(text)
    for word in _WORDS.get(kind or "", ()):
        name = name.replace(word, "")
    if kind == SIGNAL:
        name = re.sub("进站|出站|通过|进路|调车|兼", "", name)
    if kind in (BALISE, None) and (balise := parse_balise(name)) and (kind or "-" in name):
        return parts_name(*balise)
    number = re.fullmatch(r"[#w]?(\d+)(?:\.0+)?[#号]?", name) if kind == SWITCH else re.fullmatch(r"(\d+)[#号]", name)
    return str(int(number[1])) if number else name


def parse_balise(text: str) -> tuple[Parts, int] | None:
    """The number's parts and the place in the group, from `001-2-42-003`, `001-2-42-003-2` or the packed number."""
    match = re.fullmatch(
        r"(?:(\d{1,3})-(\d)-(\d{1,2})-(\d{1,3})|(\d{1,8})|0x([0-9a-f]{1,6}))(?:[-#]([1-8]))?", folded(text)
    )
    if not match:
        return None
    index = int(match[7] or 1) - 1
    if not match[1]:
        number = int(match[5]) if match[5] else int(match[6], 16)
        return (balise_parts(number), index) if number <= MAX_NUMBER else None
    parts = int(match[1]), int(match[2]), int(match[3]), int(match[4])
    fits = all(part <= most for part, most in zip(parts, balise_parts(MAX_NUMBER), strict=True))
    return (parts, index) if fits else None


def label_of(entry: Entry) -> Label:
    kind = (START if entry.is_start else END) if isinstance(entry, Boundary) else _KINDS[entry.kind]
    return Label(kind, folded(entry.name))


def station_name(objects: ObjectsFile) -> str:
    return objects.directory.name.partition(b"\0")[0].decode("gb18030", "replace")


def names_station(text: str, number: int | None, name: str) -> bool:
    """By its number or its name, with or without a closing 站."""
    text = folded(text)
    return (
        text.lstrip("0").removesuffix(".0") == str(number)
        or text.removesuffix("站") == folded(name).removesuffix("站") != ""
    )
