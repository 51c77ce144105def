"""Objects in places, at heights and of sizes that they cannot have."""

from mapcert.core.interface.fault import first
from mapcert.core.report import Severity
from mapcert.standards.its0063.make.faults import witness
from mapcert.standards.its0063.make.faults.picking import (
    ROAD_TABLES,
    keep,
    moved,
    number,
    placer,
    plain_lanes,
    points_of,
    shift,
    shift_right,
)
from mapcert.standards.its0063.rules import gantries, placement
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft


@witness(placement.object_by_a_road)
def arrow_far_from_every_road(draft: TablesDraft) -> None:
    keep(draft, "link", "road_symbol")
    shift(draft.find("road_symbol", type=1), -700, -700)


@witness(placement.object_height_possible)
def pole_on_another_datum(draft: TablesDraft) -> None:
    keep(draft, "pole")
    pole = draft.first("pole")
    pole["geometry"] = wkt.line([moved(point, 0, 0, -250) for point in points_of(pole)])


@witness(placement.lanes_clear)
def guardrail_across_the_road(draft: TablesDraft) -> None:
    lane = plain_lanes(draft, "facility")[0]
    place = placer(points_of(lane))
    line = [moved(place(ahead, right), 0, 0, 0.75) for ahead, right in ((-1, -1.5), (1, 1.5))]
    ties = {"lane": lane["id"], "marking": lane["left_marking"]}
    draft.first("facility").update(ties, geometry=wkt.line(line), length=0, height=0.75)


@witness(placement.stop_line_across_road)
def stop_line_along_its_lane(draft: TablesDraft) -> None:
    keep(draft, *ROAD_TABLES, "stop_line")
    line = draft.first("stop_line")
    place = placer(points_of(draft.find("marking", id=line["marking"])))
    line["geometry"] = wkt.line([place(-2, -1.5), place(2, -1.5)])


@witness(placement.stated_size_fits)
def rail_height_in_centimetres(draft: TablesDraft) -> None:
    keep(draft, "facility")
    rail = draft.first("facility", lambda row: number(row["height"]) > 0.5)
    rail["height"] = round(number(rail["height"]) * 100)


@witness(gantries.gantry_height)
def gantry_height_in_decimetres(draft: TablesDraft) -> None:
    keep(draft, "gantry")
    gantry = draft.first("gantry")
    gantry["height"] = number(gantry["height"]) * 10


@witness(gantries.gantry_outside_lanes, severity=Severity.ERROR)
def gantry_far_out_in_a_field(draft: TablesDraft) -> None:
    lane = plain_lanes(draft, "gantry")[-1]
    gantry = first(row for row in draft["gantry"] if row["marking"] == lane["right_marking"])
    shift_right(gantry, 22, along=lane)


@witness(placement.object_size_possible)
def pole_top_in_centimetres(draft: TablesDraft) -> None:
    keep(draft, "pole")
    pole = draft.first("pole")
    foot, *_, top = points_of(pole)
    pole["geometry"] = wkt.line([foot, moved(top, 0, 0, 400)])
