"""Whole deliveries: containers, coordinate systems, missing tables and releases."""

import pytest
from pyproj import Transformer

from mapcert import Profile
from mapcert.make.specimen import Specimen
from mapcert.standards.its0063 import STANDARD
from mapcert.standards.its0063.make.builder.carriageway import add_indexed
from mapcert.standards.its0063.make.faults import objects, roads
from mapcert.standards.its0063.make.samples import build
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft
from tests.checking import check, result_of
from tests.standards.its0063.roads import Site, check_draft, summary


def only(*tables):
    draft = build(1, 0)
    draft.keep(SCHEMAS, *tables)
    return draft


@pytest.mark.parametrize("container", ["gpkg", "shapefile"])
def test_the_sample_is_conformant_in_a_gis_container(container, tmp_path):
    draft = build(1, 0)
    draft.container = container
    report = check_draft(draft, tmp_path)
    assert report.standard == "its0063"
    assert all(container == "shapefile" and "by their order" in each.message for each in report.findings)
    assert {rule.clause for rule in report.rules if rule.status != "passed"} == {"1", "3.4", "3.5"}


def test_neighbouring_interchanges_do_not_disturb_each_other(tmp_path):
    draft = build(5, 7)
    assert len(draft["link"]) == 5 * len(build(1, 7)["link"])
    assert check_draft(draft, tmp_path).findings == ()


def test_distances_are_metres_in_a_projected_system(tmp_path):
    """Web Mercator stretches lengths by 1.3 at this latitude."""
    site = Site(TablesDraft(), 0)
    road = site.road()
    for right in (-8.9, -9.1):
        cells = {"type": 1, "material": 2, "colour": 7, "height": 0.15, "length": 80}
        ties = {"lane": road.lanes[0][0]["id"], "marking": road.markings[0][0]["id"]}
        add_indexed(site.draft, "facility", **ties, **cells, geometry=site.line((10, right), (90, right)))
    project = Transformer.from_crs(4326, 3857, always_xy=True).transform
    for row in (row for rows in site.draft.tables.values() for row in rows if "geometry" in row):
        points = [project(*point) for point in wkt.points(row["geometry"])]
        row["geometry"] = wkt.line(points) if points[1:] else wkt.point(*points[0])
    report = check_draft(site.draft, tmp_path, profile=Profile({"its0063": {"crs": "EPSG:3857"}}))
    assert summary(report) == [("facility-near-road", "facility 2")]
    assert "9.10 m" in report.findings[0].message


def test_rules_that_lack_a_table_say_so(tmp_path):
    draft = only("link", "lane", "traffic_sign", "facility")
    del draft.tables["marking"]
    report = check_draft(draft, tmp_path)
    assert report.verdict == "conformant"
    assert [(each.rule, each.table) for each in report.findings] == [("its0063.table-present", "HAD_Lane_Marking")]
    lacking = ("lane-between-markings", "lane-width", "object-related")
    assert {result_of(report, rule).status for rule in lacking} == {"not-checked"}
    assert result_of(report, "facilities-do-not-cross").status == "passed"


def test_a_profile_names_the_suppliers_relation_table(tmp_path):
    draft = only("traffic_sign")
    rows = "".join(f"{sign['id']},1\n" for sign in draft["traffic_sign"][1:])
    draft.tails["SIGN_ROAD.csv"] = f"SIGN,ROAD\n{rows}".encode()
    aliases = {"SIGN_ROAD": "traffic_sign_relation", "SIGN_ROAD.SIGN": "feature", "SIGN_ROAD.ROAD": "link"}
    report = check_draft(draft, tmp_path, profile=Profile({"its0063": {"aliases": aliases}}))
    assert summary(report) == [("object-related", "traffic_sign 1")]


def test_tables_35_and_49_are_told_apart_by_their_columns(tmp_path):
    Specimen(STANDARD, only("facility", "building")).write(tmp_path)
    (tmp_path / "HAD_Building.csv").rename(tmp_path / "HAD_Road_Side_Facility.csv")
    assert check(tmp_path).findings == ()


@pytest.mark.parametrize("emptied", ["marking", "lane"])
def test_a_table_without_rows_breaks_no_rule_itself(emptied, tmp_path):
    draft = only("link", "section", "lane", "marking", "facility", "road_symbol", "gantry")
    draft.tables[emptied] = []
    assert result_of(check_draft(draft, tmp_path), "table-present").status == "failed"


def test_an_unreadable_link_id_hides_only_that_link(tmp_path):
    draft = build(1, 0)
    roads.link_along_the_left_edge(draft)
    draft["link"][4]["id"] = "x"
    assert sorted(summary(check_draft(draft, tmp_path))) == [
        ("link-follows-marking", "link 1"),
        ("value-type", "link x"),
    ]


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_absurd_heights_are_findings_and_do_not_overflow(tmp_path):
    draft = only("traffic_sign", "lane", "connectivity")
    for row, build_shape in ((draft["traffic_sign"][0], wkt.area), (draft["lane"][-1], wkt.line)):
        first, second, *rest = wkt.points(row["geometry"])
        row["geometry"] = build_shape([(*first[:2], 1e300), second, *rest[:2]])
    assert "lanes-meet" in dict(summary(check_draft(draft, tmp_path)))


def test_changes_since_the_previous_release_are_listed(tmp_path):
    Specimen(STANDARD, only("facility")).write(tmp_path / "before")
    draft = build(1, 0)
    objects.facility_twice(draft)
    draft["facility"][1]["height"] = 0.3
    report = check_draft(draft, tmp_path, previous=tmp_path / "before")
    [changes] = [each for each in report.changes if each.listed]
    assert (changes.added, changes.removed, changes.changed) == (1, 0, 1)
