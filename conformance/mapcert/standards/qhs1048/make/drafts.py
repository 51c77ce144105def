"""A delivery as plain values, for the writer. Counts, lengths, widths and closing spaces are left for it to add."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Annotated

from mapcert.binary.widths import Encoded, Length, OneOf
from mapcert.make.json_values import NOT_DUMPED
from mapcert.standards.qhs1048.codes import DOUBLE, FIELD_KINDS, LITTLE, TAGS, ByteOrder, Width, tag_named

String = Annotated[str, Encoded("gb18030")]


@dataclass(slots=True)
class Part:
    points: list[tuple[float, float]]
    """In the unit that is stored."""
    description: String = ""


@dataclass(kw_only=True, slots=True)
class Entity:
    id: String
    name: String
    parts: list[Part]


@dataclass(kw_only=True, slots=True)
class Border:
    """A BorderCoordinate value."""

    parts: list[Part]
    byte_order: ByteOrder | None = None
    """The profile's unless given, here and below."""
    width: Width | None = None


@dataclass(slots=True)
class Parameter:
    tag: Annotated[str, Encoded("latin-1", 4)]
    """The binary form pads a short one with spaces."""
    value: float


@dataclass(slots=True)
class Field:
    name: String
    kind: Annotated[int, OneOf(FIELD_KINDS)]
    """8 for doubles, 4 for integers, 0 for strings."""


@dataclass(kw_only=True)
class Table:
    name: str
    columns: list[str]
    rows: list[list[str | int | float | bytes | Border | None]]


@dataclass(kw_only=True, eq=False)
class FileDraft:
    """Text holds bytes that its encoding lacks as surrogate escapes."""

    file_name: str = field(default="", metadata=NOT_DUMPED)
    encoding: Annotated[str, OneOf(("gb18030", "utf-8"))] = "gb18030"
    """Writes GB 2312 wherever that has the character."""


@dataclass(kw_only=True, eq=False)
class BorderFile(FileDraft):
    border: Border


@dataclass(kw_only=True, eq=False)
class Attributes(FileDraft):
    fields: list[Field]
    records: list[list[str | int | float]]


@dataclass(kw_only=True, eq=False)
class BinaryAttributes(Attributes):
    byte_order: ByteOrder | None = None


@dataclass(kw_only=True, eq=False)
class TextAttributes(Attributes):
    is_fixed_width: bool = False
    line_end: str = "\r\n"


@dataclass(kw_only=True, eq=False)
class Coordinates(FileDraft):
    header: Annotated[list[Parameter], Length(len(TAGS), len(TAGS))]
    entities: list[Entity]

    @property
    def is_on_plane(self) -> bool:
        return self.header[0].value == 0

    def parameter(self, tag: str) -> Parameter:
        return next(parameter for parameter in self.header if tag_named(parameter.tag) == tag)


@dataclass(kw_only=True, eq=False)
class BinaryCoordinates(Coordinates):
    byte_order: ByteOrder | None = None
    length_counts_itself: bool = True


@dataclass(kw_only=True, eq=False)
class TextCoordinates(Coordinates):
    line_end: str = "\r\n"

    @property
    def is_on_plane(self) -> bool:
        return self.parameter("LOLA").value == 0


@dataclass(kw_only=True, eq=False)
class Database(FileDraft):
    tables: list[Table]


@dataclass(kw_only=True, eq=False)
class Export(FileDraft):
    """A table as CSV."""

    table: Table


File = BorderFile | BinaryAttributes | TextAttributes | BinaryCoordinates | TextCoordinates | Database | Export


@dataclass(frozen=True)
class Damage:
    """A change to a file's bytes that no value in a draft can express."""

    file: FileDraft
    change: Callable[[bytearray], object]


@dataclass(eq=False)
class DeliveryDraft:
    files: list[File]
    damage: list[Damage] = field(default_factory=list)
    byte_order: ByteOrder = LITTLE
    """Where neither a file nor the profile gives one, here and below."""
    width: Width = DOUBLE

    def tables(self) -> Iterator[Table]:
        for file in self.files:
            yield from file.tables if isinstance(file, Database) else [file.table] if isinstance(file, Export) else ()

    def borders(self) -> Iterator[Border]:
        cells = (cell for table in self.tables() for row in table.rows for cell in row)
        yield from (cell for cell in cells if isinstance(cell, Border))
        yield from (file.border for file in self.files if isinstance(file, BorderFile))
