"""Where a gantry stands."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import measure
from mapcert.standards.its0063.read.model.lanes import LANE_SIDES, define_intact_lanes, left_out
from mapcert.standards.its0063.read.spatial.beside import point_beside_edge
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.GEOMETRY)

_NEARBY = 0.001
"""Degrees, some 100 m: lanes farther along the link are not measured."""


def _define_gantry_places(tables: Tables) -> None:
    """`gantry_place`: how the gantry stands among the lanes of its link that are abreast of it."""
    define_intact_lanes(tables)
    measure(
        tables,
        "gantry_offset",
        f"""SELECT g._id AS id, a.id AS lane, g.geometry, a.geometry AS centre, coalesce(m.geometry, a.geometry) AS edge
        FROM gantry g JOIN intact_lane p ON p.link = g.link JOIN lane a ON a.id = p.id
        JOIN {LANE_SIDES} e ON e.lane = a.id LEFT JOIN marking m ON m.id = e.marking
        WHERE g._x0 BETWEEN a._xmin - {_NEARBY} AND a._xmax + {_NEARBY}
            AND g._y0 BETWEEN a._ymin - {_NEARBY} AND a._ymax + {_NEARBY}""",
        point_beside_edge,
    )
    tables.define(
        "gantry_place",
        """WITH abreast AS (
            SELECT o.id AS _id, p.link_sense, if(p.link_sense = 0, p.sense, p.link_sense) AS way,
                o.rightwards * p.drawn AS beyond, a.type NOT IN $standing AS running
            FROM gantry_offset o JOIN intact_lane p ON p.id = o.lane JOIN lane a ON a.id = o.lane
            QUALIFY p.stretch = first(p.stretch) OVER (PARTITION BY o.id ORDER BY o.gap, p.stretch)),
        carriageway AS (
            SELECT _id, min(beyond) < -$touch AND max(beyond) > $touch AS on_road,
                min(beyond) FILTER (running) < -$touch AND max(beyond) FILTER (running) > $touch AS in_traffic,
                max(beyond * link_sense) <= $touch AND min(beyond * link_sense) < -$touch AS on_left
            FROM abreast GROUP BY _id, way)
        SELECT _id, bool_or(on_road) AS on_road, coalesce(bool_or(in_traffic), false) AS in_traffic,
            bool_or(on_left) AS on_left
        FROM carriageway GROUP BY _id""",
        standing=codes.STANDING_LANES,
        touch=tables.run.option(readings.TOUCH),
    )


@rule("gantry-outside-lanes", clause="5.11.3")
def gantry_outside_lanes(tables: Tables) -> Iterator[Outcome]:
    """A gantry's point lies at the edge of its road, outside the running lanes.

    A point in an emergency or parking lane is a warning.

    Cure: Put the point on top of the gantry's right-hand post.
    """
    _define_gantry_places(tables)
    yield tables.violations(
        "gantry",
        "SELECT _id FROM gantry_place WHERE in_traffic",
        _("{object} stands within the running lanes of link {link}"),
        column="geometry",
    )
    yield tables.violations(
        "gantry",
        "SELECT _id FROM gantry_place WHERE on_road AND NOT in_traffic",
        _("{object} stands in an emergency or parking lane of link {link}"),
        column="geometry",
        severity=Severity.WARNING,
    )
    if "gantry" in tables:
        yield from left_out(tables)


@rule("gantry-on-right", clause="5.11.2")
def gantry_on_right(tables: Tables) -> Iterator[Outcome]:
    """A gantry's point is on the right of a one-way road, as traffic runs.

    Cure: Put the point on top of the gantry's right-hand post.
    """
    _define_gantry_places(tables)
    sql = "SELECT _id FROM gantry_place WHERE on_left"
    yield tables.violations("gantry", sql, _("{object} stands on the left of link {link}"), column="geometry")
    if "gantry" in tables:
        yield from left_out(tables)
