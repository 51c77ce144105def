"""Connections between lanes, and through junctions."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import define_if_possible
from mapcert.standards.its0063.read.model.hops import HOP_TABLES, define_hops
from mapcert.standards.its0063.read.model.lanes import define_intact_lanes, left_out
from mapcert.standards.its0063.read.model.network import CONNECTED_ROADS, define_link_ends, define_paths
from mapcert.standards.its0063.read.spatial.course import TURNS_BACK
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.NETWORK)


@rule("lanes-meet", clause="4.2.5", also=["4.3.4"], readings=[readings.PASSAGES, readings.JUNCTION_PATHS])
def lanes_meet(tables: Tables) -> Iterator[Outcome]:
    """A lane begins where the lane that leads into it ends.

    Where lanes merge or split, a gap of up to a lane's width is only a warning.

    Cure: Connect the lanes that adjoin, or draw their centre lines to one point.
    """
    define_hops(tables)
    for table in HOP_TABLES:
        for excused, severity in ((False, Severity.ERROR), (True, Severity.WARNING)):
            yield tables.violations(
                table,
                f"""SELECT DISTINCT ON (_id) _id, leaving, entering, gap, x, y FROM {table}_fit
                WHERE nearest > $gap AND (fans AND gap <= $width) = $excused ORDER BY _id, gap DESC, leaving""",
                _("{object}: lane {entering} begins {gap:.2f} m from the end of lane {leaving}"),
                severity=severity,
                excused=excused,
                gap=tables.run.option(readings.JOIN_GAP),
                width=tables.run.option(readings.LANE_WIDTH),
            )


@rule("lanes-agree-in-direction", clause="4.2.5", also=["4.3.4"], readings=[readings.LANE_DIRECTION])
def lanes_agree_in_direction(tables: Tables) -> Iterator[Outcome]:
    """Traffic can leave the first of two connected lanes, and enter the second, where they meet.

    Cure: Name the lanes in the order in which they are driven, and check their DIRECTION.
    """
    define_hops(tables)
    for table in HOP_TABLES:
        yield tables.violations(
            table,
            f"""SELECT DISTINCT ON (_id) _id, leaving, entering FROM {table}_fit
            WHERE nearest <= $gap AND (gap > $gap OR turn > {TURNS_BACK}) ORDER BY _id, leaving""",
            _("{object}: lanes {leaving} and {entering} meet, but traffic cannot pass from the first to the second"),
            gap=tables.run.option(readings.JOIN_GAP),
        )


@rule("connection-of-own-lane", clause="4.2.5", severity=Severity.WARNING, readings=[readings.PASSAGES])
def connection_of_own_lane(tables: Tables) -> Iterator[Outcome]:
    """The column Lane of a connection names one of the lanes that it passes through.

    Cure: Name the lane that the connection leaves, enters or passes through.
    """
    define_hops(tables)
    yield tables.violations(
        "connectivity",
        "SELECT _id FROM passage WHERE unrelated",
        _("{object}: {column} is {value}, which is not on the way from lane {from_lane} to lane {to_lane}"),
        column="lane",
    )


def _define_road_steps(tables: Tables) -> None:
    define_link_ends(tables)
    tables.define(
        "road_step",
        f"""WITH named AS (SELECT c._id, f.id AS leaving, t.id AS entering FROM {CONNECTED_ROADS}
            WHERE f.start_node + f.end_node + t.start_node + t.end_node IS NOT NULL),
        met AS (
            SELECT n._id, bool_or(p.arrives AND q.departs) AS drivable FROM named n
            JOIN link_end p ON p.link = n.leaving JOIN link_end q ON q.link = n.entering AND q.node = p.node
            WHERE n.leaving <> n.entering GROUP BY ALL)
        SELECT * FROM named LEFT JOIN met USING (_id)""",
    )


@rule("junction-roads-adjoin", clause="4.3.4", also=["4.3.3"], readings=[readings.JUNCTION_PATHS])
def junction_roads_adjoin(tables: Tables) -> Iterator[Outcome]:
    """The two roads of a junction connection share a node, through which traffic can pass from one to the other.

    Cure: Name the road that is left first, and the road that is entered second.
    """

    def wording(row: Record) -> Text:
        if row["drivable"] is None:
            return _("{object}: links {from_link} and {to_link} do not adjoin")
        return _("{object}: traffic cannot pass from link {from_link} to link {to_link} at the node that they share")

    _define_road_steps(tables)
    yield tables.violations(
        "junction_connection", "SELECT _id, drivable FROM road_step WHERE drivable IS NOT true", wording
    )


@rule("junction-lanes-on-roads", clause="4.3.3", readings=[readings.JUNCTION_PATHS])
def junction_lanes_on_roads(tables: Tables) -> Iterator[Outcome]:
    """The lanes of a junction lane link lie on the two roads of a junction connection.

    Cure: Add the connection between the two roads, or name lanes of the roads that are connected.
    """
    define_hops(tables)
    define_intact_lanes(tables)
    yield tables.violations(
        "junction_lane_link",
        """SELECT min(h._id) AS _id, a.link AS from_road, b.link AS to_road FROM junction_lane_link_fit h
        JOIN intact_lane a ON a.id = h.leaving JOIN intact_lane b ON b.id = h.entering
        ANTI JOIN junction_connection c ON c.from_link = a.link::VARCHAR AND c.to_link = b.link::VARCHAR
        WHERE a.link <> b.link AND h.gap <= $width GROUP BY a.link, b.link""",
        _("{object} leads from link {from_road} to link {to_road}, which no junction connection does"),
        complete=["junction_connection"],
        width=tables.run.option(readings.LANE_WIDTH),
    )
    if "junction_lane_link" in tables:
        yield from left_out(tables)


@rule("path-one-way", clause="4.3.3", readings=[readings.JUNCTION_PATHS])
def path_one_way(tables: Tables) -> Iterator[Outcome]:
    """A path through a junction is one-way.

    Cure: Draw a path of its own for each direction, and set DIRECTION on the link and on its lanes.
    """
    on_link = "lane a JOIN section s ON s.id = a.section"
    define_paths(tables)
    if not tables.rows("FROM junction_path LIMIT 1") and (nothing := tables.nothing_in("junction_connection")):
        yield nothing
        return
    two_way_lanes = f"SELECT s.link FROM {on_link} WHERE a.direction = {codes.TWO_WAY}"
    define_if_possible(tables, "link_with_two_way_lane", "link", [two_way_lanes])
    yield tables.violations(
        "link",
        f"""SELECT k._id FROM link k SEMI JOIN junction_path p ON p.link = k.id
        WHERE k.direction = {codes.TWO_WAY} OR k.id IN (SELECT link FROM link_with_two_way_lane)""",
        _("{object} is a path through a junction, but it or one of its lanes is two-way"),
        column="direction",
    )
    yield tables.violations(
        "junction_connection",
        f"""SELECT c._id FROM {CONNECTED_ROADS} ANTI JOIN junction_path p ON p.link = f.id
        ANTI JOIN junction_path q ON q.link = t.id
        WHERE f.direction = {codes.TWO_WAY} AND t.direction = {codes.TWO_WAY}""",
        _("{object}: links {from_link} and {to_link} are both two-way, though one must be a path"),
    )
