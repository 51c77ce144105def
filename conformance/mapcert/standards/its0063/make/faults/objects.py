"""Faults of the objects of clause 5."""

from cmath import phase
from collections.abc import Sequence
from itertools import pairwise

from mapcert.core.interface.fault import Inapplicable
from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.alignment import Position
from mapcert.standards.its0063.make.faults import witness
from mapcert.standards.its0063.make.faults.picking import (
    is_line,
    keep,
    marking_of,
    moved,
    number,
    placer,
    plain_lanes,
    points_of,
    shift_right,
    unused_id,
)
from mapcert.standards.its0063.rules import clearance, gantries, roadside, shapes, ties
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Row, TablesDraft


def _box(along: Row, corners: Sequence[tuple[float, float]]) -> str:
    """Metres ahead and to the right of the middle of a row's line."""
    place = placer(points_of(along))
    return wkt.area([place(*corner) for corner in corners])


@witness(shapes.sign_outline)
def rectangle_called_a_circle(draft: TablesDraft) -> None:
    keep(draft, "traffic_sign")
    draft.find("traffic_sign", shape=codes.RECTANGLE)["shape"] = codes.CIRCLE


@witness(shapes.sign_outline)
def triangle_upside_down(draft: TablesDraft) -> None:
    keep(draft, "traffic_sign")
    draft.find("traffic_sign", shape=codes.TRIANGLE)["shape"] = codes.INVERTED_TRIANGLE


@witness(shapes.sign_upright)
def sign_lies_flat(draft: TablesDraft) -> None:
    keep(draft, "traffic_sign")
    sign = draft["traffic_sign"][0]
    corners = [moved(points_of(sign)[0], east, north) for east, north in ((0, 0), (2, 0), (2, 1), (0, 1))]
    sign.update(shape=codes.RECTANGLE, geometry=wkt.area(corners))


@witness(shapes.box_rectangular)
def arrow_drawn_as_its_paint(draft: TablesDraft) -> None:
    keep(draft, "road_symbol")
    symbol = draft["road_symbol"][0]
    corners = [moved(points_of(symbol)[0], east, north) for east, north in ((0, 0), (1.2, 0), (0.6, 6))]
    symbol.update(type=1, geometry=wkt.area(corners))


@witness(shapes.symbol_along_lane)
def symbol_askew(draft: TablesDraft) -> None:
    lane = plain_lanes(draft, "road_symbol")[0]
    draft["road_symbol"][0].update(type=1, geometry=_box(lane, [(-1.5, -1), (-1, -1.5), (1.5, 1), (1, 1.5)]))


@witness(shapes.pole_foot_to_top)
def pole_from_top_to_foot(draft: TablesDraft) -> None:
    keep(draft, "pole")
    draft["pole"][0]["geometry"] = wkt.line(points_of(draft["pole"][0])[::-1])


@witness(shapes.tunnel_ends_on_nodes)
def tunnel_short_of_its_node(draft: TablesDraft) -> None:
    keep(draft, "tunnel")
    tunnel = draft.first("tunnel", is_line)
    *rest, last = points_of(tunnel)
    tunnel["geometry"] = wkt.line([*rest, moved(last, 3, 3)])


def _redraw(facility: Row, points: Sequence[Position]) -> None:
    facility.update(geometry=wkt.line(points), length=0)


@witness(roadside.facility_is_line)
def kerb_as_a_face(draft: TablesDraft) -> None:
    keep(draft, "facility")
    facility = draft.first("facility", is_line)
    facility.update(type=1, material=1, geometry=_box(facility, [(0, 0), (0, -0.2), (1, -0.2), (1, 0)]))


@witness(roadside.facility_near_road)
def facility_far_from_the_road(draft: TablesDraft) -> None:
    keep(draft, "facility", "marking")
    facility = draft["facility"][0]
    marking = min(draft["marking"], key=lambda row: min(point[1] for point in points_of(row)))
    southernmost = min(points_of(marking), key=lambda point: point[1])
    facility["marking"] = marking["id"]
    _redraw(facility, [moved(southernmost, 0, -60), moved(southernmost, 0, -63)])


def _bends(facility: Row) -> bool:
    """Whether it turns by a tenth of a radian somewhere within ten steps."""
    steps = [complex(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(points_of(facility))]
    return any(a and abs(phase(b / a)) > 0.1 for a, b in zip(steps, steps[10:], strict=False))


@witness(roadside.facility_points_on_bends)
def every_fourth_point_on_a_bend(draft: TablesDraft) -> None:
    keep(draft, "facility", "marking")
    facility = draft.first("facility", lambda row: is_line(row) and len(points_of(row)) > 12 and _bends(row))
    first, *inner, last = points_of(facility)
    _redraw(facility, [first, *inner[::4], last])


@witness(roadside.facility_material)
def ditch_of_metal(draft: TablesDraft) -> None:
    keep(draft, "facility")
    draft["facility"][0].update(type=2, material=4)


@witness(roadside.facility_texture)
def two_colours_without_texture(draft: TablesDraft) -> None:
    keep(draft, "facility")
    draft["facility"][0].update(colour=1, texture=None)


@witness(roadside.facility_length)
def length_in_centimetres(draft: TablesDraft) -> None:
    keep(draft, "facility")
    facility = draft.first("facility", lambda row: is_line(row) and row["length"])
    facility["length"] = round(number(facility["length"]) * 100)


@witness(roadside.building_near_road)
def building_far_from_the_road(draft: TablesDraft) -> None:
    keep(draft, "building", "marking")
    southernmost = min((point for row in draft["marking"] for point in points_of(row)), key=lambda point: point[1])
    draft["building"][0].update(mesh=None, geometry=wkt.line([moved(southernmost, east, -40) for east in (0, 10)]))


def _copy_facility(draft: TablesDraft) -> Row:
    keep(draft, "facility")
    return draft.add("facility", **draft.first("facility", is_line) | {"id": unused_id(draft, "facility")})


@witness(clearance.facilities_do_not_cross)
def facility_across_another(draft: TablesDraft) -> None:
    copy = _copy_facility(draft)
    place = placer(points_of(copy))
    if len(place(0, 0)) < 3:
        raise Inapplicable("without heights, it may be on another level")
    _redraw(copy, [place(-1, -1), place(1, 1)])


@witness(clearance.facilities_do_not_coincide)
def facility_twice(draft: TablesDraft) -> None:
    _copy_facility(draft)


def _lay_on_lane(draft: TablesDraft, table: str) -> tuple[Row, Row]:
    """The table's first row, tied to a painted marking between two lanes; and that marking."""
    marking = marking_of(draft, plain_lanes(draft, table)[0], "right")
    if marking["type"] in codes.VIRTUAL or marking["is_reference"]:
        raise Inapplicable("the marking is no ordinary one")
    draft[table][0].update(link=marking["link"], marking=marking["id"])
    return draft[table][0], marking


@witness(clearance.crosswalk_clear)
def crosswalk_over_painted_marking(draft: TablesDraft) -> None:
    crosswalk, marking = _lay_on_lane(draft, "crosswalk")
    crosswalk["geometry"] = _box(marking, [(-2, -3), (-2, 3), (2, 3), (2, -3)])


@witness(clearance.stop_line_clear)
def stop_line_over_painted_marking(draft: TablesDraft) -> None:
    stop_line, marking = _lay_on_lane(draft, "stop_line")
    place = placer(points_of(marking))
    stop_line["geometry"] = wkt.line([place(0, -3), place(0, 3)])


@witness(gantries.gantry_outside_lanes)
def gantry_between_two_lanes(draft: TablesDraft) -> None:
    gantry, marking = _lay_on_lane(draft, "gantry")
    gantry["geometry"] = wkt.point(*placer(points_of(marking))(0, 0))


@witness(gantries.gantry_on_right)
def gantry_on_the_left(draft: TablesDraft) -> None:
    gantry, marking = _lay_on_lane(draft, "gantry")
    gantry["geometry"] = wkt.point(*placer(points_of(marking))(0, -6))


@witness(ties.object_marking_on_link)
def toll_booth_on_another_link(draft: TablesDraft) -> None:
    keep(draft, "toll_booth", "link", "marking")
    booth = draft["toll_booth"][0]
    booth["link"] = draft.first("link", lambda link: link["id"] != booth["link"])["id"]


@witness(ties.object_near_its_road)
def pole_far_from_its_link(draft: TablesDraft) -> None:
    keep(draft, "pole")
    pole = draft["pole"][0]
    shift_right(pole, 5000, along=draft.find("link", id=pole["link"]))
    pole["mesh"] = None


@witness(ties.object_related)
def sign_without_a_road(draft: TablesDraft) -> None:
    keep(draft, "traffic_sign_relation")
    sign, rows = draft["traffic_sign"][0], draft["traffic_sign_relation"]
    rows[:] = [row for row in rows if row["feature"] != sign["id"]]


@witness(ties.stop_line_not_on_reference)
def stop_line_on_the_reference_line(draft: TablesDraft) -> None:
    keep(draft, "stop_line", "marking")
    stop_line = draft["stop_line"][0]
    stop_line["marking"] = draft.find("marking", link=stop_line["link"], is_reference=1)["id"]


@witness(ties.strip_rows_agree)
def two_strips_with_one_number(draft: TablesDraft) -> None:
    keep(draft, "speed_bump")
    first = draft["speed_bump"][0]
    other = draft.first("speed_bump", lambda row: row["geometry"] != first["geometry"] and row["lane"] != first["lane"])
    other["id"] = first["id"]


@witness(ties.strip_on_its_lanes)
def strip_over_an_unnamed_lane(draft: TablesDraft) -> None:
    lane = plain_lanes(draft, "speed_bump")[0]
    geometry = _box(lane, [(0, -1.5), (0, 5), (0.5, 5), (0.5, -1.5)])
    draft["speed_bump"][0].update(id=unused_id(draft, "speed_bump"), lane=lane["id"], mesh=None, geometry=geometry)
