"""Accuracy against control points. Their true positions are worked out with pyproj."""

import pytest
from pyproj import Geod

from mapcert import Profile
from mapcert.standards.its0063.read.survey.sheet import read_control_points
from mapcert.support.errors import CannotRun
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft
from tests.checking import check, findings_of, result_of
from tests.standards.its0063.roads import check_draft, summary

HEADER = "object,longitude,latitude,height"


def at(east, north=0.0, height=50.0):
    geod = Geod(ellps="GRS80")
    longitude, latitude, _ = geod.fwd(116.3, 40.0, 90, east)
    return (*geod.fwd(longitude, latitude, 0, north)[:2], height)


@pytest.fixture(scope="module")
def delivery(tmp_path_factory):
    """Nodes 1 to 5 lie 100 m apart, west to east. A building's line and a bridge's face lie north of them."""
    draft, folder = TablesDraft(), tmp_path_factory.mktemp("surveyed")
    for index in range(5):
        draft.add("node", id=index + 1, geometry=wkt.point(*at(100 * index)))
    draft.add("link", id=900, start_node=1, end_node=2, geometry=wkt.line([at(0), at(100)]))
    draft.add("building", id=1, height=6, geometry=wkt.line([at(0, 20), at(100, 20)]))
    draft.add(
        "bridge",
        id="B1",
        geometry=wkt.area([*(at(east, north, 56) for east, north in ((0, 25), (10, 25), (10, 35), (0, 35)))]),
    )
    check_draft(draft, folder)
    return folder / "map"


@pytest.fixture
def surveyed(delivery, tmp_path):
    def check_against(points, **options):
        rows = (f"{name},{x:.10f},{y:.10f},{'' if z is None else z}" for name, (x, y, z) in points)
        (tmp_path / "points.csv").write_text("\n".join([HEADER, *rows]), encoding="utf-8")
        return check(delivery, surveys=[tmp_path / "points.csv"], **options)

    return check_against


def nodes(*shifts):
    return [(f"node {index + 1}", at(100 * index + shift)) for index, shift in enumerate(shifts)]


def test_without_a_survey_accuracy_is_not_checked(delivery):
    report = check(delivery)
    assert report.verdict == "conformant"
    assert {clause.status for clause in report.clauses if clause.id in ("3.4", "3.5")} == {"not-checked"}


def test_a_map_that_is_shifted_as_a_whole_by_less_than_1_m_passes(surveyed):
    report = surveyed(nodes(*[0.99] * 5), draw=True)
    assert (report.verdict, report.findings) == ("conformant", ())
    assert {clause.status for clause in report.clauses if clause.id in ("3.4", "3.5")} == {"passed"}
    [figures] = report.figures
    assert [row[1:] for row in (figures.rows[0], figures.rows[-1])] == [("5", *["0.990"] * 4), ("10", *["0.000"] * 4)]
    assert [sum(count for _, count in chart.series[0].points) for chart in report.charts[1:]] == [5, 10]


def test_the_absolute_error_counts_height(surveyed):
    report = surveyed([("node 1", at(0.8, height=50.7)), ("node 2", at(100.8, height=None)), ("node 3", at(200.8))])
    [finding] = report.findings
    assert (finding.rule, finding.object) == ("its0063.absolute-accuracy", "node 1")
    assert float(finding.actual) == pytest.approx((0.8**2 + 0.7**2) ** 0.5, abs=1e-3)
    assert "in plan only" in result_of(report, "absolute-accuracy").not_checked[0]


def test_one_point_that_disagrees_with_its_neighbours_is_one_finding(surveyed):
    report = surveyed(nodes(0, 0, 0.25, 0, 0))
    assert summary(report) == [("relative-accuracy", "node 3")]
    assert report.findings[0].actual == "0.25"


@pytest.mark.parametrize(("stretch", "verdict"), [(0.09, "conformant"), (0.11, "non-conformant")])
def test_the_relative_limit_grows_with_distance(stretch, verdict, surveyed):
    assert surveyed([("node 1", at(0)), ("node 5", at(400 + 4 * stretch))]).verdict == verdict


def test_a_profile_sets_the_limits(surveyed):
    report = surveyed(nodes(0.3, 0.3), profile=Profile({"its0063": {"absolute-error": 0.2}}))
    assert len(findings_of(report, "absolute-accuracy")) == 2


def test_lines_and_faces_and_the_ways_to_name_an_object(surveyed):
    points = [
        ("路侧建筑物：1", at(37, 21.5)),
        ("B1", at(10, 35, 56)),
        ("had_bridge/B1", at(5, 30, 56)),
        ("002.0", at(100)),
    ]
    [finding] = surveyed(points).findings
    assert (finding.object, float(finding.actual)) == ("building 1", pytest.approx(1.5, abs=2e-3))


def test_a_survey_of_other_objects_proves_nothing(surveyed):
    assert surveyed([("node 77", at(0))]).verdict == "inconclusive"


@pytest.mark.parametrize(("name", "cause"), [("1", "several tables have an object 1"), ("HAD_Nod 1", "HAD_Node")])
def test_an_unclear_name_stops_the_check(name, cause, surveyed):
    with pytest.raises(CannotRun, match=f"line 2: .*{cause}"):
        surveyed([(name, at(0))])


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (f"{HEADER}\r\npole 1,116.3,40.25,50.5\r\n", "utf-8-sig"),
        ("控制点成果表\n\n对象\t纬度（°）\t经度（°）\t高程(m)\npole 1\t40.25\t116.3\t50.5\n\t\t\t\n", "gbk"),
        ("Object;Lon;Lat;Z;Remark\n pole 1 ;116,3;40,25;50,5;ok\n", "utf-16"),
        (f"{HEADER}\npole 1,１１６．３°,4.025E+01,50.5 m\n", "utf-8"),
    ],
)
def test_surveys_as_people_save_them(text, encoding, tmp_path):
    (tmp_path / "points.csv").write_bytes(text.encode(encoding))
    [point] = read_control_points(tmp_path / "points.csv")
    assert (point.object, point.longitude, point.latitude, point.height) == ("pole 1", 116.3, 40.25, 50.5)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("pole 1,40.25,116.3,50", "in that order"),
        ("pole 1,116°18′00″,40.25,50", "plain decimal number"),
        ('pole 1,116.3,40.25,"1,234"', "height is “1,234”"),
        ("pole 1,116.3,nan,50", "latitude is “nan”"),
        ("pole 1,116.3,40.25,50500", "not a height in metres"),
        (",116.3,40.25,50", "names no object"),
        ("", "holds no control point"),
    ],
)
def test_a_survey_that_could_be_misread_is_refused(row, cause, tmp_path):
    (tmp_path / "points.csv").write_text(f"{HEADER}\n{row}\n", encoding="utf-8")
    with pytest.raises(CannotRun, match=cause):
        read_control_points(tmp_path / "points.csv")


@pytest.mark.parametrize(
    ("shift", "along", "found"), [(0.09, 50, []), (0.11, 50, ["relative-accuracy"]), (0.5, 90, [])]
)
def test_points_on_lines_are_compared_across_the_road_where_they_are_abreast(shift, along, found, surveyed):
    report = surveyed([("HAD_Link 900", at(50)), ("HAD_Building 1", at(along, 20 + shift))])
    assert [rule for rule, _object in summary(report)] == found
