"""The errors of a map at control points, against figures worked out in metres."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from mapcert.core.run import Ledger
from mapcert.standards.its0063.read.survey import comparison
from mapcert.standards.its0063.read.survey.distribution import describe_errors
from mapcert.standards.its0063.read.survey.objects import Surveyed
from mapcert.standards.its0063.read.survey.sheet import ControlPoint, read_control_points
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.support.errors import CannotRun
from mapcert.tables.make.drafts import TablesDraft
from tests.checking import result_of
from tests.standards.its0063.trials import check_rules
from tests.tables.spatial.ground import NAN, about, area, degrees, eastwards, line, point


def run_with(absolute=1.0, relative=0.1, draw=True):
    limits = {"absolute-error": absolute, "relative-error": relative}
    return SimpleNamespace(option=lambda each: limits[each.name], ledger=Ledger(), options=SimpleNamespace(draw=draw))


@pytest.fixture
def compare(monkeypatch):
    """Each argument is a geometry of the map, and the place where it was surveyed."""

    def compared(*pairs, table="marking", **limits):
        objects = [Surveyed(SCHEMAS[table], 0, geometry) for geometry, _place in pairs]
        monkeypatch.setattr(comparison, "find_objects", lambda *_: objects)
        points = [ControlPoint(Path("a"), 1, "", "1", *(*degrees(*place), None)[:3]) for _geometry, place in pairs]
        return comparison.compare(SimpleNamespace(run=run_with(**limits)), points)

    return compared


FACE = area((2, 2, 50), (12, 2, 50), (12, 8, 54), (2, 8, 54))
BENT = line((0, 0, 50), (10, 0, 50), (10, 0, 50), (16, 8, 50))


@pytest.mark.parametrize(
    ("table", "geometry", "place", "offset", "across"),
    [
        ("node", point(3, 4, 52), (2, 6, 49), (1, -2, 3), 0),
        ("node", point(3, 4, 0), (2, 6, 49), (1, -2, NAN), 0),
        ("node", point(3, 4, 52), (2, 6), (1, -2, NAN), 0),
        ("node", point(3, 4, 1e300), (2, 6, 0), (1, -2, 1e6), 0),
        ("pole", line((0, 0, 50), (0, 0, 54), (1, 0, 58)), (0, 0, 53), (0, 0, -3), 0),
        ("pole", line((0, 0, 50), (0, 0, 54), (1, 0, 58)), (0, 0, 55), (1, 0, 3), 0),
        ("bridge", FACE, (11, 7, 53), (1, 1, 1), 0),
        ("bridge", FACE, (8, 4, 51), (-1, 1, 1), 0),
        ("marking", BENT, (4, 1, 52), (0, -1, -2), 1j),
        ("marking", BENT, (17, 1), (-4, 3, NAN), -0.8 + 0.6j),
        ("marking", BENT, (-3, 1, 50), (3, -1, 0), 1j),
        ("marking", BENT, (19, 12, 50), (-3, -4, 0), -0.8 + 0.6j),
        ("marking", line((0, 0, 50), (0.4, 0, 50.4)), (0, 0, 50.4), (0.2, 0, -0.2), 1j),
    ],
)
def test_what_a_control_point_is_compared_with(table, geometry, place, offset, across, compare):
    found = compare((geometry, place), table=table)
    assert found.offsets[0] == about(offset)
    assert found.across == about([across])
    assert found.errors == about([np.sqrt(np.nansum(np.square(offset)))])


def pairs_of(found):
    return sorted(row for pairs in found.pairs() for row in zip(*pairs, pairs.per_base_length, strict=True))


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ((point(0.1, 0, 50), (0, 0, 50)), (point(50.4, 0, 50), (50, 0, 50)), (50, 0.3, 0.3)),
        ((point(0, 0, 50), (0, 0, 50)), (point(0, 399.2, 50), (0, 400, 50)), (400, -0.8, 0.2)),
        ((point(0, 0, 50), (0, 0, 50)), (point(3.3, 0, 54.4), (3, 0, 54)), (5, 0.5, 0.5)),
        ((point(0, 0), (0, 0, 50)), (point(3.3, 0, 54.4), (3, 0, 54)), (3, 0.3, 0.3)),
        ((eastwards(0), (50, 0)), (eastwards(4.2), (53, 4)), (5, 0.2, 0.2)),
        ((eastwards(0), (50, 0)), (eastwards(-0.7), (50, -0.5)), (0.5, 0.2, 0.2)),
        ((eastwards(0), (50, 0)), (eastwards(0.7), (50, 0.5)), (0.5, 0.2, 0.2)),
        ((point(53.5, 3.9), (53, 4)), (eastwards(0), (50, 0)), (5, -0.1, 0.1)),
        ((line((0, 0), (60, 80)), (30, 40)), (point(34.4, 36.7), (34, 37)), (5, 0.5, 0.5)),
        ((eastwards(0), (50, 0)), (eastwards(0.2), (79.9, 0.1)), (29.9, 0.1, 0.1)),
        ((eastwards(0), (50, 0)), (eastwards(0.2), (80.1, 0.1)), None),
        ((eastwards(0), (50, 0)), (line((0, 7.55), (100, 12.45)), (50, 10)), (10, 0, 0)),
        ((eastwards(0), (50, 0)), (line((0, 7.45), (100, 12.55)), (50, 10)), None),
        ((point(0, 0), (0, 0)), (point(51.0003, 0), (50, 0)), (50, 1, 1)),
        ((point(0, 0), (0, 0)), (point(51.002, 0), (50, 0)), None),
        ((point(0, 0), (0, 0)), (point(1995, 0), (1995, 0)), (1995, 0, 0)),
        ((point(0, 0), (0, 0)), (point(2005, 0), (2005, 0)), None),
    ],
)
def test_the_error_of_a_distance(first, second, expected, compare):
    assert pairs_of(compare(first, second)) == ([about((0, 1, *expected))] if expected else [])


@pytest.mark.parametrize(("relative", "distance", "count"), [(9, 99, 1), (9, 101, 0), (0, 1990, 1), (0, 2010, 0)])
def test_points_are_paired_within_100_m_at_least(relative, distance, count, compare):
    found = compare(*((point(east, 0), (east, 0)) for east in (0, distance)), absolute=0.01, relative=relative)
    assert len(pairs_of(found)) == count


def test_every_pair_is_made_once_among_many_points(compare):
    found = compare(*((point(1500 * index, 0), (1500 * index, 0)) for index in range(203)))
    assert [pair[:2] for pair in pairs_of(found)] == [(index, index + 1) for index in range(202)]


def test_figures_and_charts(compare):
    found = compare(
        (point(0.31, 0, 50), (0, 0, 50)),
        (point(50.42, 0), (50, 0, 50)),
        (point(0.6, 9000.8, 47.6), (0, 9000, 50)),
    )
    run = run_with()
    describe_errors(run, found)
    [figures] = run.ledger.figures
    assert [tuple(map(str, row)) for row in figures.rows] == [
        ("Absolute", "3", "1.531", "0.420", "2.382", "2.600"),
        ("Absolute, in plan", "3", "0.651", "0.420", "0.942", "1.000"),
        ("Absolute, in height", "2", "1.697", "1.200", "2.280", "2.400"),
        ("Relative, in 100 m", "1", "0.110", "0.110", "0.110", "0.110"),
    ]
    dots, absolute, relative = (np.array(chart.series[0].points) for chart in run.ledger.charts)
    assert dots == about(np.array([(1, 0.31), (2, 0.42), (3, 2.6)]))
    assert absolute[:, 0] == about(np.arange(0.065, 2.6, 0.13))
    assert (np.flatnonzero(absolute[:, 1]).tolist(), np.flatnonzero(relative[:, 1]).tolist()) == ([2, 3, 19], [19])
    assert run.ledger.charts[0].limit == 1


@pytest.mark.parametrize(("draw", "absolute", "last_bars"), [(False, 1, []), (True, 1, [0.975]), (True, 0, [0.000975])])
def test_one_exact_point_has_no_relative_error(draw, absolute, last_bars, compare):
    run = run_with(absolute, draw=draw)
    describe_errors(run, compare((point(0, 0), (0, 0))))
    assert [str(row[0]) for row in run.ledger.figures[0].rows] == ["Absolute", "Absolute, in plan"]
    assert [chart.series[0].points[-1][0] for chart in run.ledger.charts[1:]] == pytest.approx(last_bars)


def read(folder, row):
    (folder / "points.csv").write_text(f"object,longitude,latitude,height\n{row}\n", encoding="utf-8")
    return read_control_points(folder / "points.csv")


def test_a_survey_may_reach_its_limits(tmp_path):
    [found] = read(tmp_path, "1,−180,90,-10000")
    assert (found.line, found.longitude, found.latitude, found.height) == (2, -180, 90, -10_000)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("1,180.01,40,", "in that order"),
        ("1,116,-90.01,", "in that order"),
        ("1,116,40,10000.5", "not a height"),
        (f"1,{'x' * 50},40,", f"“{'x' * 40}”"),
    ],
)
def test_a_survey_just_past_its_limits_is_refused(row, cause, tmp_path):
    with pytest.raises(CannotRun, match=cause):
        read(tmp_path, row)


def test_findings_say_which_points_are_off_and_by_how_much(tmp_path):
    # Groups lie 5 km apart, so that each is compared only within itself.
    nodes = [
        ((0, 0), (1.0003, 0, 0)),
        ((5000, 0), (0.6, 0, -0.803)),
        ((10_000, 0), (0, 0, 0)),
        ((10_050, 0), (0.1003, 0, 0)),
        ((15_000, 0), (0.05, 0, 0)),
        ((15_050, 0), (0.152, 0, 0)),
        ((20_000, 0), (0, 0, 0)),
        ((20_040, 0), (0.8, 0, 0)),
        ((20_300, 0), (0.85, 0, 0)),
    ]
    draft, rows = TablesDraft(), ["object,longitude,latitude,height"]
    for number, ((east, north), (x, y, z)) in enumerate(nodes, 1):
        draft.add("node", id=number, geometry=point(east + x, north + y, 50 + z).wkt)
        rows.append("node {},{},{},50".format(number, *degrees(east, north)))
    draft.add("node", id=20, geometry="POINT")
    (tmp_path / "points.csv").write_text("\n".join([*rows, "node 20,116,40,", "node 21,116,40,", "node 22,116,40,"]))
    report = check_rules(draft, tmp_path, [], surveys=[tmp_path / "points.csv"])
    assert sorted(finding.message.split(" ", 1)[1] for finding in report.findings if finding.severity == "error") == [
        "2 is 1.002 m off the control point points.csv:3: 0.60 m in plan, 0.80 m in height",
        "6: the 50.0 m between the control points points.csv:7 and points.csv:6 are off by 0.102 m",
        "7: the 40.0 m between the control points points.csv:8 and points.csv:9 are off by 0.8 m",
    ]
    assert [finding.object for finding in report.findings if finding.severity == "warning"] == ["node 21", "node 22"]
    assert result_of(report, "absolute-accuracy").not_checked == (
        "Control points without a sound object in the map: 3.",
    )
