"""Puts the sample together."""

import pyarrow as pa

from mapcert.standards.gbt35645.make.samples import areas, places, roads, traffic
from mapcert.standards.gbt35645.make.samples.blocks import Blocks
from mapcert.standards.gbt35645.make.samples.streets import Streets
from mapcert.tables.make.columnar import ColumnarDraft
from mapcert.tables.make.drafts import TablesDraft

LINKS_TO_A_BLOCK = 20
DEFAULT_SIZE = 40

# Beyond this, rows are made only if a fault asks for them.
_MOST_LINKS_AS_ROWS = 2000


def build(size: int, seed: int) -> TablesDraft:
    draft = ColumnarDraft(sample_columns(size, seed))
    return draft if size > _MOST_LINKS_AS_ROWS else TablesDraft(draft.tables)


def sample_columns(size: int, seed: int = 0, *, network_only: bool = False) -> dict[str, pa.Table]:
    """At least `size` links and their nodes, with every other table unless `network_only`. Geometry is WKB."""
    blocks = Blocks(-(-size // LINKS_TO_A_BLOCK), seed)
    if network_only:
        Streets(blocks, with_works=False)
        return blocks.take_tables()
    regions = places.Regions.of(blocks)
    streets = Streets(blocks, regions.west, regions.east)
    road_name = roads.add_road_names(blocks, streets, regions.admin_code)
    roads.add_link_attributes(blocks, streets, regions.zone)
    for add in (
        roads.add_node_attributes,
        roads.add_junctions,
        roads.add_lanes,
        traffic.add_guidance,
        traffic.add_restrictions,
        traffic.add_tolls,
        traffic.add_roadside,
        areas.add_overpass,
    ):
        add(blocks, streets)
    for add_places in (places.add_regions, places.add_pois, places.add_indexes):
        add_places(blocks, streets, regions, road_name)
    areas.add_districts(blocks, streets, regions)
    areas.add_land(blocks, regions)
    places.add_code_lists(blocks)
    return blocks.take_tables()
