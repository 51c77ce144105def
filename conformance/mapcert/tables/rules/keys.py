"""Keys, and the references between tables."""

from collections.abc import Iterator
from dataclasses import replace

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, NotChecked, NotGiven, Outcome
from mapcert.support.i18n import Text, messages
from mapcert.tables.load.database import literal, quoted
from mapcert.tables.load.stored import OUTSIDE, PARSED, StoredTable
from mapcert.tables.query.hits import NoHits, Record
from mapcert.tables.query.references import Pointers, pointers_of
from mapcert.tables.query.tables import Tables
from mapcert.tables.rules.declaration import Declaration
from mapcert.tables.schema.model import Reference

_ = messages(__name__)


@Declaration(
    name="key-unique", clause="clause", topic=Topic.REFERENCE, concerns=lambda table: table.key or table.unique
)
def key_unique(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """No two rows of a table have the same key, in whichever files they stand.

    Other rules see only the first of the rows. A node, name or code that the parts of a split delivery share may
    stand in each part, if it is identical there.

    Cure: Delete one of the rows, or give it a key of its own.
    """
    table = stored.schema
    for key in filter(None, (table.key, *table.unique)):
        if key != table.key:
            repeats = f"SELECT * FROM ({stored.repeated_rows(key)}) WHERE _id IN (SELECT _id FROM {stored.view})"
        else:
            repeats = f"FROM {stored.repeats}" if stored.repeats else ""
        names = ", ".join(table.columns[column].name for column in key)

        def wording(row: Record, names: str = names) -> Text:
            first = row["_other"]
            return _("{object} has the same {key} as row {row} of {file}", key=names, row=first.row, file=first.file)

        sql = f"SELECT _id, related FROM ({repeats}) WHERE parsed"
        hits = tables.hits(table.id, sql, wording, column=key[0]) if repeats else NoHits(table.clause)
        if isinstance(hits, NoHits) and (gap := stored.unread(key)):
            yield replace(gap, clause=table.clause)
        else:
            yield hits if stored.empty.isdisjoint(key) else NotApplicable(clause=table.clause)


@Declaration(name="reference-resolves", clause="clause", topic=Topic.REFERENCE, concerns=lambda table: table.references)
def reference_resolves(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """Every reference names a row that exists.

    Cure: Correct the reference, or deliver the row that it names.
    """
    table = stored.schema
    queries: dict[Severity, list[str]] = {}
    for pointers in pointers_of(stored):
        sql, doubt = _dangling(tables, pointers)
        if doubt and tables.database.any(sql):
            yield replace(doubt, clause=table.clause)
        elif not doubt:
            select = f"SELECT _id, {table.places[pointers.column.id]} AS _place, pointer::VARCHAR AS actual"
            targets = literal(" / ".join(tables.schemas[name].name for name, _column in pointers.targets))
            queries.setdefault(pointers.reference.severity, []).append(f"{select}, {targets} AS target FROM ({sql})")
    for severity, parts in queries.items():
        message = _("{object}: {column} is {value}, which is not in {target}")
        yield tables.hits(table.id, " UNION ALL ".join(parts), message, severity=severity)
    for _column, reference in table.references:
        if reference.chosen_by:
            yield from _named_tables(tables, stored, reference, reference.chosen_by)
    if gap := stored.unread(column.id for column, _reference in table.references):
        yield replace(gap, clause=table.clause)
    elif not queries:
        yield NotApplicable(clause=table.clause)


def _dangling(tables: Tables, pointers: Pointers) -> tuple[str, NotChecked | None]:
    """SQL for the values that name no row, and why that proves nothing, if it does not."""
    delivered = [(tables.stored[table], column) for table, column in pointers.targets if table in tables]
    absent = [table for table, _column in pointers.targets if table not in tables]
    doubt = None
    # Of a foreign key's several tables, one is enough.
    if absent and not (delivered and pointers.reference.hard and not tables.unseen(absent[0])):
        doubt = tables.gaps.absence(absent[0])
    if not delivered:
        return pointers.sql, doubt
    kinds = {pointers.column.kind, *(target.schema.columns[column].kind for target, column in delivered)}
    cast = "::VARCHAR" if len(kinds) > 1 else ""
    keys = " UNION ALL ".join(
        f"SELECT {quoted(column)}{cast} AS key FROM {each.relation}" for each, column in delivered
    )
    sql = f"FROM ({pointers.sql}) ANTI JOIN ({keys}) ON key = pointer{cast}"
    for target, column in delivered:
        doubt = doubt or _may_hold(tables, target, column, sql) or tables.unseen(target.schema.id)
    return sql, doubt


def _may_hold(tables: Tables, target: StoredTable, column: str, dangling: str) -> NotChecked | None:
    """Why the target may hold the missing rows after all: it is damaged, or has as many keys that cannot be read."""
    if target.lost_rows or any(target.schema.columns[column] in match.missing for match in target.matches):
        return target.unread([column])
    if not target.hidden & target.mask([column]):
        return None
    unreadable = f"SELECT count(*) FROM {target.relation} WHERE _bad & {target.mask([column])}::UBIGINT <> 0"
    unreadable += f" AND ({quoted(column)} IS NULL OR NOT {PARSED})"
    [(explained,)] = tables.database.execute(f"SELECT count(DISTINCT pointer) <= ({unreadable}) FROM ({dangling})")
    gap = target.hiding([column])
    # The rows that refer to a bad key are joined to nothing, so no rule judges them.
    return NotChecked(gap.reason, files=target.files_hiding(target.mask([column]))) if gap and explained else None


def _named_tables(tables: Tables, stored: StoredTable, reference: Reference, chooser: str) -> Iterator[Outcome]:
    table = stored.schema
    names = ", ".join([*(tables.schemas[name].name for name, _column in reference.targets), *reference.outside])
    sql = f"SELECT _id FROM {stored.view} WHERE _table IS NULL AND _bad & {stored.mask([chooser])}::UBIGINT = 0"
    yield tables.hits(
        table.id, sql, _("{object}: {column} is “{value}”; it must be one of {names}", names=names), column=chooser
    )
    if reference.outside and tables.database.any(f"FROM {stored.view} WHERE _table = {literal(OUTSIDE)}"):
        reason = _("{table} refers to a table that the standard does not define.", table=table.name)
        yield NotGiven(reason, clause=table.clause)
