"""The junction of tables 23 to 27: roads 1 and 2 join in a path of four lanes, which leads into road 3."""

import pytest

from mapcert.standards.its0063.make.builder.carriageway import Stretch, add_carriageway, add_node, edges
from mapcert.tables.make.drafts import TablesDraft
from tests.checking import result_of
from tests.standards.its0063.roads import Site, check_draft, summary

TABLE_23 = [("1", "path"), ("2", "path"), ("path", "3")]
TABLE_25 = [("1-1", "path-1"), ("1-2", "path-2")]
TABLE_26 = [("2-1", "path-3"), ("2-2", "path-4")]
TABLE_27 = [("path-1", "3-1"), ("path-2", "3-2"), ("path-4", "3-3")]
LANE_LINKS = TABLE_25 + TABLE_26 + TABLE_27
RULES = ("junction-roads-adjoin", "junction-lanes-on-roads", "lanes-meet", "lanes-agree-in-direction", "path-one-way")


def junction(connections=TABLE_23, lane_links=LANE_LINKS):
    draft = TablesDraft()
    axis = Site(draft, 0).axis
    places = ((0, 3.75), (0, 23.75), (100, 3.75), (160, 3.75), (260, 3.75))
    first, second, merge, merged, last = (add_node(draft, axis.at(*place)) for place in places)
    roads = {
        "1": add_carriageway(draft, axis, (first, merge), [Stretch(0, 100, edges(2))]),
        "2": add_carriageway(draft, axis, (second, merge), [Stretch(0, 100, edges(2, 20), edges(2, 7.5))]),
        "path": add_carriageway(
            draft, axis, (merge, merged), [Stretch(100, 160, edges(4), [0, 3.75, 7.5, 7.5, 11.25])]
        ),
        "3": add_carriageway(draft, axis, (merged, last), [Stretch(160, 260, edges(3))]),
    }
    links = {name: road.link["id"] for name, road in roads.items()}
    lanes = {f"{name}-{lane['ordinal']}": lane["id"] for name, road in roads.items() for lane in road.lanes[0]}
    draft.add("junction", id="1", name="路口1")
    for before, after in connections:
        draft.add("junction_connection", id=f"{before}>{after}", from_link=links[before], to_link=links[after])
    for before, after in lane_links:
        draft.add("junction_lane_link", id=f"{before}>{after}", from_lane=lanes[before], to_lane=lanes[after])
    return draft, roads


def test_the_junction_as_printed_is_conformant(tmp_path):
    report = check_draft(junction()[0], tmp_path)
    assert (report.verdict, report.findings) == ("conformant", ())
    assert {result_of(report, rule).status for rule in RULES} == {"passed"}


def test_wrong_connections_are_each_found(tmp_path):
    connections = [*TABLE_23, ("1", "3"), ("1", "2")]
    draft, _ = junction(connections, [*LANE_LINKS, ("1-1", "path-4"), ("3-1", "path-1")])
    assert sorted(summary(check_draft(draft, tmp_path))) == [
        ("junction-roads-adjoin", "junction_connection 1>2"),
        ("junction-roads-adjoin", "junction_connection 1>3"),
        ("lanes-agree-in-direction", "junction_lane_link 3-1>path-1"),
        ("lanes-meet", "junction_lane_link 1-1>path-4"),
    ]


@pytest.mark.parametrize(("road", "findings"), [("path", [("path-one-way", "link 3")]), ("1", [])])
def test_only_the_path_must_be_one_way(road, findings, tmp_path):
    draft, roads = junction()
    roads[road].link.update(direction=1, divided=2)
    draft.tables = {table: draft[table] for table in ("link", "node", "junction_connection")}
    assert summary(check_draft(draft, tmp_path)) == findings
