"""Faults in road links and nodes (tables 2 to 15)."""

from mapcert.core.interface.fault import first
from mapcert.core.report import Severity
from mapcert.standards.gbt35645.make.faults import witness
from mapcert.standards.gbt35645.make.faults.picking import (
    distant_link,
    ends,
    move,
    number,
    remove,
    rows_of,
    with_target,
)
from mapcert.standards.gbt35645.rules import (
    measures,
    meshes,
    network,
    roads,
    sequences,
    texts,
)
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Row, TablesDraft


@witness(roads.width_follows_lanes, "link")
def width_in_metres(draft: TablesDraft) -> None:
    draft.first("link", lambda link: number(link.get("lanes")))["width"] = 7.5


@witness(roads.lane_class_follows_lanes, "link")
def many_lanes_in_class_1(draft: TablesDraft) -> None:
    draft.first("link", lambda link: number(link.get("lanes")) > 2)["lane_class"] = 1


@witness(roads.lanes_add_up, "link")
def more_lanes_on_one_side_than_in_total(draft: TablesDraft) -> None:
    link = draft.first("link", lambda link: number(link.get("lanes")))
    link["left_lanes"] = int(number(link["lanes"])) + 1


@witness(roads.road_works_have_restriction, "link_restriction")
def repair_without_restriction(draft: TablesDraft) -> None:
    closed = {row.get("link") for row in rows_of(draft, "link_restriction", kind=4)}
    draft.first("link", lambda link: link.get("id") not in closed)["status"] = 6


@witness(roads.house_numbers_fit_parity, "link_address")
def even_number_on_the_odd_side(draft: TablesDraft) -> None:
    draft.first("link_address").update(left_parity=1, left_first="1", left_last="26")


@witness(roads.speed_class_follows_limits, "link_speed")
def speed_class_of_the_higher_limit(draft: TablesDraft) -> None:
    row, _link = with_target(draft, "link_speed", "link", "link", lambda _row, link: link.get("direction") == 1)
    row.update(forward_limit=80, backward_limit=40, speed_class=4)


@witness(roads.restriction_fields_fit_type, "link_restriction")
def toll_type_without_toll(draft: TablesDraft) -> None:
    draft.first("link_restriction", lambda row: row.get("kind") != 6)["toll_kind"] = 2


@witness(roads.restriction_fields_fit_type, "link_restriction")
def weather_for_cars(draft: TablesDraft) -> None:
    draft.find("link_restriction", kind=7).update(vehicles=1, weather=1)


@witness(roads.rtic_code_unique, "link_rtic")
def rtic_code_used_twice(draft: TablesDraft) -> None:
    row, link = with_target(draft, "link_rtic", "link", "link", lambda row, link: link.get("mesh") and row.get("code"))
    coded = {row.get("link") for row in draft["link_rtic"]}
    other = first(each for each in rows_of(draft, "link", mesh=link["mesh"]) if each.get("id") not in coded)
    draft.add("link_rtic", **row | {"link": other.get("id"), "up_down": 0})


@witness(roads.rtic_sides, "link_rtic")
def one_way_link_marked_down(draft: TablesDraft) -> None:
    with_target(draft, "link_rtic", "link", "link", lambda _row, link: link.get("direction") in (2, 3))[0][
        "up_down"
    ] = 1


@witness(roads.rtic_sides, "link_rtic")
def both_directions_marked_up(draft: TablesDraft) -> None:
    down = draft.find("link_rtic", direction=2, up_down=1)
    draft.find("link_rtic", link=down.get("link"), direction=1, up_down=0, scope=down.get("scope"))
    down["up_down"] = 0


@witness(roads.name_precedence_fits_road, "link_name")
def main_name_on_a_minor_road(draft: TablesDraft) -> None:
    with_target(draft, "link_name", "link", "link", lambda _row, link: number(link.get("kind")) > 3)[0][
        "precedence"
    ] = 1


@witness(network.link_ends_on_nodes, "link")
def link_stops_short_of_its_node(draft: TablesDraft) -> None:
    link = draft.first("link", lambda link: len(set(wkt.points(link.get("geometry")))) > 2)
    link.update(geometry=wkt.line(wkt.points(link["geometry"])[:-1]), length=None)


@witness(network.link_ends_on_nodes, "link")
def link_drawn_backwards(draft: TablesDraft) -> None:
    link = draft.first("link", lambda link: len(ends(link)) == 2 and link.get("geometry"))
    link["geometry"] = wkt.line(wkt.points(link["geometry"])[::-1])


@witness(network.link_ends_on_nodes, "land_use_link")
def land_use_node_off_its_links(draft: TablesDraft) -> None:
    move(with_target(draft, "land_use_link", "start_node", "land_use_node")[1])


@witness(network.node_links_match_links, "node_link")
def link_listed_under_another_node(draft: TablesDraft) -> None:
    row = draft.first("node_link")
    stranger = distant_link(draft, row.get("node"))
    draft.add("node_link", **row | {"link": stranger.get("id")})


@witness(network.node_links_match_links, "node_link")
def start_listed_as_end(draft: TablesDraft) -> None:
    row, _link = with_target(
        draft, "node_link", "link", "link", lambda row, link: row.get("relation") == 2 and len(ends(link)) == 2
    )
    row["relation"] = 1


@witness(network.node_links_match_links, "node_link")
def link_end_listed_twice(draft: TablesDraft) -> None:
    draft.add("node_link", **draft.find("node_link", relation=1))


@witness(network.node_links_match_links, "node_link")
def link_end_not_listed(draft: TablesDraft) -> None:
    row, _link = with_target(draft, "node_link", "link", "link")
    remove(draft, "node_link", node=row.get("node"), link=row["link"])


@witness(network.node_link_count, "node_link")
def node_counts_a_link_too_many(draft: TablesDraft) -> None:
    row = draft.first("node_link", lambda row: number(row.get("link_count")))
    row["link_count"] = len(rows_of(draft, "node_link", node=row.get("node"))) + 1


@witness(measures.length_matches_geometry, "link")
def length_in_kilometres(draft: TablesDraft) -> None:
    link = draft.first("link", lambda link: number(link.get("length")) > 10)
    link["length"] = number(link["length"]) / 1000


@witness(meshes.mesh_holds_feature, "link")
def link_in_another_mesh(draft: TablesDraft) -> None:
    draft.first("link")["mesh"] = "101000"


@witness(meshes.mesh_holds_feature, "node_mesh")
def node_in_another_mesh(draft: TablesDraft) -> None:
    draft.first("node_mesh")["mesh"] = "101000"


@witness(meshes.mesh_is_listed, "node_mesh")
def node_without_mesh(draft: TablesDraft) -> None:
    remove(draft, "node_mesh", node=draft.first("node_mesh").get("node"))


@witness(meshes.border_node_on_mesh_border, "node_form")
def border_node_inside_its_mesh(draft: TablesDraft) -> None:
    def is_inside(_row: Row, node: Row) -> bool:
        x, y, *_ = first(wkt.points(node.get("geometry")))
        return 0.01 < x * 8 % 1 < 0.99 and 0.01 < y * 12 % 1 < 0.99

    with_target(draft, "node_form", "node", "node", is_inside)[0]["form"] = 2


@witness(sequences.sequence_runs_from_one, "link_name")
def link_names_skip_a_number(draft: TablesDraft) -> None:
    row = rows_of(draft, "link_name", link=draft.first("link_name").get("link"))[-1]
    row["sequence"] = 99


@witness(texts.time_domain, "link_restriction")
def thirty_first_of_april(draft: TablesDraft) -> None:
    draft.first("link_restriction")["period"] = "[(M4d1)(M4d31)]"


@witness(texts.time_domain, "link_restriction")
def period_with_a_duration(draft: TablesDraft) -> None:
    draft.first("link_restriction")["period"] = "[(h7){h2}]"


@witness(texts.time_domain, "link_speed", severity=Severity.WARNING)
def year_with_a_capital(draft: TablesDraft) -> None:
    draft.first("link_speed")["period"] = "[(Y2026M1d1)(Y2026M6d30)]"


@witness(texts.vehicle_mask, "link_restriction")
def reserved_vehicle_bit(draft: TablesDraft) -> None:
    row = draft.first("link_restriction")
    row["vehicles"] = int(number(row.get("vehicles"))) | 1 << 29
