"""The rows that a query finds fault with: counted and fingerprinted in DuckDB, and described only where listed."""

import weakref
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from mapcert.core.report import Severity
from mapcert.core.violation import Extent, Place, Violation, ViolationSet
from mapcert.support.i18n import Message, Text, messages
from mapcert.tables.load.database import Database, literal
from mapcert.tables.load.stored import StoredTable, as_text
from mapcert.tables.schema.model import GEOMETRY, Table

_ = messages(__name__)

Record = dict[str, Any]
Wording = Text | Callable[[Record], Text]

_SHOWN_LENGTH = 200
_POSITION_HOPS = 3


class NoHits(ViolationSet):
    def __init__(self, clause: str) -> None:
        self.clause = clause

    def fingerprints(self, severity: Severity) -> "array[int]":
        return array("Q")

    def files(self) -> Sequence[str]:
        return ()

    def indexes_of(self, object_: str) -> Iterable[int]:
        return ()

    def pick(self, indexes: Sequence[int]) -> Iterable[Violation]:
        return ()


@dataclass(frozen=True)
class Release:
    """The tables of one delivery."""

    database: Database
    stored: Mapping[str, StoredTable]

    def has(self, table: str) -> bool:
        """Whether the table has rows, or may have. One that is empty counts as left out."""
        stored = self.stored.get(table)
        return stored is not None and bool(stored.rows or stored.lost_rows)

    def describe(self, table: StoredTable, ids: Iterable[int]) -> dict[int, tuple[Place, Record]]:
        """Where these rows are, and their values."""
        schema = table.schema
        plain = [column for column in schema.columns if column != GEOMETRY]
        texts = ", ".join(_shortened(table.text(column)) for column in plain)
        records = self.database.records(
            f"SELECT s.rowid AS _id, {table.object_text()} AS _object, [{texts}] AS _texts, "
            f"s.* EXCLUDE (_flaws{', geometry' if schema.geometry else ''}) "
            f"FROM {table.relation} s WHERE s.rowid IN ({_listed(ids)})"
        )
        positions = self._positions(table, records, _POSITION_HOPS)
        described = {}
        for record, position in zip(records, positions, strict=True):
            place = Place(
                table.matches[record["_source"]].layer.file.name,
                object=record["_object"],
                line=record["_line"],
                table=schema.name,
                row=record["_row"],
                row_values={schema.columns[id_].name: text for id_, text in zip(plain, record["_texts"], strict=True)},
                position=position,
            )
            described[record["_id"]] = place, record
        return described

    def _positions(self, table: StoredTable, records: Sequence[Record], hops: int) -> list[tuple[float, float] | None]:
        """Of each row's own geometry, or else of the first feature that it refers to."""
        positions = [(row["_x0"], row["_y0"]) if row.get("_x0") is not None else None for row in records]
        for column in table.schema.columns.values():
            if not hops or all(positions):
                break
            if not column.reference or not column.reference.hard or len(column.reference.targets) > 1:
                continue
            [(name, key)] = column.reference.targets
            wanted = {str(row[column.id]) for row, at in zip(records, positions, strict=True) if not at}
            if target := self.stored.get(name):
                found = self.database.records(
                    f'SELECT DISTINCT ON ("{key}") * EXCLUDE (_flaws{", geometry" if target.schema.geometry else ""}) '
                    f'FROM {target.relation} WHERE "{key}"::VARCHAR IN {literal(wanted)} ORDER BY rowid'
                )
                known = dict(
                    zip((str(row[key]) for row in found), self._positions(target, found, hops - 1), strict=True)
                )
                positions = [at or known.get(str(row[column.id])) for row, at in zip(records, positions, strict=True)]
        return positions


class Hits(ViolationSet):
    """`found` is a table with `_id`. Its optional `_place` gives each hit's column, where they differ.

    Its optional `extent` and `things` give each hit's `Extent`.
    """

    def __init__(
        self,
        release: Release,
        table: StoredTable,
        found: str,
        wording: Wording,
        *,
        column: str | None,
        related: StoredTable,
        severity: Severity | None,
    ) -> None:
        self.severity = severity
        self.clause = table.schema.clause
        self._release = release
        self._database = release.database
        self._table = table
        self.found = found
        self._wording = wording
        self._column = column
        self._related = related
        weakref.finalize(self, self._database.unwanted.append, found)

    def fingerprints(self, severity: Severity) -> "array[int]":
        names = [column.name for column in self._table.schema.columns.values()]
        parts = (
            literal(severity.value),
            literal(self._table.schema.name),
            "_object",
            f"coalesce({literal(names)}[_place + 1], '')",
            "coalesce(_actual, '')",
        )
        # The first eight bytes of the digest, as the core's recipe has it.
        sql = f"SELECT md5_number_upper(concat_ws(chr(31), {', '.join(parts)})) FROM {self._ordered}"
        fingerprints = array("Q")
        for chunk in self._database.arrow(sql).column(0).chunks:
            fingerprints.frombytes(chunk.to_numpy().tobytes())
        return fingerprints

    def extents(self) -> Sequence[Extent] | None:
        if self._types.keys().isdisjoint(("extent", "things")):
            return None
        size, things = (name if name in self._types else "NULL" for name in ("extent", "things"))
        sql = f"SELECT coalesce({size}::DOUBLE, 0), coalesce({things}::BIGINT, 1) FROM {self._ordered}"
        return [Extent(*row) for row in self._database.execute(sql)]

    def files(self) -> Sequence[str]:
        return self._files

    def indexes_of(self, object_: str) -> Iterable[int]:
        sql = f"SELECT rowid FROM {self._ordered} WHERE _object = {literal(object_)}"
        return [index for (index,) in self._database.execute(sql)]

    def pick(self, indexes: Sequence[int]) -> Iterable[Violation]:
        hits = self._database.records(f"FROM {self._ordered} WHERE rowid IN ({_listed(indexes)}) ORDER BY rowid")
        rows = self._release.describe(self._table, (hit["_id"] for hit in hits))
        related_ids = [hit["related"] for hit in hits if hit.get("related") is not None]
        others = self._release.describe(self._related, related_ids) if related_ids else {}
        return [self._violation(hit, *rows[hit["_id"]], others.get(hit.get("related", -1))) for hit in hits]

    def geometries(self, indexes: Sequence[int]) -> Sequence[bytes | None]:
        if not self._table.schema.geometry:
            return super().geometries(indexes)
        rows = f"{self._ordered} h JOIN {self._table.relation} s ON s.rowid = h._id"
        sql = f"SELECT s.geometry FROM {rows} WHERE h.rowid IN ({_listed(indexes)}) ORDER BY h.rowid"
        return [geometry for (geometry,) in self._database.execute(sql)]

    @cached_property
    def _files(self) -> list[str]:
        names = [match.layer.file.name for match in self._table.matches]
        rows = f"{self._ordered} h JOIN {self._table.relation} s ON s.rowid = h._id"
        sql = f"SELECT s._source FROM {rows} ORDER BY h.rowid"
        return [names[source] for source in self._database.arrow(sql).column(0).to_pylist()]

    @cached_property
    def _types(self) -> dict[str, str]:
        return {row[0]: row[1] for row in self._database.execute(f"DESCRIBE {self.found}")}

    @cached_property
    def _ordered(self) -> str:
        table, types = self._table, self._types
        place = table.schema.places[self._column] if self._column else None
        actual = table.text(self._column) if self._column else "NULL::VARCHAR"
        if "actual" in types:
            is_float = types["actual"].startswith(("DOUBLE", "FLOAT", "DECIMAL"))
            actual = as_text("round(h.actual::DOUBLE, 8)" if is_float else "h.actual", is_float)
        own = [f'h."{name}"' for name in types if name not in ("_id", "_place", "actual")]
        columns = ["h._id", "h._place" if "_place" in types else f"{literal(place)}::UTINYINT AS _place"]
        columns += [f"{_shortened(actual)} AS _actual", *own]
        order = ", ".join(str(number + 1) for number in range(len(columns)))
        name, _rows = self._database.materialise(
            f"SELECT {', '.join(columns)}, {table.object_text()} AS _object "
            f"FROM {self.found} h JOIN {table.relation} s ON s.rowid = h._id ORDER BY {order}"
        )
        weakref.finalize(self, self._database.unwanted.append, name)
        return name

    def _violation(self, hit: Record, place: Place, row: Record, other: tuple[Place, Record] | None) -> Violation:
        schema = self._table.schema
        columns = list(schema.columns.values())
        column = columns[hit["_place"]] if hit["_place"] is not None and hit["_place"] < len(columns) else None
        place = replace(place, column=column.name if column else None)
        if hit.get("x") is not None and hit.get("y") is not None:
            place = replace(place, position=(float(hit["x"]), float(hit["y"])))
        named = {"object": in_words(schema, hit["_object"]), "table": schema.name, "column": place.column}
        values = row | {"value": hit["_actual"], "actual": hit["_actual"]} | named | hit
        values |= {"_column": column, "_other": other and other[0]}
        message = self._wording(values) if callable(self._wording) else self._wording
        if isinstance(message, Message):
            blanked = {name: _Blank() if value is None else value for name, value in values.items()}
            message = replace(message, values=blanked | dict(message.values))
        expected = hit.get("expected")
        return Violation(
            place,
            message,
            expected=expected if isinstance(expected, str | int | None) else _plain(expected),
            actual=hit["_actual"],
            related=(other[0],) if other else (),
        )


def in_words(table: Table, object_: str) -> Text:
    key = object_.partition(" ")[2]
    return _("{table} {key}", table=table.title, key=key) if key.strip("/") else table.title


class _Blank:
    """An empty value, under any format."""

    def __format__(self, spec: str) -> str:
        return str(_("(empty)"))


def _plain(value: Any) -> float | str:
    return round(float(value), 8) if hasattr(value, "__float__") else str(value)


def _shortened(text: str) -> str:
    return f"CASE WHEN length({text}) > {_SHOWN_LENGTH} THEN left({text}, {_SHOWN_LENGTH}) || '…' ELSE {text} END"


def _listed(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, sorted(set(numbers))))
