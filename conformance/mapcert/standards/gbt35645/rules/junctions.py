"""Junctions: their nodes, the links inside them, and the links that lead in and out."""

from collections.abc import Iterator

import numpy as np

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.anchoring import anchored
from mapcert.standards.gbt35645.rules.reachability import derive, torn
from mapcert.support.i18n import messages
from mapcert.tables.query.arrays import Arrays
from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.graphs import weak_parts

_ = messages(__name__)
rule = RULES.topic(Topic.NETWORK)


def _define_ends(tables: Tables) -> None:
    """Every link that touches a junction, with the ends by which it does."""
    tables.define(
        "junction_ends",
        f"""SELECT j.junction, e.id AS link, any_value(e._id) AS link_row, any_value(e.direction) AS direction,
                  bool_or(e.is_start) AS starts, bool_or(NOT e.is_start) AS ends
           FROM (SELECT _id, id, direction, unnest([start_node, end_node]) AS met, unnest([true, false]) AS is_start
                 FROM {anchored(tables)} WHERE id + start_node + end_node IS NOT NULL) e
           JOIN junction_node j ON j.node = e.met GROUP BY j.junction, e.id""",
    )


def _dangling(members: str, target: str) -> str:
    """SQL for the junctions with a member that does not exist. That has been reported."""
    return f"SELECT k.junction FROM {members} k ANTI JOIN {target} known ON known.id = k.{target}"


@rule("junction-nodes-fit-type", clause="5.4.2", also=["5.4.5"])
def junction_nodes_fit_type(tables: Tables) -> Iterator[Outcome]:
    """A simple junction has one node, and a compound junction has several.

    Cure: List the junction's nodes in table 19, or mend its type.
    """
    yield tables.violations(
        "junction",
        """SELECT j._id, count(DISTINCT n.node) AS members, if(members = 0, 1e9, members) AS extent
           FROM junction j LEFT JOIN junction_node n ON n.junction = j.id
           GROUP BY j._id, j.kind HAVING members = 0 OR (j.kind = 0) <> (members = 1)""",
        _("{object} is of type {value} (0 simple, 1 compound), but its number of nodes in table 19 is {members}"),
        column="kind",
        complete=["junction_node"],
    )


@rule("junction-nodes-are-joined", clause="5.4.5", also=["5.4.4"], severity=Severity.WARNING)
def junction_nodes_are_joined(tables: Tables) -> Iterator[Outcome]:
    """Links that lie inside a compound junction join all its nodes.

    Cure: Remove the node that belongs elsewhere from table 19, or add the nodes and links that lie between.
    """
    if gap := tables.nothing_in("junction_node") or torn(tables):
        yield gap
        return
    # Each node is an edge to itself, so that one without links is a part too.
    derive(
        tables,
        "junction_parts",
        f"""WITH members AS (
                SELECT junction, node, row_number() OVER (ORDER BY junction, node) - 1 AS vertex
                FROM (SELECT DISTINCT junction, node FROM junction_node) m
                SEMI JOIN junction j ON j.id = m.junction AND j.kind = 1
                ANTI JOIN ({_dangling("junction_node", "node")}) d USING (junction))
            SELECT junction, vertex, vertex AS other FROM members
            UNION ALL SELECT a.junction, a.vertex, b.vertex FROM link l JOIN members a ON a.node = l.start_node
            JOIN members b ON b.node = l.end_node AND b.junction = a.junction""",
        _junction_parts,
    )
    yield tables.violations(
        "junction",
        """SELECT j._id, count(DISTINCT p.part) AS things FROM junction j JOIN junction_parts p ON p.junction = j.id
           GROUP BY j._id HAVING things > 1""",
        _("the nodes of {object} fall into {things} parts that no link inside the junction joins"),
        complete=["junction_node", "link"],
    )


def _junction_parts(edges: Arrays) -> Arrays:
    part = weak_parts(edges["vertex"], edges["other"], int(np.max(edges["vertex"], initial=0)) + 1)
    return {"junction": edges["junction"], "part": part[edges["vertex"]]}


@rule("junction-joins-roads", clause="5.4.2", also=["5.4.5"], severity=Severity.WARNING)
def junction_joins_roads(tables: Tables) -> Iterator[Outcome]:
    """At least two links meet at a junction.

    Two are enough, since a crossing for pedestrians has no more.

    Cure: Name in table 19 the node at which the roads meet, or delete the junction.
    """
    _define_ends(tables)
    yield torn(tables) or tables.violations(
        "junction",
        f"""SELECT j._id, count(e.link) AS links FROM junction j SEMI JOIN junction_node n ON n.junction = j.id
            ANTI JOIN ({_dangling("junction_node", "node")}) d ON d.junction = j.id
            LEFT JOIN junction_ends e ON e.junction = j.id GROUP BY j._id HAVING links < 2""",
        _("{object} is no place where roads meet; links at its nodes: {links}"),
        complete=["junction_node", "link"],
    )


@rule("junction-has-one-main-node", clause="5.4.5", severity=Severity.WARNING)
def junction_has_one_main_node(tables: Tables) -> Iterator[Outcome]:
    """One node of each junction is its main node.

    Cure: Mark exactly one of the junction's nodes as main.
    """
    yield tables.violations(
        "junction_node",
        """SELECT min(n._id) AS _id, n.junction, count(DISTINCT n.node) FILTER (n.is_main = 1) AS mains,
                  abs(mains - 1) AS extent
           FROM junction_node n SEMI JOIN junction j ON j.id = n.junction
           GROUP BY n.junction HAVING mains <> 1 AND count(n.is_main) = count(*)""",
        _("junction {junction} has {mains} main nodes"),
        column="is_main",
        complete=["junction_node"],
    )


@rule("junction-links-touch-nodes", clause="5.4.4", also=["5.4.6"])
def junction_links_touch_nodes(tables: Tables) -> Iterator[Outcome]:
    """An inner link joins two nodes of its junction, and a connecting link touches one and is no inner link.

    Cure: Move the link between tables 18 and 20, remove it, or add the missing node to table 19.
    """
    _define_ends(tables)
    for table, touching, message in (
        (
            "junction_inner_link",
            "e.starts AND e.ends",
            _("{object}: link {value} does not join two of the junction's nodes"),
        ),
        ("junction_arm", "true", _("{object}: link {value} touches none of the junction's nodes")),
    ):
        yield tables.violations(
            table,
            f"""SELECT m._id FROM {table} m JOIN {anchored(tables)} l ON l.id = m.link
                SEMI JOIN junction_node n ON n.junction = m.junction
                ANTI JOIN ({_dangling("junction_node", "node")}) d ON d.junction = m.junction
                ANTI JOIN junction_ends e ON e.junction = m.junction AND e.link = m.link AND {touching}
                WHERE l.start_node IS NOT NULL AND l.end_node IS NOT NULL""",
            message,
            column="link",
            complete=["junction_node"],
        )
    yield tables.violations(
        "junction_arm",
        """SELECT a._id FROM junction_arm a
           SEMI JOIN junction_inner_link i ON i.junction = a.junction AND i.link = a.link
           SEMI JOIN junction_ends e ON e.junction = a.junction AND e.link = a.link AND e.starts AND e.ends""",
        _("{object}: link {value} is an inner link of the same junction"),
        column="link",
        may_lack=["junction_inner_link"],
    )


@rule("junction-lists-all-links", clause="5.4.6", also=["5.4.4"])
def junction_lists_all_links(tables: Tables) -> Iterator[Outcome]:
    """Every link that touches a junction's nodes is one of its inner or connecting links.

    Cure: Add the link to table 18 if it lies inside the junction, and to table 20 if not.
    """
    _define_ends(tables)
    for table, other, inside, message in (
        ("junction_arm", "junction_inner_link", "false", _("{object} lacks its connecting link {actual} in table 20")),
        ("junction_inner_link", "junction_arm", "true", _("{object} lacks its inner link {actual} in table 18")),
    ):
        yield tables.violations(
            "junction",
            f"""SELECT j._id, e.link AS actual, e.link_row AS related
                FROM junction j JOIN junction_ends e ON e.junction = j.id
                ANTI JOIN {table} m ON m.junction = j.id AND m.link = e.link
                ANTI JOIN {other} o ON o.junction = j.id AND o.link = e.link
                ANTI JOIN ({_dangling(table, "link")}) d ON d.junction = j.id
                WHERE (e.starts AND e.ends) = {inside}""",
            message,
            related="link",
            complete=[table, "junction_node"],
            may_lack=[other],
        )


@rule("junction-flow-marks", clause="5.4.6")
def junction_flow_marks(tables: Tables) -> Iterator[Outcome]:
    """A connecting link is marked I if its traffic enters the junction, O if it leaves, and B if it does both.

    Cure: Set the mark from the link's direction, or mend the direction.
    """
    _define_ends(tables)
    yield tables.violations(
        "junction_arm",
        """SELECT a._id,
                  CASE WHEN e.direction = 1 THEN 'B' WHEN (e.direction = 2) = e.ends THEN 'I' ELSE 'O' END AS expected
           FROM junction_arm a JOIN junction_ends e ON e.junction = a.junction AND e.link = a.link
           WHERE (e.direction = 1 OR (e.direction > 1 AND e.starts <> e.ends)) AND a.flow <> expected""",
        _("{object} is marked {value}, but the link's direction makes it {expected}"),
        column="flow",
    )
