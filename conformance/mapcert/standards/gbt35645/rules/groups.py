"""Tables that hold a row for each member of a group, and the trees of parents and children among them."""

from collections.abc import Iterator

import numpy as np

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.coincidence import Array
from mapcert.standards.gbt35645.rules.levels import ON_ONE_LEVEL
from mapcert.standards.gbt35645.schema import SCHEMAS, tables_with
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.graphs import numbered, strong_parts
from mapcert.tables.spatial.plane import largest

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)

_TREES = tables_with("parent", "child")
_SHARED = dict.fromkeys(_TREES, "parent") | {"same_poi": "kind"}
_DISTINCT = {
    "grade_separation": "level",
    "same_link": "table_name",
    "same_node": "table_name",
    "same_poi": "poi",
}


@rule("group-rows-agree", clause="6.1.7", also=SCHEMAS.clauses_of(*_SHARED), readings=[readings.GROUP_KEYS])
def group_rows_agree(tables: Tables) -> Iterator[Outcome]:
    """The rows of one group name the same parent, or the same type of relation.

    Cure: Give the row a group number of its own, or mend the value.
    """
    for table, column in _SHARED.items():
        yield tables.violations(
            table,
            f"""SELECT _id, min(_id) OVER same AS related, arg_min({column}, _id) OVER same AS expected
                FROM {table} WHERE id IS NOT NULL AND {column} IS NOT NULL
                WINDOW same AS (PARTITION BY id) QUALIFY {column} <> expected""",
            _("{object}: {column} is {value}, but {expected} in the group's first row"),
            column=column,
        )


@rule(
    "group-relates-two",
    clause="5.16",
    also=SCHEMAS.clauses_of(*_DISTINCT),
    severity=Severity.WARNING,
    readings=[readings.GROUP_KEYS],
)
def group_relates_two(tables: Tables) -> Iterator[Outcome]:
    """A relation has at least two sides.

    A grade separation has two levels, links or nodes that are the same come from two tables, and POIs that are the
    same are two. This is a warning, since the other side may lie in a theme that was not delivered.

    Cure: Add the missing member, mend the one that repeats the other, or remove the group.
    """
    for table, column in _DISTINCT.items():
        # One table goes by several names.
        side = "coalesce(_table, table_name)" if column == "table_name" else column
        # Links that cross on one level are an error of another rule.
        graver = ON_ONE_LEVEL if column == "level" else "false"
        yield tables.violations(
            table,
            f"""SELECT min(_id) AS _id, id FROM {table}
                GROUP BY id HAVING min({side}) = max({side}) AND count({side}) = count(*) AND NOT ({graver})""",
            _("group {id} of {table} relates nothing: {column} is {value} in all its rows"),
            column=column,
            complete=[table],
        )


@rule("parents-form-no-cycle", clause="6.1.7", also=SCHEMAS.clauses_of(*_TREES))
def parents_form_no_cycle(tables: Tables) -> Iterator[Outcome]:
    """No POI, address or region is its own ancestor.

    Each cycle is reported once, at its last row.

    Cure: Remove or turn round the row that closes the cycle.
    """
    for table in _TREES:
        inner = f"""SELECT _id, parent, child FROM {table}
                    WHERE parent IN (SELECT child FROM {table}) AND child IN (SELECT parent FROM {table})
                    ORDER BY _id"""
        edges = tables.arrays(inner)
        if edges is not None:
            tables.store(f"{table}_cycles", {"_id": edges["_id"][_closing_edges(edges["parent"], edges["child"])]})
        closing = f"SELECT _id, parent, child FROM {table} SEMI JOIN {table}_cycles USING (_id)"
        yield tables.violations(
            table,
            inner if edges is None else closing,
            _("{object} closes a cycle: {value} is both below and above {parent}"),
            column="child",
        )


def _closing_edges(parents: Array, children: Array) -> Array:
    """The index of the last edge in each cycle."""
    if not len(parents):
        return np.zeros(0, int)
    above, below, count = numbered(parents, children)
    part = strong_parts(above, below, count)
    inner = np.flatnonzero(part[above] == part[below])
    return np.asarray(inner[largest(inner, part[above[inner]])])
