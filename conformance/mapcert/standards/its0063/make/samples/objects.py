"""At least two of every object of clause 5, placed on an interchange."""

from mapcert.standards.its0063.make.builder.carriageway import LANE_WIDTH
from mapcert.standards.its0063.make.builder.furniture import OUTLINES, Roadside, add_facility
from mapcert.standards.its0063.make.samples.interchange import SIDE_ROAD, Interchange
from mapcert.tables.make.drafts import TablesDraft

_WIDTH = 2 * LANE_WIDTH


def add_objects(draft: TablesDraft, site: Interchange) -> None:
    axis, roads = site.axis, (site.approach, site.bend, site.tunnel, site.toll, site.street)
    approach, bend, tunnel, toll, street = (Roadside(draft, axis, road) for road in roads)
    for shape in OUTLINES:
        approach.sign(10 * shape, -2, shape)
    rail, ditch = axis.line(160, 300, -0.5, -0.5, up=0.75), axis.line(0, 100, -3, -3)
    add_facility(draft, site.bend, rail, type=13, material=4, texture=1, colour=2, height=0.75)
    add_facility(draft, site.approach, ditch, type=2, material=0, texture=0, colour=6, height=0)
    for index, lane in enumerate(site.toll.lanes[0]):
        approach.pole(10 + 10 * index, -2, 4)
        approach.phone(15 + 10 * index, _WIDTH + 1.5)
        approach.gantry(40 + 10 * index, _WIDTH + 1, 10.5, 7.5)
        approach.symbol(70, LANE_WIDTH * index + 1.2, 1 + index)
        tunnel.tunnel(310 + 50 * index, 340 + 50 * index, LANE_WIDTH)
        bend.bridge(165 + 20 * index, 3 * LANE_WIDTH)
        bend.building(165 + 20 * index, -12, 6)
        left = SIDE_ROAD + LANE_WIDTH * index
        toll.booth("toll_booth", f"收费亭{index + 1}", 420, left + 2.75)
        toll.booth("inspection_station", f"检查亭{index + 1}", 445, left + 2.75)
        toll.speed_bump(410, left, LANE_WIDTH, lane)
        street.stop_line(510, left, LANE_WIDTH)
        street.crosswalk(515 + 13 * index, SIDE_ROAD, _WIDTH)
        street.traffic_light(521 + 13 * index, SIDE_ROAD + LANE_WIDTH)
