"""Where objects stand: near a road, at a height that they can have, and out of the traffic's way."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import measure, measure_among
from mapcert.standards.its0063.read.model.lanes import left_out
from mapcert.standards.its0063.read.model.objects import (
    BANK,
    STANCES,
    define_owners,
    define_settings,
    road_lines,
    surface,
)
from mapcert.standards.its0063.read.spatial.roadside import FAR, RoadLines, lengths_of_sides, sizes
from mapcert.standards.its0063.read.spatial.surface import Surface
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.standards.its0063.rules.ties import define_far_ties
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.GEOMETRY)

# The others have a rule of their own.
_BY_A_ROAD = [table for table in STANCES if table not in ("facility", "building", "gantry", "speed_bump")]
_SOLID = ("facility", "pole", "traffic_sign", "traffic_light", "emergency_phone", "gantry", "building")
_TOPS = {"facility": "coalesce(t.height, 0)", "gantry": "coalesce(t.height, 0)", "building": "0"}
"""What is drawn by its top, and how far it reaches down from there. A building may be an arch over the road."""
_FAR_OFF_LEVEL = 10
_CAR_HEIGHT = 2
_TALLEST = {"facility": 30, "toll_booth": 30, "inspection_station": 30, "crosswalk": 0.5}
"""Metres, as is the above."""
_LARGEST = {"traffic_sign": 40, "road_symbol": 40, "speed_bump": 60, "stop_line": 100, "pole": 60}
"""Metres from end to end, in plan or in height. The tallest lighting masts have 45."""
_ASKEW, _ALONG = 30, 60
"""Degrees from square."""


@rule("object-by-a-road", clause="5.1.7", also=SCHEMAS.clauses_of(*_BY_A_ROAD)[1:], readings=[readings.SHOULDER])
def object_by_a_road(tables: Tables) -> Iterator[Outcome]:
    """Paint lies on a road, and any other object within the reach of a junction from one.

    Paint beyond that reach is an error. The rest are warnings, since the road may lie outside the delivery.

    Cure: Check the object's position, or deliver the road that it belongs to.
    """

    def wording(row: Record) -> Text:
        if row["nearest"] >= FAR:
            return _("{object} lies {nearest:.0f} m or more from every road")
        return _("{object} comes no nearer to the road than {nearest:.2f} m")

    for table in _BY_A_ROAD:
        if nothing := tables.nothing_in(table):
            yield nothing
            continue
        define_settings(tables, table)
        painted = "false" if table == "bridge" else STANCES[table].on_road
        yield from tables.graded(
            table,
            f"""SELECT t._id, s.nearest, s.nearest > $reach AND {painted} AS grave
            FROM {table} t JOIN {table}_setting s USING (_id) WHERE s.nearest > if({painted}, $shoulder, $reach)
                AND (grave OR t._id NOT IN (FROM {define_far_ties(tables, table)}))""",
            wording,
            column="geometry",
            complete=["link"],
            reach=tables.run.option(readings.JUNCTION_REACH),
            shoulder=tables.run.option(readings.SHOULDER),
        )


@rule(
    "object-height-possible", clause="5.1.7", also=SCHEMAS.clauses_of(*STANCES)[1:], readings=[readings.OBJECT_HEIGHTS]
)
def object_height_possible(tables: Tables) -> Iterator[Outcome]:
    """An object lies as high above the road beside it as its kind can.

    Cure: Give the object its heights on the datum of the road, and not from the ground.
    """

    def wording(row: Record) -> Text:
        if row["rise"] < 0:
            return _("{object} lies {apart:.2f} m below the road beside it")
        return _("{object} lies {apart:.2f} m above the road beside it")

    for table in STANCES:
        if nothing := tables.nothing_in(table):
            yield nothing
            continue
        define_settings(tables, table)
        yield from tables.graded(
            table,
            f"""SELECT _id, rise, abs(rise) AS apart, rise_x AS x, rise_y AS y, misfit > {_FAR_OFF_LEVEL} AS grave
            FROM {table}_setting WHERE misfit > 0 AND nearest <= $reach""",
            wording,
            column="geometry",
            complete=["link"],
            reach=tables.run.option(readings.JUNCTION_REACH),
        )


@rule("lanes-clear", clause="5.2.3", also=SCHEMAS.clauses_of(*_SOLID[1:]), readings=[readings.HEADROOM])
def lanes_clear(tables: Tables) -> Iterator[Outcome]:
    """No facility, pole, sign, light, phone, gantry or building stands in a running lane, or hangs low over it.

    It is an error if it reaches in by a quarter of a lane, below the height of a car.

    Cure: Draw the object where it stands, or mark the lane as closed.
    """
    option = tables.run.option
    for table in _SOLID:
        if nothing := tables.nothing_in(table):
            yield nothing
            continue
        # The top of a tunnel's wall leans over the road.
        solid = f"t.type <> {codes.TUNNEL_WALL}" if table == "facility" else "true"
        measure_among(
            tables,
            f"{table}_intrusion",
            f"""SELECT t._id, t.geometry, t._xmin, t._ymin, o.link, {_TOPS.get(table, 0)}::DOUBLE AS tall,
                {table not in _TOPS} AS upright
            FROM {table} t LEFT JOIN {define_owners(tables, table)} o USING (_id) WHERE {solid}""",
            surface(tables),
            Surface.intrusions,
            touch=option(readings.TOUCH),
            headroom=option(readings.HEADROOM),
            shaft_only=table == "pole",
        )
        # A gantry among the lanes of its own link has a rule of its own.
        elsewhere = "JOIN gantry g ON g._id = i._id ANTI JOIN intact_lane p ON p.id = a.id AND p.link = g.link"
        yield from tables.graded(
            table,
            f"""SELECT i._id, i.related, a.id AS actual, i.depth, i.x, i.y,
                i.depth > $width / 4 AND coalesce(i.above, 0) < {_CAR_HEIGHT} AS grave
            FROM {table}_intrusion i JOIN lane a ON a._id = i.related {elsewhere if table == "gantry" else ""}""",
            _("{object} reaches {depth:.2f} m into the running lane {actual}"),
            column="geometry",
            related="lane",
            width=option(readings.LANE_WIDTH),
        )
    if any(table in tables for table in _SOLID):
        yield from left_out(tables)


@rule("stop-line-across-road", clause="5.14.1")
def stop_line_across_road(tables: Tables) -> Iterator[Outcome]:
    """A stop line runs across the road.

    More than 30° from square is a warning, and more than 60° an error.

    Cure: Draw the line across the lanes at which traffic stops.
    """
    sql = "SELECT t._id, t.geometry, t._xmin, t._ymin FROM stop_line t"
    noise = tables.run.option(readings.RELATIVE_ERROR)
    measure_among(tables, "stop_line_turn", sql, road_lines(tables), RoadLines.turns, noise=noise)
    yield from tables.graded(
        "stop_line",
        f"SELECT _id, across, across - play > {_ALONG} AS grave FROM stop_line_turn WHERE across - play > {_ASKEW}",
        _("{object} is turned by {across:.0f}° from square to the road"),
        column="geometry",
    )


@rules_on(Topic.CONSISTENCY)(
    "stated-size-fits", clause="5.2.3", also=SCHEMAS.clauses_of(*list(_TALLEST)[1:]), severity=Severity.WARNING
)
def stated_size_fits(tables: Tables) -> Iterator[Outcome]:
    """HEIGHT and LENGTH are sizes that the object can have, and that its geometry bears out.

    The standard does not say which way a face's LENGTH runs, so it may be anything from half its width to its
    perimeter.

    Cure: Give the size in metres.
    """
    for table, tallest in _TALLEST.items():
        hill = f" AND type <> {codes.SLOPE}" if table == "facility" else ""
        message = _("{object}: {column} is {value} m, which is too much for its kind")
        yield tables.where(table, f"height > {tallest}{hill}", message, column="height")
        if table != "facility":
            sql = f"SELECT t._id, t.geometry FROM {table} t WHERE t.geometry IS NOT NULL"
            measure(tables, f"{table}_sides", sql, lengths_of_sides)
            yield tables.violations(
                table,
                f"""SELECT t._id, s.least, s.most FROM {table} t JOIN {table}_sides s USING (_id)
                WHERE t."length" > 0 AND t."length" NOT BETWEEN s.least / 2 AND 2.2 * (s.least + s.most)""",
                _("{object}: {column} is {value} m, but its face measures {least:.2f} m by {most:.2f} m"),
                column="length",
            )
    define_settings(tables, "facility")
    yield tables.violations(
        "facility",
        f"""SELECT t._id, s.mean_rise FROM facility t JOIN facility_setting s USING (_id)
        WHERE t.type NOT IN ({codes.DITCH}, {codes.SLOPE}) AND t.height BETWEEN 0.01 AND {_TALLEST["facility"]}
            AND s.misfit = 0 AND abs(t.height - s.mean_rise) > 2 * $gap + {BANK} * s.mean_gap""",
        _("{object}: {column} is {value} m, but it lies {mean_rise:.2f} m above the road beside it"),
        column="height",
        gap=tables.run.option(readings.HEIGHT_GAP),
    )


@rule("object-size-possible", clause="5.1.7", also=SCHEMAS.clauses_of(*list(_LARGEST)[1:]), severity=Severity.WARNING)
def object_size_possible(tables: Tables) -> Iterator[Outcome]:
    """A sign, an arrow, a deceleration strip, a stop line or a pole is drawn no larger than one can be.

    Cure: Look for a stray point, or for a height that is not in metres.
    """
    for table, largest in _LARGEST.items():
        kind = f"t.type IN {codes.PAINTED_IN_LANE}" if table == "road_symbol" else "true"
        sql = f"SELECT t._id, t.geometry FROM {table} t WHERE t.geometry IS NOT NULL AND {kind}"
        measure(tables, f"{table}_size", sql, sizes)
        message = _("{object} measures {size:.0f} m from end to end, which is too much for its kind")
        yield tables.violations(table, f"FROM {table}_size WHERE size > {largest}", message, column="geometry")
