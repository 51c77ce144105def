"""The records of each table, as rules see them."""

from functools import cached_property
from typing import TypeVar

from mapcert.standards.camet04010.codes import NOWHERE, WAY_OF_CODE, WAYS, SectionBit, Way
from mapcert.standards.camet04010.read.files import tables
from mapcert.standards.camet04010.read.files.slots import AREA_SECTIONS, SECTION_ARRAYS
from mapcert.standards.camet04010.read.files.tables import CametMap, Table
from mapcert.standards.camet04010.read.model.lines import AnyRecord, Header, LineMap, Record

_SECTION_BITS = sum(SectionBit)
_ORDINARY_WAYS = {way.of(SectionBit.UP): way for way in WAYS}
_ORDINARY_BITS = sum(_ORDINARY_WAYS)


_WithId = TypeVar(
    "_WithId",
    bound=CametMap.Section
    | CametMap.TurnBack
    | CametMap.Signal
    | CametMap.BufferStop
    | CametMap.Zc
    | CametMap.Ci
    | CametMap.Ats
    | CametMap.Mss
    | CametMap.Dsu,
)


class _KnownById(Record[_WithId]):
    @property
    def key(self) -> int:
        return self.node.id


class Section(_KnownById[CametMap.Section]):
    """Its counted arrays are taken out of `node`, and are in `slots`."""

    table = tables.SECTIONS

    def __init__(self, line: LineMap, offset: int, node: CametMap.Section) -> None:
        super().__init__(line, offset, node)
        self.id = node.id
        self.length = node.length
        self.links = (node.up_link, node.down_link)
        self.reverse_legs = node.reverse_legs
        self.properties = node.properties
        self.ordinary_way = _ORDINARY_WAYS.get(node.properties & _ORDINARY_BITS)
        """In which trains normally run. None where it has both properties or neither."""
        self.operating_up = WAY_OF_CODE.get(node.operating_direction)
        """The way on the map that the operator calls up. The codes for same and opposite are those for up and down."""
        self.slots = {array: array.read(node) for array in SECTION_ARRAYS}

    @property
    def properties_are_valid(self) -> bool:
        return self.properties != 0 and not self.properties & ~_SECTION_BITS

    def has(self, bits: int) -> bool:
        return bool(self.properties & bits)

    def exits(self, way: Way) -> list[int]:
        """The sections that this one names at an end: the normal leg, then the reverse one."""
        return [target for target in (self.links[way], self.reverse_legs[way]) if target]

    def names(self, way: Way, other: "Section") -> bool:
        return other.id in (self.links[way], self.reverse_legs[way])

    def to_end(self, way: Way, offset: int) -> int:
        """How far a train going `way` runs from an offset before it leaves the section."""
        return self.length - offset if way is Way.UP else offset

    def stop_points(self, way: Way) -> list[int]:
        """The offsets that are set."""
        return _points(self.node.stop_points, way)

    def reference_points(self, way: Way) -> list[int]:
        return _points(self.node.reference_points, way)

    def stop_kind(self, way: Way) -> int:
        return int((self.node.up_stop_kind, self.node.down_stop_kind)[way])

    @property
    def station_name(self) -> bytes:
        return self.node.platform.station_name.partition(b"\n")[0].rstrip(b"\0")

    @property
    def platform_ids(self) -> set[int]:
        return {self.node.platform.left_id, self.node.platform.right_id} - {0}

    @cached_property
    def has_platform_data(self) -> bool:
        platform = self.node.platform
        values = (value for name, value in vars(platform).items() if not name.startswith("_"))
        return any(any(value) if isinstance(value, bytes | list) else value for value in values)


class Platform(_KnownById[CametMap.Section]):
    """The platform fields of a section that has the platform property and fills them in."""

    table = tables.SECTIONS

    def __init__(self, section: Section) -> None:
        super().__init__(section.line, section.offset, section.node)
        self.section = section
        self.fields = section.node.platform


class TurnBack(_KnownById[CametMap.TurnBack]):
    table = tables.TURN_BACKS

    def __init__(self, line: LineMap, offset: int, node: CametMap.TurnBack) -> None:
        super().__init__(line, offset, node)
        self.slots = AREA_SECTIONS.read(node)

    @property
    def section_ids(self) -> list[int]:
        return [number for (number,) in self.slots.entries if number]


class Balise(Record[CametMap.Balise]):
    table = tables.BALISES

    @property
    def key(self) -> tuple[int, int]:
        return self.node.line, self.node.id

    @property
    def number(self) -> str:
        return balise_number(self.key)


class Signal(_KnownById[CametMap.Signal]):
    table = tables.SIGNALS


class BufferStop(_KnownById[CametMap.BufferStop]):
    table = tables.BUFFER_STOPS


class Zc(_KnownById[CametMap.Zc]):
    table = tables.ZCS


class Ci(_KnownById[CametMap.Ci]):
    table = tables.CIS


class Ats(_KnownById[CametMap.Ats]):
    table = tables.ATSS


class Mss(_KnownById[CametMap.Mss]):
    table = tables.MSSS


class Dsu(_KnownById[CametMap.Dsu]):
    table = tables.DSUS


class Stack(Record[CametMap.Stack]):
    table = tables.STACKS

    @property
    def key(self) -> int:
        return int(self.node.device_kind)

    @property
    def number(self) -> str:
        kind = self.node.device_kind
        return str(kind.name.upper() if isinstance(kind, CametMap.DeviceKind) else kind)


Lineside = Balise | Signal | BufferStop
Device = Zc | Ci | Ats | Mss | Dsu
Numbered = Section | TurnBack | Lineside | Device

RECORD_TYPES: dict[Table, type[AnyRecord]] = {
    kind.table: kind for kind in (Header, Section, TurnBack, Balise, Signal, BufferStop, Zc, Ci, Ats, Mss, Dsu, Stack)
}


def platforms_of(line: LineMap) -> list[Platform]:
    return [Platform(s) for s in line.all(Section) if s.has(SectionBit.PLATFORM) and s.has_platform_data]


def point_slots(offsets: list[int], way: Way) -> range:
    """A direction's share of the slots for stop points, or for reference points."""
    share = len(offsets) // len(WAYS)
    return range(share * way, share * (way + 1))


def _points(offsets: list[int], way: Way) -> list[int]:
    if offsets.count(NOWHERE) == len(offsets):
        return []
    return [offsets[slot] for slot in point_slots(offsets, way) if offsets[slot] != NOWHERE]


def balise_number(key: tuple[int, ...]) -> str:
    """The managing line, then the number within it."""
    return f"{key[0]}/{key[1]}"
