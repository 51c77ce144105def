"""Faults of connections and junctions."""

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.faults import witness
from mapcert.standards.its0063.make.faults.picking import ROAD_TABLES, keep, link_of, points_of
from mapcert.standards.its0063.rules import connections
from mapcert.tables.make.drafts import Cell, Row, TablesDraft


def _direct_connection(draft: TablesDraft) -> Row:
    keep(draft, "connectivity", "lane")
    return draft.first(
        "connectivity",
        lambda row: (
            not row.get("via_lane")
            and row["lane"] == row["from_lane"]
            and draft.find("lane", id=row["lane"])["direction"] == codes.FORWARD
        ),
    )


def _farthest_lane(draft: TablesDraft, lane: Cell) -> Cell:
    x, y, *_ = points_of(draft.find("lane", id=lane))[-1]
    return max(draft["lane"], key=lambda row: min(abs(p[0] - x) + abs(p[1] - y) for p in points_of(row)))["id"]


@witness(connections.lanes_meet)
def connection_to_a_far_lane(draft: TablesDraft) -> None:
    row = _direct_connection(draft)
    row["to_lane"] = _farthest_lane(draft, row["from_lane"])


@witness(connections.lanes_agree_in_direction)
def connection_backwards(draft: TablesDraft) -> None:
    row = _direct_connection(draft)
    row.update(from_lane=row["to_lane"], to_lane=row["from_lane"])


@witness(connections.connection_of_own_lane)
def connection_of_a_far_lane(draft: TablesDraft) -> None:
    row = _direct_connection(draft)
    row["lane"] = _farthest_lane(draft, row["from_lane"])


@witness(connections.junction_roads_adjoin)
def junction_roads_apart(draft: TablesDraft) -> None:
    keep(draft, "junction_connection", "link")
    row = draft["junction_connection"][0]
    left = draft.first("link", lambda link: str(link["id"]) == row["from_link"])
    ends = {left["start_node"], left["end_node"]}
    row["to_link"] = str(draft.first("link", lambda link: not ends & {link["start_node"], link["end_node"]})["id"])


@witness(connections.junction_lanes_on_roads)
def lane_link_without_connection(draft: TablesDraft) -> None:
    keep(draft, "junction_connection", "junction_lane_link", *ROAD_TABLES)
    link = draft["junction_lane_link"][0]
    lanes_by_id = {str(lane["id"]): lane for lane in draft["lane"]}
    roads = [str(link_of(draft, lanes_by_id[str(link[end])])["id"]) for end in ("from_lane", "to_lane")]
    draft["junction_connection"].remove(draft.find("junction_connection", from_link=roads[0], to_link=roads[1]))


@witness(connections.path_one_way)
def two_way_path(draft: TablesDraft) -> None:
    keep(draft, "junction_connection", "link")
    onward = {row["from_link"] for row in draft["junction_connection"]}
    last = draft.first("junction_connection", lambda row: row["to_link"] not in onward)
    draft.first("link", lambda link: str(link["id"]) == last["from_link"])["direction"] = codes.TWO_WAY
