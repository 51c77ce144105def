"""Valid deliveries that a careless checker would fail."""

from collections.abc import Callable

from mapcert.standards.gbt35645.make.samples.city import LINKS_TO_A_BLOCK, build
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft


def _only(*tables: str) -> TablesDraft:
    draft = build(LINKS_TO_A_BLOCK, 0)
    draft.keep(SCHEMAS, *tables)
    return draft


def empty_values() -> TablesDraft:
    """Only keys and geometry are required. Each table's first row says what was not surveyed."""
    draft = _only("link", "link_speed", "link_restriction", "poi", "road_name", "lane_info")
    for table, rows in draft.tables.items():
        for row in rows:
            free = (column for column in SCHEMAS[table].columns.values() if not column.required)
            row.update({column.id: column.fallback if row is rows[0] else None for column in free})
    return draft


def largest_ids() -> TablesDraft:
    draft = _only("link")
    draft["link"][0]["id"], draft["link"][1]["id"] = 2**31, 1
    return draft


def loop_link() -> TablesDraft:
    """A link that returns to its start node."""
    draft = TablesDraft()
    loop = [(116.3, 40.01), (116.301, 40.01), (116.301, 40.011), (116.3, 40.01)]
    draft.add("node", id=1, geometry=wkt.point(*loop[0]))
    draft.add("link", id=1, start_node=1, end_node=1, direction=2, geometry=wkt.line(loop), length=336.5)
    for relation in (1, 2):
        draft.add("node_link", node=1, link=1, link_count=1, relation=relation)
    draft.add("restriction", id=1, entry_link=1, entry_node=1, codes="1")
    draft.add("restriction_detail", id=1, restriction=1, exit_link=1, basis=1, code=1, kind=1)
    return draft


def left_aligned_lanes() -> TablesDraft:
    draft = _only("lane_via")
    for row in draft["lane_connection"]:
        row.update({mask: int(str(row[mask])) << 13 for mask in ("entry_lanes", "bus_lanes")})
    return draft


def lake_with_an_island() -> TablesDraft:
    """Each ring is one link, and the shore of the island follows that of the lake."""
    draft = TablesDraft()
    draft.add("land_cover_feature", id=1)
    rings = [
        [(116.3 + east * size, 40.02 + north * size) for east, north in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]
        for size in (0.002, -0.001)
    ]
    draft.add("land_cover_face", id=1, feature=1, kind=3, geometry=wkt.area(*rings), area=113_740, perimeter=2357)
    for number, ring in enumerate(rings, 1):
        draft.add("land_cover_node", id=number, geometry=wkt.point(*ring[0]))
        draft.add("land_cover_link", id=number, start_node=number, end_node=number, geometry=wkt.line(ring))
        draft.add("land_cover_face_link", face=1, link=number, sequence=number)
    return draft


def traditional_names() -> TablesDraft:
    """A name in traditional Chinese joins the group of a simplified one, or heads its own."""
    draft = _only("link")
    for number, group, language, name in (
        (1, 1, "CHI", "友谊大马路"),
        (2, 1, "CHT", "友誼大馬路"),
        (3, 1, "por", "Avenida da Amizade"),
        (4, 4, "CHT", "彌敦道"),
        (5, 4, "ENG", "Nathan Road"),
    ):
        draft.add("road_name", id=number, name_group=group, language=language, name=name)
    return draft


EDGE_CASES: dict[str, Callable[[], TablesDraft]] = {
    case.__name__.replace("_", "-"): case
    for case in (empty_values, largest_ids, loop_link, left_aligned_lanes, lake_with_an_island, traditional_names)
}
