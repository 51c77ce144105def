"""The objects of a type 2 file."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from mapcert.standards.vstr021.read.parsers.vstr021_objects import Vstr021Objects
from mapcert.support.i18n import Message, messages

_ = messages(__name__)

EntryType = Vstr021Objects.EntryType
LEGS = {"toe": _("toe"), "normal": _("normal"), "reverse": _("reverse")}


class Kind(IntEnum):
    """In the order of table 4."""

    BOUNDARY = 0
    SWITCH = 1
    BALISE = 2
    SIGNAL = 3
    JOINT = 4
    STATION_TRACK = 5


START_TYPES = (EntryType.up_start, EntryType.down_start)
END_TYPES = (EntryType.up_end, EntryType.down_end)
UP_TYPES = (EntryType.up_start, EntryType.up_end)
KINDS: dict[int, Kind] = {
    **dict.fromkeys((*START_TYPES, *END_TYPES), Kind.BOUNDARY),
    EntryType.switch: Kind.SWITCH,
    EntryType.balise: Kind.BALISE,
    EntryType.signal: Kind.SIGNAL,
    EntryType.joint: Kind.JOINT,
    EntryType.station_track: Kind.STATION_TRACK,
}
KIND_NAMES = {
    Kind.BOUNDARY: _("boundary"),
    Kind.SWITCH: _("switch"),
    Kind.BALISE: _("balise"),
    Kind.SIGNAL: _("signal"),
    Kind.JOINT: _("insulated joint"),
    Kind.STATION_TRACK: _("station track"),
}
KIND_CLAUSES = {kind: f"8.2.{3 + kind}" for kind in Kind}

_ON_ONE_TRACK = (("track", "position"),)
PLACE_FIELDS: dict[Kind, tuple[tuple[str, str], ...]] = {
    Kind.BOUNDARY: _ON_ONE_TRACK,
    Kind.SWITCH: tuple((f"{leg}_track", f"{leg}_position") for leg in LEGS),
    Kind.BALISE: _ON_ONE_TRACK,
    Kind.SIGNAL: _ON_ONE_TRACK,
    Kind.JOINT: _ON_ONE_TRACK,
    Kind.STATION_TRACK: (),
}
_CHAINED = ("ofs_previous", "ofs_next")
LINK_FIELDS: dict[Kind, tuple[str, ...]] = {
    Kind.BOUNDARY: ("ofs_adjacent",),
    Kind.SWITCH: tuple(f"ofs_{leg}" for leg in LEGS),
    Kind.BALISE: _CHAINED,
    Kind.SIGNAL: _CHAINED,
    Kind.JOINT: _CHAINED,
    Kind.STATION_TRACK: (),
}
LINK_NAMES = {
    "ofs_adjacent": _("link"),
    "ofs_previous": _("previous link"),
    "ofs_next": _("next link"),
    "ofs_toe": _("toe link"),
    "ofs_normal": _("normal link"),
    "ofs_reverse": _("reverse link"),
}


@dataclass(eq=False, slots=True)
class Entry:
    offset: int
    end: int
    kind: Kind
    record: Any
    body: Any
    is_linked: bool = field(init=False)
    """Whether it stands in a track's chain (7.2.6)."""

    def __post_init__(self) -> None:
        self.is_linked = not self.body.group_index if self.kind is Kind.BALISE else self.kind is not Kind.STATION_TRACK

    @property
    def is_start(self) -> bool:
        return self.record.entry_type in START_TYPES

    @property
    def name(self) -> str:
        if self.kind is Kind.BOUNDARY:
            return str(self.body.track)
        if self.kind is Kind.SWITCH:
            return str(self.body.number)
        if self.kind is Kind.BALISE:
            return balise_name(self.body.number) + (f"#{self.body.group_index + 1}" if self.body.group_index else "")
        return ascii_name(self.body.name)

    @property
    def identity(self) -> str:
        if self.kind is Kind.BOUNDARY:
            return f"{'start' if self.is_start else 'end'} boundary {self.name}"
        return f"{KIND_NAMES[self.kind].template} {self.name}".rstrip()

    @property
    def title(self) -> Message:
        if self.kind is not Kind.BOUNDARY:
            return _("{kind} {name}", kind=KIND_NAMES[self.kind], name=self.name or f"@{self.offset:#06x}")
        if self.is_start:
            return _("the start boundary of track {track}", track=self.name)
        return _("the end boundary of track {track}", track=self.name)


def ascii_name(raw: bytes) -> str:
    return raw.partition(b"\0")[0].decode("ascii", "backslashreplace")


def balise_parts(number: int) -> tuple[int, int, int, int]:
    """Region, sub-region, station and unit."""
    return number >> 17, number >> 14 & 0x7, number >> 8 & 0x3F, number & 0xFF


def balise_name(number: int) -> str:
    return "{:03}-{}-{:02}-{:03}".format(*balise_parts(number))
