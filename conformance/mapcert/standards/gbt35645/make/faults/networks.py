"""Faults in the network as a whole, each of whose rows is sound by itself."""

from mapcert.core.interface.fault import first
from mapcert.core.report import Severity
from mapcert.standards.gbt35645.make.faults import witness
from mapcert.standards.gbt35645.make.faults.picking import (
    add_like,
    distant_link,
    drop_vias,
    ends,
    number,
    rows_of,
    with_target,
)
from mapcert.standards.gbt35645.rules import (
    crossings,
    junctions,
    levels,
    manoeuvres,
    network,
    reachability,
    turns,
    twins,
)
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Cell, Row, TablesDraft

_ROADS = ("link", "grade_separation")
_METRE = 1e-5
"""Degrees, roughly."""


def _plain_link(draft: TablesDraft) -> Row:
    """Between two nodes, and on the ground."""
    raised = {row.get("link") for row in draft.tables.get("grade_separation", ())}
    return draft.first("link", lambda link: len(ends(link)) == 2 and link.get("id") not in raised)


def _add_lane(draft: TablesDraft, *offsets: complex) -> None:
    """A short new link. Its points are given in metres along, and to the left of, the first stretch of a plain link."""
    link = _plain_link(draft)
    start, second = (complex(*point[:2]) for point in wkt.points(link.get("geometry"))[:2])
    along = (second - start) / abs(second - start) * _METRE
    line = [((start + offset * along).real, (start + offset * along).imag) for offset in offsets]
    tail, head = (add_like(draft, "node", {}, geometry=wkt.point(*point))["id"] for point in (line[0], line[-1]))
    add_like(draft, "link", {}, start_node=tail, end_node=head, direction=1, geometry=wkt.line(line))


@witness(twins.feature_stored_once, *_ROADS)
def link_delivered_twice(draft: TablesDraft) -> None:
    add_like(draft, "link", _plain_link(draft))


@witness(twins.feature_stored_once, "admin_face_link")
def face_delivered_twice(draft: TablesDraft) -> None:
    face = draft.first("admin_face")
    twin = add_like(draft, "admin_face", face)
    for row in rows_of(draft, "admin_face_link", face=face.get("id")):
        draft.add("admin_face_link", **row | {"face": twin["id"]})


@witness(twins.nodes_stand_apart, *_ROADS)
def road_cut_in_two_at_a_node(draft: TablesDraft) -> None:
    link = _plain_link(draft)
    link["start_node"] = add_like(draft, "node", draft.find("node", id=link.get("start_node")))["id"]


@witness(crossings.crossing_has_node_or_levels, *_ROADS)
def crossing_without_a_node(draft: TablesDraft) -> None:
    _add_lane(draft, 40 - 3j, 40 + 3j)


@witness(crossings.link_ends_at_junction, *_ROADS)
def side_road_ends_on_the_middle_of_a_link(draft: TablesDraft) -> None:
    _add_lane(draft, 40, 40 - 5j)


@witness(reachability.network_is_one_piece, *_ROADS)
def road_that_no_other_joins(draft: TablesDraft) -> None:
    _add_lane(draft, 40 - 3j, 50 - 3j)


@witness(reachability.one_way_streets_lead_on, *_ROADS)
def one_way_streets_meet_head_on(draft: TablesDraft) -> None:
    def is_straight_through(node: Cell) -> bool:
        points = (wkt.points(link.get("geometry")) for link in meeting(node))
        ways = [
            complex(*line[1 if link.get("start_node") == node else -2][:2])
            - complex(*line[0 if link.get("start_node") == node else -1][:2])
            for link, line in zip(meeting(node), points, strict=True)
        ]
        return len(ways) > 1 and abs(sum(way / abs(way) for way in ways)) < 0.35 * len(ways)

    def meeting(node: Cell) -> list[Row]:
        return [link for link in draft["link"] if node in ends(link) and len(ends(link)) == 2]

    node = first(node for row in draft["node"] if is_straight_through(node := row.get("id")))
    for link in meeting(node):
        link["direction"] = 2 if link.get("end_node") == node else 3


@witness(network.node_kind_fits_links, *_ROADS)
def shape_point_where_roads_meet(draft: TablesDraft) -> None:
    draft.first("node", lambda node: sum(node.get("id") in ends(link) for link in draft["link"]) > 2)["kind"] = 3


@witness(junctions.junction_nodes_are_joined, "junction_node")
def junction_takes_in_a_distant_node(draft: TablesDraft) -> None:
    member, junction = with_target(draft, "junction_node", "junction", "junction")
    nodes = [row.get("node") for row in rows_of(draft, "junction_node", junction=junction.get("id"))]
    taken = {row.get("node") for row in draft["junction_node"]}
    draft.add("junction_node", **member | {"node": first(ends(distant_link(draft, *nodes)) - taken), "is_main": 0})
    junction["kind"] = 1


@witness(levels.grade_levels_agree, *_ROADS)
def bridge_both_above_and_below(draft: TablesDraft) -> None:
    rows = rows_of(draft, "grade_separation", id=draft.find("grade_separation", level=1).get("id"))
    group = add_like(draft, "grade_separation", rows[0], level=rows[-1].get("level"))["id"]
    draft.add("grade_separation", **rows[-1] | {"id": group, "level": rows[0].get("level")})


@witness(manoeuvres.exit_link_leads_onwards, "through_route")
def straight_on_into_the_entry_link(draft: TablesDraft) -> None:
    route, link = with_target(
        draft, "through_route", "entry_link", "link", lambda _route, link: link.get("direction") == 1
    )
    route["exit_link"] = link.get("id")
    drop_vias(draft, route)


@witness(manoeuvres.exit_link_reachable, "through_route", "grade_separation", severity=Severity.ERROR)
def exit_link_on_an_island(draft: TablesDraft) -> None:
    _add_lane(draft, 40 - 3j, 50 - 3j)
    route = draft.first("through_route")
    route["exit_link"] = draft["link"][-1]["id"]
    drop_vias(draft, route)


@witness(turns.turn_code_fits_angle, "restriction_via", "restriction_condition")
def banned_turn_points_the_other_way(draft: TablesDraft) -> None:
    detail, ban = with_target(
        draft, "restriction_detail", "restriction", "restriction", lambda row, _ban: row.get("code") in (2, 3)
    )
    mirrored = 5 - int(number(detail["code"]))
    ban["codes"] = str(ban.get("codes")).replace(str(detail["code"]), str(mirrored))
    detail["code"] = mirrored


@witness(turns.lane_arrows_fit_angle, "lane_via", "junction_node")
def every_lane_points_straight_on_at_a_turn(draft: TablesDraft) -> None:
    _connection, info = with_target(
        draft, "lane_connection", "lane_info", "lane_info", lambda row, _info: row.get("turn") in (2, 3)
    )
    info["arrows"] = str(info.get("arrows")).translate(str.maketrans("bc", "aa"))


@witness(junctions.junction_joins_roads, "junction_node")
def junction_where_no_road_runs(draft: TablesDraft) -> None:
    node = draft.first("node")
    x, y, *_ = first(wkt.points(node.get("geometry")))
    apart = add_like(draft, "node", node, geometry=wkt.point(x + 7 * _METRE, y + 3 * _METRE))["id"]
    junction = add_like(draft, "junction", draft.first("junction"), kind=0)["id"]
    draft.add("junction_node", junction=junction, node=apart, is_main=1)
