"""The references between delivered tables, and the tables that they miss."""

from collections.abc import Iterator
from dataclasses import dataclass

from mapcert.core.report import Severity
from mapcert.tables.load.database import literal, quoted
from mapcert.tables.load.stored import StoredTable
from mapcert.tables.query.hits import Release
from mapcert.tables.schema.model import Column, Reference
from mapcert.tables.schema.schemas import Schemas


@dataclass(frozen=True)
class Pointers:
    """The values of one column that refer to one choice of tables."""

    stored: StoredTable
    column: Column
    reference: Reference
    targets: tuple[tuple[str, str], ...]
    condition: str = "true"

    @property
    def sql(self) -> str:
        column = quoted(self.column.id)
        return (
            f"SELECT _id, {column} AS pointer FROM {self.stored.view} WHERE {column} IS NOT NULL AND {self.condition}"
        )


@dataclass(frozen=True)
class Omission:
    """A table without rows, which the rows of another call for."""

    severity: Severity
    caller: StoredTable
    column: Column | None
    """The one that refers to the table. None where the table would refer to the caller."""
    rows: int


def pointers_of(stored: StoredTable) -> Iterator[Pointers]:
    for column, reference in stored.schema.references:
        if not stored.rows or column.id in stored.blank:
            continue
        if reference.chosen_by:
            for target in reference.targets:
                yield Pointers(stored, column, reference, (target,), f"_table = {literal(target[0])}")
        else:
            yield Pointers(stored, column, reference, reference.targets)


def omissions_in(schemas: Schemas, release: Release) -> dict[str, Omission]:
    """By table, each with its gravest call, and with the rows of all its calls."""
    omissions: dict[str, Omission] = {}
    for table, call in _calls(schemas, release):
        first = omissions.get(table)
        gravest = min(first or call, call, key=lambda each: each.severity is not Severity.ERROR)
        rows = call.rows + (first.rows if first else 0)
        omissions[table] = Omission(gravest.severity, gravest.caller, gravest.column, rows)
    return omissions


def is_referred_to(release: Release, target: StoredTable, mask: int) -> bool:
    """Whether any row refers to a row of `target` in which one of these values is hidden."""
    return any(
        release.database.any(
            f"FROM ({pointers.sql}) SEMI JOIN {target.relation} t "
            f"ON t.{quoted(key)}::VARCHAR = pointer::VARCHAR AND t._bad & {mask}::UBIGINT <> 0"
        )
        for stored in release.stored.values()
        for pointers in pointers_of(stored)
        for table, key in pointers.targets
        if table == target.schema.id
    )


def _calls(schemas: Schemas, release: Release) -> Iterator[tuple[str, Omission]]:
    for stored in release.stored.values():
        for pointers in pointers_of(stored):
            severity, names = pointers.reference.without_table, [table for table, _column in pointers.targets]
            if severity and not any(map(release.has, names)):
                [(rows,)] = release.database.execute(f"SELECT count(*) FROM ({pointers.sql})")
                if rows:
                    yield names[0], Omission(severity, stored, pointers.column, rows)
    for table in schemas:
        if table.expected and not release.has(table.id) and all(map(release.has, table.owners)):
            owner = release.stored[table.owners[0]]
            if owner.rows:
                yield table.id, Omission(table.expected, owner, None, owner.rows)
