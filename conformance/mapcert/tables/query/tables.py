"""The subject of every table rule: the delivered tables, and ways to query them for violations."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from threading import Lock
from typing import Any, TypeVar

import pyarrow as pa

from mapcert.core.report import Severity, Status
from mapcert.core.rule import Topic
from mapcert.core.run import Run, rules_for
from mapcert.core.violation import Confined, NotApplicable, NotChecked, NotGiven, Outcome
from mapcert.intake import prose
from mapcert.support.i18n import Text, messages
from mapcert.support.threads import is_memory_capped, side_by_side, usable_cores
from mapcert.tables.containers import Layer
from mapcert.tables.load.database import BATCH_ROWS, bound, quoted
from mapcert.tables.load.recognition import Contents
from mapcert.tables.load.stored import empty_view
from mapcert.tables.load.strays import holds_data
from mapcert.tables.query.arrays import Arrays, from_arrays, to_arrays
from mapcert.tables.query.contract import Contract
from mapcert.tables.query.gaps import Gaps
from mapcert.tables.query.hits import Hits, NoHits, Record, Release, Wording
from mapcert.tables.query.needs import Needs, needs_of
from mapcert.tables.schema.flaws import WHOLE_ROW
from mapcert.tables.schema.model import Table
from mapcert.tables.schema.schemas import Schemas

_ = messages(__name__)

T = TypeVar("T")

MOST_THREADS = 8


class Tables:
    """docs/contributor/schemas.md describes the views. Keyword arguments fill a query's `$parameters`."""

    def __init__(
        self,
        schemas: Schemas,
        run: Run,
        contents: Contents,
        release: Release,
        previous: Release | None,
        contract: Contract,
    ) -> None:
        self.schemas = schemas
        self.run = run
        self.contents = contents
        self.release = release
        self.previous = previous
        self.contract = contract
        self.gaps = Gaps(schemas, contents, release)
        self.stored = release.stored
        self.database = release.database
        self._derived: dict[str, Needs] = {}
        self._kept: dict[str, Any] = {}
        self._locks: defaultdict[str, Lock] = defaultdict(Lock)
        """By the name of what is made once. A rule that needs it too waits."""
        self._imperfect = set(filter(self.gaps.are_in, schemas.tables))
        """The tables in which something is absent, blank or hidden, and those derived from them."""

    def __contains__(self, table: str) -> bool:
        """A table without rows is not in the delivery, whether or not it has a file."""
        return self.release.has(self.schemas[table].id)

    @property
    def _threads(self) -> int:
        """More than cores, since rules wait for each other's tables. No memory limit bounds the arrays of each."""
        options = self.run.options
        if options.memory_limit or is_memory_capped():
            return 1
        return options.jobs or min(2 * usable_cores(), MOST_THREADS)

    def attends(self, table: Table) -> bool:
        """Whether the rules that go through the tables one by one must look at this one."""
        return True

    def check(self) -> None:
        """Puts the tables to the standard's rules."""
        run, task = self.run, _("Checking rules")
        rules = rules_for(run.standard, Tables)
        # The rules on structure say what was left unread, which the others ask.
        run.apply([rule for rule in rules if rule.topic is Topic.STRUCTURE], self)
        others = [rule for rule in rules if rule.topic is not Topic.STRUCTURE]
        if self._threads == 1:
            run.apply(others, self, task)
        else:
            with side_by_side(partial(run.outcomes, self), others, self._threads, self.database.interrupt) as outcomes:
                run.apply(others, self, task, outcomes)
        self._fail_general_clauses()

    def violations(
        self,
        table: str,
        sql: str,
        message: Wording,
        /,
        *,
        column: str | None = None,
        related: str | None = None,
        severity: Severity | None = None,
        may_lack: Iterable[str] = (),
        complete: Iterable[str] = (),
        **parameters: object,
    ) -> Outcome:
        """The rows of `table` whose `_id` the query selects.

        A table in `may_lack` is queried even if it has no rows. The rule concludes from what is absent in the tables
        of `complete`, so what it finds proves nothing if anything in them is hidden.
        """
        if nothing := self.nothing_in(table):
            return nothing
        stored, clause = self.stored[table], self.schemas[table].clause
        complete = set(complete)
        may_lack = {*may_lack, *(complete & self.schemas[table].called_for)}
        needs = self._needs(sql, may_lack)
        needs.setdefault(table, set())
        if gap := self.gaps.lacking(needs):
            return replace(gap, clause=clause)
        sql = bound(sql, parameters)
        if mask := stored.hidden & (stored.mask(needs[table]) | 1 << WHOLE_ROW):
            flawed = f"SELECT rowid FROM {stored.relation} WHERE _bad & {mask}::UBIGINT <> 0"
            sql = f"FROM ({sql}\n) WHERE _id NOT IN ({flawed})"
        if doubted := {
            name: needs[name] for name in needs if name in complete and self.stored[name].hiding(needs[name])
        }:
            return replace(self._doubt(table, sql, doubted), clause=clause)
        if (gap := next(filter(None, map(self.unseen, sorted(complete))), None)) and self.database.any(sql):
            return replace(gap, clause=clause)
        hits = self.hits(table, sql, message, column=column, related=related, severity=severity)
        if not isinstance(hits, NoHits):
            return hits
        if gap := self.gaps.hiding(needs, table):
            return replace(gap, clause=clause)
        if self.gaps.leave_nothing_to_compare(needs, table, column) or not all(
            name in self for name in may_lack & complete
        ):
            return NotApplicable(clause=clause)
        return hits

    def graded(self, table: str, sql: str, message: Wording, /, **rest: Any) -> Iterator[Outcome]:
        """As `violations`: an error where the query's column `grave` is true, and a warning elsewhere."""
        outcome = self.violations(table, sql, message, **rest)
        if not isinstance(outcome, Hits):
            yield outcome
            return
        named = {name: rest.get(name) for name in ("column", "related")}
        for severity, test in ((Severity.ERROR, "IS true"), (Severity.WARNING, "IS NOT true")):
            yield self.hits(table, f"FROM {outcome.found} WHERE grave {test}", message, severity=severity, **named)

    def where(self, table: str, condition: str, message: Wording, /, *, expected: str = "NULL", **rest: Any) -> Outcome:
        sql = f"SELECT _id, {expected} AS expected FROM {quoted(table)} WHERE {condition}"
        return self.violations(table, sql, message, **rest)

    def grammar(
        self, table: str, column: str, judge: Callable[[str], Text | None], *, severity: Severity | None = None
    ) -> Outcome:
        """The rows whose value `judge` has a complaint about. It is asked once for each distinct value.

        A column has one judge for each severity.
        """
        if nothing := self.nothing_in(table):
            return nothing
        name = f"refused_{table}_{column}_{severity}"
        self.parse(name, table, column, lambda text: None if judge(text) is None else ())

        def wording(row: Record) -> Text:
            return _("{object}: {column}: {complaint}", complaint=judge(str(row[column])))

        sql = f"SELECT t._id FROM {quoted(table)} t JOIN {name} r ON r.value = t.{quoted(column)}"
        return self.violations(table, sql, wording, column=column, severity=severity)

    def parse(
        self, name: str, table: str, column: str, parse: Callable[[str], Sequence[Any] | None], /, **types: str
    ) -> None:
        """Makes a table of each distinct `value` that parses, with its parts as columns of these SQL types."""
        sql = f"SELECT DISTINCT {quoted(column)} FROM {quoted(table)} WHERE {quoted(column)} IS NOT NULL"
        types = {"value": "BIGINT" if self.schemas[table].columns[column].kind == "integer" else "VARCHAR"} | types
        with self._locks[name]:
            if not self._begin(name, sql):
                return
            self.database.execute(f"CREATE TABLE {name} ({', '.join(f'{quoted(k)} {v}' for k, v in types.items())})")
            for batch in self.database.batches(sql):
                parsed = ((value, parse(str(value))) for value in batch.column(0).to_pylist())
                if rows := [(value, *parts) for value, parts in parsed if parts is not None]:
                    columns = map(pa.array, zip(*rows, strict=True))
                    self.database.insert(name, pa.table(dict(zip(types, columns, strict=True))), create=False)

    def define(
        self, name: str, sql: str, /, *, view: bool = False, may_lack: Iterable[str] = (), **parameters: object
    ) -> None:
        """Makes a table of a query, once. What uses it needs what the query needs."""
        with self._locks[name]:
            if self._begin(name, sql, may_lack):
                # A view is planned anew for every query, which on small tables is most of the work.
                view = view and not all(stored.is_small for stored in self.stored.values())
                self.database.execute(f"CREATE {'VIEW' if view else 'TABLE'} {name} AS {bound(sql, parameters)}")

    def compute(
        self,
        name: str,
        sql: str,
        function: Callable[[Arrays], Mapping[str, Any]],
        batch_rows: int = BATCH_ROWS,
        /,
        **parameters: object,
    ) -> None:
        """Makes a table, once, of what `function` gives for each batch of a query. A batch may be empty."""
        with self._locks[name]:
            if self._begin(name, sql):
                batches = self.database.batches(bound(sql, parameters), batch_rows)
                self._fill(name, (from_arrays(function(to_arrays(batch))) for batch in batches))

    def kept(self, name: str, make: Callable[[], T]) -> T:
        """What `make` gives, such as an index. It is called once in a check."""
        with self._locks[f"kept {name}"]:
            if name not in self._kept:
                self._kept[name] = make()
        value: T = self._kept[name]
        return value

    def store(self, name: str, arrays: Mapping[str, Any]) -> None:
        self._derived[name] = {}
        self._fill(name, [from_arrays(arrays)])

    def arrays(self, sql: str, /, **parameters: object) -> Arrays | None:
        """A whole result, or None if the query lacks something."""
        return None if self.lacks(sql) else to_arrays(self.database.arrow(bound(sql, parameters)))

    def rows(self, sql: str, /, **parameters: object) -> list[tuple[Any, ...]]:
        """A small result: none if the query lacks something."""
        return [] if self.lacks(sql) else self.database.execute(bound(sql, parameters))

    def lacks(self, sql: str) -> NotChecked | None:
        return self.gaps.lacking(self._needs(sql))

    def nothing_in(self, table: str) -> NotApplicable | NotChecked | None:
        """The outcome of any rule on a table that has no rows to judge."""
        clause, stored = self.schemas[table].clause, self.stored.get(table)
        if stored and stored.rows:
            return None
        gap = (stored and stored.unread(())) if table in self else self.gaps.unopened()
        return replace(gap, clause=clause) if gap else NotApplicable(clause=clause)

    @cached_property
    def unread_layers(self) -> list[Layer]:
        """Those that hold data and are none of the standard's tables."""
        delivery, contents = self.run.delivery, self.contents
        files = (file.name for file in (*delivery.files, *delivery.others))
        listing = prose.Names([*files, *(match.layer.name for match in contents.matches)] if contents.strays else [])
        return [stray.layer for stray in contents.strays if holds_data(stray.layer, listing, self.run.options)]

    def unseen(self, table: str) -> NotChecked | None:
        """Why rows that a table lacks are not surely the map's fault. What is unread keeps the verdict open by itself.

        Anything unread may hold a table without rows. More of one that has rows is expected only under its name.
        """
        unread = [each.name for each in (*self.run.delivery.unread, *self.run.ledger.unread)]
        unread += [layer.label for layer in self.unread_layers]
        if (stored := self.stored.get(table)) and stored.rows:
            own = {match.layer.label for match in (*stored.matches, *stored.damaged)}
            unread = [
                name for name in unread if name not in own and self.contents.names.named_in(name) is stored.schema
            ]
        elif gap := self.gaps.unopened():
            return gap
        return NotGiven(_("{name} was not read, and may hold more tables.", name=unread[0])) if unread else None

    def hits(
        self,
        table: str,
        sql: str,
        message: Wording,
        *,
        column: str | None = None,
        related: str | None = None,
        severity: Severity | None = None,
    ) -> Hits | NoHits:
        """As `violations`, but with no regard for what is absent or hidden."""
        stored = self.stored[table]
        if stored.is_small and not self.database.any(sql):
            return NoHits(stored.schema.clause)
        found, count = self.database.materialise(sql)
        if not count:
            self.database.unwanted.append(found)
            return NoHits(stored.schema.clause)
        other = self.stored.get(related or table, stored)
        return Hits(self.release, stored, found, message, column=column, related=other, severity=severity)

    def _fail_general_clauses(self) -> None:
        """A finding cites its table's clause, but a bad time domain also breaks the clause on time domains."""
        ledger = self.run.ledger
        of_tables = {table.clause for table in self.schemas}
        failed = defaultdict(set)
        for (rule_id, clause), status in ledger.clause_statuses.items():
            if status is Status.FAILED and clause in of_tables:
                failed[rule_id].add(clause)
        for rule in self.run.standard.rules:
            own = {rule.clause, *rule.also}
            general = own - of_tables if failed[rule.id] else set()
            # A finding in a table that the rule does not name cites the rule's own clause.
            for clause in general | ({rule.clause} if failed[rule.id] - own else set()):
                ledger.mark(rule.id, clause, Status.FAILED)

    def _doubt(self, table: str, sql: str, doubted: Needs) -> NotChecked:
        """Flawed values hide other rows if the query finds any, since it must then keep quiet about them."""
        gap = self.gaps.hiding(doubted, table)
        assert gap
        if not isinstance(gap, Confined) or not self.database.any(sql):
            return gap
        masks = (
            (self.stored[name], self.stored[name].mask(columns) | 1 << WHOLE_ROW) for name, columns in doubted.items()
        )
        return NotChecked(gap.reason, files=tuple(file for stored, mask in masks for file in stored.files_hiding(mask)))

    def _needs(self, sql: str, may_lack: Iterable[str] = ()) -> Needs:
        # Parsing takes a tenth of a small check, and what a query needs of perfect tables decides nothing.
        text, imperfect = sql.lower(), tuple(self._imperfect)
        needs = needs_of(sql, self.schemas, self._derived) if any(name in text for name in imperfect) else {}
        for table in may_lack:
            if table not in self and not self.contents.unopened:
                if table not in self.stored:
                    with self._locks[table]:
                        self.database.execute(empty_view(self.schemas[table]))
                needs.pop(table, None)
        return needs

    def _begin(self, name: str, sql: str, may_lack: Iterable[str] = ()) -> bool:
        """Whether a derived table is yet to be made, and can be."""
        if name in self._derived:
            return False
        if name in self.schemas.tables:
            raise ValueError(f"{name} is one of the standard's tables")
        needs = self._derived[name] = self._needs(sql, may_lack)
        if not self._imperfect.isdisjoint(needs):
            self._imperfect.add(name)
        return self.gaps.lacking(needs) is None

    def _fill(self, name: str, parts: Iterable[pa.Table]) -> None:
        made = False
        for part in parts:
            if len(part):
                self.database.insert(name, part, create=not made)
                made = True
        if not made:
            # An empty array tells nothing of its type, and NULL fits every use.
            columns = ", ".join(f"NULL AS {quoted(column)}" for column in part.column_names)
            self.database.execute(f"CREATE VIEW {name} AS SELECT {columns} WHERE false")
