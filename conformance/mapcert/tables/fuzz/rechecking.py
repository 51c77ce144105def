"""Checks a map again after one cell has changed: with its database kept, and only by the queries that read that column.

The first check notes what each rule, query and derived table reads. A later one loads the changed table afresh, so
that the new value is read as in any delivery, and runs the rules in a transaction that is rolled back.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.interface.anatomy import Field
from mapcert.core.rule import Rule
from mapcert.core.run import Run, rules_for
from mapcert.core.violation import Outcome
from mapcert.tables.load.database import BATCH_ROWS, Database, bound
from mapcert.tables.load.recognition import Contents, list_contents
from mapcert.tables.load.stored import StoredTable
from mapcert.tables.query.contract import read_contract
from mapcert.tables.query.hits import Hits, NoHits, Release
from mapcert.tables.query.needs import Needs, read_by
from mapcert.tables.query.tables import Tables
from mapcert.tables.reader import load
from mapcert.tables.schema.model import Table
from mapcert.tables.schema.schemas import Schemas

Columns = set[tuple[str, str]]
"""Each with its table. A derived table counts as one column, with no name."""
_STORED = re.compile(r'"stored\$(\w+)"')
_DECLARED = "mapcert.tables.rules"


@dataclass
class _Reads:
    """What the first check has read."""

    rules: dict[Rule, Columns] = field(default_factory=dict)
    queries: dict[str, Columns] = field(default_factory=dict)
    derived: dict[str, Columns] = field(default_factory=dict)
    needs: dict[str, Needs] = field(default_factory=dict)
    """Of the derived tables, as `Tables` keeps them."""
    views: set[str] = field(default_factory=set)
    digests: dict[str, object] = field(default_factory=dict)
    blamed: dict[Rule, Columns] = field(default_factory=dict)

    def closure(self, columns: Columns) -> Columns:
        """With all that the derived tables among them rest on."""
        waiting, closed = list(columns), set(columns)
        while waiting:
            name, column = waiting.pop()
            more = set() if column else self.derived.get(name, set()) - closed
            closed |= more
            waiting += more
        return closed


class _Database(Database):
    on_query: Callable[[str], object] = len

    def any(self, sql: str) -> bool:
        self.on_query(sql)
        return super().any(sql)

    def arrow(self, sql: str) -> pa.Table:
        self.on_query(sql)
        return super().arrow(sql)

    def batches(self, sql: str, rows: int = BATCH_ROWS) -> Iterator[pa.RecordBatch]:
        """Another cursor would not see the transaction."""
        whole = super().arrow(sql)
        return iter(whole.combine_chunks().to_batches(rows) or [pa.RecordBatch.from_pylist([], whole.schema)])


class _Tables(Tables):
    """Notes what is read. With `changed`, it also passes over the known queries that read none of it."""

    def __init__(
        self, *arguments: Any, reads: _Reads, changed: Columns | None = None, stale: Iterable[str] = ()
    ) -> None:
        super().__init__(*arguments)
        self._reads, self._changed = reads, changed
        self._imperfect = set(self.schemas.tables)
        self._stale = set(stale)
        """The derived tables that the change may have reached, until a rule defines them again."""
        self.blamed: Columns = set()
        self._derived = {name: needs for name, needs in reads.needs.items() if name not in self._stale}
        self._readers: list[Columns] = []

    @contextmanager
    def noting(self) -> Iterator[Columns]:
        self._readers.append(set())
        try:
            yield self._readers[-1]
        finally:
            self._readers.pop()

    def note(self, sql: str) -> None:
        if self._changed is not None:
            if stale := self._stale.intersection(re.findall(r"\w+", sql)) and self._stale_in(sql):
                raise LookupError(f"{stale} is read before it is defined")
            return
        columns: Columns = set()
        words = set(re.findall(r"\w+|\*", sql))
        for name, own in read_by(sql, self.schemas):
            columns |= {(name, column) for column in (own if name in self.schemas.tables else [""])}
            if "_table" in words and name in self.schemas.tables:
                columns |= {(name, column) for column in _choosers(self.schemas[name])}
        for name in _STORED.findall(sql):
            columns |= {(name, each) for each in self.schemas[name].columns if words & {each, "*", "_flaws", "_bad"}}
        for reader in self._readers:
            reader |= columns

    def attends(self, table: Table) -> bool:
        targets = (target for _column, reference in table.references for target in reference.targets)
        return (
            self._changed is None
            or any(name == table.id for name, _ in self._changed)
            or bool(self._changed & {*targets})
        )

    def violations(self, table: str, sql: str, /, *arguments: Any, **settings: Any) -> Outcome:
        key = bound(sql, {name: value for name, value in settings.items() if f"${name}" in sql})
        self.blamed.add((table, settings.get("column", "")))
        if self._is_unaffected(self._reads.queries.get(key)):
            return NoHits(self.schemas[table].clause)
        with self._noted_as(self._reads.queries, key):
            return super().violations(table, sql, *arguments, **settings)

    def hits(self, table: str, sql: str, *arguments: Any, **settings: Any) -> Hits | NoHits:
        if self._is_unaffected(self._reads.queries.get(sql)):
            return NoHits(self.schemas[table].clause)
        with self._noted_as(self._reads.queries, sql):
            self.note(sql)
            return super().hits(table, sql, *arguments, **settings)

    def define(self, name: str, /, *arguments: Any, **settings: Any) -> None:
        with self._making(name):
            super().define(name, *arguments, **settings)

    def compute(self, name: str, /, *arguments: Any, **settings: Any) -> None:
        with self._making(name):
            super().compute(name, *arguments, **settings)

    def parse(self, name: str, /, *arguments: Any, **settings: Any) -> None:
        with self._making(name):
            super().parse(name, *arguments, **settings)

    def store(self, name: str, arrays: Any) -> None:
        """It may rest on anything that its rule has read."""
        if self._changed is None:
            self._reads.derived[name] = set().union(*self._readers)
        else:
            self._changed.add((name, ""))
            self._stale.discard(name)
            self._drop(name)
        super().store(name, arrays)

    @contextmanager
    def _making(self, name: str) -> Iterator[None]:
        """What comes out as it was leaves all that rests on it untouched."""
        is_reached = name in self._stale and not self._is_unaffected(self._reads.derived[name])
        if is_reached:
            self._drop(name)
        elif name in self._stale:
            self._derived[name] = self._reads.needs[name]
        self._stale.discard(name)
        with self._noted_as(self._reads.derived, name):
            yield
        if (
            is_reached
            and self._changed
            and (name in self._reads.views or self.digest(name) != self._reads.digests.get(name))
        ):
            self._changed.add((name, ""))

    def digest(self, name: str) -> object:
        """Of its rows in their order. None if it could not be made."""
        if self.gaps.lacking(self._derived[name]):
            return None
        return self.database.execute(f"SELECT hash(list(hash(t))) FROM {name} t")

    def _drop(self, name: str) -> None:
        self.database.execute(f"DROP {'VIEW' if name in self._reads.views else 'TABLE'} IF EXISTS {name}")

    @contextmanager
    def _noted_as(self, known: dict[str, Columns], key: str) -> Iterator[None]:
        with self.noting() as columns:
            yield
        if self._changed is None:
            known.setdefault(key, set()).update(columns)

    def _is_unaffected(self, reads: Columns | None) -> bool:
        if self._changed is None or reads is None:
            return False
        return reads.isdisjoint(self._changed) and self._stale.isdisjoint(name for name, _column in reads)

    def _stale_in(self, sql: str) -> set[str]:
        return self._stale.intersection(name for name, _columns in read_by(sql, self.schemas))

    def _needs(self, sql: str, may_lack: Iterable[str] = ()) -> Needs:
        self.note(sql)
        return super()._needs(sql, may_lack)


class Rechecker:
    def __init__(self, schemas: Schemas, run: Run) -> None:
        options = run.options
        self._schemas, self._reads, self._database = schemas, _Reads(), _Database(options, run.scratch)
        self._contents = list_contents(schemas, run.delivery, options.profile, options.limits)
        self._contract = read_contract(self._contents.names, options.profile)
        self._stored = load(self._contents, self._database, run, prefix="").stored
        reads, tables = self._reads, self._tables(run, self._stored)
        for rule in rules_for(run.standard, Tables):
            reads.blamed[rule] = tables.blamed = set()
            with tables.noting() as reads.rules[rule]:
                run.apply([rule], tables)
        reads.needs = tables._derived
        reads.views = {name for (name,) in self._database.execute("SELECT view_name FROM duckdb_views()")}
        reads.digests = {name: tables.digest(name) for name in reads.needs if name not in reads.views}
        self._reach = {rule: reads.closure(own) for rule, own in reads.rules.items()}
        self._origins = {name: reads.closure(own) for name, own in reads.derived.items()}
        self._database.unwanted.clear()

    def __call__(self, run: Run, file: DeliveredFile, changed: Field) -> None:
        name, _dot, column = changed.name.partition(".")
        table, old, database = self._schemas[name], self._stored[name], self._database
        contents = list_contents(self._schemas, Delivery((file,)), run.options.profile, run.options.limits)
        if list(contents.by_table()) != [table] or len(old.matches) > 1:
            raise LookupError(f"{file.name} is not all of {name}")
        columns = {(name, each) for each in (table.columns if column in _choosers(table) else [column])}
        with self._in_place_of(old, contents, run) as new:
            database.execute("BEGIN")
            try:
                stale = (each for each, origins in self._origins.items() if origins & columns)
                tables = self._tables(run, {**self._stored, name: new}, changed=set(columns), stale=stale)
                run.apply(self._rules(columns, is_alike=_survey(new) == _survey(old)), tables)
            finally:
                database.execute("ROLLBACK")
                # Hits that are freed later must not have their tables dropped again.
                database.unwanted = []

    @contextmanager
    def _in_place_of(self, old: StoredTable, contents: Contents, run: Run) -> Iterator[StoredTable]:
        """Loads outside the transaction, whose new rows have other ids than the kept derived tables are joined by."""
        execute, kind = self._database.execute, _kind_of_view(old)
        execute(f"ALTER {kind} {old.view} RENAME TO kept$view; ALTER TABLE {old.relation} RENAME TO kept$rows")
        made = [f"TABLE IF EXISTS {old.relation}"]
        try:
            new = load(contents, self._database, run, prefix="").stored[old.schema.id]
            made += [f"{_kind_of_view(new)} {new.view}", *([f"TABLE {new.repeats}"] if new.repeats else [])]
            yield new
        finally:
            execute("; ".join(f"DROP {each}" for each in reversed(made)))
            execute(f"ALTER TABLE kept$rows RENAME TO {old.relation}; ALTER {kind} kept$view RENAME TO {old.view}")

    def _rules(self, columns: Columns, *, is_alike: bool) -> list[Rule]:
        """The first error ends a check, so rules that blame the column come first, and then those that read least."""
        reached = (rule for rule, own in self._reach.items() if own & columns or (_is_declared(rule) and not is_alike))
        return sorted(
            reached,
            key=lambda rule: (
                not _is_declared(rule),
                columns.isdisjoint(self._reads.blamed[rule]),
                len(self._reach[rule]),
            ),
        )

    def _tables(self, run: Run, stored: Mapping[str, StoredTable], **change: Any) -> _Tables:
        release = Release(self._database, stored)
        parts = self._schemas, run, self._contents, release, None, self._contract
        tables = _Tables(*parts, reads=self._reads, **change)
        self._database.on_query = tables.note
        return tables


def _kind_of_view(stored: StoredTable) -> str:
    return "TABLE" if stored.is_small else "VIEW"


def _choosers(table: Table) -> set[str]:
    """The columns that name a table, which queries read as `_table`."""
    return {reference.chosen_by for _column, reference in table.references if reference.chosen_by}


def _is_declared(rule: Rule) -> bool:
    """Such rules go by what loading has found, and not by queries alone."""
    return rule.check.__module__.startswith(_DECLARED)


def _survey(stored: StoredTable) -> object:
    return stored.rows, stored.flaws, stored.hidden, stored.empty, stored.blank, stored.problems, bool(stored.repeats)
