"""The regions, points and faces of the sample's block."""

from typing import NamedTuple

from mapcert.standards.gbt35645.make.builder import areas, places
from mapcert.standards.gbt35645.make.builder.blocks import Array, Blocks
from mapcert.standards.gbt35645.make.builder.places import LEFT, ON, RIGHT, Frontage
from mapcert.standards.gbt35645.make.samples.streets import Streets


class Regions(NamedTuple):
    """A city with two districts and a development zone."""

    city: Array
    west: Array
    east: Array
    zone: Array
    admin_code: Array
    """The city's."""

    @classmethod
    def of(cls, blocks: Blocks) -> "Regions":
        city, west, east, zone = (blocks.new_id("admin_point") for _ in range(4))
        return cls(city, west, east, zone, 130100 + blocks.index % 8000 * 100)


def add_regions(blocks: Blocks, streets: Streets, regions: Regions, road_name: Array) -> None:
    for offset, (region, kind, x, link, words) in enumerate(
        (
            (regions.city, "2", 45, streets.avenue[2], ("市", "shi", "City")),
            (regions.west, "4", 8, streets.avenue[0], ("区", "qu", "District")),
            (regions.east, "4", 92, streets.avenue[5], ("区", "qu", "District")),
            (regions.zone, "8", 75, streets.avenue[4], ("开发区", "kaifaqu", "Development Zone")),
        )
    ):
        places.add_region(
            blocks,
            blocks.near(blocks.at(x, 60)),
            words,
            id=region,
            admin_code=regions.admin_code + offset,
            kind=kind,
            capital=2 * (blocks.index == 0) * (kind == "2"),
            guide_link=link.id,
            guide_name=road_name,
            side=LEFT,
        )
    places.add_subregions(blocks, regions.city, (regions.west, regions.east))
    places.add_subregions(blocks, regions.east, (regions.zone,))


def add_points(blocks: Blocks, streets: Streets, regions: Regions, road_name: Array) -> None:
    east = Frontage(streets.avenue[2], road_name, regions.east, regions.admin_code)
    mall, restaurant = blocks.near(blocks.at(42, 55)), blocks.near(blocks.at(46, 45))
    places.add_pois(blocks, east, [(mall, LEFT), (restaurant, RIGHT), (east.link.path[1], ON)])
    west = Frontage(streets.avenue[1], road_name, regions.west, regions.admin_code + 1)
    places.add_village(blocks, west, blocks.near(blocks.at(20, 40)), RIGHT)
    places.add_road_indexes(blocks, west, streets.cross.at)
    first, second = (
        places.add_door(blocks, west, blocks.near(blocks.at(x, 54)), LEFT, number) for x, number in ((19, 1), (24, 3))
    )
    blocks.add("address_parent", parent=first, child=second)
    places.add_label(blocks, blocks.at(82, 22), regions.east)
    blocks.add("postcode_index", blocks.at(22, 62), postcode=100094, region=regions.west)


def add_faces(blocks: Blocks, streets: Streets, regions: Regions) -> None:
    """The two districts meet along the street, and one of their links is the same as one of its links."""
    theme, road = areas.administration(blocks), streets.street[1]
    south, lower, cross, north = map(theme.node, (blocks.at(30, 2), road.start.at, road.end.at, blocks.at(30, 98)))
    border = [theme.link(south, lower), theme.link(lower, cross, road.path[1]), theme.link(cross, north)]
    west = theme.link(north, south, blocks.at(2, 98), blocks.at(2, 2))
    east = theme.link(south, north, blocks.at(98, 2), blocks.at(98, 98))
    theme.face([*border, west], region=regions.west, kind="4")
    theme.face([east, *reversed(border)], region=regions.east, kind="4")
    areas.add_same_line(blocks, road, border[1])
    areas.add_zone(blocks, _corners(blocks, 68, 46, 84, 80), regions.zone)
    areas.add_lake(blocks, _corners(blocks, 72, 10, 92, 35))
    areas.add_mall(blocks, _corners(blocks, 36, 53, 54, 68))


def _corners(blocks: Blocks, west: int, south: int, east: int, north: int) -> list[Array]:
    return [blocks.near(blocks.at(x, y)) for x, y in ((west, south), (east, south), (east, north), (west, north))]
