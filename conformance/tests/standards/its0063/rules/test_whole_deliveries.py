"""What a rule makes of a delivery as a whole: of the tables that it lacks, and of its way of numbering."""

import pytest

from mapcert import Profile
from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.carriageway import Stretch, add_indexed, connect_roads, edges, link_lanes
from mapcert.tables.make.drafts import TablesDraft
from tests.checking import result_of
from tests.standards.its0063.roads import summary
from tests.standards.its0063.trials import Straight, check_rules, swap


@pytest.fixture
def site():
    return Straight(TablesDraft(), 0)


@pytest.mark.parametrize(
    ("meshes", "found"),
    [
        (["A1", "A2"], [("note", "node 1", True)]),
        (["A1", "300000"], [("warning", "node 1", True)]),
        (["A1"], [("warning", "node 1", False)]),
        (["A1", "A2", "604000"], [("warning", "node 1", False), ("warning", "node 2", False)]),
    ],
)
def test_another_numbering_of_meshes_throughout_is_one_finding(meshes, found, site, tmp_path):
    for number, mesh in enumerate(meshes, 1):
        site.draft.add("node", id=number, mesh=mesh, geometry=site.point(50, 9))
    # 100°E 40°N is the corner of mesh 60 40 00. A first table without a fitting number does not decide alone.
    if len(meshes) == 3:
        site.draft.add("link", id=1, start_node=1, end_node=2, geometry=site.along(9))
    findings = check_rules(site.draft, tmp_path, ["mesh-matches"]).findings
    assert [(each.severity, each.object, "no mesh number follows" in each.message) for each in findings] == found


def test_without_junction_tables_a_fork_is_not_checked_and_its_lanes_only_warn(site, tmp_path):
    trunk = site.sections(3)
    site.onward(trunk)
    site.onward(trunk, Stretch(100, 200, edges(1, 7.5)), connected=False)
    report = check_rules(site.draft, tmp_path, ["junction-complete", "lanes-connected", "path-one-way"])
    assert [(each.severity, each.object) for each in report.findings] == [("warning", "lane 3")]
    assert "no junction connections were delivered" in result_of(report, "junction-complete").not_checked[0]
    assert result_of(report, "path-one-way").status == "not-applicable"


def test_without_table_19_only_the_lanes_of_forks_must_be_connected(site, tmp_path):
    trunk = site.sections(2)
    main = site.onward(trunk, Stretch(100, 200, edges(1)), connected=False)
    ramp = site.onward(trunk, Stretch(100, 200, edges(1, 3.75)), connected=False)
    site.onward(main, Stretch(200, 300, edges(1)), connected=False)
    connect_roads(site.draft, trunk, main)
    connect_roads(site.draft, trunk, ramp)
    link_lanes(site.draft, trunk.lanes[0][0], main.lanes[0][0])
    report = check_rules(site.draft, tmp_path, ["lanes-connected"])
    assert [(each.severity, each.object) for each in report.findings] == [("error", "lane 2")]
    assert "table 19 was not delivered" in result_of(report, "lanes-connected").not_checked[0]


def test_a_tunnel_without_geometry_is_placed_by_its_nodes_and_may_be_any_links(site, tmp_path):
    first, second, _third = (site.road(open_air=flag) for flag in (codes.OPEN_AIR, codes.OPEN_AIR, codes.IN_TUNNEL))
    site.put("tunnel", None, first)
    swap(site.put("tunnel", None, second), "start_node", "end_node")
    site.put("tunnel", site.along(900), first, start_node=3, end_node=6)
    assert summary(check_rules(site.draft, tmp_path, ["tunnel-flag-agrees"])) == [("tunnel-flag-agrees", "link 1")]


def test_ends_that_count_back_may_miss_the_next_start_by_the_links_slack(site, tmp_path):
    for first_end in (107.1, 106.9, 112.9, 113.1):
        link = site.link((0, 0), (200, 0))["id"]
        for ordinal, (start, end) in enumerate([(0, first_end), (90, 0)], 1):
            add_indexed(site.draft, "section", link=link, mesh="1", starts=start, ends=end, ordinal=ordinal)
    profile = Profile({"its0063": {"section-end": "from-end"}})
    report = check_rules(site.draft, tmp_path, ["sections-in-order", "sections-cover-link"], profile=profile)
    assert sorted(summary(report)) == [("sections-cover-link", "section 8"), ("sections-in-order", "section 4")]


def test_a_finding_cites_the_rules_clause_in_the_section_of_its_table(site, tmp_path):
    road, dented = site.road(), site.area((50, 0), (56, 0), (56, 2), (53, 1), (50, 2))
    site.put("road_symbol", site.box(50, 56, 0, 2), road)
    site.put("speed_bump", dented, road)
    site.put("traffic_sign", dented, road)
    report = check_rules(site.draft, tmp_path, ["box-rectangular", "sign-outline", "object-related"])
    assert sorted(finding.clause for finding in report.findings) == ["5.1.4", "5.5.4"]
    assert [clause.status for clause in report.clauses if clause.id in ("5.1.3", "5.1.4", "5.5.4")] == ["failed"] * 3
    assert len(result_of(report, "object-related").not_checked) == 2
