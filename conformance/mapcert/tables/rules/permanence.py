"""Permanent ids: their range, and that each stays with its feature from one release to the next."""

from collections.abc import Iterator
from dataclasses import replace

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotGiven, Outcome
from mapcert.support.i18n import messages
from mapcert.tables.load.database import quoted
from mapcert.tables.load.stored import StoredTable
from mapcert.tables.query.tables import Tables
from mapcert.tables.rules.declaration import Declaration, can_have, flawed
from mapcert.tables.schema.flaws import MAX_PERMANENT_ID, Flaw
from mapcert.tables.schema.model import GEOMETRY, Table

_ = messages(__name__)


@Declaration(
    name="permanent-id-range", clause="permanent_clause", topic=Topic.RANGE, concerns=can_have(Flaw.PERMANENT_ID)
)
def permanent_id_range(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A permanent id is a number from 1 to 2^31.

    Cure: Give the feature an id within the range, and change the references to it.
    """
    message = _("{object}: {column} is {value}; a permanent id is from 1 to {limit}", limit=MAX_PERMANENT_ID)
    yield flawed(tables, stored, Flaw.PERMANENT_ID, message)


def anchors(table: Table) -> list[str]:
    """The columns that tell which feature a permanent id belongs to: its geometry, or else what it connects."""
    if len(table.key) != 1 or not table.columns[table.key[0]].permanent:
        return []
    owners = [column.id for column, reference in table.references if reference.hard]
    return [GEOMETRY] if table.geometry else owners if len(owners) > 1 else []


@Declaration(
    name="permanent-id-kept",
    clause="permanent_clause",
    topic=Topic.EVIDENCE,
    severity=Severity.WARNING,
    concerns=anchors,
    checks_their_clauses=False,
)
def permanent_id_kept(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A permanent id stays with its feature from one release to the next.

    Needs `--previous`. An id counts as given to another feature when its geometry lies far from where it was or, in a
    table without geometry, when every foreign key of its row has changed. A feature counts as renumbered when its very
    geometry appears under a new id, and the old id is gone.

    Cure: Give a new feature an id that was never used, and let an unchanged feature keep its own.
    """
    table = stored.schema
    [key], columns = table.key, anchors(table)
    old = tables.previous.stored.get(table.id) if tables.previous else None
    if not old or not old.rows:
        if tables.previous:
            yield NotGiven(_("The previous release has no table {table}.", table=table.name))
        else:
            yield NotGiven(_("No previous release was given (--previous)."))
        return
    both = f"{stored.view} n JOIN {old.view} o ON n.{quoted(key)} = o.{quoted(key)}"
    if table.geometry:
        limit = tables.run.option(tables.schemas.settings.moved)
        yield tables.hits(
            table.id,
            f"SELECT n._id, {_GAP} AS gap, gap AS extent FROM {both} WHERE n._x0 + o._x0 IS NOT NULL AND gap > {limit}",
            _("{object} lies {gap:.0f} m from where it was; its id seems to have been given to another feature"),
            column=key,
        )
        yield tables.hits(
            table.id,
            f"""SELECT n._id, min(o.{quoted(key)}) AS expected
                FROM (FROM {stored.view} ANTI JOIN {old.view} USING ({quoted(key)})) n
                JOIN (FROM {old.view} ANTI JOIN {stored.view} USING ({quoted(key)})) o USING (geometry)
                WHERE n.{quoted(key)} IS NOT NULL GROUP BY n._id HAVING expected IS NOT NULL""",
            _("{object} had the id {expected} in the previous release, with the same geometry"),
            column=key,
        )
    else:
        differing = " AND ".join(f"n.{quoted(column)} <> o.{quoted(column)}" for column in columns)
        message = _("{object} refers to nothing that it did before; its id seems to have been given to another feature")
        yield tables.hits(table.id, f"SELECT n._id FROM {both} WHERE {differing}", message, column=key)
    if gap := stored.hiding([key, *columns]):
        yield replace(gap, clause=table.clause)
    elif gap := old.hiding([key, *columns]):
        yield NotGiven(_("In the previous release: {reason}", reason=gap.reason), clause=table.clause)


# Between the nearest corners or sides of the two bounding boxes.
_GAP = """metres(least(greatest(n._xmin, o._xmin), n._xmax), least(greatest(n._ymin, o._ymin), n._ymax),
                 least(greatest(n._xmin, o._xmin), o._xmax), least(greatest(n._ymin, o._ymin), o._ymax))"""
