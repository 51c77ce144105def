"""Faults in junctions and lanes (tables 16 to 23)."""

from mapcert.core.interface.fault import Inapplicable
from mapcert.standards.gbt35645.make.faults import witness
from mapcert.standards.gbt35645.make.faults.picking import distant_link, number, remove, rows_of, with_target
from mapcert.standards.gbt35645.rules import (
    junctions,
    lanes,
    manoeuvres,
    sequences,
)
from mapcert.tables.make.drafts import Row, TablesDraft

_JUNCTIONS = ("junction_node", "junction_arm", "junction_inner_link")


@witness(junctions.junction_nodes_fit_type, "junction_node")
def simple_junction_with_two_nodes(draft: TablesDraft) -> None:
    with_target(draft, "junction_node", "junction", "junction", lambda _node, row: row.get("kind") == 1)[1]["kind"] = 0


@witness(junctions.junction_has_one_main_node, "junction_node")
def junction_without_main_node(draft: TablesDraft) -> None:
    draft.find("junction_node", is_main=1)["is_main"] = 0


def _stranger_to(draft: TablesDraft, row: Row) -> Row:
    nodes = (member.get("node") for member in rows_of(draft, "junction_node", junction=row.get("junction")))
    return row | {"link": distant_link(draft, *nodes).get("id")}


@witness(junctions.junction_links_touch_nodes, *_JUNCTIONS)
def inner_link_outside_its_junction(draft: TablesDraft) -> None:
    draft.add("junction_inner_link", **_stranger_to(draft, draft.first("junction_inner_link")))


@witness(junctions.junction_links_touch_nodes, *_JUNCTIONS)
def connecting_link_elsewhere(draft: TablesDraft) -> None:
    draft.add("junction_arm", **_stranger_to(draft, draft.first("junction_arm")))


@witness(junctions.junction_links_touch_nodes, *_JUNCTIONS)
def inner_link_also_connecting(draft: TablesDraft) -> None:
    draft.first("junction_node")
    draft.add("junction_arm", **draft.first("junction_inner_link"), flow="B")


@witness(junctions.junction_lists_all_links, *_JUNCTIONS)
def connecting_link_left_out(draft: TablesDraft) -> None:
    draft.first("junction_node")
    row, _link = with_target(draft, "junction_arm", "link", "link")
    remove(draft, "junction_arm", junction=row.get("junction"), link=row["link"])


@witness(junctions.junction_lists_all_links, *_JUNCTIONS)
def inner_link_left_out(draft: TablesDraft) -> None:
    draft.first("junction_node")
    remove(draft, "junction_inner_link", **draft.first("junction_inner_link"))


@witness(junctions.junction_flow_marks, *_JUNCTIONS)
def way_in_marked_out(draft: TablesDraft) -> None:
    draft.first("junction_node")
    row, _link = with_target(
        draft, "junction_arm", "link", "link", lambda row, link: row.get("flow") == "I" and link.get("direction")
    )
    row["flow"] = "O"


@witness(lanes.lane_string_syntax, "lane_info")
def lanes_parted_by_a_full_width_comma(draft: TablesDraft) -> None:
    draft.first("lane_info")["arrows"] = "b，a"


def _with_lanes(draft: TablesDraft, arrows: str, total: int, left: int, right: int) -> None:
    draft.first("lane_info").update(arrows=arrows, lanes=total, left_added=left, right_added=right)


@witness(lanes.lane_counts_match_string, "lane_info")
def lane_total_omits_the_added_lane(draft: TablesDraft) -> None:
    _with_lanes(draft, "[b],a,c", 2, 1, 0)


@witness(lanes.lane_counts_match_string, "lane_info")
def added_lane_counted_on_the_wrong_side(draft: TablesDraft) -> None:
    _with_lanes(draft, "[b],a,c", 3, 0, 1)


@witness(lanes.lane_counts_match_string, "lane_info")
def added_lane_in_the_middle(draft: TablesDraft) -> None:
    _with_lanes(draft, "b,[a],c", 3, 0, 0)


@witness(lanes.lanes_have_connections, "lane_connection", "junction_node")
def lanes_lead_nowhere(draft: TablesDraft) -> None:
    remove(draft, "lane_connection", lane_info=draft.first("lane_info").get("id"))
    draft.tables.pop("lane_via", None)


def _connection(draft: TablesDraft) -> Row:
    def has_room(_row: Row, info: Row) -> bool:
        return 0 < number(info.get("lanes")) < 8 and bool(info.get("arrows"))

    return with_target(draft, "lane_connection", "lane_info", "lane_info", has_room)[0]


@witness(lanes.lane_masks_match_string, "lane_via")
def mask_uses_a_ninth_lane(draft: TablesDraft) -> None:
    _connection(draft)["entry_lanes"] = 1 << 8


@witness(lanes.lane_masks_match_string, "lane_via")
def every_lane_a_bus_lane(draft: TablesDraft) -> None:
    row = _connection(draft)
    info = draft.find("lane_info", id=row["lane_info"])
    total, mask = int(number(info["lanes"])), number(row.get("entry_lanes"))
    if str(info["arrows"]).count("<") == total or not 0 < mask < 1 << total:
        raise Inapplicable("the lanes are all for buses, or their masks are left-aligned")
    row["bus_lanes"] = (1 << total) - 1


@witness(manoeuvres.via_links_exclude_ends, "lane_via")
def exit_link_among_the_via_links(draft: TablesDraft) -> None:
    via, connection = with_target(draft, "lane_via", "lane_connection", "lane_connection")
    last = len(rows_of(draft, "lane_via", lane_connection=via["lane_connection"], path=via.get("path")))
    draft.add("lane_via", **via | {"link": connection.get("exit_link"), "sequence": last + 1})


@witness(sequences.sequence_runs_from_one, "lane_via")
def via_groups_begin_at_2(draft: TablesDraft) -> None:
    for via in rows_of(draft, "lane_via", lane_connection=draft.first("lane_via").get("lane_connection")):
        via["path"] = int(number(via.get("path"))) + 1
