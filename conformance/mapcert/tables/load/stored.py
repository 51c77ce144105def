"""One delivered table in the database, and the typed view through which rules see it."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress

from mapcert.core.violation import Confined, NotChecked, NotGiven
from mapcert.support.i18n import messages
from mapcert.tables.containers import Layer, Problem
from mapcert.tables.load.database import Database, literal, quoted
from mapcert.tables.load.naming import Match, Names, table_key
from mapcert.tables.load.shapes import MEASURES, OF_A_POINT, OUTLINE
from mapcert.tables.schema.flaws import WHOLE_ROW, Flaw
from mapcert.tables.schema.model import GEOMETRY, Column, Table

_ = messages(__name__)

_SQL_TYPES = {"integer": "BIGINT", "decimal": "DOUBLE", "text": "VARCHAR", "geometry": "BLOB"}

PARSED = f"_bad >> {WHOLE_ROW} = 0"
OUTSIDE = "?"
SMALL_ROWS = 2000


@dataclass
class StoredTable:
    schema: Table
    relation: str
    """The SQL name of all its rows, flawed and repeated ones too."""
    view: str
    matches: Sequence[Match]
    """Of the files that could be opened, in the order of `_source`."""
    damaged: Sequence[Match]
    problems: Sequence[Problem] = ()
    rows: int = 0
    flaws: Counter[tuple[Flaw, int]] = field(default_factory=Counter)
    """By kind and column."""
    hidden: int = 0
    """The bits of the columns in which some value is bad or missing."""
    hidden_by_source: dict[int, int] = field(default_factory=dict)
    empty: frozenset[str] = frozenset()
    """The columns in which no row has anything written."""
    blank: frozenset[str] = frozenset()
    """Those in which rules see no value, and not because of a flaw."""
    copies: Counter[int] = field(default_factory=Counter)
    """By source: the rows that were dropped, since an earlier file has them too."""
    repeats: str | None = None
    """A table of `_id` and `related`: the later rows of each key, with the first."""

    @property
    def is_small(self) -> bool:
        """Planning a query on it takes longer than running it."""
        return self.rows <= SMALL_ROWS

    @property
    def lost_rows(self) -> bool:
        return bool(self.damaged) or any(problem.incomplete for problem in self.problems)

    def absent(self, column: str) -> bool:
        return all(self.schema.columns[column] in match.missing for match in self.matches)

    @property
    def files(self) -> tuple[str, ...]:
        return files_of(match.layer for match in self.matches)

    def files_hiding(self, mask: int) -> tuple[str, ...]:
        return files_of(self.matches[source].layer for source, bits in self.hidden_by_source.items() if bits & mask)

    def without(self, column_id: str) -> NotChecked:
        """For a column that some of the files lack."""
        column = self.schema.columns[column_id]
        reason = _("Table {table} has no column {column}.", table=self.schema.name, column=column.name)
        lacking = (match.layer for match in self.matches if column in match.missing)
        return NotGiven(reason) if column.optional else NotChecked(reason, files=files_of(lacking))

    def unread(self, columns: Iterable[str]) -> NotChecked | None:
        """Why some values of these columns were never seen."""
        if not self.hidden and not self.lost_rows:
            return None
        columns = sorted(columns)
        reason = _("Table {table} could not be read in full.", table=self.schema.name)
        lost = (each for each in self.problems if each.incomplete or (each.mispaired and GEOMETRY in columns))
        if broken := [*self.damaged, *(self.matches[problem.source] for problem in lost)]:
            return NotChecked(reason, files=files_of(match.layer for match in broken))
        for column in map(self.schema.columns.__getitem__, columns):
            if not column.optional and any(column in match.missing for match in self.matches):
                return self.without(column.id)
        return Confined(reason) if self.hidden >> WHOLE_ROW else None

    def hiding(self, columns: Collection[str]) -> NotChecked | None:
        """Why the view lacks some values of these columns."""
        flawed = [self.schema.columns[column].name for column in sorted(columns) if self.hidden & self.mask([column])]
        if (gap := self.unread(columns)) or not flawed:
            return gap
        return Confined(
            _("Some values of {column} in table {table} are wrong.", table=self.schema.name, column=flawed[0])
        )

    def mask(self, columns: Iterable[str]) -> int:
        return sum(1 << self.schema.places[column] for column in set(columns))

    def text(self, column: str) -> str:
        """SQL for a value of the row `s` as findings show it: the same whichever container held it."""
        place, kind = self.schema.places[column], self.schema.columns[column].kind
        sound = "NULL::VARCHAR" if kind == "geometry" else as_text(f"s.{quoted(column)}", kind == "decimal")
        if not any(flawed == place for _kind, flawed in self.flaws):
            return sound
        return f"coalesce({sound}, list_filter(s._flaws, lambda flaw: flaw.place = {place})[1].written)"

    def key_text(self) -> str:
        parts = (f"coalesce({self.text(column)}, '')" for column in self.schema.identity)
        return f"concat_ws('/', {', '.join(parts)})"

    def object_text(self) -> str:
        return f"{literal(self.schema.id + ' ')} || {self.key_text()}"

    def hide_mispaired(self, database: Database) -> None:
        """Where a file has more or fewer geometries than rows, no row can be sure of its own."""
        sources = sorted({problem.source for problem in self.problems if problem.mispaired})
        if not sources or not self.schema.geometry:
            return
        unsure, place = f"_source IN {literal(sources)}", self.schema.places[GEOMETRY]
        replaced = {
            "_bad": f"_bad | {1 << place}::UBIGINT",
            "_flaws": f"list_filter(_flaws, lambda flaw: flaw.place <> {place})",
        }
        columns = [name for name, *_rest in database.execute(f"DESCRIBE {self.relation}")]
        replaced |= {name: "NULL" for name in columns if name in (GEOMETRY, OUTLINE, *MEASURES)}
        cases = ", ".join(f"if({unsure}, {value}, {name}) AS {name}" for name, value in replaced.items())
        # An UPDATE of a list would give the rows new ids.
        database.execute(f"CREATE OR REPLACE TABLE {self.relation} AS SELECT * REPLACE ({cases}) FROM {self.relation}")

    def survey(self, database: Database, names: Names) -> None:
        """Counts what is wrong, so that no rule need query a table with nothing to find, and makes the view."""
        key = ", ".join(map(quoted, self.schema.key))
        keyed = " AND ".join(f"{quoted(column)} IS NOT NULL" for column in self.schema.key)
        distinct = key if len(self.schema.key) == 1 else f"hash({key})"
        repeated = f"count(*) FILTER ({keyed}) - count(DISTINCT {distinct}) FILTER ({keyed})" if key else "0"
        declared = self.schema.columns.values()
        # Counting geometries would read them.
        written = {column.id: "_points" if column.shapes else quoted(column.id) for column in declared}
        meant = {column.id: given(column) for column in declared if column.none}
        counted = ", ".join(f"count({value})" for value in (*written.values(), *meant.values()))
        [(self.rows, hidden, flawed, repeats, *filled)] = database.execute(
            f"SELECT count(*), bit_or(_bad), max(len(_flaws)), {repeated}, {counted} FROM {self.relation}"
        )
        self.hidden = hidden or 0
        unfilled = [
            not count and not self.hidden & self.mask([id_])
            for id_, count in zip((*written, *meant), filled, strict=True)
        ]
        self.empty = frozenset(compress(written, unfilled))
        self.blank = frozenset(
            id_ for id_ in compress((*written, *meant), unfilled) if not self.schema.columns[id_].implied
        )
        if hidden:
            by_source = f"SELECT _source, bit_or(_bad) FROM {self.relation} GROUP BY 1 ORDER BY 1"
            self.hidden_by_source = dict(database.execute(by_source))
        if flawed:
            counts = f"SELECT kind, place, count(*) FROM ({self.flaw_rows()}) GROUP BY ALL ORDER BY ALL"
            self.flaws = Counter({(Flaw(kind), place): count for kind, place, count in database.execute(counts)})
        if repeats:
            self.repeats, _rows = database.materialise(self.repeated_rows(self.schema.key))
        columns = ", ".join([_typed_columns(self.schema), *self._chosen_table(database, names)])
        # A view's expressions are bound anew for every query.
        kind = "TABLE" if self.is_small else "VIEW"
        database.execute(
            f"CREATE {kind} {self.view} AS SELECT rowid AS _id, _bad, _bad = 0 AS _sound, {columns} "
            f"FROM {self.relation}" + (f" WHERE rowid NOT IN (SELECT _id FROM {self.repeats})" if repeats else "")
        )

    def _chosen_table(self, database: Database, names: Names) -> Iterator[str]:
        """SQL for `_table`: the English name of the table that a row names, or OUTSIDE."""
        for _column, reference in self.schema.references:
            if reference.chosen_by:
                chooser = quoted(reference.chosen_by)
                outside = set(map(table_key, reference.outside))
                targets = dict(reference.targets)
                cases = ["WHEN false THEN NULL::VARCHAR"]
                for (name,) in database.execute(
                    f"SELECT DISTINCT {chooser} FROM {self.relation} WHERE {chooser} <> ''"
                ):
                    table = names.table(name)
                    meant = table.id if table and table.id in targets else table_key(name) in outside and OUTSIDE
                    cases += [f"WHEN {chooser} = {literal(name)} THEN {literal(meant)}"] if meant else []
                yield f"CASE {' '.join(cases)} END AS _table"

    def flaw_rows(self) -> str:
        return f"SELECT rowid AS _id, unnest(_flaws, recursive := true) FROM {self.relation}"

    def repeated_rows(self, columns: Sequence[str]) -> str:
        """A row that was parsed counts as first, before one that was not."""
        key = ", ".join(map(quoted, columns))
        first = f"coalesce(min(rowid) FILTER ({PARSED}), min(rowid))"
        return f"""
            SELECT s.rowid AS _id, related, {PARSED} AS parsed FROM {self.relation} s
            JOIN (SELECT {key}, {first} AS related FROM {self.relation} GROUP BY {key} HAVING count(*) > 1)
            USING ({key}) WHERE s.rowid <> related"""


def files_of(layers: Iterable[Layer]) -> tuple[str, ...]:
    """With every part of each, such as a MIF's MID."""
    return tuple(dict.fromkeys(file.name for layer in layers for file in (layer.file, *layer.files)))


def given(column: Column) -> str:
    """SQL for a stored value: NULL where it is empty or stands for none."""
    return _without_nones(column, quoted(column.id))


def as_text(expression: str, is_float: bool) -> str:
    text = f"CAST({expression} AS VARCHAR)"
    return rf"regexp_replace({text}, '\.0$', '')" if is_float else text


def empty_view(table: Table) -> str:
    """Stands in for a table that was not delivered."""
    stored = [f"NULL::{_SQL_TYPES[column.kind]} AS {quoted(column.id)}" for column in table.columns.values()]
    stored += ["0::UBIGINT AS _bad", *(f"NULL::DOUBLE AS {measure}" for measure in MEASURES)]
    return (
        f"CREATE VIEW IF NOT EXISTS {quoted(table.id)} AS SELECT 0::BIGINT AS _id, _bad, true AS _sound, "
        "NULL::VARCHAR AS _table, "
        f"{_typed_columns(table)} FROM (SELECT {', '.join(stored)}) WHERE false"
    )


def _typed_columns(table: Table) -> str:
    columns = [f"{_typed(column, table.places[column.id])} AS {quoted(column.id)}" for column in table.columns.values()]
    if table.geometry:
        stand_ins = OF_A_POINT if table.columns[GEOMETRY].shapes == ("point",) else {}
        stand_ins = stand_ins | {"_points": "_points::BIGINT"}
        columns += [f"{stand_ins.get(measure, measure)} AS {measure}" for measure in MEASURES]
        columns.append("['point', 'line', 'area'][_dimension::INTEGER + 1] AS _shape")
    return ", ".join(columns)


def _typed(column: Column, place: int) -> str:
    value = f"{quoted(column.id)}::BIGINT" if column.kind == "integer" else quoted(column.id)
    if column.implied:
        default = f"{literal(column.default)}::{_SQL_TYPES[column.kind]}"
        value = f"CASE WHEN (_bad >> {place}) & 1 = 0 THEN coalesce({value}, {default}) END"
    return _without_nones(column, value)


def _without_nones(column: Column, value: str) -> str:
    for none in column.none:
        value = f"nullif({value}, {literal(str(none) if column.kind == 'text' else none)})"
    return value
