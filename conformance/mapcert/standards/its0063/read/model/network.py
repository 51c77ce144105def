"""How links meet at their nodes."""

from mapcert.standards.its0063.codes import BACKWARD, FORWARD, JUNCTION_LANE
from mapcert.standards.its0063.read.model.deriving import define_if_possible
from mapcert.tables.query.tables import Tables

CONNECTED_ROADS = """junction_connection c
    JOIN link f ON f.id::VARCHAR = c.from_link JOIN link t ON t.id::VARCHAR = c.to_link"""


def sense(direction: str) -> str:
    """SQL for 1 where traffic runs as a line is digitised, -1 where against, and 0 for both ways or neither."""
    return f"(CASE {direction} WHEN {FORWARD} THEN 1 WHEN {BACKWARD} THEN -1 ELSE 0 END)"


def define_link_ends(tables: Tables) -> None:
    """`link_end`: whether traffic `arrives` at the node or `departs`, and whether it is a `joint` or a `fork`.

    At a joint one link merely continues another. `tip` is -1 at a link's start and 1 at its end. `link_step` has every
    two links that share a node.
    """
    tables.define(
        "link_end",
        f"""WITH ends AS (
            SELECT k.id AS link, -1 AS tip, k.start_node AS node, {sense("k.direction")} AS outwards FROM link k
            UNION ALL SELECT k.id, 1, k.end_node, -{sense("k.direction")} FROM link k)
        SELECT link, tip, node, outwards <= 0 AS arrives, outwards >= 0 AS departs, count(*) OVER here AS degree,
            degree = 2 AND abs(sum(outwards) OVER here) < 2 AS joint, degree > 1 AND NOT joint AS fork
        FROM ends WHERE node IS NOT NULL WINDOW here AS (PARTITION BY node)""",
    )
    tables.define(
        "link_step",
        """SELECT p.link AS from_link, q.link AS to_link, bool_or(p.fork AND p.link <> q.link) AS fork
        FROM link_end p JOIN link_end q USING (node) GROUP BY ALL""",
    )


def define_paths(tables: Tables) -> None:
    """`junction_path`: the links that are paths through a junction."""
    paths = [
        f"SELECT s.link FROM lane a JOIN section s ON s.id = a.section WHERE a.type = {JUNCTION_LANE}",
        f"SELECT f.id FROM {CONNECTED_ROADS} ANTI JOIN junction_connection onward ON onward.from_link = c.to_link",
    ]
    define_if_possible(tables, "junction_path", "link", paths)
