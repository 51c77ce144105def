"""The road along its length and in height: corners, gradients, and lines that must lie on one surface."""

from collections.abc import Iterator
from typing import Any

from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.read.model.courses import define_courses
from mapcert.standards.its0063.read.model.edges import define_lane_edges
from mapcert.standards.its0063.read.model.lanes import define_marking_places
from mapcert.standards.its0063.read.model.links import define_link_offsets
from mapcert.standards.its0063.read.spatial.beside import CROSSFALL
from mapcert.standards.its0063.read.spatial.course import TURNS_BACK
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.GEOMETRY)

_ROAD_LINES = ("link", "lane", "marking")
_GROSS = 4
"""Times the tolerance in height."""


@rule("line-runs-on", clause="4.2.2", also=["4.1.4", "5.2.2"], readings=[readings.KINK])
def line_runs_on(tables: Tables) -> Iterator[Outcome]:
    """A link, a centre line or a marking has no kink or spike, and neither they nor a facility double back.

    A kink is a warning, and so is a facility that doubles back.

    Cure: Remove the stray point, or put the points in their order along the road.
    """

    def wording(row: Record) -> Text:
        if row["turn"] > TURNS_BACK:
            return _("{object} doubles back, turning by {turn:.0f}° at one point")
        return _("{object} has a kink of {turn:.0f}°")

    for table in (*_ROAD_LINES, "facility"):
        define_courses(tables, table)
        yield from tables.graded(
            table,
            f"""SELECT _id, turn, turn_x AS x, turn_y AS y, turn > {TURNS_BACK} AND {table != "facility"} AS grave
            FROM {table}_course WHERE turn IS NOT NULL""",
            wording,
            column="geometry",
        )


@rule("gradient-drivable", clause="4.2.2", also=["4.1.4"], readings=[readings.GRADIENT])
def gradient_drivable(tables: Tables) -> Iterator[Outcome]:
    """No link, centre line or marking rises or falls more steeply than a road can.

    Cure: Correct the height of the point, which may have been taken from a bridge above or the ground below.
    """
    for table in _ROAD_LINES:
        define_courses(tables, table)
        yield from tables.graded(
            table,
            f"""SELECT _id, gradient, gradient_x AS x, gradient_y AS y, gradient > 3 * $steepest AS grave
            FROM {table}_course WHERE gradient > $steepest""",
            _("{object} has a gradient of {gradient:.0f}%"),
            column="geometry",
            steepest=tables.run.option(readings.GRADIENT),
        )


@rule("heights-agree", clause="4.2.2", also=["4.1.4", "4.1.6"], readings=[readings.HEIGHT_GAP])
def heights_agree(tables: Tables) -> Iterator[Outcome]:
    """A link lies at the height of its nodes and of its marking, and a lane at that of its markings.

    A lane without markings is held to its link. Lines without heights are not compared.

    Cure: Give all lines of a road their heights from one source, on one datum.
    """
    limits: dict[str, Any] = {
        "gap": tables.run.option(readings.HEIGHT_GAP),
        "steepest": tables.run.option(readings.GRADIENT),
    }
    grave = f"off_level > {_GROSS} * $gap AS grave"
    for table in _ROAD_LINES:
        define_courses(tables, table)
    # A spike has had its finding. Containers fill a missing height with 0.
    tables.define(
        "node_rise",
        f"""WITH tip AS (
            SELECT k._id, k.start_node AS node, k._x0 AS x, k._y0 AS y, k._z0 AS z FROM link k
            UNION ALL SELECT k._id, k.end_node, k._x1, k._y1, k._z1 FROM link k)
        SELECT t.*, n._id AS related, nullif(t.z, 0) - nullif(n._z0, 0) AS rise,
            abs(rise) - {CROSSFALL} * metres(t.x, t.y, n._x0, n._y0) AS off_level
        FROM tip t JOIN node n ON n.id = t.node WHERE off_level > $gap""",
        gap=limits["gap"],
    )
    spiked = "(SELECT _id FROM {}_course WHERE gradient > 3 * $steepest)".format
    yield from tables.graded(
        "link",
        f"""SELECT DISTINCT ON (_id) _id, related, node, abs(rise) AS apart, x, y, {grave} FROM node_rise
        WHERE _id NOT IN {spiked("link")} ORDER BY _id, off_level DESC, node""",
        _("{object} differs in height from its node {node} by {apart:.2f} m"),
        column="geometry",
        related="node",
        **limits,
    )
    from_marking = _("{object} differs in height from its marking {marking} by up to {apart:.2f} m")
    define_lane_edges(tables)
    tables.define(
        "lane_rise",
        f"""SELECT e._id, m._id AS related, e.marking, abs(e.rise) AS apart, e.rise_x AS x, e.rise_y AS y, e.off_level
        FROM lane_edge e ANTI JOIN astray_lane z ON z.id = e.id JOIN marking m ON m.id = e.marking
        WHERE e.off_level > $gap AND e._id NOT IN {spiked("lane")} AND m._id NOT IN {spiked("marking")}""",
        **limits,
    )
    yield from tables.graded(
        "lane",
        f"SELECT DISTINCT ON (_id) *, {grave} FROM lane_rise ORDER BY _id, off_level DESC, marking",
        from_marking,
        column="geometry",
        related="marking",
        gap=limits["gap"],
    )
    yield from tables.graded(
        "lane",
        f"""SELECT p._id, k._id AS related, p.link, abs(p.rise) AS apart, {grave}
        FROM placed_lane p JOIN lane a ON a.id = p.id JOIN link k ON k.id = p.link
        WHERE a.left_marking IS NULL AND a.right_marking IS NULL AND p.off_level > $gap AND p.overrun <= $near
            AND k._id NOT IN (SELECT _id FROM node_rise) AND k._id NOT IN {spiked("link")}
            AND p._id NOT IN {spiked("lane")}""",
        _("{object} differs in height from its link {link} by up to {apart:.2f} m"),
        column="geometry",
        related="link",
        near=tables.run.option(readings.JOIN_GAP),
        **limits,
    )
    define_link_offsets(tables)
    define_marking_places(tables)
    # A marking that is apart from its own lanes is at fault itself.
    yield from tables.graded(
        "link",
        f"""WITH measured AS (
            SELECT link, marking, rise, off_level FROM link_offset WHERE excess <= $near
            UNION ALL SELECT m.link, m.id, p.rise, p.off_level FROM marking m JOIN marking_place p USING (id)
            WHERE p.overrun <= $near AND p.gap < $reach)
        SELECT DISTINCT ON (k._id) k._id, m._id AS related, o.marking, abs(o.rise) AS apart, {grave}
        FROM measured o JOIN link k ON k.id = o.link JOIN marking m ON m.id = o.marking
        WHERE off_level > $gap AND k._id NOT IN (SELECT _id FROM node_rise) AND k._id NOT IN {spiked("link")}
            AND m._id NOT IN {spiked("marking")} AND m._id NOT IN (SELECT related FROM lane_rise)
        ORDER BY k._id, off_level DESC, o.marking""",
        from_marking,
        column="geometry",
        related="marking",
        near=tables.run.option(readings.JOIN_GAP),
        reach=tables.run.option(readings.JUNCTION_REACH),
        **limits,
    )
