"""Maps made from design tables and samples."""

import numpy as np
import pytest
from pyproj import Geod

from mapcert import CannotRun, Profile
from mapcert.standards.vstr021.make import drafts, writer
from mapcert.standards.vstr021.make.production import defaults
from mapcert.standards.vstr021.make.production.courses import find_invalid
from mapcert.standards.vstr021.make.production.stations import produce
from mapcert.standards.vstr021.make.samples import build
from mapcert.standards.vstr021.make.samples.evidence import as_csv, key_point_table, production_survey, track_table
from mapcert.standards.vstr021.make.samples.site import Corridor
from mapcert.standards.vstr021.read.design.plan import read_plans
from mapcert.standards.vstr021.read.survey.measurements import Fix, Survey
from mapcert.support.limits import Limits
from tests.checking import check, errors, mapcert
from tests.standards.vstr021.read.test_files import load
from tests.standards.vstr021.rules.test_design import DRAFT, SIGNATURES


def test_strays_and_repeats_are_found_among_noisy_samples():
    angles = np.arange(200) * 2.5 / 180
    points = 180 * np.column_stack((np.sin(angles), np.cos(angles))) + np.random.default_rng(0).normal(
        0, 0.08, (200, 2)
    )
    points[[30, 90, 91]] += [[0, 40], [3, 3], [3, 3]]
    points[150] = points[149]
    assert set(find_invalid(points)) == {30, 90, 91, 150}


def test_production_gives_back_the_stations_that_were_surveyed(tmp_path):
    lines = production_survey(DRAFT, spacing=1.4).decode().splitlines()
    lines[500] = lines[500].replace(",24.0", ",24.1").replace(",23.9", ",23.8")
    lines[700:702] = [lines[700], "101,1,,,", lines[701]]
    (tmp_path / "samples.csv").write_text("\n".join(lines), encoding="utf-8")
    (tmp_path / "design.csv").write_bytes(as_csv([*track_table(DRAFT), *SIGNATURES, *key_point_table(DRAFT)]))
    done = mapcert("produce", "--design-table", "design.csv", "--survey", "samples.csv", "--out", "map", cwd=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "off the line of its neighbours; lines 501\n" in done.stderr
    assert "no satellite position; lines 702\n" in done.stderr
    assert check(tmp_path / "map").findings == ()
    writer.write(DRAFT, tmp_path / "original", Profile())
    for made, original in zip(load(tmp_path / "map").stations, load(tmp_path / "original").stations, strict=True):
        assert [(t.number, t.kind) for t in made.geometry.tracks] == [
            (t.number, t.kind) for t in original.geometry.tracks
        ]
        assert [(e.entry_type, e.name) for e in made.extras.elements] == [
            (e.entry_type, e.name) for e in original.extras.elements
        ]
        records = {record.key: vars(record) for record in made.objects.records}
        for record in original.objects.records:
            expected = {
                name: pytest.approx(value, abs=50) if "position" in name else value
                for name, value in vars(record).items()
            }
            if isinstance(record, drafts.StationTrack):
                expected |= {"up_balise": drafts.NO_BALISE, "down_balise": drafts.NO_BALISE}
            assert records.pop(record.key) == expected
        assert records == {}


def plain_station(tmp_path, rows, points):
    header = ["车站编号", "轨道号", "起点属性", "终点属性"]
    (tmp_path / "t.csv").write_bytes(as_csv([header, [7, 1, "起始数据边界", "结束数据边界"], *rows]))
    survey = Survey("s.csv", [Fix(x, y, track="1") for x, y in points])
    return produce(read_plans([tmp_path / "t.csv"], "cm", Limits()).plans, [survey], 1).draft


def test_a_track_past_three_byte_increments_is_refused(tmp_path):
    with pytest.raises(CannotRun, match="3-byte increments"):
        plain_station(tmp_path, [], [(110 + step / 100, 30) for step in range(240)])


def test_a_station_past_sixteen_bit_offsets_is_refused(tmp_path):
    rows = [
        ["车站编号", "关键点类型", "名称", "轨道号", "位置坐标"],
        *([7, "绝缘节", f"J{n}", 1, n] for n in range(3700)),
    ]
    with pytest.raises(CannotRun, match="Divide the station"):
        writer.write(plain_station(tmp_path, rows, [(110, 30), (110.001, 30)]), tmp_path, Profile())


def test_a_sparse_survey_fails_the_check_of_the_output(tmp_path):
    draft = build(1, 1)
    (tmp_path / "samples.csv").write_bytes(production_survey(draft, spacing=4))
    (tmp_path / "design.csv").write_bytes(as_csv([*track_table(draft), *key_point_table(draft)]))
    done = mapcert("produce", "--design-table", "design.csv", "--survey", "samples.csv", "--out", "map", cwd=tmp_path)
    assert (done.returncode, "vstr021.survey-spacing" in done.stdout, errors(check(tmp_path / "map"))) == (1, True, [])


CORRIDOR = Corridor(109.0, 34.5)
TRACKS = ["车站编号", "轨道号", "起点属性", "起点里程", "终点属性", "终点里程"]
POINTS = ["车站编号", "关键点类型", "名称", "类型", "轨道号", "里程"]
MAINS = [[7, number, "起始数据边界", "K1+000", "结束数据边界", "K3+000"] for number in (1, 2)]
SIGNAL = [7, "信号机", "S", "进站", 2, "K2+700"]


def course(track, corners, spacing=2.5, noise=0):
    """`corners` are metres along and across."""
    along, across = np.array(corners, float).T
    at = np.linspace(along[0], along[-1], int(abs(along[-1] - along[0]) / spacing) + 1)
    order = np.argsort(along)
    off = np.random.default_rng(track).normal(0, noise, (2, len(at)))
    x, y = CORRIDOR.coordinates((at + off[0]) / SCALE, np.interp(at, along[order], across[order]) + off[1])
    return [Fix(*place, track=str(track)) for place in zip(x, y, strict=True)]


SCALE = Geod(ellps="GRS80").inv(109, 34.5, *CORRIDOR.coordinates(1000, 0))[2] / 1000


def produced(tmp_path, tracks, points, fixes):
    """The product, which must pass a check against what it was made from."""
    (tmp_path / "t.csv").write_bytes(as_csv([TRACKS, *tracks, POINTS, *points]))
    product = produce(read_plans([tmp_path / "t.csv"], "cm", Limits()).plans, [Survey("s.csv", fixes)], 1)
    writer.write(product.draft, tmp_path / "map", Profile())
    rows = ([fix.track, fix.key_point, *fix[:2]] for fix in product.kept)
    (tmp_path / "s.csv").write_bytes(as_csv([["track", "key point", "lon", "lat"], *rows]))
    evidence = {"design_tables": [tmp_path / "t.csv"], "surveys": [tmp_path / "s.csv"], "survey_kind": "production"}
    report = check(tmp_path / "map", **evidence)
    assert (report.verdict, errors(report)) == ("conformant", [])
    return product


def test_an_up_line_surveyed_as_it_is_driven_is_turned_round(tmp_path):
    fixes = course(1, [(0, 0), (2000, 0)]) + course(2, [(2000, -5), (0, -5)])
    product = produced(tmp_path, MAINS, [SIGNAL], fixes)
    assert (product.turned, product.draft.stations[0].geometry.track(2).start_longitude) == ({7: [2]}, 109 * 3_600_000)


def test_a_lone_up_line_needs_a_key_point(tmp_path):
    fixes = course(2, [(2000, 0), (0, 0)])
    with pytest.raises(CannotRun, match="at which end track 2 starts"):
        produced(tmp_path, MAINS[1:], [SIGNAL], fixes)
    mark = Fix(*CORRIDOR.coordinates(1700 / SCALE, 0), key_point="S")
    assert produced(tmp_path, MAINS[1:], [SIGNAL], [*fixes, mark]).turned == {7: [2]}


@pytest.mark.parametrize("ways", [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_switches_show_which_way_tracks_run_and_chainages_follow_the_main_track(ways, tmp_path):
    tracks = [MAINS[0], [7, 3, "道岔", "K1+300", "道岔", "K2+100"]]
    points = [[7, "道岔", 1, "", 1, "K1+300"], [7, "道岔", 2, "", 1, "K2+100"], [7, "绝缘节", "", "", 3, "K2+000"]]
    fixes = course(1, [(0, 0), (2000, 0)][:: ways[0]]) + course(
        3, [(300, 0), (480, 30), (920, 30), (1100, 0)][:: ways[1]]
    )
    product = produced(tmp_path, tracks, points, fixes)
    assert product.turned == {7: [track for track, way in zip((1, 3), ways, strict=True) if way < 0]}
    along = np.hypot(180, 30) + 440 + 80 * np.hypot(1, 1 / 6)
    assert product.draft.stations[0].objects.records[-1].position == pytest.approx(100 * along, abs=30)


@pytest.mark.parametrize("spacing", [0.25, 0.5, 1, 2])
def test_noise_does_not_lengthen_a_track(spacing, tmp_path):
    product = produced(tmp_path, MAINS[:1], [], course(1, [(0, 0), (2000, 0)], spacing, noise=0.1))
    assert product.draft.stations[0].geometry.track(1).length == pytest.approx(200_000, abs=50)


def test_a_switch_at_a_boundary_keeps_the_boundary(tmp_path):
    tracks = [MAINS[0], [7, 3, "道岔", "K1+000", "道岔", "K3+000"]]
    points = [[7, "道岔", 1, "", 1, "K1+000"], [7, "道岔", 2, "", 1, "K3+000"]]
    fixes = course(1, [(0, 0), (2000, 0)]) + course(3, [(0, 0), (60, 5), (1940, 5), (2000, 0)])
    records = produced(tmp_path, tracks, points, fixes).draft.stations[0].objects.records
    assert [(each.track, each.is_start) for each in records if isinstance(each, drafts.Boundary)] == [
        (1, True),
        (1, False),
    ]
    assert [each.direction for each in records if isinstance(each, drafts.Switch)] == [1, 0]


def test_other_data_of_one_kind_keep_the_entry_types_of_their_rows(tmp_path):
    points = [[7, "其他", "A", 42, 1, "K1+100"], [7, "其他", "B", 5, 1, "K1+200"]]
    [station] = produced(tmp_path, MAINS[:1], points, course(1, [(0, 0), (2000, 0)])).draft.stations
    assert [(each.name, each.entry_type) for each in station.extras.elements] == [("B", 5), ("A", 42)]


def test_the_defaults_that_were_filled_in_are_said(tmp_path):
    points = [[7, "信号机", "X", "进站", 1, "K1+300"], [7, "应答器", "001-2-42-001", "", 1, "K1+280"]]
    [assumed] = produced(tmp_path, MAINS[:1], points, course(1, [(0, 0), (2000, 0)])).assumed.values()
    assert {what: set(names) for what, names in assumed.items()} == {
        **{each: {"1"} for each in (defaults.SAMPLE_ORDER, defaults.TRACK_KIND, defaults.NO_NEIGHBOUR)},
        **{each: {"001-2-42-001"} for each in (defaults.BALISE_KIND, defaults.ORIENTATION, defaults.GROUP_SIZE)},
        defaults.SIGNAL_DIRECTION: {"X"},
    }
