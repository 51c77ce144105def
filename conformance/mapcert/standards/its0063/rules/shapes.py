"""The shapes of signs, road symbols, deceleration strips, poles and tunnels."""

from collections.abc import Iterator
from functools import partial

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import measure, measure_among
from mapcert.standards.its0063.read.model.objects import road_lines
from mapcert.standards.its0063.read.spatial.faces import outlines
from mapcert.standards.its0063.read.spatial.roadside import RoadLines
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.GEOMETRY)

_FIGURES = {
    codes.TRIANGLE: _("an equilateral triangle with its tip up"),
    codes.CIRCLE: _("a circle"),
    codes.RHOMBUS: _("a rhombus"),
    codes.INVERTED_TRIANGLE: _("an equilateral triangle with its tip down"),
}


def _measure_outlines(tables: Tables, table: str, shape: str) -> float:
    """Makes `TABLE_outline`, and gives the share by which one may be off."""
    sql = f"SELECT t._id, t.geometry, {shape} AS shape FROM {table} t WHERE t.geometry IS NOT NULL"
    measure(tables, f"{table}_outline", sql, partial(outlines, noise=tables.run.option(readings.RELATIVE_ERROR)))
    return tables.run.option(readings.OUTLINE_ERROR) / 100


@rule("sign-outline", clause="5.1.4", also=["5.1.3"])
def sign_outline(tables: Tables) -> Iterator[Outcome]:
    """A sign's face is plane, and has the outline that SHAPE calls for.

    An irregular sign is drawn as its bounding rectangle, and an octagon as a circle.

    Cure: Correct SHAPE, or draw the figure that encloses the sign.
    """

    def wording(row: Record) -> Text:
        if row["warped"]:
            return _("{object}: its corners do not lie in one plane")
        figure = _FIGURES.get(int(row["shape"]), _("an upright rectangle"))
        return _("{object}: {column} is {value}, but its outline is not {figure}", figure=figure)

    error = _measure_outlines(tables, "traffic_sign", "coalesce(t.shape, 0)")
    yield tables.violations(
        "traffic_sign",
        """SELECT t._id, o.warp > $error AS warped FROM traffic_sign t JOIN traffic_sign_outline o USING (_id)
        WHERE warped OR t.shape IS NOT NULL AND (o.misfit > $error OR o.on_corner)""",
        wording,
        column="shape",
        error=error,
    )


@rule("sign-upright", clause="5.1.4", severity=Severity.WARNING)
def sign_upright(tables: Tables) -> Iterator[Outcome]:
    """A sign's face stands up.

    Cure: Give each corner its own height.
    """
    _measure_outlines(tables, "traffic_sign", "coalesce(t.shape, 0)")
    sql = "SELECT _id FROM traffic_sign_outline WHERE flat"
    yield tables.violations("traffic_sign", sql, _("{object} lies flat"), column="geometry")


@rule("box-rectangular", clause="5.3.4", also=["5.5.4"])
def box_rectangular(tables: Tables) -> Iterator[Outcome]:
    """A road symbol, other than a chevron area, and a deceleration strip are drawn as rectangles.

    Cure: Draw the bounding rectangle, not the outline of the paint.
    """
    for table, condition in (("road_symbol", f"t.type <> {codes.CHEVRON_AREA}"), ("speed_bump", "true")):
        error = _measure_outlines(tables, table, str(codes.RECTANGLE))
        yield tables.violations(
            table,
            f"SELECT t._id FROM {table} t JOIN {table}_outline o USING (_id) WHERE o.misfit > $error AND {condition}",
            _("{object} is not drawn as a rectangle"),
            column="geometry",
            error=error,
        )


@rule("symbol-along-lane", clause="5.3.4")
def symbol_along_lane(tables: Tables) -> Iterator[Outcome]:
    """The box of an arrow, a word or a figure is parallel to a marking beside it.

    Cure: Turn the box to follow the lane, not the axes of the map.
    """
    error = _measure_outlines(tables, "road_symbol", str(codes.RECTANGLE))
    boxes = f"""SELECT t._id, t.geometry, t._xmin, t._ymin FROM road_symbol t JOIN road_symbol_outline o USING (_id)
        WHERE t.type IN {codes.PAINTED_IN_LANE} AND o.misfit <= {error!r}"""
    noise = tables.run.option(readings.RELATIVE_ERROR)
    measure_among(tables, "symbol_skew", boxes, road_lines(tables), RoadLines.turns, noise=noise)
    yield tables.violations(
        "road_symbol",
        "SELECT _id, skew AS angle FROM symbol_skew WHERE skew - play > $skew",
        _("{object} is turned by {angle:.0f}° against the markings beside it"),
        column="geometry",
        skew=tables.run.option(readings.SYMBOL_SKEW),
    )


@rule("pole-foot-to-top", clause="5.10.4")
def pole_foot_to_top(tables: Tables) -> Iterator[Outcome]:
    """A pole's line rises from its foot to its top.

    It must rise by more than it runs sideways, since arms and what they carry are left out.

    Cure: Draw the shaft alone, starting at the ground.
    """

    def wording(row: Record) -> Text:
        if row["rise"] < 0:
            return _("{object} is drawn from its top down to its foot")
        return _("{object} rises by {rise:.2f} m and runs {sideways:.2f} m sideways")

    sql = "SELECT _id, _z1 - _z0 AS rise, _length AS sideways FROM pole WHERE rise <= sideways"
    yield tables.violations("pole", sql, wording, column="geometry")


@rule("tunnel-ends-on-nodes", clause="5.12.5")
def tunnel_ends_on_nodes(tables: Tables) -> Iterator[Outcome]:
    """A tunnel that is drawn as a line runs from its start node to its end node.

    The nodes may be the road's or the tunnel's own.

    Cure: Move the line's end onto the node, or name the node that lies there.
    """
    yield tables.violations(
        "tunnel",
        """WITH tip AS (
            SELECT t._id, t.start_node AS node, t._x0 AS x, t._y0 AS y FROM tunnel t WHERE t._shape = 'line'
            UNION ALL SELECT t._id, t.end_node, t._x1, t._y1 FROM tunnel t WHERE t._shape = 'line'),
        portal AS (SELECT n.id, n._x0, n._y0 FROM node n UNION ALL SELECT n.id, n._x0, n._y0 FROM tunnel_node n),
        apart AS (
            SELECT e._id, e.node AS actual, e.x, e.y, min(metres(e.x, e.y, p._x0, p._y0)) AS gap
            FROM tip e JOIN portal p ON p.id = e.node GROUP BY ALL)
        SELECT DISTINCT ON (_id) * FROM apart WHERE gap > $gap ORDER BY _id, gap DESC, actual""",
        _("{object} ends {gap:.2f} m from its node {actual}"),
        column="geometry",
        may_lack=["node", "tunnel_node"],
        gap=tables.run.option(readings.JOIN_GAP),
    )
