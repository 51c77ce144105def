"""How links meet at their nodes."""

from mapcert.standards.its0063.codes import BACKWARD, FORWARD
from mapcert.tables.query.tables import Tables


def sense(direction: str) -> str:
    """SQL for 1 where traffic runs as a line is digitised, -1 where against, and 0 for both ways or neither."""
    return f"(CASE {direction} WHEN {FORWARD} THEN 1 WHEN {BACKWARD} THEN -1 ELSE 0 END)"


def define_link_ends(tables: Tables) -> None:
    """`link_end`: whether traffic `arrives` at the node or `departs`, and whether it is a `joint` or a `fork`.

    At a joint one link merely continues another.
    """
    tables.define(
        "link_end",
        f"""WITH tip AS (
            SELECT k.id AS link, k.start_node AS node, {sense("k.direction")} AS outwards FROM link k
            UNION ALL SELECT k.id, k.end_node, -{sense("k.direction")} FROM link k)
        SELECT link, node, outwards <= 0 AS arrives, outwards >= 0 AS departs,
            count(*) OVER here = 2 AND abs(sum(outwards) OVER here) < 2 AS joint,
            count(*) OVER here > 1 AND NOT joint AS fork
        FROM tip WHERE node IS NOT NULL WINDOW here AS (PARTITION BY node)""",
    )
