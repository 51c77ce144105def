"""A delivery as plain values, for the writer. Counts, offsets and CRCs are left for it to work out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Annotated

from mapcert.binary.widths import S16, S24, S32, U8, U16, U24, U32, Encoded, Length, OneOf, unsigned
from mapcert.make.json_values import NOT_DUMPED
from mapcert.standards.vstr021.read.checksums import Seal

SINGLE_MAIN, UP_MAIN, DOWN_MAIN, SIDING, OTHER = range(1, 6)
UP_START, DOWN_START, DOWN_END, UP_END, UNKNOWN_BOUNDARY = 0x00, 0x01, 0xFE, 0xFF, 0x55
VIRTUAL, PHYSICAL = 0, 1
AGAINST, ALONG = 1, 2
UNDIRECTED, DOWN, UP = range(3)
HOME, EXIT, BLOCK, ROUTE, SHUNTING = range(1, 6)
NO_BALISE = 0xFFFFFF
SECTIONS = ("switch", "balise", "signal", "joint", "station_track")

U2 = Annotated[int, unsigned(2)]
U3 = Annotated[int, unsigned(3)]
U4 = Annotated[int, unsigned(4)]
Name = Annotated[str, Encoded("ascii", 8)]
Link = str | U16
"""The key of a record, or an offset to be written as it is."""


@dataclass(slots=True)
class Point:
    position: U32
    latitude_delta: S24
    longitude_delta: S24
    heading_change: S16 = 0
    adjacent: U8 = 0


@dataclass(kw_only=True)
class Track:
    number: U8
    kind: U8
    start_position: U32 = 0
    start_latitude: S32
    start_longitude: S32
    points: Annotated[list[Point], Length(0xFFFF, least=1)]
    end_position: U32 | None = None
    """The three end values are the last point's unless given."""
    end_latitude: S32 | None = None
    end_longitude: S32 | None = None

    @property
    def length(self) -> int:
        return self.points[-1].position


@dataclass(kw_only=True)
class Boundary:
    key: str
    entry_type: Annotated[int, OneOf((UP_START, DOWN_START, DOWN_END, UP_END))]
    track: U8
    position: U32
    adjacent: Link = 0
    neighbour_station: U16 = 0
    neighbour_type: U8 = UNKNOWN_BOUNDARY
    neighbour_track: U8 = 0

    @property
    def is_start(self) -> bool:
        return self.entry_type in (UP_START, DOWN_START)


@dataclass(kw_only=True)
class Switch:
    key: str
    number: U8
    direction: U8
    toe_track: U8
    toe_position: U32
    normal_track: U8
    normal_position: U32
    reverse_track: U8
    reverse_position: U32
    toe: Link = 0
    normal: Link = 0
    reverse: Link = 0


@dataclass(kw_only=True)
class Chained:
    key: str
    track: U8
    position: U32
    previous: Link = 0
    next: Link = 0


@dataclass(kw_only=True)
class Balise(Chained):
    number: U24
    kind: U2 = PHYSICAL
    orientation: U2 = ALONG
    group_index: U3 = 0
    group_last: U3 = 0
    attribute_filler: U4 = 0
    group_filler: U2 = 0
    telegram: Annotated[bytes, Length(255 - 16)] = b""


@dataclass(kw_only=True)
class Signal(Chained):
    name: Name
    direction: U2
    kind: U4
    filler: U2 = 0


@dataclass(kw_only=True)
class Joint(Chained):
    name: Name


@dataclass(kw_only=True)
class StationTrack:
    key: str
    name: Name
    track: U8
    up_balise: U24 = NO_BALISE
    up_signal: Name = ""
    down_balise: U24 = NO_BALISE
    down_signal: Name = ""


Record = Boundary | Switch | Balise | Signal | Joint | StationTrack
RECORD_ORDER = (Boundary, Switch, Balise, Signal, Joint, StationTrack)


@dataclass(kw_only=True)
class Element:
    entry_type: U8
    name: Name
    position: U32
    track: U8


@dataclass(kw_only=True)
class CustomElement:
    entry_type: U8
    content: bytes


@dataclass(kw_only=True, eq=False)
class FileDraft:
    """Names hold bytes that their encoding lacks as surrogate escapes."""

    station: U16
    structure_version: U16 = 1
    data_version: U16 = 1
    seal: Seal | None = field(default_factory=Seal)
    """None for a file that ends without a CRC."""
    file_name: str | None = field(default=None, metadata=NOT_DUMPED)
    """X.Y unless given."""


@dataclass(kw_only=True, eq=False)
class Geometry(FileDraft):
    tracks: Annotated[list[Track], Length(255)]
    point_order: list[int] | None = None
    """Indexes of the tracks as their points are stored, where that is not the header's order."""

    def track(self, number: int) -> Track:
        return next(track for track in self.tracks if track.number == number)


@dataclass(kw_only=True, eq=False)
class Objects(FileDraft):
    name: Annotated[str, Encoded("gb18030", 16)]
    records: list[Record]
    sections: Annotated[list[Annotated[str, OneOf(SECTIONS)]], Length(len(SECTIONS))] = field(
        default_factory=lambda: list(SECTIONS)
    )
    listing: list[str] | None = None
    """Keys of the boundaries as the header lists them, where that is not the records' order."""


@dataclass(kw_only=True, eq=False)
class Extras(FileDraft):
    elements: list[Element | CustomElement]
    sections: list[int | None] | None = None
    """The entry type that each offset is for, and None for an offset of 0. One for each type present unless given."""


@dataclass(eq=False)
class Station:
    geometry: Geometry | None = None
    objects: Objects | None = None
    extras: Extras | None = None


@dataclass(frozen=True)
class Damage:
    """A change to a file's bytes that no value in a draft can express."""

    file: FileDraft
    change: Callable[[bytearray], object]
    after_crc: bool = False


@dataclass(eq=False)
class DeliveryDraft:
    stations: list[Station]
    damage: list[Damage] = field(default_factory=list)
    seal: Seal = field(default_factory=Seal)
    """That of its files, which a profile may replace. A file with another one has that on purpose."""

    def files(self) -> Iterator[Geometry | Objects | Extras]:
        for station in self.stations:
            yield from filter(None, (station.geometry, station.objects, station.extras))
