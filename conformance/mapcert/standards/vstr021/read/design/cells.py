"""What the tables' further columns say. Production writes these values, and a check compares them."""

import re
from collections.abc import Mapping

from mapcert.intake.grids import Row
from mapcert.intake.sheets import folded
from mapcert.standards.vstr021.read.files.entries import BaliseKind, Orientation, SignalDirection, SignalKind
from mapcert.standards.vstr021.read.files.geometry import TrackKind
from mapcert.support.i18n import messages

_ = messages(__name__)

Words = Mapping[int, tuple[str, ...]]

SIGNAL_KINDS: Words = {
    SignalKind.home: ("进站", "home"),
    SignalKind.exit: ("出站", "exit"),
    SignalKind.block: ("通过", "block"),
    SignalKind.route: ("进路", "route"),
    SignalKind.shunting: ("调车", "shunt"),
}
BALISE_KINDS: Words = {
    BaliseKind.virtual: ("虚拟", "virtual"),
    BaliseKind.physical: ("实体", "有源", "无源", "physical"),
}
TRACK_KINDS: Words = {
    TrackKind.single_main: ("单线正线", "singlemain", "单线"),
    TrackKind.up_main: ("上行正线", "upmain"),
    TrackKind.down_main: ("下行正线", "downmain"),
    TrackKind.siding: ("侧线", "siding"),
    TrackKind.other: ("其他", "other", "渡线", "crossover"),
}
"""The first two of each are the standard's own word, and its English."""
_DIRECTIONS: Words = {
    SignalDirection.down: ("下行", "down"),
    SignalDirection.up: ("上行", "up"),
    SignalDirection.undirected: ("无方向", "none"),
}
_ORIENTATIONS: Words = {
    Orientation.along: ("相同", "正向", "下行", "along", "down"),
    Orientation.against: ("相反", "反向", "上行", "against", "up"),
}


def code_in(text: str, codes: Words) -> int | None:
    """The code whose word stands first: 出站兼调车 is an exit signal."""
    found = [
        (folded(text).find(word), int(code)) for code, words in codes.items() for word in words if word in folded(text)
    ]
    return min(found)[1] if found else None


def whole_number(row: Row, key: str, most: int) -> int | None:
    text = row.plain(key)
    if not text:
        return None
    match = re.fullmatch(r"(\d{1,9})(?:[.,]0+)?", text)
    if not match or int(match[1]) > most:
        raise row.refusal(key, _("{text} is not a whole number up to {most}", text=row[key], most=most))
    return int(match[1])


def track_kind(row: Row) -> int | None:
    if re.fullmatch(r"[1-5]", row.plain("track_kind")):
        return int(row.plain("track_kind"))
    if row.plain("track_kind") == "正线":
        return None
    return _stated(row, "track_kind", TRACK_KINDS) or code_in(row["remark"], TRACK_KINDS)


def signal_direction(row: Row) -> int | None:
    return _stated(row, "direction", _DIRECTIONS) if row.plain("direction") else code_in(row["type"], _DIRECTIONS)


def orientation(row: Row) -> int | None:
    return _stated(row, "direction", _ORIENTATIONS)


def telegram(row: Row) -> bytes:
    text = row.plain("telegram").removeprefix("0x")
    if not re.fullmatch(r"([0-9a-f]{2}){0,105}", text):
        raise row.refusal("telegram", _("a telegram is at most 105 bytes in hexadecimal"))
    return bytes.fromhex(text)


def _stated(row: Row, key: str, codes: Words) -> int | None:
    code = code_in(row[key], codes)
    if code is None and row.plain(key):
        known = ", ".join(words[0] for words in codes.values())
        raise row.refusal(key, _("{text} is none of {known}", text=row[key], known=known))
    return code
