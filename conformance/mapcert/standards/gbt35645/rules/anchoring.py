"""Keeps a link that names a missing node out of the rules on topology, so that it gives one finding and not ten."""

from mapcert.standards.gbt35645.schema import NODES_OF
from mapcert.tables.query.tables import Tables


def anchored(tables: Tables, links: str = "link") -> str:
    """The name of a relation that holds the links whose nodes exist."""
    tables.define(
        f"{links}_adrift",
        " UNION ALL ".join(
            f"SELECT l._id FROM {links} l ANTI JOIN {NODES_OF[links]} n ON n.id = l.{end} WHERE l.{end} IS NOT NULL"
            for end in ("start_node", "end_node")
        ),
    )
    if not tables.rows(f"FROM {links}_adrift LIMIT 1"):
        return links
    tables.define(f"{links}_anchored", f"SELECT * FROM {links} ANTI JOIN {links}_adrift USING (_id)", view=True)
    return f"{links}_anchored"
