"""What was added, removed and changed since the previous release, found by set-based queries."""

from collections.abc import Iterator

from mapcert.core.report import Change, Changes
from mapcert.tables.load.database import Database, literal, quoted
from mapcert.tables.load.shapes import OUTLINE
from mapcert.tables.load.stored import StoredTable
from mapcert.tables.query.hits import Release
from mapcert.tables.schema.model import GEOMETRY
from mapcert.tables.schema.schemas import Schemas


def list_changes(schemas: Schemas, before: Release, after: Release, cap: int) -> Iterator[Changes]:
    """An object is all the rows of one identity, so that a table without a key is compared too."""
    for table in schemas:
        old, new = before.stored.get(table.id), after.stored.get(table.id)
        if old or new:
            yield _compare(after.database, table.name, old, new, cap)


def _compare(database: Database, name: str, old: StoredTable | None, new: StoredTable | None, cap: int) -> Changes:
    differing, _count = database.materialise(f"""
        SELECT object, n.first_row AS new_row, o.first_row AS old_row,
            CASE WHEN o.digest IS NULL THEN 'added' WHEN n.digest IS NULL THEN 'removed' ELSE 'changed' END AS what
        FROM ({_digests(old)}) o FULL JOIN ({_digests(new)}) n USING (object)
        WHERE o.digest IS DISTINCT FROM n.digest""")
    counts = dict(database.execute(f"SELECT what, count(*) FROM {differing} GROUP BY what"))
    listed = database.execute(f"SELECT object, what FROM {differing} ORDER BY new_row NULLS LAST, old_row LIMIT {cap}")
    database.unwanted.append(differing)
    changed = [object_ for object_, what in listed if what == "changed"]
    fields = _changed_fields(database, old, new, changed) if old and new and changed else {}
    changes = tuple(Change(object_, what, fields.get(object_, ())) for object_, what in listed)
    return Changes(name, counts.get("added", 0), counts.get("removed", 0), counts.get("changed", 0), changes)


def _values(stored: StoredTable) -> list[str]:
    """SQL for each column. A flawed value counts as it was written."""
    flawed = {place for _, place in stored.flaws}
    return [
        f"row(s.{OUTLINE if 'area' in column.shapes else quoted(column.id)}, "
        f"{_written(stored, column.id) if place in flawed else 'NULL::VARCHAR'})"
        for place, column in enumerate(stored.schema.columns.values())
    ]


def _written(stored: StoredTable, column: str) -> str:
    text = stored.text(column)
    return text if column == GEOMETRY else f"CASE WHEN s.{quoted(column)} IS NULL THEN {text} END"


def _digests(stored: StoredTable | None) -> str:
    if stored is None:
        return "SELECT '' AS object, 0 AS digest, 0 AS first_row WHERE false"
    return (
        f"SELECT {stored.object_text()} AS object, sum(hash({', '.join(_values(stored))})) AS digest, "
        f"min(rowid) AS first_row FROM {stored.relation} s GROUP BY 1"
    )


def _changed_fields(
    database: Database, old: StoredTable, new: StoredTable, objects: list[str]
) -> dict[str, tuple[str, ...]]:
    """A column that has the same values as before is not named, however many rows the object now has."""

    def by_column(stored: StoredTable) -> dict[str, list[int]]:
        sums = ", ".join(f"sum(DISTINCT hash({value}))" for value in _values(stored))
        sql = f"SELECT {stored.object_text()}, [{sums}] FROM {stored.relation} s"
        return dict(database.execute(f"{sql} WHERE {stored.object_text()} IN {literal(objects)} GROUP BY 1"))

    before, after = by_column(old), by_column(new)
    names = [column.name for column in new.schema.columns.values()]
    return {
        object_: tuple(
            name for name, was, now in zip(names, before[object_], after[object_], strict=True) if was != now
        )
        for object_ in objects
    }
