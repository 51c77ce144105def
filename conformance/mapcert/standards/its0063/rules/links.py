"""Links, their nodes, and their line."""

from collections.abc import Iterator
from functools import partial

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import measure
from mapcert.standards.its0063.read.model.edges import define_lane_edges
from mapcert.standards.its0063.read.model.lanes import define_intact_lanes, left_out
from mapcert.standards.its0063.read.model.network import define_link_ends
from mapcert.standards.its0063.read.spatial.beside import link_off_marking
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.GEOMETRY)


@rule("link-ends-on-nodes", clause="4.1.6", readings=[readings.TABLE_NAMES])
def link_ends_on_nodes(tables: Tables) -> Iterator[Outcome]:
    """A link's line runs from its start node to its end node.

    At a merge or diverge, a line that ends beside the node is only a warning.

    Cure: Move the line's end onto the node, or name the node that lies there.
    """
    define_link_ends(tables)
    tables.define(
        "loose_end",
        """WITH tip AS (
            SELECT k._id, k.id AS link, k.start_node AS node, k._x0 AS x, k._y0 AS y, k._x1 AS u, k._y1 AS v FROM link k
            UNION ALL SELECT k._id, k.id, k.end_node, k._x1, k._y1, k._x0, k._y0 FROM link k),
        loose AS (
            SELECT t.*, n._id AS related, metres(t.x, t.y, n._x0, n._y0) AS gap,
                metres(t.u, t.v, n._x0, n._y0) <= $gap AS at_other_end,
                t.node IN (SELECT node FROM link_end WHERE fork) AND gap <= $reach AS excused
            FROM tip t JOIN node n ON n.id = t.node WHERE gap > $gap)
        SELECT *, count(*) FILTER (at_other_end) OVER (PARTITION BY link) = 2 AS swapped FROM loose""",
        gap=tables.run.option(readings.JOIN_GAP),
        reach=tables.run.option(readings.JUNCTION_REACH),
    )
    yield tables.violations(
        "link",
        "SELECT DISTINCT _id FROM loose_end WHERE swapped",
        _("{object} is drawn from its end node to its start node"),
        column="geometry",
    )
    for excused, severity in ((False, Severity.ERROR), (True, Severity.WARNING)):
        yield tables.violations(
            "link",
            "SELECT _id, related, node AS actual, gap, x, y FROM loose_end WHERE NOT swapped AND excused = $excused",
            _("{object} ends {gap:.2f} m from its node {actual}"),
            column="geometry",
            related="node",
            severity=severity,
            excused=excused,
        )


@rule("link-follows-marking", clause="4.1.4")
def link_follows_marking(tables: Tables) -> Iterator[Outcome]:
    """An expressway's line follows the right-hand marking of its leftmost lane.

    Left is as traffic runs. Where the leftmost lane is an emergency or parking lane, the first running lane will do.

    Cure: Draw the link along the marking that the message names, not along the middle of the road.
    """
    define_intact_lanes(tables)
    define_lane_edges(tables)
    define_link_ends(tables)
    measure(
        tables,
        "link_offset",
        f"""WITH driven AS (
            SELECT p.link, p.stretch, p.id, a.right_marking, a.type IN $standing AS standing, p.ordinal,
                if(p.sense = 0, p.link_sense, p.sense) AS way, p.rightwards * way AS across
            FROM intact_lane p JOIN lane a ON a.id = p.id ANTI JOIN (
                SELECT q.link, q.stretch FROM intact_lane q SEMI JOIN astray_lane z ON z.id = q.id
            ) USING (link, stretch)
            WHERE p.sense <> 0 OR p.link_sense <> 0 AND p.link_sense = p.drawn),
        leftmost AS (
            FROM driven QUALIFY row_number() OVER (PARTITION BY link, stretch, way ORDER BY across, ordinal) = 1
                OR NOT standing
                AND row_number() OVER (PARTITION BY link, stretch, way, standing ORDER BY across, ordinal) = 1)
        SELECT f.link, f.stretch, m.id AS marking, m.geometry, k.geometry AS other, e.tapers,
            EXISTS (FROM link_end n WHERE n.link = f.link AND n.fork) AS forks
        FROM leftmost f JOIN lane_edge e ON e.id = f.id AND e.side = 1 JOIN marking m ON m.id = e.marking
        JOIN link k ON k.id = f.link WHERE k.kind IS DISTINCT FROM {codes.ORDINARY_ROAD}""",
        partial(link_off_marking, transition=tables.run.option(readings.JUNCTION_REACH)),
        standing=codes.STANDING_LANES,
    )
    yield tables.violations(
        "link",
        """WITH nearest AS (SELECT DISTINCT ON (link, stretch) * FROM link_offset ORDER BY link, stretch, gap, marking)
        SELECT DISTINCT ON (k._id) k._id, m._id AS related, o.marking, o.gap, o.x, o.y
        FROM nearest o JOIN link k ON k.id = o.link JOIN marking m ON m.id = o.marking
        WHERE o.gap > $gap + if(o.tapers, $width, 0) ORDER BY k._id, o.gap DESC, o.marking""",
        _("{object} lies up to {gap:.2f} m off marking {marking}, the right-hand marking of its leftmost lane"),
        column="geometry",
        related="marking",
        gap=tables.run.option(readings.JOIN_GAP),
        width=tables.run.option(readings.LANE_WIDTH),
    )
    yield from left_out(tables)
