"""What a standard declares of its tables. docs/contributor/schemas.md describes its source files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from mapcert.core.report import Severity
from mapcert.support.i18n import Text, current_language, messages

_ = messages(__name__)

GEOMETRY = "geometry"
"""The English name of every spatial column."""

Kind = Literal["integer", "decimal", "text", "geometry"]


@dataclass(frozen=True, slots=True)
class Reference:
    targets: tuple[tuple[str, str], ...]
    """Tables and columns. Where there are several, `chosen_by` names each row's, or else any will do."""
    hard: bool
    """A foreign key, which the standard calls so. Any other reference is soft."""
    without_table: Severity | None
    """How grave it is that a value refers into a table without rows."""
    chosen_by: str | None = None
    severity: Severity = Severity.ERROR
    outside: tuple[str, ...] = ()
    """Further names that `chosen_by` may give: tables that the standard does not define."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Column:
    id: str
    """The English name, by which rules and drafts know the column."""
    name: str
    """The standard's own."""
    aliases: tuple[str, ...] = ()
    kind: Kind
    length: int | None = None
    """Digits or characters."""
    scale: int | None = None
    """Digits after the point."""
    shapes: tuple[str, ...] = ()
    """Of a geometry: point, line, area."""
    z: bool = False
    required: Severity | None = None
    """How grave an empty value is."""
    optional: bool = False
    """The column itself may be left out."""
    default: int | float | str | None = None
    unsurveyed: int | None = None
    """The code for what was not surveyed, where that is not the default."""
    implied: bool = False
    """Rules read an empty value as the default."""
    none: tuple[int, ...] = ()
    """Values that stand for nothing."""
    codes: tuple[int, ...] | tuple[str, ...] = ()
    separators: str = ""
    """Makes the value a list of codes."""
    range: tuple[float, float] | None = None
    bits: tuple[int, ...] = ()
    """The bits of a mask that may be set."""
    pattern: str | None = None
    permanent: bool = False
    reference: Reference | None = None
    calls_for: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """By table: the values that need a row in it, though they are no reference."""
    tags: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, self.id, *self.aliases)

    @property
    def fallback(self) -> int | float | str | None:
        """What a row can say where nothing is known."""
        return self.unsurveyed if self.default is None else self.default


@dataclass(frozen=True, eq=False, kw_only=True)
class Table:
    id: str
    name: str
    aliases: tuple[str, ...] = ()
    chinese: str
    """What Chinese reports call it."""
    number: str
    """In the standard: 2, or C.1."""
    clause: str
    theme: str
    columns: Mapping[str, Column]
    key: tuple[str, ...] = ()
    unique: tuple[tuple[str, ...], ...] = ()
    identity: tuple[str, ...]
    """The columns that name a row in findings."""
    draw: bool = False
    repeatable: bool = False
    """A row that is identical in several files is one row."""
    expected: Severity | None = None
    """How grave it is that the table has no rows, though all its `owners` have."""
    extension: bool = False
    """The table is mapcert's, not the standard's."""

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, self.id, *self.aliases)

    @property
    def geometry(self) -> Column | None:
        return self.columns.get(GEOMETRY)

    @property
    def references(self) -> list[tuple[Column, Reference]]:
        return [(column, column.reference) for column in self.columns.values() if column.reference]

    @property
    def owners(self) -> list[str]:
        """The tables that its rows cannot do without."""
        return [each.targets[0][0] for _column, each in self.references if each.without_table is Severity.ERROR]

    @cached_property
    def called_for(self) -> set[str]:
        return {table for column in self.columns.values() for table in column.calls_for}

    @cached_property
    def places(self) -> dict[str, int]:
        """Each column's index, which is also its bit in a row's mask of hidden values."""
        return {column: index for index, column in enumerate(self.columns)}

    @cached_property
    def title(self) -> Text:
        return _("{title}", title=_Bilingual(self.id.replace("_", " "), self.chinese))


@dataclass(frozen=True, slots=True)
class Theme:
    title: Text
    features: tuple[str, ...]
    """A delivery holds the theme if one of these tables has rows."""
    stands_alone: bool = True
    """It makes a map without any other theme."""


@dataclass(frozen=True, slots=True)
class _Bilingual:
    """A name that the schema gives in both languages, so that no catalogue need repeat it."""

    english: str
    chinese: str

    def __format__(self, spec: str) -> str:
        return format(self.chinese if current_language() == "zh" else self.english, spec)
