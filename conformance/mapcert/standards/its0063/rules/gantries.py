"""Where a gantry stands."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import measure, measure_among
from mapcert.standards.its0063.read.model.lanes import left_out
from mapcert.standards.its0063.read.model.objects import BANK, surface
from mapcert.standards.its0063.read.spatial.beside import gaps
from mapcert.standards.its0063.read.spatial.surface import Surface
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.GEOMETRY)

_LOWEST, _HIGHEST = 3, 15
"""Metres from the road to the top of a gantry."""
_SAME_PASS = 0.1
"""A share of the lanes' length. A loop passes a point a second time far later."""


def _define_gantry_places(tables: Tables) -> None:
    """`gantry_place`: how the gantry stands among the lanes of its link, on the turn of a loop that fits it best."""
    sql = "SELECT g._id, g.link, g.geometry, g._xmin, g._ymin FROM gantry g"
    measure_among(tables, "gantry_pass", sql, surface(tables), Surface.across_own_link)
    tables.define(
        "gantry_place",
        f"""WITH passing AS (
            SELECT o.*, p.stretch, p.drawn, p.link_sense, if(p.link_sense = 0, p.sense, p.link_sense) AS way,
                if(p.drawn > 0, o.share, 1 - o.share) AS along, a.type NOT IN $standing AS running,
                o.distance + 20 * coalesce(greatest({_LOWEST} - o.rise, o.rise - {_HIGHEST}, 0), 0)
                    + least(abs(o.rise - g.height), {_HIGHEST}) / 10 AS cost
            FROM gantry_pass o JOIN gantry g ON g._id = o._id
            JOIN intact_lane p ON p._id = o.lane JOIN lane a ON a._id = o.lane),
        abreast AS (
            SELECT *, first(rise) OVER best AS road_rise FROM passing
            WINDOW best AS (PARTITION BY _id ORDER BY cost, lane, along)
            QUALIFY stretch = first(stretch) OVER best AND abs(along - first(along) OVER best) < {_SAME_PASS}),
        carriageway AS (
            SELECT _id, min(beyond) < -$touch AND max(beyond) > $touch AS on_road,
                min(beyond) FILTER (running) < -$touch AND max(beyond) FILTER (running) > $touch AS in_traffic,
                max(beyond * link_sense) <= $touch AND min(beyond * link_sense) < -$touch AS on_left,
                min(abs(beyond)) AS apart, any_value(road_rise) AS rise
            FROM (SELECT *, unnest([past_left, past_right]) * drawn AS beyond FROM abreast) GROUP BY _id, way)
        SELECT c._id, bool_or(on_road AND sure) AS on_road, coalesce(bool_or(in_traffic AND sure), false) AS in_traffic,
            bool_or(on_left AND sure) AS on_left, min(apart) AS apart, any_value(rise) AS rise
        FROM (SELECT c.*, c.rise IS NOT NULL OR g.link NOT IN (FROM winding_link) AS sure
            FROM carriageway c JOIN gantry g USING (_id)) c GROUP BY c._id""",
        standing=codes.STANDING_LANES,
        touch=tables.run.option(readings.TOUCH),
    )


@rule("gantry-outside-lanes", clause="5.11.3")
def gantry_outside_lanes(tables: Tables) -> Iterator[Outcome]:
    """A gantry's point lies at the edge of its road, outside the running lanes.

    A point in an emergency or parking lane is a warning. So is one beyond the roadside, and twice as far is an error.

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
    measure(
        tables,
        "gantry_off_link",
        """SELECT g._id, coalesce(k.lane_count, 2) AS lanes, g.geometry, k.geometry AS other
        FROM gantry g JOIN link k ON k.id = g.link WHERE g.geometry IS NOT NULL AND k.geometry IS NOT NULL""",
        gaps,
    )
    yield from tables.graded(
        "gantry",
        """SELECT o._id, coalesce(p.apart, o.gap - o.lanes * $width) AS off, off > 2 * $limit AS grave
        FROM gantry_off_link o LEFT JOIN gantry_place p USING (_id) WHERE off > $limit""",
        _("{object} stands {off:.1f} m from the edge of link {link}"),
        column="geometry",
        width=tables.run.option(readings.LANE_WIDTH),
        limit=tables.run.option(readings.ROADSIDE) + tables.run.option(readings.SHOULDER),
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


@rule("gantry-height", clause="5.11.3", severity=Severity.WARNING, readings=[readings.OBJECT_HEIGHTS])
def gantry_height(tables: Tables) -> Iterator[Outcome]:
    """HEIGHT is the distance from a gantry's point to the ground.

    Cure: Give it in metres, from the top of the right-hand post to its foot.
    """
    _define_gantry_places(tables)
    yield tables.where(
        "gantry",
        f"height NOT BETWEEN {_LOWEST} AND {2 * _HIGHEST}",
        _("{object}: {column} is {value} m, which no gantry over a road has"),
        column="height",
    )
    yield tables.violations(
        "gantry",
        f"""SELECT g._id, p.rise FROM gantry g JOIN gantry_place p USING (_id)
        WHERE g.height BETWEEN {_LOWEST} AND {2 * _HIGHEST} AND p.rise BETWEEN {_LOWEST} AND {_HIGHEST}
            AND abs(g.height - p.rise) > 2 * $gap + {BANK} * p.apart""",
        _("{object}: {column} is {value} m, but its point lies {rise:.2f} m above the road"),
        column="height",
        gap=tables.run.option(readings.HEIGHT_GAP),
    )
