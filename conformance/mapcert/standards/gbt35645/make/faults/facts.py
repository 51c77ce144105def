"""Values that no road has, facts with two values, and regions at odds with each other or with what lies in them."""

from mapcert.core.interface.fault import first
from mapcert.core.report import Severity
from mapcert.standards.gbt35645.make.faults import witness
from mapcert.standards.gbt35645.make.faults.picking import FAR, add_like, number, rows_of, with_target
from mapcert.standards.gbt35645.rules import administration, facts, meshes, plausibility, regions, restrictions, roads
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft


@witness(facts.fact_has_one_value, "link_speed", severity=Severity.ERROR)
def two_speed_limits_for_one_link(draft: TablesDraft) -> None:
    row = draft.first("link_speed", lambda row: number(row.get("forward_limit")))
    row.update(period=None, occasion=0)
    draft.add("link_speed", **row | {"forward_limit": int(number(row["forward_limit"])) + 5, "speed_class": 0})


@witness(facts.fact_has_one_value, "junction_node")
def node_in_two_junctions(draft: TablesDraft) -> None:
    member, junction = with_target(draft, "junction_node", "junction", "junction", lambda _, row: row.get("kind") == 0)
    draft.add("junction_node", **member | {"junction": add_like(draft, "junction", junction)["id"]})


@witness(facts.fact_has_one_value, "toll_fee", severity=Severity.ERROR)
def two_fees_for_one_journey(draft: TablesDraft) -> None:
    fee = draft.first("toll_fee")
    draft.add("toll_fee", **fee | {"amount": number(fee.get("amount")) + 5})


@witness(facts.row_says_something, "road_name")
def name_without_text(draft: TablesDraft) -> None:
    draft.first("road_name").update(name=None, base_name=None)


@witness(restrictions.turn_banned_or_allowed, "restriction_via", "restriction_condition")
def turn_both_banned_and_allowed(draft: TablesDraft) -> None:
    detail, ban = with_target(
        draft, "restriction_detail", "restriction", "restriction", lambda row, _ban: row.get("kind") == 1
    )
    add_like(draft, "restriction_detail", detail, code=8, basis=1)
    ban["codes"] = f"{ban.get('codes')},8"


@witness(plausibility.value_is_plausible, "link_speed", severity=Severity.ERROR)
def speed_limit_in_tenths(draft: TablesDraft) -> None:
    draft.first("link_speed").update(forward_limit=600, speed_class=0)


@witness(plausibility.value_is_plausible, "slope")
def slope_in_per_cent(draft: TablesDraft) -> None:
    draft.first("slope")["angle"] = 35


@witness(plausibility.mask_is_decimal, "link_restriction")
def vehicles_in_binary_digits(draft: TablesDraft) -> None:
    draft.add("link_restriction", link=draft.first("link").get("id"), kind=2, direction=1, vehicles=111)


@witness(roads.lanes_add_up, "link", severity=Severity.WARNING)
def more_lanes_in_total_than_on_the_sides(draft: TablesDraft) -> None:
    draft.first("link").update(lanes=6, left_lanes=2, right_lanes=2, lane_class=0, width=130)


@witness(plausibility.map_is_georeferenced, "link")
def map_at_zero_degrees(draft: TablesDraft) -> None:
    west, south, *_ = first(wkt.points(draft.first("node").get("geometry")))
    for node in draft["node"]:
        x, y, *_ = first(wkt.points(node.get("geometry")))
        node["geometry"] = wkt.point(x - west, y - south)
    for link in draft["link"]:
        line = [(x - west, y - south) for x, y, *_ in wkt.points(link.get("geometry"))]
        link.update(geometry=wkt.line(line), length=None, mesh=None)


@witness(meshes.mesh_holds_feature, "link")
def link_runs_through_another_mesh(draft: TablesDraft) -> None:
    link = draft.first("link", lambda link: link.get("mesh"))
    start, *rest = (point[:2] for point in wkt.points(link.get("geometry")))
    link.update(geometry=wkt.line([start, (start[0] - 0.13, start[1]), *rest]), length=None)


@witness(administration.region_has_one_parent, "admin_parent")
def region_under_two_of_one_level(draft: TablesDraft) -> None:
    row, parent = with_target(draft, "admin_parent", "parent", "admin_point", lambda _, row: row.get("kind") == "2")
    add_like(
        draft, "admin_parent", row, parent=add_like(draft, "admin_point", parent, admin_code=None, capital=0)["id"]
    )


@witness(administration.shared_boundary_takes_higher_kind, "admin_face_link", "admin_parent")
def province_border_as_a_county_border(draft: TablesDraft) -> None:
    def parts_two_faces(link: object) -> bool:
        return sum(row.get("link") == link for row in draft["admin_face_link"]) == 2

    border = draft.first("admin_link", lambda link: parts_two_faces(link.get("id")))
    border["kind"] = 3
    draft.tables["admin_parent"] = []
    for side in rows_of(draft, "admin_face_link", link=border.get("id")):
        county = draft.find("admin_point", id=draft.find("admin_face", id=side.get("face")).get("region"))
        province = add_like(draft, "admin_point", county, kind="1", admin_code=None, capital=0)["id"]
        draft.add("admin_parent", id=province, parent=province, child=county.get("id"))


@witness(regions.regions_do_not_overlap, "admin_face")
def county_reaches_over_its_neighbour(draft: TablesDraft) -> None:
    face = draft.find("admin_face", kind="4")
    other = draft.first("admin_face", lambda row: row.get("kind") == "4" and row.get("region") != face.get("region"))
    outline = wkt.points(other.get("geometry"))[:-1]
    x, y = (sum(values) / len(outline) for values in zip(*(point[:2] for point in outline), strict=True))
    square = [(x + east * FAR / 3, y + north * FAR / 3) for east, north in ((0, 0), (1, 0), (1, 1), (0, 1))]
    face.update(geometry=wkt.area(square), area=None, perimeter=None)


@witness(regions.feature_lies_in_its_region, "poi", "admin_face")
def poi_far_outside_its_region(draft: TablesDraft) -> None:
    poi = draft.first("poi", lambda poi: poi.get("region"))
    x, y, *_ = first(wkt.points(poi.get("geometry")))
    poi.update(geometry=wkt.point(x + 0.1, y), side=0, mesh=None)
