"""Roads that meet on the ground, but not in the network."""

from collections.abc import Iterator
from functools import partial

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotGiven, Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.coincidence import snap
from mapcert.standards.gbt35645.rules.levels import AROUND, define_overpasses
from mapcert.standards.gbt35645.rules.twins import twins
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.meetings import Meeting, meetings
from mapcert.tables.spatial.sweep import Sweep

_ = messages(__name__)
rule = RULES.topic(Topic.NETWORK)

_FERRIES = "(10, 11)"
_OFF_THE_GROUND = "(16, 17, 21, 24, 30, 31, 32)"
"""The forms of bridges, underpasses and tunnels."""


def _define_meetings(tables: Tables) -> None:
    """A link that is stored twice has had its finding, and is left out."""
    define_overpasses(tables)
    sweep = Sweep(tables, "link", snap(tables))
    tables.compute(
        "road_meetings",
        f"""SELECT id, {sweep.front} AS front, _points, geometry FROM link ANTI JOIN {twins(tables, "link")} USING (_id)
            WHERE id IS NOT NULL AND _length > 0 AND coalesce(kind, 0) NOT IN {_FERRIES} ORDER BY front, id""",
        partial(meetings, sweep, snap(tables)),
    )


@rule(
    "crossing-has-node-or-levels",
    clause="5.16",
    also=["5.2.2"],
    severity=Severity.WARNING,
    readings=[readings.SNAP, readings.CROSSINGS],
)
def crossing_has_node_or_levels(tables: Tables) -> Iterator[Outcome]:
    """Road links that cross have a node there, or a grade separation.

    Cure: Split both links at a common node if traffic can turn there. If not, give their levels in table 49.
    """
    _define_meetings(tables)
    unrecorded = f"""(
        SELECT id, other, arg_min(x, (x, y)) AS x, arg_min(y, (x, y)) AS y,
               count(DISTINCT (round(x, 6), round(y, 6))) AS places
        FROM (SELECT *, metres(min(x) OVER pair, min(y) OVER pair, max(x) OVER pair, max(y) OVER pair) AS spread
              FROM road_meetings WHERE meeting = {Meeting.CROSSING:d} WINDOW pair AS (PARTITION BY id, other)) m
        ANTI JOIN overpasses o ON o.link = m.id AND o.other = m.other
                              AND (m.spread <= {AROUND} OR metres(m.x, m.y, o.x, o.y) <= {AROUND})
        GROUP BY id, other)"""
    if "grade_separation" in tables:
        yield tables.violations(
            "link",
            f"""SELECT l._id, o._id AS related, m.other AS actual, m.x, m.y, m.places AS things
                FROM {unrecorded} m JOIN link l ON l.id = m.id JOIN link o ON o.id = m.other""",
            _("{object} crosses link {actual} at {x:.5f}, {y:.5f} with neither a node nor a grade separation"),
            column="geometry",
            complete=["grade_separation"],
        )
    else:
        yield from _without_table_49(tables, unrecorded)
    yield tables.violations(
        "link",
        f"""SELECT l._id, m.x, m.y, count(DISTINCT m.id) OVER () AS things
            FROM road_meetings m JOIN link l ON l.id = m.id
            WHERE m.meeting = {Meeting.CROWD:d} ORDER BY m.id, m.x, m.y LIMIT 1""",
        _("{object} is one of {things} links that lie closer together than roads can; not all of them were compared"),
        column="id",
    )


def _without_table_49(tables: Tables, unrecorded: str) -> Iterator[Outcome]:
    yield tables.violations(
        "link",
        f"""WITH raised AS (SELECT id FROM link WHERE elevated = 1
                            UNION ALL SELECT link FROM link_form WHERE form IN {_OFF_THE_GROUND})
            SELECT l._id, m.other, m.x, m.y, count(*) OVER () AS things FROM {unrecorded} m JOIN link l ON l.id = m.id
            ANTI JOIN raised a ON a.id = m.id ANTI JOIN raised b ON b.id = m.other ORDER BY m.id, m.other LIMIT 1""",
        _(
            "{object} crosses link {other} without a node, and table 49 gives no grade separations; pairs of links "
            "that cross so: {things}"
        ),
        column="geometry",
        may_lack=["link_form"],
    )
    if tables.rows(f"FROM road_meetings WHERE meeting = {Meeting.CROSSING:d} LIMIT 1"):
        yield NotGiven(_("Without table 49, a link that is elevated, a bridge or a tunnel may cross any other."))


@rule("link-ends-at-junction", clause="5.2.2", also=["4.1"], severity=Severity.WARNING, readings=[readings.SNAP])
def link_ends_at_junction(tables: Tables) -> Iterator[Outcome]:
    """No road link ends on the middle of another, unless a grade separation parts them.

    Cure: Split the other link at the node, or give the levels in table 49.
    """
    _define_meetings(tables)
    # Just past a sharp fork, a node may lie beside the other branch without being on it.
    yield tables.violations(
        "link",
        f"""WITH short AS (SELECT unnest([start_node, end_node]) AS near, unnest([end_node, start_node]) AS far
                           FROM link WHERE _length <= {AROUND}),
                 ending AS (SELECT l._id, o._id AS related, m.id, m.other, m.x, m.y, m.gap, o.start_node, o.end_node,
                                   if(m.meeting = {Meeting.START:d}, l.start_node, l.end_node) AS met
                            FROM road_meetings m JOIN link l ON l.id = m.id JOIN link o ON o.id = m.other
                            WHERE m.meeting IN ({Meeting.START:d}, {Meeting.END:d}))
            SELECT e._id, e.related, e.other AS actual, e.met, e.x, e.y FROM ending e
            ANTI JOIN overpasses o ON o.link = e.other AND metres(e.x, e.y, o.x, o.y) <= {AROUND}
            ANTI JOIN short s ON s.near = e.met AND s.far IN (e.start_node, e.end_node) AND e.gap > 1e-7
            WHERE e.met NOT IN (e.start_node, e.end_node)
            QUALIFY row_number() OVER (PARTITION BY e.met, e.other ORDER BY e.id) = 1""",
        _("{object} ends at node {met} on the middle of link {actual}, which has no node there"),
        column="geometry",
        complete=["grade_separation"],
    )
