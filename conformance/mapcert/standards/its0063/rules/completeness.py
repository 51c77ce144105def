"""What the geometry shows and the tables leave out."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotGiven, Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.courses import define_courses
from mapcert.standards.its0063.read.model.deriving import define_if_possible
from mapcert.standards.its0063.read.model.edges import define_lane_slots
from mapcert.standards.its0063.read.model.hops import HOP_TABLES, define_meetings
from mapcert.standards.its0063.read.model.lanes import RUNNING, define_intact_lanes, left_out
from mapcert.standards.its0063.read.model.network import CONNECTED_ROADS, define_link_ends
from mapcert.standards.its0063.read.spatial.course import TURNS_BACK
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.NETWORK)

_LOOSE = """(leaving NOT IN (SELECT leaving FROM any_hop UNION FROM tapering_lane)
    OR entering NOT IN (SELECT entering FROM any_hop UNION FROM tapering_lane))"""
"""SQL for a meeting one of whose lanes has no connection on that side, and is no taper."""


def _define_turns(tables: Tables) -> None:
    """`missing_turn`: the ways that table 31 lacks, of those that lanes show or that a link at a fork needs."""
    define_meetings(tables)
    define_if_possible(tables, "tapering_lane", "id", ["SELECT id FROM edge_offset WHERE tapers"])
    by_lanes = """SELECT a.link, b.link FROM any_hop h JOIN placed_lane a ON a.id = h.leaving
        JOIN placed_lane b ON b.id = h.entering WHERE a.link <> b.link"""
    define_if_possible(tables, "turn_of_lanes", "from_link to_link", [by_lanes])
    shown = """SELECT from_link, to_link FROM lane_meeting WHERE fork AND running AND NOT misled
        AND (stated OR gap <= $gap AND leaving NOT IN (FROM tapering_lane) AND entering NOT IN (FROM tapering_lane))"""
    gap = repr(tables.run.option(readings.JOIN_GAP))
    define_if_possible(tables, "turn_shown", "from_link to_link", [shown.replace("$gap", gap)])
    closed = f"""SELECT s.link FROM lane a JOIN section s ON s.id = a.section GROUP BY ALL
        HAVING NOT coalesce(bool_or({RUNNING}), true)"""
    define_if_possible(tables, "closed_link", "link", [closed])
    tables.define(
        "missing_turn",
        """WITH listed AS (
            SELECT TRY_CAST(c.from_link AS BIGINT) AS from_link, TRY_CAST(c.to_link AS BIGINT) AS to_link
            FROM junction_connection c),
        known AS (FROM listed WHERE from_link + to_link IS NOT NULL UNION FROM turn_shown),
        way AS (
            SELECT p.link AS from_link, q.link AS to_link, p.departs OR q.arrives AS two_way
            FROM link_end p JOIN link_end q USING (node)
            WHERE p.fork AND p.arrives AND q.departs AND p.link <> q.link
                AND p.link NOT IN (FROM closed_link) AND q.link NOT IN (FROM closed_link))
        SELECT DISTINCT ON (from_link, to_link) w.from_link, w.to_link, t.from_link IS NULL AS grave
        FROM way w ANTI JOIN listed USING (from_link, to_link) LEFT JOIN turn_of_lanes t USING (from_link, to_link)
        WHERE (w.from_link, w.to_link) IN (SELECT (from_link, to_link) FROM turn_shown)
            OR NOT w.two_way AND (w.to_link NOT IN (SELECT to_link FROM known)
                OR w.from_link NOT IN (SELECT from_link FROM known))""",
    )


@rule("junction-complete", clause="4.3.2", readings=[readings.STATED_CONNECTIONS])
def junction_complete(tables: Tables) -> Iterator[Outcome]:
    """The junction tables hold every way through a merge or diverge.

    A way that only the lanes' connections state is a warning.

    Cure: Add the connection of the two roads to table 31, and those of their lanes to table 32.
    """
    _define_turns(tables)
    if "junction_connection" not in tables and tables.rows("FROM link_end WHERE fork LIMIT 1"):
        yield NotGiven(_("Roads merge or diverge, and no junction connections were delivered."))
        return
    if nothing := tables.nothing_in("junction_connection"):
        yield nothing
        return
    yield from tables.graded(
        "link",
        """SELECT k._id, f._id AS related, t.from_link AS actual, t.grave FROM missing_turn t
        JOIN link k ON k.id = t.to_link JOIN link f ON f.id = t.from_link""",
        _("{object} goes on from link {actual} at a merge or diverge, but no junction connection says so"),
        complete=["junction_connection"],
    )


@rule(
    "lanes-connected", clause="4.3.2", also=["4.2.5"], severity=Severity.WARNING, readings=[readings.STATED_CONNECTIONS]
)
def lanes_connected(tables: Tables) -> Iterator[Outcome]:
    """A running lane that ends where another begins is connected to it.

    A taper may begin or end without a connection. At a merge or diverge that the junction tables hold, it is an error,
    and so is a connection of two roads that none of their lanes makes.

    Cure: Add the row to table 19 or, in a junction, to table 32.
    """
    if nothing := tables.nothing_in("lane"):
        yield nothing
        return
    _define_turns(tables)
    delivered = [table for table in HOP_TABLES if table in tables]
    if "connectivity" not in delivered and tables.rows("FROM lane_meeting WHERE NOT stated LIMIT 1"):
        yield NotGiven(_("Lanes meet end to end, and table 19 was not delivered."))
    turns = "SELECT from_link, to_link FROM missing_turn WHERE grave"
    define_if_possible(tables, "lost_turn", "from_link to_link", [turns])
    if not delivered:
        return
    yield from tables.graded(
        "lane",
        f"""SELECT DISTINCT ON (_id) _id, related, entering AS actual, x, y,
            fork AND {"junction_lane_link" in delivered} AS grave
        FROM lane_meeting ANTI JOIN lost_turn USING (from_link, to_link)
        WHERE running AND adjoin AND NOT (stated OR misled) AND (grave OR {"connectivity" in delivered})
            AND {_LOOSE}
        ORDER BY _id, gap, entering""",
        _("{object} ends where lane {actual} begins, but no row connects them"),
        complete=delivered,
    )
    yield tables.violations(
        "junction_connection",
        f"""WITH driven AS (SELECT p.link FROM intact_lane p JOIN lane a ON a.id = p.id WHERE {RUNNING}),
        told AS (
            SELECT from_link, to_link FROM turn_of_lanes
            UNION SELECT from_link, to_link FROM lane_meeting WHERE running AND NOT stated
                AND {_LOOSE}),
        misled AS (SELECT link FROM placed_lane SEMI JOIN misled_lane USING (id))
        SELECT DISTINCT c._id FROM {CONNECTED_ROADS}
        JOIN link_end p ON p.link = f.id AND p.arrives
        JOIN link_end q ON q.link = t.id AND q.departs AND q.node = p.node
        ANTI JOIN told o ON o.from_link = f.id AND o.to_link = t.id
        WHERE f.id <> t.id AND f.id IN (FROM driven EXCEPT FROM misled) AND t.id IN (FROM driven EXCEPT FROM misled)
            AND {"junction_lane_link" in delivered}""",
        _("{object} leads from link {from_link} to link {to_link}, but no row connects a lane of one to the other"),
        severity=Severity.ERROR,
        complete=delivered,
    )
    yield from left_out(tables)


@rule("links-meet-on-one-node", clause="4.1.6", severity=Severity.WARNING)
def links_meet_on_one_node(tables: Tables) -> Iterator[Outcome]:
    """Where the lanes of one link go on in another, the two links share a node.

    Cure: Let both links name one node, and delete the other.
    """
    define_meetings(tables)
    yield tables.violations(
        "link",
        """SELECT DISTINCT ON (m.from_link, m.to_link) k._id, o._id AS related, m.to_link AS actual, m.x, m.y
        FROM lane_meeting m JOIN link k ON k.id = m.from_link JOIN link o ON o.id = m.to_link
        WHERE NOT m.adjoin AND (m.gap <= $gap OR NOT m.stated) AND (NOT m.two_way OR m.from_link < m.to_link)
            AND k.start_node + k.end_node + o.start_node + o.end_node IS NOT NULL
            AND (m.stated OR m.leaving NOT IN (SELECT leaving FROM lane_meeting WHERE adjoin))
        ORDER BY m.from_link, m.to_link, m.leaving""",
        _("the lanes of {object} go on in link {actual}, but the two links share no node"),
        gap=tables.run.option(readings.JOIN_GAP),
    )


@rule("links-agree-in-direction", clause="4.1.3")
def links_agree_in_direction(tables: Tables) -> Iterator[Outcome]:
    """Two one-way links that continue each other do not both lead to their node, or both away from it.

    Cure: Correct DIRECTION on one of them and on its lanes, or add the road that goes on from the node.
    """
    define_link_ends(tables)
    define_courses(tables, "link")
    define_intact_lanes(tables)
    define_if_possible(tables, "contrary_link", "link", ["SELECT link FROM placed_lane WHERE sense * link_sense < 0"])
    yield tables.violations(
        "link",
        f"""WITH tip AS (
            SELECT k._id, e.link, e.node, if(e.tip < 0, c.first_heading + pi(), c.last_heading) AS outwards
            FROM link_end e JOIN link k ON k.id = e.link JOIN link_course c ON c._id = k._id
            WHERE e.degree = 2 AND e.fork AND c.turn IS NULL AND e.link NOT IN (FROM contrary_link))
        SELECT q._id, p._id AS related, p.link AS other, p.node FROM tip p JOIN tip q ON q.node = p.node
        WHERE p.link < q.link AND degrees(acos(cos(p.outwards - q.outwards))) > {TURNS_BACK}""",
        _("{object} continues link {other} at node {node}, but their traffic runs in opposite directions"),
        column="direction",
        complete=["link"],
    )


@rule("markings-meet", clause="4.2.3", also=["4.2.2"])
def markings_meet(tables: Tables) -> Iterator[Outcome]:
    """Where one lane continues another, its markings continue the other's.

    They need not where lanes open, close, merge or split. A step of less than half a lane is a warning.

    Cure: Draw the two markings to one point.
    """
    define_meetings(tables)
    define_lane_slots(tables)
    foot = "if({0}_tip < 0, {1}.first_{2}, {1}.last_{2})".format
    # Where the cut across the road is slanted, the markings meet ahead of the lanes or behind them.
    ends_apart = ", ".join(f"metres(m._x{i}, m._y{i}, o._x{j}, o._y{j})" for i in "01" for j in "01")
    yield from tables.graded(
        "marking",
        f"""WITH plain AS (
            FROM lane_meeting QUALIFY count(*) OVER (PARTITION BY leaving, leaving_tip) = 1
                AND count(*) OVER (PARTITION BY entering, entering_tip) = 1 AND gap <= $gap AND adjoin),
        edge AS (
            SELECT e.*, e.side * e.facing AS hand FROM lane_edge e JOIN lane_slot s USING (id)
            WHERE NOT e.tapers AND s.type NOT IN {codes.CROSSING_LANES} AND e.overrun <= $width / 2)
        SELECT DISTINCT ON (q.marking) m._id, o._id AS related, p.marking AS actual,
            {foot("entering", "q", "x")} AS x, {foot("entering", "q", "y")} AS y,
            metres({foot("leaving", "p", "x")}, {foot("leaving", "p", "y")},
                {foot("entering", "q", "x")}, {foot("entering", "q", "y")}) AS step, step > $width / 2 AS grave
        FROM plain h JOIN edge p ON p.id = h.leaving
        JOIN edge q ON q.id = h.entering AND q.hand * entering_tip = -p.hand * leaving_tip
        JOIN marking m ON m.id = q.marking JOIN marking o ON o.id = p.marking
        WHERE step > $gap + h.gap AND least({ends_apart}) > $gap AND p.marking <> q.marking
            AND (NOT h.two_way OR h.leaving < h.entering)
            AND m.is_reference + o.is_reference < 2 AND h.leaving NOT IN (SELECT leaving FROM fanning_hop)
            AND h.entering NOT IN (SELECT entering FROM fanning_hop)
        ORDER BY q.marking, step DESC, p.marking""",
        _("{object} begins {step:.2f} m from the end of marking {actual}, though their lanes meet"),
        column="geometry",
        gap=tables.run.option(readings.JOIN_GAP),
        width=tables.run.option(readings.LANE_WIDTH),
    )
    yield from left_out(tables)
