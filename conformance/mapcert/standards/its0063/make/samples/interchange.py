"""One interchange: the unit of every sample.

    chainage  0        100     160      230      300       400     470      540
              main road|  path |  bend, a lane opens| tunnel  |
              on-ramp  |       |                    | off-ramp| toll  | crossings

The on-ramp joins as in tables 23 to 27: two lanes and two, a path of four, and its third lane drops.
"""

from dataclasses import dataclass

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.alignment import Alignment
from mapcert.standards.its0063.make.builder.carriageway import (
    LANE_WIDTH,
    Carriageway,
    Stretch,
    add_carriageway,
    add_indexed,
    add_node,
    connect,
    connect_roads,
    edges,
    link_lanes,
    next_id,
)
from mapcert.tables.make.drafts import Row, TablesDraft

BEND = (200, 260)
LENGTH = 540
SIDE_ROAD = 25.0
"""The offset of the left edge of the road through the toll station."""


@dataclass(frozen=True)
class Interchange:
    axis: Alignment
    approach: Carriageway
    bend: Carriageway
    tunnel: Carriageway
    toll: Carriageway
    street: Carriageway


def add_interchange(draft: TablesDraft, axis: Alignment) -> Interchange:
    start, merge, merged, diverge, end = (add_node(draft, axis.at(at, LANE_WIDTH)) for at in (0, 100, 160, 300, 400))
    entry, booths, town, last = (add_node(draft, axis.at(at, SIDE_ROAD + LANE_WIDTH)) for at in (0, 400, 470, LENGTH))
    side, beside = edges(2, SIDE_ROAD), edges(2, 2 * LANE_WIDTH)

    approach = add_carriageway(draft, axis, (start, merge), [Stretch(0, 100, edges(2))])
    on_ramp = add_carriageway(
        draft, axis, (entry, merge), [Stretch(0, 100, side, beside, codes.ENTRY_LANE)], ramp_type=1
    )
    dropping = Stretch(100, 160, edges(4), sorted([*edges(3), 2 * LANE_WIDTH]), codes.JUNCTION_LANE)
    path = add_carriageway(draft, axis, (merge, merged), [dropping])
    opening = Stretch(230, 300, [*edges(3), 3 * LANE_WIDTH], edges(4))
    bend = add_carriageway(draft, axis, (merged, diverge), [Stretch(160, 230, edges(3)), opening])
    tunnel = add_carriageway(draft, axis, (diverge, end), [Stretch(300, 400, edges(2))], open_air=codes.IN_TUNNEL)
    off_ramp = add_carriageway(
        draft, axis, (diverge, booths), [Stretch(300, 400, beside, side, codes.EXIT_LANE)], ramp_type=2
    )
    toll = add_carriageway(draft, axis, (booths, town), [Stretch(400, 470, side, lane_type=codes.TOLL_LANE)])
    crossings = [Stretch(470, 510, side), Stretch(510, LENGTH, side, virtual=True)]
    street = add_carriageway(draft, axis, (town, last), crossings, kind=codes.ORDINARY_ROAD)

    _add_junction(draft, approach, on_ramp, path, bend)
    for onward, lanes in ((tunnel, bend.lanes[-1]), (off_ramp, bend.lanes[-1][2:])):
        connect(draft, lanes, onward.lanes[0])
        connect_roads(draft, bend, onward)
    connect(draft, off_ramp.lanes[0], toll.lanes[0])
    connect(draft, toll.lanes[0], street.lanes[0])
    draft.add("junction", id=f"J{next_id(draft, 'junction')}", name="出口分流")
    _add_restrictions(draft, approach.lanes[0])
    return Interchange(axis, approach, bend, tunnel, toll, street)


def _add_junction(
    draft: TablesDraft, main: Carriageway, ramp: Carriageway, path: Carriageway, onward: Carriageway
) -> None:
    draft.add("junction", id=f"J{next_id(draft, 'junction')}", name="入口合流")
    for before, after in ((main, path), (ramp, path), (path, onward)):
        connect_roads(draft, before, after)
    [inside] = path.lanes
    entering = zip([*main.lanes[0], *ramp.lanes[0]], inside, strict=True)
    leaving = zip([inside[0], inside[1], inside[3]], onward.lanes[0], strict=True)
    for first, second in (*entering, *leaving):
        link_lanes(draft, first, second)


def _add_restrictions(draft: TablesDraft, lanes: list[Row]) -> None:
    rush_hours = "[[[(h7){h2}]+[(h17){h2m30}]]*[(t2){d5}]]"
    add_indexed(draft, "restriction", lane=lanes[0]["id"], type=2, time_domain=rush_hours, vehicles="2,7", weather=None)
    add_indexed(draft, "restriction", lane=lanes[1]["id"], type=1, time_domain=None, vehicles="9", weather="2;4")
