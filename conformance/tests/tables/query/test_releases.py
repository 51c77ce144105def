"""A delivery against the previous release."""

import pytest

from mapcert.tables.make import wkt
from tests.checking import findings_of, result_of
from tests.tables import toy

pytestmark = pytest.mark.usefixtures("toy_standard")


def compared(folder, before, after, **options):
    return toy.check(folder / "new", after, previous=toy.write(before, folder / "old"), **options)


def test_changes_are_listed_object_by_object(tmp_path):
    after = toy.only("limit_row")
    after["link"][0].update(lanes=3, width="wide")
    after["link"].reverse()
    del after["limit_row"][1]
    after.add("node", id=9, geometry=wkt.point(117, 40))
    report = compared(tmp_path, toy.only("limit_row"), after)
    changes = [(each.object, each.what, each.fields) for table in report.changes for each in table.listed]
    assert changes == [
        ("link 11", "changed", ("道路幅宽", "总车道数")),
        ("node 9", "added", ()),
        ("limit_row 12", "removed", ()),
    ]
    assert result_of(report, "permanent-id-kept").status == "passed"


def test_another_container_is_no_change(tmp_path):
    before = toy.only("zone")
    before.container = "shapefile"
    after = toy.only("zone")
    after["zone"][1]["geometry"] = after["zone"][1]["geometry"].replace("116.02 40.01", "116.02 40.011")
    report = compared(tmp_path, before, after)
    assert [(each.object, each.fields) for table in report.changes for each in table.listed] == [
        ("zone 2", ("面坐标",))
    ]


def test_counts_of_changes_are_exact_past_the_cap(tmp_path):
    report = compared(tmp_path, toy.build(3), toy.build(40), max_findings=2)
    assert (report.changes[0].added, len(report.changes[0].listed)) == (37, 2)


@pytest.mark.parametrize(
    ("latitude", "settings", "warned"),
    [(40.008, {}, False), (40.01, {}, True), (40.008, {"same-feature-distance": 800}, True)],
)
def test_id_that_moves_far_went_to_another_feature(latitude, settings, warned, tmp_path):
    after = toy.only("node")
    after["node"][0]["geometry"] = wkt.point(116.001, latitude)
    report = compared(tmp_path, toy.only("node"), after, settings=settings)
    assert toy.summary(report) == [("permanent-id-kept", "node 1", "结点号码")] * warned
    assert report.verdict == "conformant"


def test_renumbered_feature_is_named_with_its_old_id(tmp_path):
    after = toy.only("node")
    after["node"][2]["id"] = 30
    [finding] = findings_of(compared(tmp_path, toy.only("node"), after), "permanent-id-kept")
    assert (finding.object, finding.expected, finding.severity) == ("node 30", 3, "warning")


def test_object_that_gains_a_row_names_only_the_columns_that_differ(tmp_path):
    after = toy.only("limit_row")
    after.add("limit_row", **after["limit_row"][0] | {"speed": 80})
    [change] = [each for table in compared(tmp_path, toy.only("limit_row"), after).changes for each in table.listed]
    assert (change.object, change.fields) == ("limit_row 11", ("交通路径指引限速",))


@pytest.mark.parametrize(("shift", "verdict"), [(3, "conformant"), (4, "inconclusive")])
def test_previous_release_must_share_a_key(shift, verdict, tmp_path):
    before = toy.only("node")
    for row in before["node"]:
        row["id"] += shift
    assert compared(tmp_path, before, toy.only("node")).verdict == verdict


def test_damaged_previous_release_is_said_to_be_so(tmp_path):
    before = toy.only("link")
    before.tails["道路弧段_2.csv"] = b""
    report = compared(tmp_path, before, toy.only("link"))
    assert (report.verdict, report.findings) == ("inconclusive", ())
    assert "damaged: 道路弧段_2.csv" in result_of(report, "previous-usable").not_checked[0]
