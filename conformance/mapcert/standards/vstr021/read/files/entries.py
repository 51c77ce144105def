"""The objects of a type 2 file."""

from enum import IntEnum
from typing import ClassVar

from mapcert.standards.vstr021.read.files.balise_numbers import balise_name
from mapcert.standards.vstr021.read.parsers.vstr021_objects import Vstr021Objects
from mapcert.support.i18n import Message, messages

_ = messages(__name__)

EntryType = Vstr021Objects.EntryType
BaliseKind = Vstr021Objects.BaliseKind
Orientation = Vstr021Objects.Orientation
SignalKind = Vstr021Objects.SignalKind
SignalDirection = Vstr021Objects.SignalDirection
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
KIND_NAMES = {
    Kind.BOUNDARY: _("boundary"),
    Kind.SWITCH: _("switch"),
    Kind.BALISE: _("balise"),
    Kind.SIGNAL: _("signal"),
    Kind.JOINT: _("insulated joint"),
    Kind.STATION_TRACK: _("station track"),
}
KIND_CLAUSES = {kind: f"8.2.{3 + kind}" for kind in Kind}

LINK_NAMES = {
    "ofs_adjacent": _("link"),
    "ofs_previous": _("previous link"),
    "ofs_next": _("next link"),
    "ofs_toe": _("toe link"),
    "ofs_normal": _("normal link"),
    "ofs_reverse": _("reverse link"),
}


Body = (
    Vstr021Objects.Boundary
    | Vstr021Objects.TrackSwitch
    | Vstr021Objects.Balise
    | Vstr021Objects.Signal
    | Vstr021Objects.Joint
    | Vstr021Objects.StationTrack
)
Stand = tuple[str, int, str, int]
"""A track and a position on it, each after the name of its field."""


class Entry:
    """A record at its offset. Each kind narrows `body` to its own type in ksy/."""

    kind: ClassVar[Kind]
    is_linked = True
    """Whether it stands in a track's chain (7.2.6)."""

    def __init__(self, offset: int, end: int, record: Vstr021Objects.Record) -> None:
        self.offset, self.end, self.record = offset, end, record
        self.body: Body = record.body

    @property
    def name(self) -> str:
        raise NotImplementedError

    @property
    def stands(self) -> tuple[Stand, ...]:
        return ()

    @property
    def links(self) -> dict[str, int]:
        """The offsets that it holds, by field."""
        return {}

    @property
    def identity(self) -> str:
        return f"{KIND_NAMES[self.kind].template} {self.name}".rstrip()

    @property
    def title(self) -> Message:
        return _("{kind} {name}", kind=KIND_NAMES[self.kind], name=self.name or f"@{self.offset:#06x}")


class Boundary(Entry):
    kind = Kind.BOUNDARY
    body: Vstr021Objects.Boundary

    @property
    def is_start(self) -> bool:
        return self.record.entry_type in START_TYPES

    @property
    def name(self) -> str:
        return str(self.body.track)

    @property
    def stands(self) -> tuple[Stand, ...]:
        return (("track", self.body.track, "position", self.body.position),)

    @property
    def links(self) -> dict[str, int]:
        return {"ofs_adjacent": self.body.ofs_adjacent}

    @property
    def identity(self) -> str:
        return f"{'start' if self.is_start else 'end'} boundary {self.name}"

    @property
    def title(self) -> Message:
        if self.is_start:
            return _("the start boundary of track {track}", track=self.name)
        return _("the end boundary of track {track}", track=self.name)


class Switch(Entry):
    kind = Kind.SWITCH
    body: Vstr021Objects.TrackSwitch

    @property
    def name(self) -> str:
        return str(self.body.number)

    @property
    def stands(self) -> tuple[Stand, ...]:
        body = self.body
        return (
            ("toe_track", body.toe_track, "toe_position", body.toe_position),
            ("normal_track", body.normal_track, "normal_position", body.normal_position),
            ("reverse_track", body.reverse_track, "reverse_position", body.reverse_position),
        )

    @property
    def legs(self) -> dict[str, tuple[int, int]]:
        """The track and position of each."""
        return {leg: (stand[1], stand[3]) for leg, stand in zip(LEGS, self.stands, strict=True)}

    @property
    def links(self) -> dict[str, int]:
        body = self.body
        return {"ofs_toe": body.ofs_toe, "ofs_normal": body.ofs_normal, "ofs_reverse": body.ofs_reverse}


class Chained(Entry):
    """At one place on a track, between two other objects."""

    body: Vstr021Objects.Balise | Vstr021Objects.Signal | Vstr021Objects.Joint

    @property
    def stands(self) -> tuple[Stand, ...]:
        return (("track", self.body.track, "position", self.body.position),)

    @property
    def links(self) -> dict[str, int]:
        return {"ofs_previous": self.body.ofs_previous, "ofs_next": self.body.ofs_next}


class Balise(Chained):
    kind = Kind.BALISE
    body: Vstr021Objects.Balise

    def __init__(self, offset: int, end: int, record: Vstr021Objects.Record) -> None:
        super().__init__(offset, end, record)
        self.is_linked = not self.body.group_index

    @property
    def name(self) -> str:
        return balise_name(self.body.number, self.body.group_index)


class Signal(Chained):
    kind = Kind.SIGNAL
    body: Vstr021Objects.Signal

    @property
    def name(self) -> str:
        return ascii_name(self.body.name)


class Joint(Chained):
    kind = Kind.JOINT
    body: Vstr021Objects.Joint

    @property
    def name(self) -> str:
        return ascii_name(self.body.name)


class StationTrack(Entry):
    kind = Kind.STATION_TRACK
    body: Vstr021Objects.StationTrack
    is_linked = False

    @property
    def name(self) -> str:
        return ascii_name(self.body.name)


ENTRY_TYPES: dict[int, type[Entry]] = {
    **dict.fromkeys((*START_TYPES, *END_TYPES), Boundary),
    EntryType.switch: Switch,
    EntryType.balise: Balise,
    EntryType.signal: Signal,
    EntryType.joint: Joint,
    EntryType.station_track: StationTrack,
}


def ascii_name(raw: bytes) -> str:
    return raw.partition(b"\0")[0].decode("ascii", "backslashreplace")
