"""A delivery of tables as plain data, to build samples in and to plant faults in."""

from collections.abc import Callable
from dataclasses import dataclass, field

from mapcert.core.interface.fault import Inapplicable
from mapcert.tables.schema.schemas import Schemas

Cell = int | float | str | None
Row = dict[str, Cell]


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
        for row in self[table]:
            if suits(row):
                return row
        raise Inapplicable(f"no suitable row in {table}")

    def find(self, table: str, /, **cells: Cell) -> Row:
        return self.first(table, lambda row: all(row.get(column) == cell for column, cell in cells.items()))

    def keep(self, schemas: Schemas, *tables: str) -> None:
        """Drops every table but these and those that their foreign keys need."""
        kept: set[str] = set()
        waiting = list(tables)
        while waiting:
            table = waiting.pop()
            if table not in kept:
                kept.add(table)
                waiting += [target for _, each in schemas[table].references if each.hard for target, _ in each.targets]
        self.tables = {table: rows for table, rows in self.tables.items() if table in kept}
