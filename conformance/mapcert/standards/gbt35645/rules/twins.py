"""Links, nodes and faces that stand twice at one place, under two ids."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.coincidence import Array, departures, snap
from mapcert.standards.gbt35645.rules.levels import AROUND, define_overpasses
from mapcert.standards.gbt35645.schema import AREA_THEMES, NODES_OF, SCHEMAS
from mapcert.support.i18n import messages
from mapcert.tables.query.arrays import Arrays
from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.lookalikes import alike_boxes
from mapcert.tables.spatial.sweep import Sweep, joined, shapes_of_pairs

_ = messages(__name__)
rule = RULES.topic(Topic.NETWORK)

# A city with one district has two faces with one outline, and so has a park that is a wood.
_SORTS = {f"{theme}_face": "region" if theme in ("admin", "zone") else "kind" for theme in AREA_THEMES}
_FEATURES = [*NODES_OF, *_SORTS]


def _coinciding(tables: Tables, table: str) -> str:
    """Defines pairs of rows with the same geometry: `_id` and `id`, and the lower id `other` in the row `related`."""
    reach = snap(tables)
    sweep = Sweep(tables, table, reach)
    tables.compute(
        f"{table}_coinciding",
        f"""SELECT _id, id, coalesce({_SORTS.get(table, 0)}, 0) AS sort, _xmin, _ymin, _xmax, _ymax, _points,
                   {sweep.front} AS front
            FROM {table} WHERE id IS NOT NULL AND _points > 0 ORDER BY front, id""",
        partial(_pairs, tables, table, sweep, reach),
    )
    return f"{table}_coinciding"


def _pairs(tables: Tables, table: str, sweep: Sweep, reach: float, rows: Arrays) -> Arrays:
    found = []
    for near in alike_boxes(sweep, reach, rows):
        items, a, b = near.items, near.first, near.second
        if table in _FEATURES:
            same = np.zeros(len(a), bool)
            for pairs, first, second in shapes_of_pairs(tables, table, near):
                same[pairs] = _are_same(first, second, reach)
            a, b = a[same], b[same]
        a, b = np.where(items["id"][a] > items["id"][b], (a, b), (b, a))
        found.append(
            {"_id": items["_id"][a], "id": items["id"][a], "related": items["_id"][b], "other": items["id"][b]}
        )
    return joined(found)


def _are_same(first: Array, second: Array, reach: float) -> Array:
    same = np.asarray(shapely.equals_exact(first, second))
    # Any two lines as short as the tolerance would pass for each other.
    doubtful = np.flatnonzero(~same & (shapely.length(first) > 4 * reach))
    one, other = (side[doubtful] for side in (first, second))
    if len(one) and shapely.get_dimensions(one[0]) == 2:
        one, other = shapely.boundary(one), shapely.boundary(other)
    same[np.delete(doubtful, departures(one, other, reach)[0])] = True
    return same


def twins(tables: Tables, table: str) -> str:
    """Defines the links or faces that repeat one with a lower id."""
    decks = ""
    if table == "link":
        define_overpasses(tables)
        decks = "ANTI JOIN overpasses o ON o.link = c.id AND o.other = c.other"
    tables.define(
        f"{table}_twins",
        f"""SELECT c._id, arg_min(c.related, c.other) AS related, min(c.other) AS other
            FROM {_coinciding(tables, table)} c {decks} GROUP BY c._id""",
        view=True,
    )
    return f"{table}_twins"


@rule(
    "feature-stored-once",
    clause="4.4",
    also=SCHEMAS.clauses_of(*_FEATURES),
    severity=Severity.WARNING,
    readings=[readings.SNAP],
)
def feature_stored_once(tables: Tables) -> Iterator[Outcome]:
    """No two links of a table draw the same line, and no two faces of one region or kind have the same outline.

    Direction and shape points do not count. The decks of a road are two features if table 49 gives their levels.

    Cure: Delete one of the two, and let the rows that name it name the other.
    """
    for table in _FEATURES:
        yield tables.nothing_in(table) or tables.violations(
            table,
            f"SELECT _id, related, other FROM {twins(tables, table)}",
            _("{object} has the same geometry as number {other}, so one feature has two ids"),
            column="geometry",
        )


@rule(
    "nodes-stand-apart",
    clause="5.3.2",
    also=["4.1", *SCHEMAS.clauses_of(*NODES_OF.values())],
    severity=Severity.WARNING,
    readings=[readings.SNAP],
)
def nodes_stand_apart(tables: Tables) -> Iterator[Outcome]:
    """No two nodes of a table lie at one place, unless a short link joins them or a grade separation parts them.

    Cure: Let all the links at that place name one node, and delete the other.
    """
    for links, nodes in NODES_OF.items():
        if nothing := tables.nothing_in(nodes):
            yield nothing
            continue
        pairs = _coinciding(tables, nodes)
        excuses = _excuses(tables, links) if tables.rows(f"FROM {pairs} LIMIT 1") else ""
        yield tables.violations(
            nodes,
            f"""SELECT c._id, arg_min(c.related, c.other) AS related, min(c.other) AS other, count(*) AS things
                FROM {pairs} c {excuses} GROUP BY c._id""",
            _("{object} lies at the same place as node {other}, so the links of the two are not joined"),
            column="geometry",
            may_lack=[links],
        )


def _excuses(tables: Tables, links: str) -> str:
    """SQL that takes from the pairs `c` those that may stand."""
    short = f"""ANTI JOIN (FROM {links} WHERE _length <= {AROUND}) s
                ON greatest(s.start_node, s.end_node) = c.id AND least(s.start_node, s.end_node) = c.other"""
    if links != "link":
        return short
    define_overpasses(tables)
    return f"""{short} ANTI JOIN (
        SELECT if(o.shape_point = 0, a.start_node, a.end_node) AS id,
               if(o.other_point = 0, b.start_node, b.end_node) AS other
        FROM overpasses o JOIN link a ON a.id = o.link JOIN link b ON b.id = o.other
        WHERE o.shape_point IN (0, a._points - 1) AND o.other_point IN (0, b._points - 1)) parted USING (id, other)"""
