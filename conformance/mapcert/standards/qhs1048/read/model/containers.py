"""What the decoders make of a delivery: containers of entities and records, each able to say where it lies."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import Generic, TypeVar

from mapcert.core.delivery import Unread
from mapcert.core.violation import Confined, Extent, NotChecked, Outcome, Place, Value, Violation
from mapcert.standards.qhs1048.codes import DATABASE_FORMS, ByteOrder, Form, Width
from mapcert.standards.qhs1048.read.characters import GB, shown
from mapcert.standards.qhs1048.read.model.shape import Shape, System
from mapcert.standards.qhs1048.schema import BORDER, ID, NAME, Cell, as_text, index_columns
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

_SHORT = 40

Option_co = TypeVar("Option_co", bound=str, covariant=True)


class Aspect(Enum):
    """What only a decoder can see. Each has a rule for each form that it applies to."""

    FORM = auto()
    ENCODING = auto()
    HEADER = auto()
    HEADER_LENGTH = auto()
    BODY = auto()
    COUNTS = auto()
    ELEMENT_SIZE = auto()
    CLOSING_SPACE = auto()
    DATA_MARK = auto()
    COLON = auto()
    RECORD_END = auto()


@dataclass(kw_only=True, eq=False, slots=True)
class Item:
    """An entity as one container knows it. An id or a name is None where the container has no field for it."""

    id: str | None = None
    name: str | None = None
    shape: Shape | None = None
    """None also where damage hides it."""
    locate: Callable[["Item", str], Place]
    """By the name of a column; a coordinate file knows ID and Name."""
    start: int = 0
    """The byte or the line at which it begins, where its form has such."""
    counterpart: "Item | None" = None
    """The same entity in the other table or file of a pair."""
    alias: str | None = None
    """What a field of the supplier's own calls it."""

    @property
    def object(self) -> str | None:
        key = self.id or self.name
        return f"entity {key}" if key else None

    @property
    def title(self) -> Text:
        if self.id and self.name:
            return _("entity {id} ({name})", id=shown(self.id), name=shown(self.name))
        key = self.id or self.name or self.alias
        return _("entity {key}", key=shown(key)) if key else _("unnamed entity")

    def at(self, column: str) -> Place:
        return self._marked(self.locate(self, column))

    def _marked(self, place: Place) -> Place:
        shape = self.shape or (self.counterpart.shape if self.counterpart else None)
        return replace(place, object=self.object, position=shape.position() if shape else None)

    def texts(self) -> list[str]:
        return [self.name or "", self.id or ""]

    def at_text(self, index: int) -> Place:
        return self.at((NAME, ID)[index])


class Record(Item):
    """A row of a table or of an attribute file."""

    __slots__ = ("cells", "row", "table")

    def __init__(self, table: "Table", cells: Sequence[Cell], start: int, row: int) -> None:
        indexes = table.indexes
        cells = tuple([_shared(cell) if isinstance(cell, str) and len(cell) < _SHORT else cell for cell in cells])
        self.table, self.cells, self.row = table, cells, row
        id_ = as_text(cells[indexes[ID]]) if ID in indexes else None
        name = as_text(cells[indexes[NAME]]) if NAME in indexes else None
        super().__init__(id=id_, name=name, locate=_locate_column, start=start)

    def get(self, column: str) -> Cell:
        index = self.table.indexes.get(column)
        return None if index is None else self.cells[index]

    def texts(self) -> list[str]:
        """One for each cell."""
        texts = [cell if isinstance(cell, str) else "" for cell in self.cells]
        if BORDER in self.table.indexes:
            texts[self.table.indexes[BORDER]] = ""
        return texts

    def at_cell(self, index: int) -> Place:
        return self._marked(self.table.locate_cell(self, index))

    at_text = at_cell

    def at_border(self) -> Place:
        """Without a position, which a finding takes from the faulty part."""
        return replace(self.locate(self, BORDER), object=self.object)


@lru_cache(maxsize=1024)
def _shared(text: str) -> str:
    """One copy of what recurs from row to row, such as a layer's name or a style."""
    return text


def _locate_column(record: Item, column: str) -> Place:
    assert isinstance(record, Record)
    return record.table.locate_cell(record, record.table.indexes.get(column, 0))


@dataclass(frozen=True, slots=True)
class Variant(Generic[Option_co]):
    """The option of a reading that some bytes turned out to follow."""

    option: Option_co
    locate: Callable[[], Place]


@dataclass(kw_only=True, eq=False)
class Container:
    """A file, or a table of a database."""

    file: str
    form: Form | None
    codec: str = GB
    line_end: str = "\r\n"
    is_whole: bool = True
    """No damage hides an entity."""
    byte_orders: list[Variant[ByteOrder]] = field(default_factory=list)
    widths: list[Variant[Width]] = field(default_factory=list)
    found: defaultdict[Aspect, list[Outcome]] = field(default_factory=lambda: defaultdict(list))
    unread: list[Unread] = field(default_factory=list)
    """What it holds that reaches no rule."""

    @property
    def items(self) -> Sequence[Item]:
        return ()

    @property
    def holds_shapes(self) -> bool:
        return self.form not in (Form.BINARY_ATTRIBUTES, Form.TEXT_ATTRIBUTES)

    @property
    def label(self) -> str:
        return self.file

    @property
    def place(self) -> Place:
        return Place(self.file)

    def fault(
        self,
        aspect: Aspect,
        place: Place,
        message: Text,
        *,
        expected: Value = None,
        actual: Value = None,
        extent: Extent | None = None,
    ) -> None:
        self.found[aspect].append(Violation(place, message, expected=expected, actual=actual, extent=extent))

    def fold(self, aspect: Aspect, faults: Sequence[Violation], out_of: int) -> None:
        """Records faults of single lines or entities. Where all of them have it, the cause is one."""
        if len(faults) == out_of > 1:
            message = _("{problem} (all {count} are faulty in this way)", problem=faults[0].message, count=out_of)
            faults = [replace(faults[0], message=message, extent=Extent(things=out_of))]
        self.found[aspect] += faults

    def lose(self, *aspects: Aspect) -> None:
        """Notes that damage ends the reading here, and hides these aspects of the rest."""
        self.is_whole = False
        for aspect in aspects:
            self.found[aspect].append(self.hidden)

    @property
    def hidden(self) -> NotChecked:
        return NotChecked(_("damage hides part of {file}", file=self.label), files=(self.file,))

    @property
    def spoilt(self) -> Confined:
        """For damage that hides nothing but the entity or parameter that has it."""
        return Confined(self.hidden.reason)


@dataclass(kw_only=True, eq=False)
class BorderFile(Container):
    """One BorderCoordinate value, saved as a file."""

    entity: Item | None = None

    @property
    def items(self) -> Sequence[Item]:
        return [self.entity] if self.entity else []


@dataclass(frozen=True, slots=True)
class Parameter:
    spelling: str
    value: float
    place: Place


@dataclass(kw_only=True, eq=False)
class CoordinateFile(Container):
    parameters: dict[str, Parameter] = field(default_factory=dict)
    """By tag, without those that cannot be read."""
    entities: list[Item] = field(default_factory=list)

    @property
    def items(self) -> Sequence[Item]:
        return self.entities

    def value(self, tag: str) -> float | None:
        return self.parameters[tag].value if tag in self.parameters else None

    @property
    def is_on_plane(self) -> bool:
        return self.value("LOLA") == 0

    @cached_property
    def system(self) -> System | None:
        if self.is_on_plane:
            return System.PLANE if self.value("ZONE") == 0 else System.ZONED_PLANE
        if self.value("LOLA") == 1 and self.value("DEG") in (0, 1):
            return System.DEGREES if self.value("DEG") else System.DMS
        return None


@dataclass(kw_only=True, eq=False)
class BinaryCoordinateFile(CoordinateFile):
    header_length: int | None = None


class TextCoordinateFile(CoordinateFile):
    pass


@dataclass(kw_only=True, eq=False)
class Table(Container):
    headings: list[str] = field(default_factory=list)
    heading_places: list[Place] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    locate_cell: Callable[[Record, int], Place] = field(init=False)
    """The decoder sets it."""

    @property
    def items(self) -> Sequence[Item]:
        return self.records

    @cached_property
    def indexes(self) -> dict[str, int]:
        return index_columns(self.headings)

    def column(self, name: str) -> list[Cell]:
        index = self.indexes[name]
        return [record.cells[index] for record in self.records]


@dataclass(kw_only=True, eq=False)
class AttributeFile(Table):
    is_doubtful: bool = False
    """Its titles do not show it to be one. Only the entities that it names can."""
    id_scopes: dict[Item, str] = field(default_factory=dict)
    """Where it holds several layers: within what each record's id must be unique."""

    @cached_property
    def indexes(self) -> dict[str, int]:
        """OBJID is what the coordinate file calls an id, so it wins over ID."""
        indexes = index_columns(self.headings)
        return indexes | ({ID: indexes["OBJID"]} if "OBJID" in indexes else {})


@dataclass(kw_only=True, eq=False)
class BinaryAttributeFile(AttributeFile):
    kinds: list[int] = field(default_factory=list)


class FixedWidthFile(AttributeFile):
    pass


class CommaSeparatedFile(AttributeFile):
    pass


@dataclass(kw_only=True, eq=False)
class DatabaseTable(Table):
    name: str
    is_graphics: bool
    is_named_alone: bool = False
    """The user named this exported table, so its partner may exist elsewhere."""

    @property
    def holds_shapes(self) -> bool:
        return self.is_graphics

    @property
    def label(self) -> str:
        return f"{self.file}: {self.name}" if self.form in DATABASE_FORMS else self.file

    @property
    def place(self) -> Place:
        return Place(self.file, table=self.name)


class Database(Container):
    """An SQLite file or a workbook as a whole. Its tables are containers of their own."""
