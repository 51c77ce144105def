"""The tables of a file. Their names, order, sizes and CRCs come from the specification."""

from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from mapcert.binary.layout import Field, Structure, fields_of, fixed_size, slots
from mapcert.binary.stream import MemoryStream
from mapcert.standards.camet04010.read.parsers.camet_map import CametMap
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

__all__ = ["COUNTED", "DEVICES", "TABLES", "CametMap", "Table", "parse"]

S = TypeVar("S", bound=Structure)
Fields_co = TypeVar("Fields_co", bound=Structure, covariant=True)

_MORE_THAN_ANY_RECORD = 4096


def parse(structure: type[S], data: bytes, offset: int = 0) -> S:
    """One structure, of which nothing is remembered. The caller has made sure that it fits."""
    stream = MemoryStream(data)
    stream.seek(offset)
    return structure(stream)


def field_named(structure: type, name: str) -> Field:
    return next(field for field in fields_of(structure) if field.name == name)


def member_type(structure: type, field: str) -> type:
    """The generated type of a field that holds one structure or several."""
    name = field_named(structure, field).type or ""
    member: type = getattr(CametMap, name.title().replace("_", ""))
    return member


_PARTS = [field.name for field in fields_of(CametMap)]
"""Each table and then its CRC, and last the closing CRC."""
_PART_TYPES = [member_type(CametMap, part) for part in _PARTS]

CLOSING_CRC = _PART_TYPES[-1]
CLOSING_SIZE = fixed_size(CLOSING_CRC)


@dataclass(frozen=True, eq=False)
class Table:
    structure: type[Structure]
    noun: str
    """Begins the stable name of each of its objects."""
    label: Text
    clause: str

    @cached_property
    def position(self) -> int:
        """Among the parts of a file."""
        return _PART_TYPES.index(self.structure)

    @property
    def name(self) -> str:
        return _PARTS[self.position]

    @property
    def slug(self) -> str:
        return self.noun.lower().replace(" ", "-")

    @property
    def count_field(self) -> str:
        return f"num_{self.name}"

    @cached_property
    def spans(self) -> dict[str, slice]:
        """Each field's bytes in a record. Every array has all its slots, so zeros lie as any values do."""
        spans: dict[str, slice] = {}
        for slot in slots(parse(self.structure, bytes(_MORE_THAN_ANY_RECORD)), 0):
            name = slot.field.name
            spans[name] = slice(spans[name].start if name in spans else slot.offset, slot.offset + slot.length)
        return spans

    @cached_property
    def record_size(self) -> int:
        zeros = MemoryStream(bytes(_MORE_THAN_ANY_RECORD))
        self.structure(zeros)
        return int(zeros.pos())

    @property
    def crc(self) -> type:
        return _PART_TYPES[self.position + 1]

    @cached_property
    def crc_size(self) -> int:
        return fixed_size(self.crc)

    @property
    def has_narrow_crc(self) -> bool:
        return self.crc is CametMap.Crc16

    def has_fields(self, *names: str) -> bool:
        structure: type = self.structure
        return {field.name for field in fields_of(structure)}.issuperset(names)


@dataclass(frozen=True, eq=False)
class TableOf(Table, Generic[Fields_co]):
    """A table of which the type checker knows the fields."""

    structure: type[Fields_co]


LINE = TableOf(CametMap.Line, "line", _("line"), "5.2.1")
SECTIONS = TableOf(CametMap.Section, "section", _("track section"), "5.3.1")
TURN_BACKS = TableOf(CametMap.TurnBack, "turn-back area", _("turn-back area"), "5.4.1")
BALISES = TableOf(CametMap.Balise, "balise", _("balise"), "5.5.1")
SIGNALS = TableOf(CametMap.Signal, "signal", _("signal"), "5.6.1")
BUFFER_STOPS = TableOf(CametMap.BufferStop, "buffer stop", _("buffer stop"), "5.7")
ZCS = TableOf(CametMap.Zc, "ZC", "ZC", "5.8")
CIS = TableOf(CametMap.Ci, "CI", "CI", "5.9")
ATSS = TableOf(CametMap.Ats, "ATS", "ATS", "5.10")
MSSS = TableOf(CametMap.Mss, "MSS", "MSS", "5.11")
DSUS = TableOf(CametMap.Dsu, "DSU", "DSU", "5.12")
STACKS = TableOf(CametMap.Stack, "protocol stack", _("protocol stack"), "5.13")

_NAMED: set[Table] = {ATSS, BALISES, BUFFER_STOPS, CIS, DSUS, LINE, MSSS, SECTIONS, SIGNALS, STACKS, TURN_BACKS, ZCS}

TABLES = tuple(sorted(_NAMED, key=lambda table: table.position))
COUNTED = tuple(table for table in TABLES if LINE.has_fields(table.count_field))
NUMBERED = tuple(table for table in TABLES if table.has_fields("id", "line"))
DEVICES = tuple(table for table in TABLES if table.has_fields("access"))
