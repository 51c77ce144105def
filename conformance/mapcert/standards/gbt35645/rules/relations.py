"""Relations between themes: grade separations, and links and nodes that are the same (tables 49 to 51)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import shapely

from mapcert.core.rule import Topic
from mapcert.core.violation import NotChecked, NotGiven, Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.coincidence import apart, departures, reach
from mapcert.standards.gbt35645.schema import NODES_OF, SCHEMAS
from mapcert.support.i18n import messages
from mapcert.tables.query.arrays import Arrays
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.GEOMETRY)

_TARGETS = {"link": list(NODES_OF), "node": list(NODES_OF.values())}


def _members(tables: Tables, relation: str, column: str) -> Iterator[NotChecked]:
    """Defines RELATION_members, each row with the geometry that it names, and says which cannot be had."""
    named = [name for (name,) in tables.rows(f"SELECT DISTINCT _table FROM {relation} WHERE {column} > 0 ORDER BY 1")]
    # Reading the table's name makes the rule depend on that column.
    select = f"""SELECT r._id, r.id, r.table_name, f.geometry AS shape, f._points AS vertices, f._x0 AS x, f._y0 AS y
                 FROM {relation} r JOIN {{0}} f ON f.id = r.{column} AND r._table = '{{0}}' WHERE f._points > 0"""
    parts = []
    for table in filter(None, named):
        if table not in _TARGETS[column]:
            reason = _("{table} names a table that the standard does not define.", table=SCHEMAS[relation].name)
            yield NotGiven(reason, clause=SCHEMAS[relation].clause)
        elif lacking := tables.lacks(select.format(table)):
            yield replace(lacking, clause=SCHEMAS[relation].clause)
        else:
            parts.append(select.format(table))
    nothing = f"""SELECT _id, id, table_name, NULL::BLOB AS shape, {column} AS vertices, 0e0 AS x, 0e0 AS y
                  FROM {relation} WHERE false"""
    tables.define(f"{relation}_members", " UNION ALL ".join([nothing, *parts]), view=True)


@rule("grade-separation-on-shape-point", clause="5.16", readings=[readings.COINCIDENCE, readings.GROUP_KEYS])
def grade_separation_on_shape_point(tables: Tables) -> Iterator[Outcome]:
    """A grade separation is one place, and is the numbered shape point of each of its links.

    Shape points count from 0, and include the link's two ends.

    Cure: Insert a shape point into each link where they cross, and give its number and position.
    """
    yield from _members(tables, "grade_separation", "link")
    source = "FROM grade_separation g JOIN grade_separation_members m ON m._id = g._id"
    yield tables.violations(
        "grade_separation",
        f"SELECT g._id, m.vertices - 1 AS last, g.shape_point - last AS extent {source} WHERE extent > 0",
        _("{object} names shape point {value}, but those of its link are numbered 0 to {last}"),
        column="shape_point",
    )
    tables.compute(
        "crossing_vertices",
        f"SELECT g._id, g.shape_point, m.shape {source} WHERE g.shape_point < m.vertices",
        _vertices,
    )
    off = apart("g._x0", "g._y0", "v.x", "v.y")
    yield tables.violations(
        "grade_separation",
        f"""SELECT g._id, metres(g._x0, g._y0, v.x, v.y) AS gap, gap AS extent
            FROM grade_separation g JOIN crossing_vertices v ON v._id = g._id WHERE {off}""",
        _("{object} lies {gap:.1f} m from shape point {value} of its link"),
        column="shape_point",
        reach=reach(tables),
    )
    yield tables.violations(
        "grade_separation",
        f"""SELECT _id, related, metres(x, y, first_x, first_y) AS gap, gap AS extent FROM (
                SELECT g._id, g._x0 AS x, g._y0 AS y, first(g._id) OVER same AS related,
                       first(g._x0) OVER same AS first_x, first(g._y0) OVER same AS first_y
                FROM grade_separation g LEFT JOIN crossing_vertices v ON v._id = g._id
                WHERE g.id + g._x0 IS NOT NULL AND {off} IS NOT true WINDOW same AS (PARTITION BY g.id ORDER BY g._id))
            WHERE {apart("x", "y", "first_x", "first_y")}""",
        _("{object} lies {gap:.1f} m from the first row of the same grade separation"),
        column="geometry",
        reach=reach(tables),
    )


def _vertices(rows: Arrays) -> Arrays:
    points = shapely.get_point(rows["shape"], rows["shape_point"].astype(int))
    return {"_id": rows["_id"], "x": shapely.get_x(points), "y": shapely.get_y(points)}


@RULES.topic(Topic.CONSISTENCY)("grade-separation-end-mark", clause="5.16")
def grade_separation_end_mark(tables: Tables) -> Iterator[Outcome]:
    """A grade separation is marked 1 at its link's first point, 2 at the last, and 0 between them.

    Cure: Set the mark from the number of the shape point.
    """
    yield from _members(tables, "grade_separation", "link")
    yield tables.violations(
        "grade_separation",
        """SELECT g._id, CASE g.shape_point WHEN 0 THEN 1 WHEN m.vertices - 1 THEN 2 ELSE 0 END AS expected
           FROM grade_separation g JOIN grade_separation_members m ON m._id = g._id
           WHERE g.shape_point < m.vertices AND g.end_mark <> expected""",
        _("{object} has the end mark {value}, but shape point {shape_point} of its link calls for {expected}"),
        column="end_mark",
    )


def _beside_first(relation: str) -> str:
    """SQL: each later member `m` of a group, with the group's first, `f`."""
    return f"""FROM {relation}_members m
        JOIN (SELECT id, min(_id) AS earliest FROM {relation}_members GROUP BY id) g ON g.id = m.id
        JOIN {relation}_members f ON f._id = g.earliest WHERE m._id <> f._id"""


@rule("same-links-coincide", clause="5.17.2", readings=[readings.COINCIDENCE, readings.GROUP_KEYS])
def same_links_coincide(tables: Tables) -> Iterator[Outcome]:
    """Links that are said to be the same draw the same line, in either direction.

    Cure: Copy the geometry of one link to the other, or remove the relation.
    """
    yield from _members(tables, "same_link", "link")
    tables.compute(
        "same_link_departures",
        f"SELECT m._id, f._id AS related, m.shape, f.shape AS other {_beside_first('same_link')}",
        partial(_link_departures, reach(tables)),
    )
    yield tables.violations(
        "same_link",
        "SELECT _id, related, x, y, extent FROM same_link_departures",
        _("{object}: link {value} parts from the group's first link at {x:.5f}, {y:.5f}"),
        column="link",
    )


def _link_departures(degrees: float, pairs: Arrays) -> Arrays:
    parted, places = departures(pairs["shape"], pairs["other"], degrees)
    return {"_id": pairs["_id"][parted], "related": pairs["related"][parted], **places}


@rule("same-nodes-coincide", clause="5.18", readings=[readings.COINCIDENCE, readings.GROUP_KEYS])
def same_nodes_coincide(tables: Tables) -> Iterator[Outcome]:
    """Nodes that are said to be the same lie at the same place.

    Cure: Move one node onto the other, or remove the relation.
    """
    yield from _members(tables, "same_node", "node")
    yield tables.violations(
        "same_node",
        f"""SELECT m._id, f._id AS related, m.x, m.y, metres(m.x, m.y, f.x, f.y) AS gap, gap AS extent
            {_beside_first("same_node")} AND {apart("m.x", "m.y", "f.x", "f.y")}""",
        _("{object}: node {value} lies {gap:.1f} m from the group's first node"),
        column="node",
        reach=reach(tables),
    )
