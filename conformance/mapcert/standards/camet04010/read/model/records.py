"""The records of a line's map, as rules see them."""

from __future__ import annotations

from collections.abc import Hashable
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

from mapcert.core.report import Severity
from mapcert.core.violation import Place, Value, Violation
from mapcert.standards.camet04010.codes import NOWHERE, SectionBit, Way
from mapcert.standards.camet04010.read.files import tables
from mapcert.standards.camet04010.read.files.slots import AREA_SECTIONS, SECTION_ARRAYS
from mapcert.standards.camet04010.read.files.tables import CametMap, Table
from mapcert.support.i18n import Text, messages

if TYPE_CHECKING:
    from mapcert.standards.camet04010.read.model.lines import LineMap

_ = messages(__name__)

_SECTION_BITS = sum(SectionBit)


class Record:
    table: ClassVar[Table]

    def __init__(self, line: LineMap, offset: int, node: Any) -> None:
        self.line = line
        self.offset = offset
        self.node = node

    @property
    def key(self) -> Hashable:
        """What must be unique in the table."""
        return int(self.node.id)

    @property
    def number(self) -> str:
        return str(self.key)

    @property
    def name(self) -> str:
        return f"{self.table.noun} {self.number}"

    @property
    def label(self) -> Text:
        return _("{kind} {number}", kind=self.table.label, number=self.number)

    def at(self, *path: str | int) -> Place:
        """The place of a field, such as `at("speed_limits", 3, "start")`, or of the whole record."""
        return Place(
            self.line.name,
            object=self.name,
            field=".".join(step for step in path if isinstance(step, str)) or None,
            region=partial(self.line.bytes.field_region, self.table.structure, self.offset, path),
        )

    def violation(
        self,
        path: str | tuple[str | int, ...],
        problem: Text,
        *,
        expected: Value = None,
        actual: Value = None,
        severity: Severity | None = None,
        related: Place | None = None,
    ) -> Violation:
        return Violation(
            self.at(path) if isinstance(path, str) else self.at(*path),
            _("{object}: {problem}", object=self.label, problem=problem),
            expected=expected,
            actual=actual,
            severity=severity,
            related=(related,) if related else (),
        )


class Header(Record):
    table = tables.LINE


class Section(Record):
    table = tables.SECTIONS

    def __init__(self, line: LineMap, offset: int, node: Any) -> None:
        super().__init__(line, offset, node)
        self.id: int = node.id
        self.length: int = node.length
        self.links: tuple[int, int] = (node.up_link, node.down_link)
        self.reverse_legs: list[int] = node.reverse_legs
        self.properties: int = node.properties
        self.slots = {array: array.read(node) for array in SECTION_ARRAYS}

    @property
    def properties_are_valid(self) -> bool:
        return self.properties != 0 and not self.properties & ~_SECTION_BITS

    def has(self, bits: int) -> bool:
        return bool(self.properties & bits)

    def exits(self, way: Way) -> list[int]:
        """The sections that this one names at an end: the normal leg, then the reverse one."""
        return [target for target in (self.links[way], self.reverse_legs[way]) if target]

    def names(self, way: Way, other: Section) -> bool:
        return other.id in (self.links[way], self.reverse_legs[way])

    def points(self, field: str, way: Way) -> list[int]:
        """The offsets that are set among a direction's two stop points or reference points."""
        return [offset for offset in getattr(self.node, field)[2 * way : 2 * way + 2] if offset != NOWHERE]

    def stop_kind(self, way: Way) -> int:
        return int((self.node.up_stop_kind, self.node.down_stop_kind)[way])

    @property
    def station_name(self) -> bytes:
        return bytes(self.node.platform.station_name.partition(b"\n")[0].rstrip(b"\0"))

    @property
    def has_platform_data(self) -> bool:
        platform = self.node.platform
        values = (value for name, value in vars(platform).items() if not name.startswith("_"))
        return any(any(value) if isinstance(value, bytes | list) else value for value in values)


class Platform(Record):
    """The platform fields of a section that has the platform property and fills them in."""

    table = tables.SECTIONS

    def __init__(self, section: Section) -> None:
        super().__init__(section.line, section.offset, section.node)
        self.section = section
        self.fields = section.node.platform


class TurnBack(Record):
    table = tables.TURN_BACKS

    def __init__(self, line: LineMap, offset: int, node: Any) -> None:
        super().__init__(line, offset, node)
        self.slots = AREA_SECTIONS.read(node)

    @property
    def section_ids(self) -> list[int]:
        return [number for (number,) in self.slots.entries if number]


class Balise(Record):
    table = tables.BALISES

    @property
    def key(self) -> tuple[int, int]:
        return self.node.line, self.node.id

    @property
    def number(self) -> str:
        return balise_number(self.key)


class Signal(Record):
    table = tables.SIGNALS


class BufferStop(Record):
    table = tables.BUFFER_STOPS


class Zc(Record):
    table = tables.ZCS


class Ci(Record):
    table = tables.CIS


class Ats(Record):
    table = tables.ATSS


class Mss(Record):
    table = tables.MSSS


class Dsu(Record):
    table = tables.DSUS


class Stack(Record):
    table = tables.STACKS

    @property
    def key(self) -> int:
        return int(self.node.device_kind)

    @property
    def number(self) -> str:
        kind = self.node.device_kind
        return str(kind.name.upper() if isinstance(kind, CametMap.DeviceKind) else kind)


RECORD_TYPES: dict[Table, type[Record]] = {
    kind.table: kind for kind in (Header, Section, TurnBack, Balise, Signal, BufferStop, Zc, Ci, Ats, Mss, Dsu, Stack)
}


def balise_number(key: tuple[int, ...]) -> str:
    """The managing line, then the number within it."""
    return f"{key[0]}/{key[1]}"
