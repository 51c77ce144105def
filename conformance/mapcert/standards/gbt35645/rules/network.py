"""Links and their nodes, in every theme."""

from collections.abc import Iterator

from mapcert.core.i18n import messages
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.coincidence import apart, reach
from mapcert.standards.gbt35645.schema import NODES_OF, SCHEMAS
from mapcert.tables.tables import Tables

_ = messages(__name__)

rule = RULES.topic(Topic.NETWORK)


@rule(
    "link-ends-on-nodes", clause="5.2.2", also=["4.1", *SCHEMAS.clauses_of(*NODES_OF)], readings=[readings.COINCIDENCE]
)
def link_ends_on_nodes(tables: Tables) -> Iterator[Outcome]:
    """A link's first point lies on its start node, and its last point on its end node.

    Cure: Move the link's end or the node, or name the right node. If both ends are reported, the link may be drawn
    the wrong way round.
    """
    for links, nodes in NODES_OF.items():
        for column, x, y, message in (
            ("start_node", "l._x0", "l._y0", _("{object} starts {gap:.1f} m from its start node {value}")),
            ("end_node", "l._x1", "l._y1", _("{object} ends {gap:.1f} m from its end node {value}")),
        ):
            yield tables.violations(
                links,
                f"""SELECT l._id, n._id AS related, {x} AS x, {y} AS y, metres({x}, {y}, n._x0, n._y0) AS gap
                    FROM {links} l JOIN {nodes} n ON n.id = l.{column} WHERE {apart(x, y, "n._x0", "n._y0")}""",
                message,
                column=column,
                related=nodes,
                reach=reach(tables),
            )


@rule("node-links-match-links", clause="5.3.6")
def node_links_match_links(tables: Tables) -> Iterator[Outcome]:
    """Table 15 lists each end of each link once, under the right node and as the right end.

    Cure: Build table 15 afresh from the links' start and end nodes. Relation 1 is the link's end, and 2 its start.
    """
    yield tables.violations(
        "node_link",
        """SELECT c._id, c.link FROM node_link c JOIN link l ON l.id = c.link SEMI JOIN node n ON n.id = c.node
           WHERE c.node NOT IN (l.start_node, l.end_node)""",
        _("{object}: link {link} neither starts nor ends at node {value}"),
        column="node",
    )
    yield tables.violations(
        "node_link",
        """SELECT c._id, 3 - c.relation AS expected FROM node_link c JOIN link l ON l.id = c.link
           WHERE l.start_node <> l.end_node
             AND c.node = CASE c.relation WHEN 1 THEN l.start_node WHEN 2 THEN l.end_node END""",
        _("{object} has the relation {value}, but the node is at the link's other end"),
        column="relation",
    )
    yield tables.violations(
        "node_link",
        """SELECT max(_id) AS _id, min(_id) AS related FROM node_link WHERE node IS NOT NULL AND link IS NOT NULL
           GROUP BY node, link, relation HAVING count(relation) > 1""",
        _("{object} is listed more than once"),
        column="link",
    )
    if "node_link" in tables:
        for column in ("start_node", "end_node"):
            yield tables.violations(
                "link",
                f"""SELECT l._id FROM link l SEMI JOIN node n ON n.id = l.{column}
                    ANTI JOIN node_link c ON c.link = l.id AND c.node = l.{column}""",
                _("{object} is not listed in table 15 under its node {value}"),
                column=column,
                complete=["node_link"],
            )


@rule("node-link-count", clause="5.3.6")
def node_link_count(tables: Tables) -> Iterator[Outcome]:
    """Table 15 gives the number of links that meet at each node.

    A link that starts and ends at the node may count once or twice.

    Cure: Count the links that start or end at the node.
    """
    yield tables.violations(
        "node_link",
        """SELECT min(c._id) AS _id, c.node, e.ends AS expected
           FROM node_link c JOIN (
               SELECT met, count(*) AS ends, count(*) FILTER (closed) // 2 AS loops
               FROM (SELECT unnest([start_node, end_node]) AS met, start_node = end_node AS closed FROM link)
               GROUP BY met) e ON e.met = c.node
           WHERE c.link_count NOT IN (e.ends, e.ends - e.loops) GROUP BY c.node, c.link_count, e.ends""",
        _("node {node} is said to join {value} links, but {expected} start or end there"),
        column="link_count",
        complete=["link"],
    )
