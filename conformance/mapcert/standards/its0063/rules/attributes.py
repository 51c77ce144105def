"""Attributes that say the same thing in two places."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.read.model.deriving import define_if_possible, measure
from mapcert.standards.its0063.read.model.lanes import RUNNING, define_intact_lanes
from mapcert.standards.its0063.read.spatial.beside import strays
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.CONSISTENCY)

_BORE = 15
"""Metres from a link's line within which a tunnel's line or face is that link's."""


@rule("attributes-agree", clause="4.1.3", also=["4.2.3"], severity=Severity.WARNING)
def attributes_agree(tables: Tables) -> Iterator[Outcome]:
    """The attributes of a link, a lane or a marking do not deny each other.

    Cure: Correct whichever of the two is wrong.
    """
    two_way = f"direction = {codes.TWO_WAY} AND divided = {codes.DIVIDED}"
    yield tables.where("link", two_way, _("{object} is two-way, but one of two divided carriageways"), column="divided")
    define_intact_lanes(tables)
    lanes = f"link k JOIN intact_lane p ON p.link = k.id JOIN lane a ON a.id = p.id WHERE {RUNNING}"
    yield tables.violations(
        "link",
        f"""SELECT k._id FROM {lanes} AND k.direction = {codes.TWO_WAY} AND k.id NOT IN (
            SELECT link FROM intact_lane GROUP BY link HAVING min(sense) < max(sense) OR min(sense) = 0)
        GROUP BY ALL""",
        _("{object} is two-way, but all its lanes run one way"),
        column="direction",
    )
    yield tables.violations(
        "link",
        f"""SELECT k._id FROM {lanes} GROUP BY ALL
        HAVING bool_and(k.ramp_type = {codes.ENTRY_RAMP} AND a.type IN {codes.LEAVING_LANES})
            OR bool_and(k.ramp_type = {codes.EXIT_RAMP} AND a.type IN {codes.ENTERING_LANES})""",
        _("{object}: {column} is {value}, but its lanes are all of the opposite kind of ramp"),
        column="ramp_type",
    )
    yield tables.where(
        "lane",
        f"status = {codes.IN_USE} AND direction = {codes.CLOSED} AND type NOT IN {codes.STANDING_LANES}",
        _("{object} is in normal use, but closed in both directions"),
        column="status",
    )
    yield tables.where(
        "marking",
        f"type = {codes.SLOWING_MARKS} AND no_slowing_marks = 1",
        _("{object} is a longitudinal slowing marking, but {column} says that it has none"),
        column="no_slowing_marks",
    )
    yield tables.where(
        "marking",
        f"colour IN {codes.TWO_COLOURS} AND type IN ({codes.SOLID}, {codes.DASHED})",
        _("{object} is a single line, but has one colour on its left and another on its right"),
        column="colour",
    )


@rule("tunnel-flag-agrees", clause="4.1.3", also=["5.12.5"], severity=Severity.WARNING)
def tunnel_flag_agrees(tables: Tables) -> Iterator[Outcome]:
    """A link that runs wholly in a tunnel of table 58 says so, and one that says so has a tunnel there.

    In table 1, 0 means a tunnel and 1 the open air.

    Cure: Correct the link's Tunnel, or add the tunnel.
    """
    if nothing := tables.nothing_in("tunnel"):
        yield nothing
        return
    same_nodes = """SELECT t._id, k._id FROM tunnel t JOIN link k ON least(k.start_node, k.end_node)
        = least(t.start_node, t.end_node) AND greatest(k.start_node, k.end_node) = greatest(t.start_node, t.end_node)"""
    related = (
        "SELECT t._id, k._id FROM tunnel t JOIN tunnel_relation r ON r.feature = t.id JOIN link k ON k.id = r.link"
    )
    define_if_possible(
        tables, "bore", "tunnel link", [same_nodes, related, "SELECT t._id, k._id FROM tunnel t JOIN link k USING (id)"]
    )
    measure(
        tables,
        "bore_fit",
        """SELECT b.tunnel, b.link, k.geometry, t.geometry AS other FROM bore b JOIN link k ON k._id = b.link
        JOIN tunnel t ON t._id = b.tunnel WHERE k.geometry IS NOT NULL AND t.geometry IS NOT NULL""",
        strays,
    )
    yield tables.violations(
        "link",
        f"""SELECT DISTINCT ON (k._id) k._id, t._id AS related, t.id AS tunnel
        FROM bore b JOIN link k ON k._id = b.link JOIN tunnel t ON t._id = b.tunnel
        LEFT JOIN bore_fit f ON f.tunnel = b.tunnel AND f.link = b.link
        WHERE k.open_air = {codes.OPEN_AIR}
            AND coalesce(f.gap <= {_BORE}, (k.start_node, k.end_node) = (t.start_node, t.end_node))
        ORDER BY k._id, t._id""",
        _("{object} runs in tunnel {tunnel}, but {column} is {value}, which means the open air"),
        column="open_air",
        related="tunnel",
    )
    margin = 2e-5 * _BORE
    yield tables.violations(
        "link",
        f"""SELECT k._id FROM link k ANTI JOIN bore b ON b.link = k._id
        ANTI JOIN tunnel t ON t._xmin <= k._xmax + {margin} AND t._xmax >= k._xmin - {margin}
            AND t._ymin <= k._ymax + {margin} AND t._ymax >= k._ymin - {margin}
        WHERE k.open_air = {codes.IN_TUNNEL} AND NOT EXISTS (FROM tunnel u WHERE u._xmin IS NULL)""",
        _("{object}: {column} is {value}, which means a tunnel, but table 58 has none there"),
        column="open_air",
        complete=["tunnel"],
    )
