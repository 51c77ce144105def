"""A delivery of tables as plain data, to build samples in and to plant faults in."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from mapcert.core.interface.fault import Inapplicable, first
from mapcert.tables.schema.model import Column, Reference
from mapcert.tables.schema.schemas import Schemas

Cell = int | float | str | None
Row = dict[str, Cell]
Companions = Mapping[str, Sequence[str]]
"""By table: others that are kept with it, though the schemas do not call for them."""


@dataclass
class TablesDraft:
    tables: dict[str, list[Row]] = field(default_factory=dict)
    """By English names. Geometry is WKT. A column that a row leaves out is written as its default."""
    container: str = "csv"
    headings: dict[str, str] = field(default_factory=dict)
    """By `table.column`: another heading, a column that the standard lacks, or "" to leave a column out."""
    tails: dict[str, bytes] = field(default_factory=dict)
    """Bytes to append to files, or to make files of: damage that rows cannot express."""

    def __getitem__(self, table: str) -> list[Row]:
        if not self.tables.get(table):
            raise Inapplicable(f"no rows in {table}")
        return self.tables[table]

    def add(self, table: str, /, **cells: Cell) -> Row:
        self.tables.setdefault(table, []).append(cells)
        return cells

    def first(self, table: str, suits: Callable[[Row], object] = bool) -> Row:
        return first(filter(suits, self[table]))

    def find(self, table: str, /, **cells: Cell) -> Row:
        return self.first(table, lambda row: all(row.get(column) == cell for column, cell in cells.items()))

    def keep(self, schemas: Schemas, *tables: str, companions: Companions | None = None) -> None:
        """Drops every table but these and those that a sound map then needs, and clears references to the rest."""
        kept = self._with_needed(schemas, set(tables))
        kept = self._with_needed(schemas, kept.union(*((companions or {}).get(table, ()) for table in kept)))
        if not any(self.tables.get(table) for table in kept.intersection(schemas.map_tables)):
            kept = self._with_needed(schemas, kept.union([*filter(self.tables.get, schemas.map_tables)][:1]))
        self.tables = {table: rows for table, rows in self.tables.items() if table in kept}
        for table, rows in self.tables.items():
            for column in schemas[table].columns.values():
                _release(column, rows, kept)

    def _with_needed(self, schemas: Schemas, tables: set[str]) -> set[str]:
        needed = {
            target
            for table in tables
            for column, reference in schemas[table].references
            if _is_binding(column, reference)
            for target, _key in reference.targets
        }
        needed |= {table.id for table in schemas if table.expected and tables.issuperset(table.owners)}
        return tables if needed <= tables else self._with_needed(schemas, tables | needed)


def _release(column: Column, rows: list[Row], kept: set[str]) -> None:
    """Clears the values that need a table which is not kept."""
    reference = column.reference
    dangles = reference and reference.without_table and kept.isdisjoint(dict(reference.targets))
    calling = [value for table, values in column.calls_for.items() if table not in kept for value in values]
    for row in rows if dangles or calling else ():
        if row.get(column.id) in calling:
            row[column.id] = column.fallback
        elif dangles and row.get(column.id) is not None:
            row[column.id] = column.none[0] if column.kind == "integer" else None


def _is_binding(column: Column, reference: Reference) -> bool:
    """Whether a row cannot simply stop referring."""
    return reference.hard or bool(reference.without_table and (column.required or not column.none))
