"""A rule written once, which each table standard takes under its own id and clauses."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from mapcert.core.report import Severity
from mapcert.core.rule import RuleSet, Topic
from mapcert.core.violation import NotApplicable, Outcome
from mapcert.support.packages import docstring_of
from mapcert.tables.load.stored import StoredTable
from mapcert.tables.query.hits import NoHits, Wording
from mapcert.tables.query.tables import Tables
from mapcert.tables.schema.flaws import Flaw, possible_flaws
from mapcert.tables.schema.model import Table
from mapcert.tables.schema.schemas import Schemas

CheckOne = Callable[[Tables, StoredTable], Iterable[Outcome]]
CheckAll = Callable[[Tables], Iterable[Outcome]]


@dataclass(frozen=True, kw_only=True)
class Declaration:
    name: str
    clause: str
    """The attribute of `Schemas` that holds it."""
    topic: Topic
    severity: Severity = Severity.ERROR
    readings: Sequence[str] = ()
    concerns: Callable[[Table], object] | None = None
    """Which tables the rule is put to, one by one. None for a rule on the delivery as a whole."""
    needs_rows: bool = True
    checks_their_clauses: bool = True
    check: CheckOne | CheckAll | None = None

    def __call__(self, check: CheckOne | CheckAll) -> "Declaration":
        return Declaration(**vars(self) | {"check": check})

    def add_to(self, rules: RuleSet, schemas: Schemas) -> None:
        concerned = list(filter(self.concerns, schemas)) if self.concerns else []
        if self.concerns and not concerned:
            return
        check: Callable[..., Iterable[Outcome]] = self.check  # type: ignore[assignment]

        def each_table(tables: Tables) -> Iterator[Outcome]:
            for table in filter(tables.attends, concerned):
                stored, nothing = tables.stored.get(table.id), tables.nothing_in(table.id)
                if stored and not (nothing and self.needs_rows):
                    # A sound header over no rows passes nothing.
                    yield from (
                        nothing if nothing and isinstance(each, NoHits) else each for each in check(tables, stored)
                    )
                elif nothing:
                    yield nothing

        each_table.__doc__, each_table.__module__ = docstring_of(check), check.__module__
        readings = [getattr(schemas.settings, name) for name in self.readings]
        rules.topic(self.topic)(
            self.name,
            clause=getattr(schemas, self.clause),
            also=schemas.clauses_of(*(table.id for table in concerned if self.checks_their_clauses)),
            severity=self.severity,
            readings=[reading for reading in readings if reading in schemas.readings],
        )(each_table if self.concerns else check)


def can_have(*flaws: Flaw) -> Callable[[Table], bool]:
    return lambda table: any(possible_flaws(column).intersection(flaws) for column in table.columns.values())


def flawed(
    tables: Tables, stored: StoredTable, flaw: Flaw, wording: Wording, severity: Severity | None = None
) -> Outcome:
    """The values that have this flaw. They were found while loading, so a table without any costs no query."""
    table = stored.schema
    if any(kind is flaw for kind, _ in stored.flaws):
        sql = f"SELECT _id, place AS _place, written AS actual FROM ({stored.flaw_rows()}) WHERE kind = {flaw.value}"
        return tables.hits(table.id, sql, wording, severity=severity)
    columns = [column for column in table.columns.values() if flaw in possible_flaws(column)]
    if gap := stored.unread(column.id for column in columns):
        return replace(gap, clause=table.clause)
    is_judged = flaw is Flaw.ROW or any(column.id not in stored.empty for column in columns)
    return NoHits(table.clause) if is_judged else NotApplicable(clause=table.clause)
