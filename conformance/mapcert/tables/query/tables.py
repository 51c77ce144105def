"""The subject of every table rule: the delivered tables, and ways to query them for violations."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import pyarrow as pa

from mapcert.core.report import Severity, Status
from mapcert.core.run import Run
from mapcert.core.violation import NotApplicable, NotChecked, Outcome
from mapcert.support.i18n import Text, messages
from mapcert.tables.load.database import bound, quoted
from mapcert.tables.load.recognition import Contents
from mapcert.tables.load.stored import empty_view
from mapcert.tables.query.arrays import Arrays, from_arrays, to_arrays
from mapcert.tables.query.hits import Hits, NoHits, Record, Release, Wording
from mapcert.tables.query.needs import Needs, needs_of
from mapcert.tables.schema.flaws import WHOLE_ROW
from mapcert.tables.schema.schemas import Schemas

_ = messages(__name__)


class Tables:
    """docs/contributor/schemas.md describes the views. Keyword arguments fill a query's `$parameters`."""

    def __init__(
        self, schemas: Schemas, run: Run, contents: Contents, release: Release, previous: Release | None
    ) -> None:
        self.schemas = schemas
        self.run = run
        self.contents = contents
        self.release = release
        self.previous = previous
        self.stored = release.stored
        self.database = release.database
        self._derived: dict[str, Needs] = {}
        self._imperfect = set(filter(self._is_imperfect, schemas.tables))
        """The tables in which something is absent or hidden, and those derived from them."""

    def __contains__(self, table: str) -> bool:
        return self.schemas[table].id in self.stored

    def check(self) -> None:
        """Puts the tables to the standard's rules."""
        self.run.check(self, _("Checking rules"))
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

        A table in `may_lack` counts as empty if it was not delivered. The rule concludes from what is absent in the
        tables of `complete`, so it is not checked if anything in them is hidden.
        """
        if nothing := self.nothing_in(table):
            return nothing
        stored, clause = self.stored[table], self.schemas[table].clause
        needs = self._needs(sql, may_lack)
        needs.setdefault(table, set())
        if reason := self._lacking(needs) or self._hiding({name: needs[name] for name in complete if name in needs}):
            return NotChecked(reason, clause=clause)
        sql = bound(sql, parameters)
        if mask := stored.hidden & (stored.mask(needs[table]) | 1 << WHOLE_ROW):
            flawed = f"SELECT rowid FROM {stored.relation} WHERE _bad & {mask}::UBIGINT <> 0"
            sql = f"FROM ({sql}\n) WHERE _id NOT IN ({flawed})"
        hits = self.hits(table, sql, message, column=column, related=related, severity=severity)
        if isinstance(hits, NoHits) and (reason := self._hiding(needs)):
            return NotChecked(reason, clause=clause)
        return hits

    def where(self, table: str, condition: str, message: Wording, /, *, expected: str = "NULL", **rest: Any) -> Outcome:
        sql = f"SELECT _id, {expected} AS expected FROM {quoted(table)} WHERE {condition}"
        return self.violations(table, sql, message, **rest)

    def grammar(
        self, table: str, column: str, judge: Callable[[str], Text | None], *, severity: Severity | None = None
    ) -> Outcome:
        """The rows whose value `judge` has a complaint about. It is asked once for each distinct value."""
        if nothing := self.nothing_in(table):
            return nothing
        name = f"refused_{len(self._derived)}"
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
        if not self._begin(name, sql):
            return
        value_type = "BIGINT" if self.schemas[table].columns[column].kind == "integer" else "VARCHAR"
        types = {"value": value_type} | types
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
        if self._begin(name, sql, may_lack):
            self.database.execute(f"CREATE {'VIEW' if view else 'TABLE'} {name} AS {bound(sql, parameters)}")

    def compute(
        self, name: str, sql: str, function: Callable[[Arrays], Mapping[str, Any]], /, **parameters: object
    ) -> None:
        """Makes a table, once, of what `function` gives for each batch of a query. A batch may be empty."""
        if self._begin(name, sql):
            batches = self.database.batches(bound(sql, parameters))
            self._fill(name, (from_arrays(function(to_arrays(batch))) for batch in batches))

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
        reason = self._lacking(self._needs(sql))
        return NotChecked(reason) if reason else None

    def nothing_in(self, table: str) -> NotApplicable | NotChecked | None:
        """The outcome of any rule on a table that has no rows to judge."""
        clause, stored = self.schemas[table].clause, self.stored.get(table)
        if stored and stored.rows:
            return None
        if stored and stored.lost_rows:
            return NotChecked(_("Table {table} could not be read in full.", table=stored.schema.name), clause=clause)
        if not stored and self.contents.unopened:
            file = self.contents.unopened[0].file.name
            return NotChecked(_("{file} cannot be opened, and may hold more tables.", file=file), clause=clause)
        return NotApplicable(clause=clause)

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

    def _needs(self, sql: str, may_lack: Iterable[str] = ()) -> Needs:
        # Parsing takes a tenth of a small check, and what a query needs of perfect tables decides nothing.
        text = sql.lower()
        needs = needs_of(sql, self.schemas, self._derived) if any(name in text for name in self._imperfect) else {}
        for table in may_lack:
            if table not in self and not self.contents.unopened:
                self.database.execute(empty_view(self.schemas[table]))
                needs.pop(table, None)
        return needs

    def _is_imperfect(self, table: str) -> bool:
        everything = {table: set(self.schemas[table].columns)}
        return bool(self._lacking(everything) or self._hiding(everything))

    def _lacking(self, needs: Needs) -> Text | None:
        for table, columns in needs.items():
            schema, stored = self.schemas[table], self.stored.get(table)
            if not stored:
                return _("Table {table} was not delivered.", table=schema.name)
            if not stored.matches:
                return _("Table {table} could not be read in full.", table=schema.name)
            if absent := next(filter(stored.absent, sorted(columns)), None):
                return _("Table {table} has no column {column}.", table=schema.name, column=schema.columns[absent].name)
        return None

    def _hiding(self, needs: Needs) -> Text | None:
        reasons = (self.stored[table].hiding(columns) for table, columns in needs.items())
        return next((reason for reason in reasons if reason), None)

    def _begin(self, name: str, sql: str, may_lack: Iterable[str] = ()) -> bool:
        """Whether a derived table is yet to be made, and can be."""
        if name in self._derived:
            return False
        if name in self.schemas.tables:
            raise ValueError(f"{name} is one of the standard's tables")
        needs = self._derived[name] = self._needs(sql, may_lack)
        if not self._imperfect.isdisjoint(needs):
            self._imperfect.add(name)
        return self._lacking(needs) is None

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
