"""The road from side to side: how wide its lanes are, and how they lie beside each other."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import measure
from mapcert.standards.its0063.read.model.edges import define_lane_edges, define_lane_slots
from mapcert.standards.its0063.read.model.lanes import RUNNING, left_out
from mapcert.standards.its0063.read.spatial.beside import facing_edges
from mapcert.standards.its0063.read.spatial.cross_section import TIP
from mapcert.standards.its0063.rules.citing import graded, rules_on
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.GEOMETRY)

_DOUBLE_LINE = 1.0
"""Metres: more than lies between the two strokes of any double line."""


@rule("lane-width", clause="4.2.2", also=["4.2.5"], readings=[readings.NARROW_LANE, readings.WIDE_LANE])
def lane_width(tables: Tables) -> Iterator[Outcome]:
    """A lane is wide enough for one file of vehicles, and too narrow for two.

    A lane may open or close in a taper, and an emergency or parking lane may be narrow.

    Cure: Name the two markings that bound the lane, or draw them where they are.
    """
    define_lane_edges(tables)
    narrow, wide = map(tables.run.option, (readings.NARROW_LANE, readings.WIDE_LANE))
    lanes = """(SELECT DISTINCT ON (id) * FROM lane_edge ANTI JOIN astray_lane USING (id) ORDER BY id, side) e
        JOIN lane a ON a.id = e.id"""
    yield from graded(
        tables,
        "lane",
        f"""SELECT e._id, greatest(e.narrowest, 0) AS width, e.narrow_x AS x, e.narrow_y AS y,
            e.narrowest < $narrow / 2 AS grave
        FROM {lanes} WHERE a.left_marking = a.right_marking OR e.narrowest < -$gap
            OR NOT e.tapers AND e.pinch IS NOT NULL AND ({RUNNING} OR e.widest < $touch AND e.pinched > {TIP})""",
        _("{object} is only {width:.2f} m wide between its markings"),
        column="geometry",
        narrow=narrow,
        gap=tables.run.option(readings.JOIN_GAP),
        touch=tables.run.option(readings.TOUCH),
    )
    yield from graded(
        tables,
        "lane",
        f"""SELECT e._id, e.widest, e.wide_x AS x, e.wide_y AS y, e.widest > 2 * $wide AS grave
        FROM {lanes} WHERE grave OR e.broad > {TIP} AND a.type NOT IN {codes.CROSSING_LANES}""",
        _("{object} is up to {widest:.2f} m wide between its markings"),
        column="geometry",
        wide=wide,
    )


def _define_neighbours(tables: Tables) -> None:
    """`lane_pair`: each lane with the one on its left, and how far apart their centre lines and facing markings are."""
    define_lane_slots(tables)
    tables.define(
        "lane_neighbour",
        f"""SELECT b._id, b.id, a._id AS related, a.id AS other, a.drawn, a.on_right, a.right_drawn, b.on_left,
            a.opens OR b.opens AS opens, a.standing OR b.standing AS standing,
            a.sense * b.sense < 0 OR a.type IN {codes.PLAZA_LANES} OR b.type IN {codes.PLAZA_LANES} AS may_part
        FROM lane_slot a JOIN lane_slot b ON b.link = a.link AND b.stretch = a.stretch AND b.place = a.place + 1
        WHERE a.type NOT IN {codes.CROSSING_LANES} AND b.type NOT IN {codes.CROSSING_LANES}
            AND coalesce(a.on_right <> b.on_left OR a.on_left = b.on_left OR a.on_right = b.on_right, true)""",
    )
    for name, lines, own, other, side in (
        ("centres_apart", "lane", "id", "other", "drawn"),
        ("edges_apart", "marking", "on_left", "on_right", "right_drawn"),
    ):
        sql = f"""SELECT n.id, p.geometry, q.geometry AS other, n.{side} AS side FROM lane_neighbour n
            JOIN {lines} p ON p.id = n.{own} JOIN {lines} q ON q.id = n.{other}"""
        measure(tables, name, sql, facing_edges)
    tables.define(
        "lane_pair",
        f"""SELECT n.*, c.least AS nearest, c.most AS farthest, e.least, e.most,
            l.type IN {codes.ISLAND_EDGES} OR r.type IN {codes.ISLAND_EDGES} AS island,
            l.type IN {codes.MAY_BE_CROSSED} OR r.type IN {codes.MAY_BE_CROSSED} AS dashed
        FROM lane_neighbour n JOIN centres_apart c USING (id) LEFT JOIN edges_apart e USING (id)
        LEFT JOIN marking l ON l.id = n.on_left LEFT JOIN marking r ON r.id = n.on_right WHERE c.run > $width""",
        width=tables.run.option(readings.LANE_WIDTH),
    )


@rule("lanes-side-by-side", clause="4.2.2", also=["4.2.5"], readings=[readings.NARROW_LANE])
def lanes_side_by_side(tables: Tables) -> Iterator[Outcome]:
    """The lanes of a section neither overlap nor leave a strip of carriageway between them.

    Tapers and junction lanes may overlap. Islands, chevrons and medians may part lanes, so a strip is a warning.

    Cure: Let neighbouring lanes name one marking, delete the lane that stands twice, or add the one that is missing.
    """
    _define_neighbours(tables)
    option = tables.run.option
    narrow, gap, width = option(readings.NARROW_LANE), option(readings.JOIN_GAP), option(readings.LANE_WIDTH)
    yield from graded(
        tables,
        "lane",
        """SELECT _id, related, other, coalesce(-least, $narrow - farthest) AS shared, shared > $narrow / 2 AS grave
        FROM lane_pair WHERE NOT opens AND shared > $gap AND (least IS NOT NULL OR NOT standing OR farthest < $gap)""",
        _("{object} overlaps lane {other} by {shared:.2f} m"),
        column="geometry",
        narrow=narrow,
        gap=gap,
    )
    yield tables.violations(
        "lane",
        f"""SELECT _id, related, other, coalesce(most, nearest - $width) AS strip FROM lane_pair
        WHERE NOT may_part AND island IS NOT true
            AND (coalesce(least, nearest - $width) > $narrow OR dashed AND most > {_DOUBLE_LINE})""",
        _("{object}: up to {strip:.2f} m of carriageway between it and lane {other} belong to no lane"),
        column="geometry",
        severity=Severity.WARNING,
        narrow=narrow,
        width=width,
    )
    yield from left_out(tables)
