"""The road from side to side: how wide its lanes are, and how they lie beside each other."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import measure, measure_among
from mapcert.standards.its0063.read.model.edges import define_lane_edges, define_lane_slots
from mapcert.standards.its0063.read.model.lanes import LANE_SIDES, RUNNING, left_out
from mapcert.standards.its0063.read.model.network import define_link_ends, define_paths
from mapcert.standards.its0063.read.model.objects import surface
from mapcert.standards.its0063.read.spatial.beside import facing_edges
from mapcert.standards.its0063.read.spatial.cross_section import TAPER, TIP
from mapcert.standards.its0063.read.spatial.surface import Surface
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.standards.its0063.rules.twins import define_copied_links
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
    yield from tables.graded(
        "lane",
        f"""SELECT e._id, if(e.narrowest > 0, e.narrowest, 0) AS width, e.narrow_x AS x, e.narrow_y AS y,
            e.narrowest < $narrow / 2 AS grave
        FROM {lanes} WHERE a.left_marking = a.right_marking OR e.narrowest < -$gap
            OR NOT e.tapers AND e.pinch IS NOT NULL AND ({RUNNING} OR e.widest < $touch AND e.pinched > {TIP})""",
        _("{object} is only {width:.2f} m wide between its markings"),
        column="geometry",
        narrow=narrow,
        gap=tables.run.option(readings.JOIN_GAP),
        touch=tables.run.option(readings.TOUCH),
    )
    yield from tables.graded(
        "lane",
        f"""SELECT e._id, e.widest, e.wide_x AS x, e.wide_y AS y, e.widest > 2 * $wide AS grave
        FROM {lanes} WHERE grave OR e.broad > {TIP} AND a.type NOT IN {codes.CROSSING_LANES}""",
        _("{object} is up to {widest:.2f} m wide between its markings"),
        column="geometry",
        wide=wide,
    )
    yield tables.violations(
        "lane",
        f"""SELECT e._id, e.marking, 2 * e.farthest AS width FROM {lanes}
        WHERE (a.left_marking IS NULL OR a.right_marking IS NULL) AND a.type NOT IN {codes.CROSSING_LANES}
            AND (2 * e.clearance > $wide
                OR {RUNNING} AND width < $narrow AND a._length > {TIP}
                AND e.highest - e.lowest < a._length * {TAPER / 2})""",
        _("{object} is {width:.2f} m wide if its centre line is in the middle, to judge by its one marking {marking}"),
        column="geometry",
        severity=Severity.WARNING,
        narrow=narrow,
        wide=wide,
    )


def _define_neighbours(tables: Tables) -> None:
    """`lane_pair`: each lane with the one on its left, and how far apart their centre lines and facing markings are."""
    define_lane_slots(tables)
    tables.define(
        "lane_neighbour",
        f"""SELECT b._id, b.id, a._id AS related, a.id AS other, a.drawn, a.on_right, a.right_drawn, b.on_left,
            a.opens OR b.opens AS opens, a.tapers OR b.tapers AS tapers,
            a.on_left = b.on_left AND a.on_right = b.on_right AS coincide, a.standing OR b.standing AS standing,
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
    yield from tables.graded(
        "lane",
        """SELECT _id, related, other,
            coalesce(-least, if(nearest < -$gap, $narrow, $narrow - farthest)) AS shared,
            shared > $narrow / 2 AND (NOT opens OR coincide OR most < -$narrow / 2) AS grave
        FROM lane_pair WHERE (tapers IS NOT true OR coincide) AND shared > $gap
            AND (least IS NOT NULL OR NOT opens AND (NOT standing OR farthest < $gap))""",
        _("{object} overlaps lane {other} by {shared:.2f} m"),
        column="geometry",
        narrow=narrow,
        gap=gap,
    )
    yield tables.violations(
        "lane",
        f"""SELECT _id, related, other, coalesce(most, farthest - $width) AS strip FROM lane_pair
        WHERE NOT may_part AND island IS NOT true
            AND (coalesce(least, nearest - $width) > $narrow OR dashed AND most > {_DOUBLE_LINE}
                OR most IS NULL AND farthest - $width > 2 * $narrow)""",
        _("{object}: up to {strip:.2f} m of carriageway between it and lane {other} belong to no lane"),
        column="geometry",
        severity=Severity.WARNING,
        narrow=narrow,
        width=width,
    )
    yield from left_out(tables)


@rule("roads-apart", clause="4.1.1-4.1.2", also=["4.2.2"], severity=Severity.WARNING)
def roads_apart(tables: Tables) -> Iterator[Outcome]:
    """No expressway runs through the lanes of another on one level, and no stray marking through a lane.

    Roads may overlap where they merge or diverge. Without heights, two roads are taken to be on two levels.

    Cure: Delete the road or marking that stands twice, give the flyover its height, or join the roads at a node.
    """
    among, option = surface(tables), tables.run.option
    define_link_ends(tables)
    define_paths(tables)
    expressways = f"""SELECT k.id FROM link k WHERE k.kind <> {codes.ORDINARY_ROAD}
        AND k.start_node + k.end_node IS NOT NULL EXCEPT FROM junction_path EXCEPT FROM torn_link"""
    lines = {
        "link": "SELECT t._id, t.geometry, t._xmin, t._ymin, t.id AS link, false AS paint FROM link t",
        "marking": f"""SELECT t._id, t.geometry, t._xmin, t._ymin, t.link, true AS paint FROM marking t
            ANTI JOIN {LANE_SIDES} e ON e.marking = t.id WHERE t.type IN {codes.PARTING_LINES}""",
    }
    for table, sql in lines.items():
        measure_among(
            tables,
            f"{table}_trespass",
            f"FROM ({sql}) WHERE link IN ({expressways})",
            among,
            Surface.trespasses,
            touch=option(readings.TOUCH),
            level=option(readings.CLEARANCE),
        )
    deep = f"t.depth > $width / 4 AND t.other_link IN ({expressways})"
    yield tables.violations(
        "link",
        f"""WITH pair AS (SELECT t.*, k.id AS link FROM link_trespass t JOIN link k USING (_id) WHERE {deep}),
        joined AS (
            SELECT p.link, p.other_link FROM pair p JOIN link_step a ON a.from_link = p.link
            JOIN link_step b ON b.from_link = a.to_link
            JOIN link_step c ON c.from_link = b.to_link AND c.to_link = p.other_link)
        SELECT DISTINCT ON (least(link, other_link), greatest(link, other_link)) _id, related, other_link, x, y
        FROM pair ANTI JOIN joined USING (link, other_link) WHERE link NOT IN (FROM {define_copied_links(tables)})
            AND other_link NOT IN (FROM copied_link)
        ORDER BY least(link, other_link), greatest(link, other_link), link DESC""",
        _("{object} runs through the lanes of link {other_link} on one level, though no node joins the two"),
        column="geometry",
        related="lane",
        width=option(readings.LANE_WIDTH),
    )
    # A lane that is astray or too wide, or that names -1, may well be meant to name this marking.
    define_lane_slots(tables)
    yield tables.violations(
        "marking",
        f"""SELECT DISTINCT ON (t._id) t._id, t.related, a.id AS actual, t.x, t.y
        FROM marking_trespass t JOIN lane a ON a._id = t.related JOIN lane_slot s ON s.id = a.id
        WHERE {deep} AND s.on_left + s.on_right IS NOT NULL AND s.type NOT IN {codes.CROSSING_LANES}
            AND s.id NOT IN (SELECT id FROM edge_offset WHERE widest > $wide)
        ORDER BY t._id, t.depth DESC, a.id""",
        _("{object} bounds no lane, and runs through lane {actual}"),
        column="geometry",
        related="lane",
        width=option(readings.LANE_WIDTH),
        wide=option(readings.WIDE_LANE),
    )
    yield from left_out(tables)
