"""What the rules on surveys report, and the figures and drawings that go with them."""

import numpy as np
import pytest

from mapcert import CannotRun
from mapcert.standards.vstr021.make.samples.evidence import nmea
from tests.standards.vstr021.sketches import (
    NOT_APPLICABLE,
    balise,
    coordinates,
    element,
    facing,
    joint,
    judge,
    signal,
    station,
    station_track,
    switch,
    track,
)

NO_RUN, NO_PRODUCTION = ["unchecked: no field run was given …"], ["unchecked: no production survey was given …"]
HIDDEN = ["unchecked: other faults hide tracks or links that the survey may follow"]
PARTLY = "unchecked: the survey leaves out all or part of {} of the {} tracks near it, and {} station(s)"
LINE = track(1, 0, 100)


def sheet(places, **columns):
    """A column is one value for all rows, or a list. The first fix stands in line 2."""
    cells = [each if isinstance(each, list) else [each] * len(places) for each in columns.values()]
    angles = ([f"{degrees:.10f}" for degrees in axis] for axis in coordinates(places))
    return [["lon", "lat", *columns], *zip(*angles, *cells, strict=True)]


def surveyed(rows, *stations, **options):
    return judge(*stations or [station(LINE)], surveys={"run.csv": rows}, **options)


def test_each_stretch_past_2_m_is_one_finding():
    offsets = (0, 2.2, 3, 2.5, 1.95, -2.05, 0, 40, 50, 0, 0)
    judged = surveyed(sheet([10 * index + 1j * each for index, each in enumerate(offsets)]))
    assert judged["survey-deviation"] == [
        "error run.csv:4 station 1 track 1: station 1, track 1, 10 m to 30 m: 3 fix(es) lie up to ~3.00 m …"
        " | wants <= 2.0 m | is ~3.00 m | by 0 x3",
        "error run.csv:7 station 1 track 1: … 50 m to 50 m: 1 fix(es) … | wants <= 2.0 m | is ~2.05 m | by 0",
        "error run.csv:9: 2 fix(es) from here on lie over 30 m … | wants <= 2.0 m | is > 30 m | by ~50.00 x2",
    ]
    assert judged["survey-accuracy"] == judged["survey-spacing"] == NO_PRODUCTION
    assert judged["survey-continuous"] == judged["survey-usable"] == judged["survey-left-out"] == []
    assert judged["survey-beidou"] == ["unchecked: run.csv does not say which satellites were used"]
    assert judged["survey-key-points"] == ["unchecked: static fixes were given for 0 key point(s) only"]
    [finding, *_] = judged.ledger.tallies["vstr021.survey-deviation"].findings
    assert finding.position == pytest.approx(np.ravel(coordinates([20 + 3j])), abs=1e-7)


@pytest.mark.parametrize(("north", "count"), [(2.004, 0), (2.006, 1)])
def test_what_is_shown_as_2_00_m_is_within_the_limit(north, count):
    """A track's start is the one place that its file holds exactly."""
    judged = surveyed(sheet([1j * north, 50, 100]))
    assert len(judged["survey-deviation"]) == count


def test_a_production_survey():
    places = [0, 3.04, 6.1, 9 + 0.45j, 12 + 0.55j, 19, 20]
    judged = surveyed(sheet(places), station(track(1, 0, 20, step=20)), survey_kind="production", draw=True)
    assert judged["survey-accuracy"] == [
        "error run.csv:6 station 1 track 1: … 12 m to 12 m: … | wants <= 0.5 m | is ~0.55 m | by 0"
    ]
    assert judged["survey-spacing"] == [
        "error run.csv:7 station 1 track 1: … 2 gap(s) … the widest, ~7.00 m, ends at 19 m"
        " | wants <= 3 m | is ~7.00 m | by 0 x2"
    ]
    assert judged["survey-deviation"] == judged["survey-continuous"] == NO_RUN
    assert (judged["survey-beidou"], judged.ledger.charts[0].limit) == (NOT_APPLICABLE, 0.5)


def test_a_survey_is_of_one_of_two_kinds():
    with pytest.raises(CannotRun, match="must be field or production"):
        surveyed(sheet([0]), survey_kind="aerial")


def test_static_fixes_alone_are_no_run():
    for kind in ("field", "production"):
        judged = surveyed(sheet([0, 100], object="boundary"), survey_kind=kind)
        assert judged["survey-deviation"] == judged["survey-continuous"] == NO_RUN
        assert judged["survey-accuracy"] == judged["survey-spacing"] == NO_PRODUCTION
        assert judged["survey-key-points"] == judged["survey-usable"] == []


@pytest.mark.parametrize(
    ("metres", "covered"),
    [
        # A fix vouches for the track as far as its neighbours, up to 50 m, unless they are over 200 m away.
        (range(59, 1000, 49), "99 %"),
        (range(61, 1000, 49), "98 %"),
        ([1, 199], "15 %"),
        ([300, 501], "0 %"),
        ([300, 310.1, 330.3], "6 %"),
    ],
)
def test_a_track_is_driven_at_99_percent(metres, covered):
    judged = surveyed(sheet([each - 0.5 for each in metres]), station())
    assert judged.ledger.figures[0].rows[0][3] == covered
    assert judged["survey-deviation"] == ([] if covered == "99 %" else [PARTLY.format(1, 1, 0)])


def test_stations_far_from_every_fix_are_left_out():
    """5 km on the map's plane are 3.8 km on the ground here."""
    others = [station(track(1, north, north + 100), number=n) for n, north in ((2, 3700j), (3, 4000j), (4, -4000j))]
    judged = surveyed(sheet([0, 50, 100]), station(LINE), *others)
    assert judged["survey-deviation"] == judged["survey-continuous"] == [PARTLY.format(1, 2, 2)]
    judged = surveyed(
        sheet([0, 50, 100, 0, 100], object=["", "", "", "boundary", "boundary"]), station(LINE), others[1]
    )
    assert judged["survey-deviation"] == [PARTLY.format(0, 1, 1)]
    assert judged["survey-key-points"] == ["unchecked: static fixes were given for 2 key point(s) only"]


def test_a_station_that_a_fix_names_is_compared_however_far():
    far = station(track(1, 9000j, 100 + 9000j), number=2, name="远")
    judged = surveyed(sheet([0], station="远站", object="start boundary"), station(LINE), far)
    assert (
        judged["survey-key-points"][0]
        == "error run.csv:2 station 2 start boundary 1: … | wants < 1.5 m | is ~9000.00 m"
    )


def test_a_run_changes_track_where_nothing_joins_them():
    places = [20 * index + 10j * (index > 25) for index in range(51)]
    made = station(track(3, 10j, 1000 + 10j))
    assert surveyed(sheet(places), made)["survey-continuous"] == [
        "error run.csv:28 station 1 track 3: the run passes from track 1 to track 3 of station 1 at 520 m, …",
        PARTLY.format(2, 2, 0),
    ]


def test_a_run_abreast_of_its_track_has_not_left_though_another_track_is_near():
    """It starts at a boundary, and goes on 33 m from its own track and 28 m from the next."""
    made = station(track(2, -5j, 1000 - 5j))
    judged = surveyed(sheet([0, *(metres - 33j for metres in range(10, 500, 10))]), made)
    assert ("survey-deviation" in judged.failed, judged["survey-left-out"]) == (True, [])


def test_a_fix_that_names_its_track_is_held_against_that_one():
    stations = station(LINE, track(3, 10j, 100 + 10j)), station(track(1, -12j, 100 - 12j), number=2)
    for columns, said in (
        ({"track": "3.0"}, "1 track 3: … up to ~10.00"),
        ({"track": 1, "station": 2}, "2 track 1: … up to ~12.00"),
    ):
        found = surveyed(sheet([50], **columns), *stations)["survey-deviation"][0]
        assert found == f"error run.csv:2 station {said} m … | wants <= 2.0 m | is … | by 0"
    assert surveyed(sheet([50], track=999))["survey-continuous"] == NOT_APPLICABLE
    for text in ("IG", "1000"):
        with pytest.raises(CannotRun, match=f"line 2: {text} is not a track number"):
            surveyed(sheet([50], track=text))


def test_key_points():
    made = station(LINE, signal("X", 20), signal("S", 40), joint("J", 60))
    rows = sheet([20 + 1.45j, 40 + 1j, 40 + 2.1j, 80], object=["X", "S", "S", "Q"])
    judged = surveyed(rows, made)
    assert judged["survey-key-points"] == [
        "error run.csv:3 station 1 signal S: station 1, S: its 2 static fix(es) lie ~1.55 m …"
        " | wants < 1.5 m | is ~1.55 m",
        "warning run.csv:5 Q: the map has no key point Q near these fixes",
        "unchecked: static fixes were given for 2 key point(s) only",
    ]
    assert judged["survey-usable"] == ["undecided: Q of run.csv cannot be paired with a key point."]


@pytest.mark.parametrize("fault", ["one track", "all tracks", "links"])
def test_faults_in_the_map_hide_it_from_a_survey(fault):
    made = station(track(1, 0, 100), track(3, 50j, 100 + 50j), signal("X", 20), joint("J", 1, int(fault != "links")))
    for laid in made.geometry.tracks[: ("links", "one track", "all tracks").index(fault)]:
        laid.end_position = 5
    judged = surveyed(sheet([50j, 50 + 50j, 20], object=["", "", "X"]), made)
    assert judged["survey-usable"] == HIDDEN
    assert judged["survey-deviation"] == judged["survey-continuous"] == (NO_RUN if fault == "all tracks" else HIDDEN)
    assert (judged["survey-key-points"][-1] == HIDDEN[0]) == (fault == "one track")


@pytest.mark.parametrize(("talker", "said"), [("GB", []), ("GP", ["warning run.nmea: no sentence shows …"])])
def test_a_log_shows_beidou(talker, said):
    log = nmea(np.column_stack(coordinates([0, 50])), talker)
    assert judge(station(LINE), surveys={"run.nmea": log})["survey-beidou"] == said


@pytest.mark.parametrize(("good", "bad", "is_open"), [(1, 1, False), (18, 2, False), (17, 2, True)])
def test_a_tenth_of_a_survey_may_be_garbled(good, bad, is_open):
    judged = surveyed([*sheet(range(good)), *[["x", "y"]] * bad])
    assert judged["survey-usable"] == ["undecided: 2 fixes of run.csv cannot be read."] * is_open


def test_an_unreadable_fix_of_a_run_loses_no_key_point():
    rows = [*sheet([0, 50], name=""), ["x", "y", "X"]]
    assert surveyed(rows, station(LINE, signal("X", 20)))["survey-usable"] == []


def test_fixes_that_are_left_out_are_listed_up_to_ten():
    judged = surveyed([*sheet([50, 100, *range(101, 113)]), [0, 0]])
    related = ", ".join(f"run.csv:{line}" for line in range(5, 14))
    assert judged["survey-left-out"] == [
        "note run.csv:16/no satellite position: 1 fix(es) left out: no satellite position | is 1",
        f"note run.csv:4/beyond the map's boundaries: 12 fix(es) … | is 12 | see {related}",
    ]


def test_fixes_without_lines_are_counted():
    points = "".join(f'<trkpt lon="{x}" lat="{y}"/>' for x, y in zip(*coordinates([50, 101, 102]), strict=True))
    gpx = f'<gpx version="1.1"><trk><trkseg>{points}</trkseg></trk></gpx>'.encode()
    judged = judge(station(LINE), surveys={"a.gpx": gpx, "b.csv": sheet([50])})
    assert judged["survey-left-out"] == ["note a.gpx/beyond the map's boundaries: … | is 2"]


@pytest.mark.parametrize(
    ("place", "columns", "why"),
    [(50 + 29_900j, {}, None), (50 + 30_200j, {}, "over 30 km from the map"), (50 + 31_000j, {"station": 1}, None)],
)
def test_a_run_over_30_km_away_cannot_be_paired(place, columns, why):
    judged = surveyed(sheet([place], **columns))
    assert judged["survey-left-out"] == ([f"note run.csv:2/{why}: … | is 1"] if why else [])
    assert judged["survey-usable"] == (["undecided: No fix of run.csv lies on the map. …"] if why else [])


def test_a_run_wholly_beyond_a_boundary_is_not_of_the_map():
    assert surveyed(sheet([110, 120]))["survey-usable"] == ["undecided: No fix of run.csv lies on the map. …"]


@pytest.mark.parametrize(
    ("places", "is_misnamed"),
    [([50 + 29j, 500j], True), ([50 + 31j], False), ([110], False), ([50, 500j, 600j], False)],
)
def test_fixes_of_another_station_that_mostly_lie_on_ours(places, is_misnamed):
    judged = surveyed(sheet([50, *places], station=[1, *["西"] * len(places)]))
    assert judged["survey-usable"] == ["undecided: The fixes that run.csv gives for station 西 lie on …"] * is_misnamed
    assert judged["survey-left-out"][0].startswith("note run.csv:3/of a station that is not delivered")


def test_a_sample_where_tracks_cross_fills_a_gap_in_both():
    """Track 3 crosses track 1 at 10 m, where only one sample was taken."""
    made = station(track(1, 0, 20), track(3, 10 - 10j, 10 + 10j))
    for beside, gaps in ((0.45, 0), (0.55, 1)):
        places = [6, 8, 10 + beside, 12.5, 15, 10 - 5j, 10 - 2.5j, 10 + 2.5j, 10 + 5j]
        found = surveyed(sheet(places), made, survey_kind="production")["survey-spacing"]
        assert sum(line.startswith("error") for line in found) == gaps
    found = surveyed(sheet([5, 7.5, 10, 12.5, 10 + 7j, 10 + 9j]), made, survey_kind="production")["survey-spacing"]
    assert not any(line.startswith("error") for line in found)


def test_the_figures_and_drawings_of_a_survey():
    made = station(track(3, 50j, 300 + 50j), signal("X", 20))
    places = [100 + 0.2j, 110 + 0.4j, 120 + 1.2j, 500, 800, 810, 20 + 1j]
    ledger = surveyed(sheet(places, object=[*[""] * 6, "X"]), made, draw=True).ledger
    runs, key_points = ledger.figures
    assert runs.rows[0][:5] == ("1", "1", "1000", "7 %", "6")
    assert [float(cell) for cell in runs.rows[0][5:]] == pytest.approx([0.3, 1, 1.2], abs=0.025)
    assert runs.rows[1] == ("1", "3", "300", "0 %", "0", "–", "–", "–")
    assert [row[:3] for row in key_points.rows] == [("1", "signal X", "1")]
    [chart] = ledger.charts
    assert np.allclose(chart.series[0].points, [(each.real, each.imag) for each in places[:6]], atol=0.03)
    assert chart.limit == 2
    shapes = [shape for shape in ledger.picture.shapes if shape.file == "run.csv"]
    assert [(shape.kind, len(shape.points)) for shape in shapes] == [
        ("line", 3),
        ("point", 1),
        ("line", 2),
        ("point", 1),
    ]
    assert np.allclose([each for shape in shapes for each in shape.points], np.transpose(coordinates(places)), 0, 1e-8)


def test_a_long_run_is_charted_by_the_worst_of_each_group():
    places = [index / 20 + 1j * (index == 701) for index in range(1501)]
    [series] = surveyed(sheet(places), draw=True).ledger.charts[0].series
    assert (len(series.points), series.points[350]) == (751, pytest.approx((35.05, 1), abs=0.03))


def test_a_run_goes_on_through_boundaries_that_name_each_other():
    first = station(LINE, edits={"end 1": facing(2)})
    second = station(track(1, 100, 200), number=2, edits={"start 1": facing(1)})
    judged = surveyed(sheet(range(5, 200, 10)), first, second)
    assert judged["survey-continuous"] == judged["survey-deviation"] == judged["survey-left-out"] == []


def test_the_drawing_of_a_station():
    things = switch(7, 500, 3), signal("X", 20), joint("J", 30), balise(1, 40, 1, 2), balise(1, 45, 2, 2)
    unplaced = station_track("G"), joint("K", 2000), element("B", 2000), element("A", 60)
    made = station(track(3, 500, 600 + 20j), track(5, 99j, 100 + 99j), *things, *unplaced)
    made.geometry.tracks[2].end_position = 5
    shapes = judge(made, draw=True).ledger.picture.shapes
    assert [(str(each.layer), each.object, each.label, each.symbol, len(each.points)) for each in shapes] == [
        ("main track", "track 1", "1", None, 6),
        ("other track", "track 3", "3", None, 2),
        ("other track", "track 5", "5", None, 2),
        *(("boundary", name, None, "diamond", 1) for name in ("start boundary 1", "end boundary 1", "end boundary 3")),
        ("switch", "switch 7", "7", "dot", 1),
        ("balise", "balise 001-1-01-001", None, "triangle", 1),
        ("signal", "signal X", "X", "ring", 1),
        ("insulated joint", "insulated joint J", None, "bar", 1),
        ("other data", "element 1 A", "A", "square", 1),
    ]
    assert np.allclose(
        [each.points[0] for each in shapes[6:]], np.transpose(coordinates([500, 40, 20, 30, 60])), 0, 5e-7
    )


@pytest.mark.parametrize("way", [1, -1])
def test_outside_the_map_a_run_may_change_tracks(way):
    places = [*range(3, 100, 3), 135, *(metres + 10j for metres in range(170, 1000, 40))]
    judged = surveyed(sheet(places[::way]), station(LINE, track(3, 10j, 1000 + 10j)))
    assert (judged.failed, judged["survey-left-out"][0][-4:]) == (set(), "is 1")


def test_the_forty_tracks_that_deviate_most_are_charted():
    made = station(*(track(number, 99j * number, 10 + 99j * number) for number in range(1, 42)))
    places = [5 + 99j * number + 1j * (number != 7) for number in range(1, 42)]
    charts = surveyed(sheet(places), made, survey_kind="production", draw=True).ledger.charts
    assert [str(chart.title) for chart in charts] == [
        f"Station 1, track {number}: deviation of the survey" for number in range(1, 42) if number != 7
    ]


@pytest.mark.parametrize(("packed", "plain", "is_detected"), [(2, 0, True), (1, 0, False), (2, 1, False)])
def test_packed_angles_must_put_over_a_tenth_of_the_fixes_on_tracks(packed, plain, is_detected):
    """Of ten fixes. 116.003 is 256 m east in degrees and 712 m east as dd.mmss, and 116.0002 is 17 m and 47 m."""
    longitudes = ["116.003"] * packed + ["116.0002"] * plain + ["116.3"] * (10 - packed - plain)
    made = station(track(1, -100, -10), track(3, 600, 800))
    readings = surveyed([["lon", "lat"], *([each, "40"] for each in longitudes)], made).ledger.readings
    assert (readings["survey-angles"][1] == "detected") == is_detected


def test_a_gap_is_drawn_as_a_break_past_200_m_and_a_jump_always():
    places = [0, 199.9, 400, *(metres + 20j for metres in range(420, 700, 20))]
    made = station(track(3, 20j, 1000 + 20j))
    shapes = surveyed(sheet([*range(300, 400, 5), *places[2:]]), made, draw=True).ledger.picture.shapes
    assert [len(shape.points) for shape in shapes if shape.file == "run.csv"] == [21, 14]
    shapes = surveyed(sheet(places[:3]), made, draw=True).ledger.picture.shapes
    assert [len(shape.points) for shape in shapes if shape.file == "run.csv"] == [2, 1]
