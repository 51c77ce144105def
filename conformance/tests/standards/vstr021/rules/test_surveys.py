import json

import numpy as np
import pytest
from pyproj import Geod

from mapcert import CannotRun, Profile
from mapcert.core.exemptions import Exemptions
from mapcert.gate.baseline import load_baseline
from mapcert.standards.vstr021.make import drafts, writer
from mapcert.standards.vstr021.make.builder import flag_adjacent
from mapcert.standards.vstr021.make.samples import build
from mapcert.standards.vstr021.make.samples.evidence import nmea, points_along, survey_csv
from mapcert.standards.vstr021.make.samples.site import Corridor, Site
from mapcert.standards.vstr021.read.survey.fixes import read_survey
from tests.checking import check, errors, findings_of, result_of

EARTH = Geod(ellps="GRS80")
DRAFT = build(2, 0)
FIRST, SECOND = (station.geometry for station in DRAFT.stations)


@pytest.fixture(scope="module")
def delivery(tmp_path_factory):
    folder = tmp_path_factory.mktemp("map")
    writer.write(DRAFT, folder, Profile())
    return folder


@pytest.fixture
def surveyed(delivery, tmp_path):
    def run(content, name="run.csv", **options):
        (tmp_path / name).write_bytes(content)
        return check(delivery, surveys=[tmp_path / name], **options)

    return run


def record(key):
    return next(each for each in DRAFT.stations[0].objects.records if each.key == key)


def along(track, start=0, end=None, step=10):
    return points_along(track, np.arange(start, track.length / 100 if end is None else end, step))


def moved(points, azimuth, metres):
    return np.column_stack(EARTH.fwd(*points.T, np.full(len(points), azimuth), np.full(len(points), metres))[:2])


def coverage(report):
    return {(row[0], row[1]): row[3] for row in report.figures[0].rows}


def read(tmp_path, name, text, encoding="utf-8", **columns):
    (tmp_path / name).write_bytes(text.encode(encoding))
    return read_survey(tmp_path / name, columns)


def test_nmea_with_mixed_talkers(tmp_path):
    survey = read(
        tmp_path,
        "log.txt",
        "$GNGGA,010203.00,3954.00000,N,11623.40000,E,4,12,0.8,44.0,M,-8.0,M,,*51\r\n"
        "$GNRMC,010203.00,A,3954.00000,N,11623.40000,E,0.0,0.0,171226,,,R*5A\r\n"
        "$BDGSV,1,1,01,01,45,120,40*5E\r\n"
        "12:00:04 \xb5b\x01 $BDRMC,010204.00,A,3954.00600,S,11623.40000,W,0.0,0.0,171226,,,A*48\r\n"
        "$GNGGA,010205.00,3954.00000,N,11623.40000,E,4,12,0.8,44.0,M,-8.0,M,,*00\r\n"
        "$GNGGA,010206.00,,,,,0,00,99.9,,M,,M,,*44\r\n"
        "$GNGGA,010207.00,3954.00000,N,11623.40000,E,6,12,0.8,44.0,M,-8.0,M,,*57\r\n"
        "$GNGGA,010208.00,3954.0",
        "latin-1",
    )
    assert [fix[:3] for fix in survey.fixes] == [
        pytest.approx((116.39, 39.9, 1)),
        pytest.approx((-116.39, -39.9001, 4)),
    ]
    assert {str(why): lines for why, lines in survey.left_out.items()} == {
        "bad checksum": [5, 8],
        "no satellite position": [6, 7],
    }


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("现场验证记录\r\n\r\n序号,纬度（°）,经度（°）\r\n1,39.9,116.39\r\n", "gbk"),
        ("LON; Lat \n116,39;39,9\n;\n", "utf-8-sig"),
        ("经度\t纬度\n116°23′24″E\t39度54分\n", "utf-16"),
    ],
)
def test_csv_as_people_save_it(text, encoding, tmp_path):
    assert [fix[:2] for fix in read(tmp_path, "a.csv", text, encoding).fixes] == [pytest.approx((116.39, 39.9))]


def test_a_profile_names_the_columns(tmp_path):
    text = "longitude,E,N\n0,116.39,39.9\n"
    assert read(tmp_path, "a.csv", text, longitude="E", latitude="N").fixes[0][:2] == (116.39, 39.9)
    with pytest.raises(CannotRun, match="no column headed any of: latitude"):
        read(tmp_path, "a.csv", text)


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("a.csv", "lon,lat\n39.9,116.39\n", "no usable fix"),
        ("a.csv", "", "no column"),
        ("a.gpx", "<gpx><trk>", "not valid GPX"),
        ("a.gpx", '<!DOCTYPE g [<!ENTITY a "b">]><gpx version="1.1"></gpx>', "not valid GPX"),
    ],
)
def test_an_unusable_survey_says_why(name, text, said, tmp_path):
    with pytest.raises(CannotRun, match=said):
        read(tmp_path, name, text)


def test_gpx_gives_a_run_and_key_points(surveyed):
    [(x, y)] = points_along(FIRST.track(1), [record("signal X").position / 100])
    run = "".join(f'<trkpt lon="{lon}" lat="{lat}"/>' for lon, lat in along(FIRST.track(1), end=500))
    text = f'<gpx version="1.1"><wpt lon="{x}" lat="{y}"><name>X</name></wpt><trk><trkseg>{run}</trkseg></trk></gpx>'
    report = surveyed(text.encode(), "run.gpx")
    assert (report.findings, coverage(report)["101", "1"]) == ((), "6 %")
    assert report.figures[1].rows == (("101", "signal X", "1", "0.00"),)


def test_a_run_over_a_crossover_and_into_the_next_station(surveyed):
    leaves, joins = (record(f"switch {number}").toe_position / 100 for number in (5, 6))
    pieces = (
        along(FIRST.track(1), end=leaves),
        along(FIRST.track(5)),
        along(FIRST.track(2), joins),
        along(SECOND.track(2)),
    )
    points = np.concatenate(pieces)
    points += np.random.default_rng(0).uniform(-1e-5, 1e-5, points.shape)
    for run in (points, points[::-1]):
        report = surveyed(nmea(run), "run.nmea")
        assert errors(report) == []
        assert [coverage(report)[track] for track in (("102", "2"), ("102", "1"), ("101", "3"))] == [
            "100 %",
            "0 %",
            "0 %",
        ]
        assert result_of(report, "survey-deviation").status == "not-checked"


def test_fixes_near_the_wrong_parallel_track_do_not_pass(surveyed):
    points = along(FIRST.track(1), end=1000)
    points[40:45] = along(FIRST.track(2), 400, 450)
    [finding] = errors(surveyed(survey_csv(points)))
    assert (finding.rule, finding.object) == ("vstr021.survey-deviation", "station 101 track 1")
    assert "5 fix(es)" in finding.message
    assert float(finding.actual.split()[0]) == pytest.approx(5, abs=0.2)


def test_fixes_beyond_a_boundary_are_left_out(surveyed):
    start = along(FIRST.track(1), end=200)
    heading = EARTH.inv(*start[1], *start[0])[0]
    before = np.concatenate([moved(start[:1], heading, metres) for metres in range(295, 0, -10)])
    [finding] = surveyed(survey_csv(np.concatenate((before, start)))).findings
    assert (finding.severity, finding.actual) == ("note", 30)


def test_a_run_far_from_the_map_never_passes(surveyed):
    points = along(FIRST.track(1), 1000, 1500)
    assert surveyed(survey_csv(moved(points, 0, 500))).verdict == "non-conformant"
    assert surveyed(survey_csv(moved(points, 0, 50_000))).verdict == "inconclusive"
    points[20:] = moved(points[20:], 0, 100)
    assert surveyed(survey_csv(points)).verdict == "non-conformant"


@pytest.mark.parametrize(("metres", "count"), [(1.45, 0), (1.55, 1)])
@pytest.mark.parametrize(
    ("key", "label"), [("signal XI", "XⅠ信号机"), ("switch 2", "2#道岔"), ("balise 1.1", "1-2-42-1")]
)
def test_static_fixes_at_a_key_point(key, label, metres, count, surveyed):
    point = record(key)
    place = points_along(FIRST.track(1), [getattr(point, "position", getattr(point, "toe_position", 0)) / 100])
    scattered = np.concatenate([moved(moved(place, 30, metres), azimuth, 2) for azimuth in (0, 180)])
    for report in (surveyed(survey_csv(scattered, label)), surveyed(nmea(scattered), f"101@{label}.nmea")):
        assert len(findings_of(report, "survey-key-points")) == len(report.findings) == count
        assert report.figures[0].rows[0][2:] == ("2", f"{metres:.2f}")


def test_serial_numbers_are_not_taken_for_switches(surveyed):
    rows = "".join(f"{index},{x},{y}\n" for index, (x, y) in enumerate(along(FIRST.track(1), end=80), 1))
    assert surveyed(f"点名,经度,纬度\n{rows}".encode()).findings == ()


def outcome(report):
    return report.verdict, sorted({finding.rule.removeprefix("vstr021.") for finding in errors(report)})


def static(header, *rows):
    """Each row is its cells, a key of the map, and metres along the track that the fix lies past it."""
    lines = [f"{header},经度,纬度"]
    for cells, key, off in rows:
        point = record(key)
        track, position = (1, point.toe_position) if "switch" in key else (point.track, point.position)
        [(x, y)] = points_along(FIRST.track(track), [position / 100 + off])
        lines.append(f"{cells},{x},{y}")
    return "\n".join(lines).encode()


BLOCK = next(each.name for each in DRAFT.stations[0].objects.records if getattr(each, "name", "").isdecimal())
PASSES, OPEN, OFF = ("conformant", []), ("inconclusive", []), ("non-conformant", ["survey-key-points"])


@pytest.mark.parametrize("off", [0, 40])
@pytest.mark.parametrize(
    ("header", "cells", "key"),
    [
        ("点名", BLOCK, f"signal {BLOCK}"),
        ("序号,测点", "1,X", "signal X"),
        ("关键点类型,名称", "道岔,1", "switch 1"),
        ("关键点类型,名称,轨道号", "数据边界,B1,1", "start 1"),
        ("关键点", "应答器BX", "balise 1.1"),
    ],
)
def test_a_static_fix_is_known_under_any_heading(header, cells, key, off, surveyed):
    assert outcome(surveyed(static(header, (cells, key, off)))) == (OFF if off else PASSES)


@pytest.mark.parametrize(("offs", "result"), [((0, 0), PASSES), ((0, 5), OFF), ((60, 60), OFF), ((60, 200), OPEN)])
def test_bare_numbers_at_switches(offs, result, surveyed):
    assert outcome(surveyed(static("点名", ("1", "switch 1", offs[0]), ("2", "switch 2", offs[1])))) == result


def test_what_cannot_be_paired_leaves_the_verdict_open(surveyed):
    assert outcome(surveyed(static("关键点", ("X", "signal X", 0), ("Q9", "signal S", 0)))) == OPEN
    assert outcome(surveyed(static("车站,关键点", ("101,X", "signal X", 0), ("新丰,S", "signal S", 9)))) == OPEN
    garbled = survey_csv(along(FIRST.track(1), end=100)) + b",x,y\n" * 3
    assert outcome(surveyed(garbled)) == OPEN


@pytest.mark.parametrize("metres", [3, 1000, 11_000, 200_000])
def test_a_named_station_fails_however_far_off(metres, surveyed):
    [(x, y)] = moved(points_along(FIRST.track(1), [record("signal X").position / 100]), 0, metres)
    assert outcome(surveyed(f"车站,关键点,经度,纬度\n101,X,{x},{y}".encode())) == OFF


def test_a_run_beside_the_track_after_a_gap_fails(surveyed):
    points = np.concatenate((along(FIRST.track(1), end=600), moved(along(FIRST.track(1), 1400, 3000), 0, 100)))
    assert outcome(surveyed(survey_csv(points))) == ("non-conformant", ["survey-deviation"])


@pytest.mark.parametrize("leap", [50, 500])
def test_a_stray_fix_does_not_free_the_run_to_change_track(leap, surveyed):
    points = np.concatenate((along(FIRST.track(1), end=1000), along(FIRST.track(2), 1000, 2000)))
    points[100] = moved(points[100:101], 0, leap)[0]
    assert outcome(surveyed(survey_csv(points)))[1] == ["survey-continuous", "survey-deviation"]


def test_a_known_stray_does_not_cover_a_run_that_is_off(surveyed, tmp_path):
    points = along(FIRST.track(1), end=1000)
    points[50:51] = moved(points[50:51], 0, 100)
    (tmp_path / "known.json").write_text(json.dumps(surveyed(survey_csv(points)).to_dict()), encoding="utf-8")
    known = Exemptions(baseline=load_baseline(tmp_path / "known.json"))
    assert surveyed(survey_csv(points), exemptions=known).exit_code() == 0
    assert surveyed(survey_csv(moved(along(FIRST.track(1), end=1000), 0, 500)), exemptions=known).exit_code() == 1


@pytest.mark.parametrize("step", [10, 45])
@pytest.mark.parametrize("way", [1, -1])
def test_a_run_may_leave_beside_a_track_that_ends_further_out(step, way, tmp_path):
    corridor = Corridor(116.0, 40.0)
    site = Site(1, "站", corridor)
    for number, kind, across, end in ((1, drafts.DOWN_MAIN, 0, 1000), (2, drafts.UP_MAIN, -5, 1900)):
        site.track(number, kind, [(0, across), (end, across)])
        site.boundary(number, is_start=True)
        site.boundary(number, is_start=False)
    flag_adjacent([site.geometry])
    writer.write(drafts.DeliveryDraft([site.finish()]), tmp_path / "map", Profile())
    for across, verdict in ((0, "conformant"), (3, "non-conformant")):
        run = np.column_stack(corridor.coordinates(np.arange(5.0, 2500, step), across))[::way]
        (tmp_path / "run.csv").write_bytes(survey_csv(run))
        assert check(tmp_path / "map", surveys=[tmp_path / "run.csv"]).verdict == verdict


@pytest.mark.parametrize(("gap", "found"), [(3.0, []), (3.1, ["survey-spacing"]), (2500, ["survey-spacing"])])
def test_a_gap_of_any_length_between_samples(gap, found, surveyed):
    points = points_along(FIRST.track(1), [10, 12, 12 + gap, 14 + gap])
    assert outcome(surveyed(survey_csv(points), survey_kind="production"))[1] == found


def test_packed_degrees_are_detected_by_where_they_fall(surveyed):
    def packed(degrees):
        minutes, seconds = divmod(round(degrees * 3600, 4), 60)
        return f"{minutes // 60:.0f}.{minutes % 60:02.0f}{seconds * 1e4:06.0f}"

    rows = "".join(f"{packed(y)},{packed(x)}\n" for x, y in along(FIRST.track(1), 500, 1500))
    report = surveyed(f"B,L\n{rows}".encode())
    assert (outcome(report), coverage(report)["101", "1"]) == (PASSES, "12 %")
    pinned = Profile({"vstr021": {"survey-angles": "degrees"}})
    assert surveyed(f"B,L\n{rows}".encode(), profile=pinned).verdict != "conformant"


@pytest.mark.parametrize(
    ("header", "rows", "result"),
    [
        ("点名", [("D1", "signal D1", 40), ("D3", "signal X", 90), ("D5", "signal S", 90)], OFF),
        ("点名", [("D1", "signal X", 0), ("D2", "signal X", 90), ("D3", "signal X", 180)], PASSES),
        ("测点", [("X", "signal X", 0), ("S", "signal S", 0), ("XQ", "signal XI", 40)], OPEN),
        ("测点", [("1", "switch 1", 0), ("2", "switch 2", 20), ("5", "switch 5", 0)], OFF),
    ],
)
def test_static_fixes_do_not_pass_for_a_run(header, rows, result, surveyed):
    assert outcome(surveyed(static(header, *rows))) == result


@pytest.mark.parametrize(("name", "result"), [("S", OPEN), ("X", PASSES)])
def test_a_key_point_whose_only_fix_is_unreadable(name, result, surveyed):
    assert outcome(surveyed(static("关键点", ("X", "signal X", 0)) + f"\n{name},1o4.03,24.0".encode())) == result


@pytest.mark.parametrize("metres", [40, 100, -100, 1000])
def test_a_run_abreast_of_its_track_has_not_left_by_the_boundary(metres, surveyed):
    points = along(FIRST.track(1), end=3000)
    points[1:] = moved(points[1:], 0, metres)
    assert outcome(surveyed(survey_csv(points))) == ("non-conformant", ["survey-deviation"])


@pytest.mark.parametrize("tracks", [FIRST.tracks, FIRST.tracks[:1]], ids=["all", "main"])
def test_noise_at_a_switch_makes_no_gap_between_unlabelled_samples(tracks, surveyed):
    points = np.concatenate([along(track, step=2.4) for track in tracks])
    for seed in range(3):
        noisy = points + np.random.default_rng(seed).normal(0, 7e-7, points.shape)
        assert outcome(surveyed(survey_csv(noisy), survey_kind="production")) == PASSES
