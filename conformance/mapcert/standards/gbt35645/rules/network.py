"""Links and their nodes, in every theme."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.anchoring import anchored
from mapcert.standards.gbt35645.rules.coincidence import apart, reach
from mapcert.standards.gbt35645.schema import NODES_OF, SCHEMAS
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)

rule = RULES.topic(Topic.NETWORK)

# The nodes under which table 15 names a link that does not exist. That has been reported.
_MISLISTING = "SELECT k.node FROM node_link k ANTI JOIN link known ON known.id = k.link"


@rule(
    "link-ends-on-nodes", clause="5.2.2", also=["4.1", *SCHEMAS.clauses_of(*NODES_OF)], readings=[readings.COINCIDENCE]
)
def link_ends_on_nodes(tables: Tables) -> Iterator[Outcome]:
    """A link's first point lies on its start node, and its last point on its end node.

    Cure: Move the link's end or the node, or name the right node.
    """
    start, end = apart("l._x0", "l._y0", "s._x0", "s._y0"), apart("l._x1", "l._y1", "e._x0", "e._y0")
    swapped = f"NOT {apart('l._x0', 'l._y0', 'e._x0', 'e._y0')} AND NOT {apart('l._x1', 'l._y1', 's._x0', 's._y0')}"
    for links, nodes in NODES_OF.items():
        tables.define(
            f"{links}_loose",
            f"""SELECT l._id, l._x0, l._y0, l._x1, l._y1, coalesce({swapped}, false) AS turned,
                       {start} AS loose0, s._id AS row0, metres(l._x0, l._y0, s._x0, s._y0) AS gap0,
                       {end} AS loose1, e._id AS row1, metres(l._x1, l._y1, e._x0, e._y0) AS gap1
                FROM {links} l LEFT JOIN {nodes} s ON s.id = l.start_node LEFT JOIN {nodes} e ON e.id = l.end_node
                WHERE loose0 OR loose1""",
            reach=reach(tables),
        )
        for side, column, condition, message in (
            (0, "start_node", "NOT turned", _("{object} starts {gap:.1f} m from its start node {value}")),
            (1, "end_node", "NOT turned", _("{object} ends {gap:.1f} m from its end node {value}")),
            (0, "start_node", "turned", _("{object} is drawn from its end node {end_node} to its start node {value}")),
        ):
            yield tables.violations(
                links,
                f"""SELECT _id, row{side} AS related, _x{side} AS x, _y{side} AS y, gap{side} AS gap, gap AS extent
                    FROM {links}_loose WHERE loose{side} AND {condition}""",
                message,
                column=column,
                related=nodes,
            )


@rule("node-links-match-links", clause="5.3.6")
def node_links_match_links(tables: Tables) -> Iterator[Outcome]:
    """Table 15 lists each end of each link once, under the right node and as the right end.

    Cure: Build table 15 afresh from the links' start and end nodes. Relation 1 is the link's end, and 2 its start.
    """
    yield tables.violations(
        "node_link",
        f"""SELECT c._id, c.link FROM node_link c JOIN {anchored(tables)} l ON l.id = c.link
            SEMI JOIN node n ON n.id = c.node WHERE c.node NOT IN (l.start_node, l.end_node)""",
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
        """SELECT max(_id) AS _id, min(_id) AS related, count(*) AS things FROM node_link
           WHERE node IS NOT NULL AND link IS NOT NULL GROUP BY node, link, relation HAVING count(relation) > 1""",
        _("{object} is listed more than once"),
        column="link",
    )
    if "node_link" in tables:
        for column in ("start_node", "end_node"):
            yield tables.violations(
                "link",
                f"""SELECT l._id FROM link l SEMI JOIN node n ON n.id = l.{column}
                    ANTI JOIN node_link c ON c.link = l.id AND c.node = l.{column}
                    ANTI JOIN ({_MISLISTING}) m ON m.node = l.{column}""",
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
        f"""SELECT min(c._id) AS _id, c.node, e.ends AS expected, abs(e.ends - c.link_count) AS extent
           FROM node_link c JOIN (
               SELECT met, count(*) AS ends, count(*) FILTER (closed) // 2 AS loops
               FROM (SELECT unnest([start_node, end_node]) AS met, start_node = end_node AS closed FROM link)
               GROUP BY met) e ON e.met = c.node
           ANTI JOIN (SELECT k.node FROM node_link k ANTI JOIN {anchored(tables)} known ON known.id = k.link) m
               ON m.node = c.node
           WHERE c.link_count NOT IN (e.ends, e.ends - e.loops) GROUP BY c.node, c.link_count, e.ends""",
        _("node {node} is said to join {value} links, but {expected} start or end there"),
        column="link_count",
        complete=["link"],
    )


@rule("node-kind-fits-links", clause="5.3.2", severity=Severity.WARNING)
def node_kind_fits_links(tables: Tables) -> Iterator[Outcome]:
    """A node at which three or more link ends meet is an intersection, and no mere shape point or change of attributes.

    The kind of an intersection is the default, so a node with fewer links may have it too.

    Cure: Set the node's kind to 1.
    """
    yield tables.violations(
        "node",
        """SELECT n._id, count(*) AS things, 1 AS expected
           FROM node n JOIN (SELECT unnest([start_node, end_node]) AS met FROM link) e ON e.met = n.id
           WHERE n.kind IN (2, 3) GROUP BY n._id HAVING things > 2""",
        _("{object} is of kind {value}, but {things} link ends meet there, which makes it an intersection"),
        column="kind",
    )
