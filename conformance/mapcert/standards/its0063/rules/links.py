"""Links, their nodes, and their line."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.read.model.lanes import left_out
from mapcert.standards.its0063.read.model.links import define_link_offsets
from mapcert.standards.its0063.read.model.network import define_link_ends
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.hits import Record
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
    A two-way link may lie between its two directions.

    Cure: Draw the link along the marking that the message names, not along the middle of the road.
    """

    def wording(row: Record) -> Text:
        if row["marking"] is None:
            return _("{object} lies up to {gap:.2f} m from the centre line of its leftmost lane")
        return _("{object} lies up to {gap:.2f} m off marking {marking}, the right-hand marking of its leftmost lane")

    define_link_offsets(tables)
    yield tables.violations(
        "link",
        """SELECT DISTINCT ON (k._id) k._id, m._id AS related, o.marking, o.gap, o.x, o.y
        FROM link_offset o JOIN link k ON k.id = o.link LEFT JOIN marking m ON m.id = o.marking
        WHERE o.excess > $gap ORDER BY k._id, o.gap DESC, o.marking""",
        wording,
        column="geometry",
        related="marking",
        gap=tables.run.option(readings.JOIN_GAP),
    )
    yield from left_out(tables)
