"""Roads that follow each other on a `Straight` site, and the rows that connect them."""

from mapcert.standards.its0063.make.builder.carriageway import (
    Carriageway,
    Stretch,
    add_indexed,
    connect_roads,
    edges,
    link_lanes,
)


def two_links(site, first=1, second=1, connected=False):
    before = site.sections(first)
    return before, site.onward(before, Stretch(100, 200, edges(second)), connected)


def two_lanes(site):
    """From 0 to 100 m and from there to 200 m, both 1.875 m right of the axis, and not connected."""
    return [road.lanes[0][0] for road in two_links(site)]


def hop(site, first, second, **cells):
    usual = {"lane": first["id"], "from_lane": first["id"], "via_lane": 0, "to_lane": second["id"]}
    return add_indexed(site.draft, "connectivity", **usual | cells)


def junction_hop(site, first, second):
    link_lanes(site.draft, first, second)
    return site.draft["junction_lane_link"][-1]


def turn(site, first, second):
    connect_roads(
        site.draft, *(each if isinstance(each, Carriageway) else Carriageway(each) for each in (first, second))
    )
    return site.draft["junction_connection"][-1]
