"""A delivery as plain values, for the writer. Counts, offsets and CRCs are left for it to work out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from mapcert.standards.vstr021.checksums import Seal

SINGLE_MAIN, UP_MAIN, DOWN_MAIN, SIDING, OTHER = range(1, 6)
UP_START, DOWN_START, DOWN_END, UP_END, UNKNOWN_BOUNDARY = 0x00, 0x01, 0xFE, 0xFF, 0x55
VIRTUAL, PHYSICAL = 0, 1
AGAINST, ALONG = 1, 2
UNDIRECTED, DOWN, UP = range(3)
HOME, EXIT, BLOCK, ROUTE, SHUNTING = range(1, 6)
NO_BALISE = 0xFFFFFF
SECTIONS = ("switch", "balise", "signal", "joint", "station_track")

Link = str | int
"""The key of a record, or an offset to be written as it is."""


@dataclass(slots=True)
class Point:
    position: int
    latitude_delta: int
    longitude_delta: int
    heading_change: int = 0
    adjacent: int = 0


@dataclass(kw_only=True)
class Track:
    number: int
    kind: int
    start_position: int = 0
    start_latitude: int
    start_longitude: int
    points: list[Point]
    end_position: int | None = None
    """The three end values are the last point's unless given."""
    end_latitude: int | None = None
    end_longitude: int | None = None

    @property
    def length(self) -> int:
        return self.points[-1].position


@dataclass(kw_only=True)
class Boundary:
    key: str
    entry_type: int
    track: int
    position: int
    adjacent: Link = 0
    neighbour_station: int = 0
    neighbour_type: int = UNKNOWN_BOUNDARY
    neighbour_track: int = 0

    @property
    def is_start(self) -> bool:
        return self.entry_type in (UP_START, DOWN_START)


@dataclass(kw_only=True)
class Switch:
    key: str
    number: int
    direction: int
    toe_track: int
    toe_position: int
    normal_track: int
    normal_position: int
    reverse_track: int
    reverse_position: int
    toe: Link = 0
    normal: Link = 0
    reverse: Link = 0


@dataclass(kw_only=True)
class Chained:
    key: str
    track: int
    position: int
    previous: Link = 0
    next: Link = 0


@dataclass(kw_only=True)
class Balise(Chained):
    number: int
    kind: int = PHYSICAL
    orientation: int = ALONG
    group_index: int = 0
    group_last: int = 0
    attribute_filler: int = 0
    group_filler: int = 0
    telegram: bytes = b""


@dataclass(kw_only=True)
class Signal(Chained):
    name: str
    direction: int
    kind: int
    filler: int = 0


@dataclass(kw_only=True)
class Joint(Chained):
    name: str


@dataclass(kw_only=True)
class StationTrack:
    key: str
    name: str
    track: int
    up_balise: int = NO_BALISE
    up_signal: str = ""
    down_balise: int = NO_BALISE
    down_signal: str = ""


Record = Boundary | Switch | Balise | Signal | Joint | StationTrack
RECORD_ORDER = (Boundary, Switch, Balise, Signal, Joint, StationTrack)


@dataclass(kw_only=True)
class Element:
    entry_type: int
    name: str
    position: int
    track: int


@dataclass(kw_only=True)
class CustomElement:
    entry_type: int
    content: bytes


@dataclass(kw_only=True, eq=False)
class FileDraft:
    """Names hold bytes that their encoding lacks as surrogate escapes."""

    station: int
    structure_version: int = 1
    data_version: int = 1
    seal: Seal | None = field(default_factory=Seal)
    """None for a file that ends without a CRC."""
    file_name: str | None = None
    """X.Y unless given."""


@dataclass(kw_only=True, eq=False)
class Geometry(FileDraft):
    tracks: list[Track]
    point_order: list[int] | None = None
    """Indexes of the tracks as their points are stored, where that is not the header's order."""

    def track(self, number: int) -> Track:
        return next(track for track in self.tracks if track.number == number)


@dataclass(kw_only=True, eq=False)
class Objects(FileDraft):
    name: str
    records: list[Record]
    sections: list[str] = field(default_factory=lambda: list(SECTIONS))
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

    def files(self) -> Iterator[Geometry | Objects | Extras]:
        for station in self.stations:
            yield from filter(None, (station.geometry, station.objects, station.extras))
