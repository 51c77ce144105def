"""Puts the sample together."""

import pyarrow as pa

from mapcert.standards.gbt35645.make.builder import areas, places
from mapcert.standards.gbt35645.make.builder.blocks import Blocks
from mapcert.standards.gbt35645.make.samples import land_features, road_features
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


def sample_columns(
    size: int, seed: int = 0, *, network_only: bool = False, levels: bool = False
) -> dict[str, pa.Table]:
    """At least `size` links and their nodes, with every other table unless `network_only`. Geometry is WKB.

    `levels` gives such a network the grade separations of its overpasses, one for every 20 links.
    """
    blocks = Blocks(-(-size // LINKS_TO_A_BLOCK), seed)
    if network_only:
        streets = Streets(blocks, with_works=False)
        if levels:
            areas.add_overpass(blocks, (streets.street[3], streets.motorway[1]))
        return blocks.take_tables()
    regions = land_features.Regions.of(blocks)
    streets = Streets(blocks, regions.west, regions.east)
    road_name = road_features.add_road_names(blocks, streets, regions.admin_code)
    road_features.add_link_attributes(blocks, streets, regions.zone)
    road_features.add_node_attributes(blocks, streets)
    road_features.add_junctions(blocks, streets)
    road_features.add_traffic(blocks, streets)
    areas.add_overpass(blocks, (streets.street[3], streets.motorway[1]))
    land_features.add_regions(blocks, streets, regions, road_name)
    land_features.add_points(blocks, streets, regions, road_name)
    land_features.add_faces(blocks, streets, regions)
    places.add_code_lists(blocks)
    return blocks.take_tables()
