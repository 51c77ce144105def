"""The list of tracks, their record points and their course."""

import pytest

from mapcert.standards.vstr021.make import drafts
from tests.standards.vstr021.sketches import NOT_APPLICABLE, changed, files, judge, patched, station, towards, track

LONGEST, POLE, DATE_LINE = 2**31 - 1, 90 * 3_600_000, 180 * 3_600_000
HIDDEN = ["unchecked: other faults hide 1 track(s) of 1.1"]


def with_points(laid=None, **fields):
    """Each field gives its new values by the point's number."""
    made = station(laid or track(1, 0, 1000))
    for field, values in fields.items():
        for number, value in values.items():
            setattr(made.geometry.tracks[0].points[number - 1], field, value)
    return made


def numbered(*pairs):
    """Tracks of two points, each given as its number and kind."""
    made = station()
    made.geometry.tracks = [
        track(number, 100j * row, 100 + 100j * row, kind=kind) for row, (number, kind) in enumerate(pairs)
    ]
    return made


def test_a_station_has_a_track():
    judged = judge(numbered())
    assert judged["track-count"] == ["error 1.1@7/num_tracks: the station has no track | wants 1..255 | is 0"]
    assert judged["points-tile"] == ["unchecked: the point offsets of 1.1 are unusable"]
    assert judged["track-exists"] == ["unchecked: other faults hide tracks of station 1"]
    assert judged.failed == {"track-count"}


@pytest.mark.parametrize(
    ("field", "good", "bad", "allowed"),
    [
        ("kind", (1, 5), (0, 6), "1..5"),
        ("start_position", (0,), (1,), "0"),
        ("end_position", (0, LONGEST), (LONGEST + 1,), f"0..{LONGEST}"),
        *((f"{end}_latitude", (-POLE, POLE), (-POLE - 1, POLE + 1), f"-{POLE}..{POLE}") for end in ("start", "end")),
        *(
            (f"{end}_longitude", (-DATE_LINE, DATE_LINE), (-DATE_LINE - 1, DATE_LINE + 1), f"-{DATE_LINE}..{DATE_LINE}")
            for end in ("start", "end")
        ),
    ],
)
def test_the_ranges_of_table_2(field, good, bad, allowed):
    made = numbered(*((number, 4) for number in range(1, len(good + bad) + 1)))
    for each, value in zip(made.geometry.tracks, good + bad, strict=True):
        changed(each, **{"end_latitude": 0, "end_longitude": 0, field: value})
    assert judge(made)["track-values"] == [
        f"error track {number}/{field}: … is {value}, not … | wants {allowed} | is {value}"
        for number, value in enumerate(bad, len(good) + 1)
    ]


def test_track_numbers():
    judged = judge(numbered((1, 2), (0, 4), (2, 3), (4, 2), (5, 3), (5, 4), (255, 1)))
    assert judged["track-values"] == ["error track 0/number: … | wants 1..255 | is 0"]
    assert judged["track-number-unique"] == ["error track 5/number: two tracks … 5 | is 5 | see track 5/number"]
    assert judged["track-parity"] == [
        "error track 1/number: track 1 is an up main track … | wants even | is 1",
        "error track 2/number: track 2 is a down main track … | wants odd | is 2",
    ]
    assert judged["main-tracks-first"] == judged["tracks-ascend"] == []
    assert judged["track-connected"] == [f"warning track {n}/number: track {n} has neither …" for n in (2, 4, 255)]


def test_main_tracks_come_first_on_each_line():
    judged = judge(numbered((4, 1), (1, 4), (3, 1), (2, 5)))
    assert judged["main-tracks-first"] == [
        "warning track 1/number: track 1 is numbered before main track 3 | is 1",
        "warning track 2/number: track 2 is numbered before main track 4 | is 2",
    ]
    assert judged["tracks-ascend"] == ["warning track 1/ofs_first_point: track 1 is stored after track 4"]
    assert judged["track-parity"] == NOT_APPLICABLE
    assert judge(numbered((1, 9), (3, 1), (2, 4), (2, 2)))["main-tracks-first"] == []


def offsets(*values):
    """Two tracks of three points, which start at 68, 81, 94 and 107, 120, 133."""
    changes = zip((34, 36, 64, 66), (value.to_bytes(2, "little").hex() for value in values), strict=True)
    return patched(files(station(track(1, 0, 400), track(3, 100j, 400 + 100j))), "1.1", *changes)


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ((69, 94, 107, 133), "track 1/ofs_first_point: track 1: no record point starts at 0x0045 | is 0x0045"),
        ((55, 94, 107, 133), "track 1/ofs_first_point: track 1: no record point starts at 0x0037 | is 0x0037"),
        ((68, 94, 107, 146), "track 3/ofs_last_point: track 3: no record point starts at 0x0092 | is 0x0092"),
        ((81, 68, 107, 133), "track 1/ofs_last_point: track 1: its last point is stored before its first | is 0x0044"),
        ((68, 94, 120, 107), "track 3/ofs_last_point: … before its first | is 0x006b"),
    ],
)
def test_offsets_name_points(values, said):
    judged = judge(offsets(*values))
    assert (judged["point-offsets"], judged.failed) == ([f"error {said}"], {"point-offsets"})
    assert judged["points-tile"] == ["unchecked: the point offsets of 1.1 are unusable"]
    assert judged["points-ascend"] == HIDDEN


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ((81, 94, 107, 133), "1/ofs_first_point: 1 record point(s) beside track 1 … | wants 0x0044 | is 0x0051 | by 1"),
        ((68, 94, 107, 107), "3/ofs_last_point: 2 record point(s) beside track 3 … | wants 0x0085 | is 0x006b | by 2"),
        (
            (68, 81, 107, 133),
            "3/ofs_first_point: 1 record point(s) … | wants 0x005e | is 0x006b | see track 1/ofs_last_point | by 1",
        ),
        (
            (68, 107, 107, 133),
            "3/ofs_first_point: tracks 1 and 3 share … | wants 0x0078 | is 0x006b | see track 1/ofs_last_point | by 1",
        ),
        (
            (68, 133, 107, 120),
            "3/ofs_first_point: tracks 1 and 3 share … | wants 0x0092 | is 0x006b | see track 1/ofs_last_point | by 3",
        ),
    ],
)
def test_every_point_has_one_track(values, said):
    judged = judge(offsets(*values))
    assert (judged["points-tile"], judged.failed) == ([f"error track {said}"], {"points-tile"})


def test_a_cut_hides_only_the_offsets_past_it():
    contents = offsets(68, 94, 107, 133)
    assert judge(contents | {"1.1": contents["1.1"][:125]})["point-offsets"] == [
        "unchecked: part of 1.1 cannot be read"
    ]
    contents = offsets(68, 95, 107, 133)
    assert judge(contents | {"1.1": contents["1.1"][:90]})["point-offsets"] == [
        "error track 1/ofs_last_point: … | is 0x005f",
        "unchecked: part of 1.1 cannot be read",
    ]


def test_a_track_has_two_points():
    made = numbered((1, 3), (3, 4))
    del made.geometry.tracks[0].points[1]
    judged = judge(made)
    assert judged["track-segments"] == ["error track 1/ofs_last_point: track 1 has only one … | wants 2.. | is 1"]
    assert judged["chainage"] == judged["track-course"] == HIDDEN
    assert judged["position-on-track"] == ["unchecked: other faults hide tracks of station 1"]


def test_positions_rise():
    judged = judge(with_points(position={2: 1, 3: 1, 4: LONGEST, 5: 80_000}))
    assert judged["points-ascend"] == [
        "error track 1#3/position: track 1, point 3: position 0.01 m is not above point 2 (0.01 m)"
        " | wants > 1 | is 1 cm | by 0",
        f"error track 1#5/position: … 800.00 m is not above point 4 (21474836.47 m) | wants > {LONGEST} | is 80000 cm"
        f" | by {LONGEST - 80_000}",
    ]
    assert (judged.failed, judged["chainage"]) == ({"points-ascend"}, HIDDEN)


def test_the_ranges_of_table_3():
    turns = {1: 31416, 2: 31417, 3: -31416, 4: -31417}
    judged = judge(with_points(position={3: LONGEST + 1}, heading_change=turns, adjacent={2: 2, 5: 1}))
    assert judged["point-values"] == [
        f"error track 1#3/position: track 1, point 3: … | wants 0..{LONGEST} | is {LONGEST + 1}",
        "error track 1#2/heading_change: … | wants -31416..31416 | is 31417",
        "error track 1#4/heading_change: … | wants -31416..31416 | is -31417",
        "error track 1#2/adjacent: … | wants 0, 1 | is 2",
    ]
    assert judged.failed == {"point-values"}


@pytest.mark.parametrize(("axis", "limit"), [("latitude", POLE), ("longitude", DATE_LINE)])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_point_lies_on_the_globe(axis, limit, sign):
    made = numbered((1, 3), (3, 4), (5, 4), (7, 4))
    for each, (start, delta) in zip(made.geometry.tracks, ((-5, 5), (0, 1), (1, 1), (-5, 6)), strict=True):
        changed(each, **{f"start_{axis}": sign * (limit + start), f"end_{axis}": sign * limit})
        changed(each.points[1], **{f"{axis}_delta": sign * delta})
    judged = judge(made)
    assert judged["point-values"] == [
        f"error track {number}#2/{axis}_delta: … the {axis} increment leads off the globe | is {sign * delta}"
        for number, delta in ((3, 1), (7, 6))
    ]
    assert judged["last-point"] == []


def test_the_first_point_is_the_start():
    judged = judge(with_points(position={1: 900}, latitude_delta={1: -1}, longitude_delta={1: 2}, adjacent={1: 1}))
    assert judged["first-point"] == [
        f"error track 1#1/{field}: track 1, point 1: … is {value}, not 0 | wants 0 | is {value}"
        for field, value in (("position", 900), ("latitude_delta", -1), ("longitude_delta", 2))
    ]
    assert judged["first-flag"] == [
        "error track 1#1/adjacent: track 1, point 1: … is 1, the second point's 0 | wants 0 | is 1"
    ]
    assert (judged["chainage"], judged["track-course"]) == ([], HIDDEN)


def test_the_last_point_is_the_end():
    made = numbered((1, 3), (3, 4), (5, 4), (7, 4), (9, 4))
    first, *others = made.geometry.tracks
    north, east = 40 * 3_600_000 + first.points[1].latitude_delta, 116 * 3_600_000 + first.points[1].longitude_delta
    changed(first, end_position=10_001, end_latitude=north - 2, end_longitude=east + 3)
    for each, (stated, last) in zip(others, ((0, LONGEST), (LONGEST, 0), (LONGEST + 1, 5), (5, 2**31)), strict=True):
        each.end_position, each.points[1].position = stated, last
    assert judge(made)["last-point"] == [
        "error track 1/end_position: … is 10001, but … 10000 | wants 10000 | is 10001 | see track 1#2 | by 1",
        f"error track 1/end_latitude: … | wants {north} | is {north - 2} | see track 1#2 | by 2",
        f"error track 1/end_longitude: … | wants {east} | is {east + 3} | see track 1#2 | by 3",
        f"error track 3/end_position: … | wants {LONGEST} | is 0 | see track 3#2 | by {LONGEST}",
        f"error track 5/end_position: … | wants 0 | is {LONGEST} | see track 5#2 | by {LONGEST}",
    ]


def test_a_point_out_of_place_is_one_finding():
    """A segment of 200 m may be 3 m off."""
    judged = judge(with_points(track(1, 0, 1600), position={2: 20_310, 5: 80_290, 8: 139_000}))
    assert judged["chainage"] == [
        "error track 1#2: track 1, point 2: its position is 203.10 m past the point before, its coordinates ~200.00 m"
        " | wants ~200.00 m | is 203.10 m | see track 1#1 | by ~3.10",
        "error track 1#8: track 1, point 8: … | wants ~200.00 m | is 190.00 m | see track 1#7 | by ~10.00",
    ]
    assert judged["segment-length"] == [
        "warning track 1#5/position: track 1, point 5: … | wants <= 200 m | is 202.90 m"
    ]


def test_a_segment_has_at_most_200_m():
    assert judge(station(track(1, 0, 200, 400.01, step=999)))["segment-length"] == [
        "warning track 1#3/position: … is 200.01 m long | wants <= 200 m | is 200.01 m"
    ]


@pytest.mark.parametrize(("excess", "severity"), [(260, "error"), (-260, "error"), (120, "warning"), (-120, "warning")])
def test_drift_names_its_stretch(excess, severity):
    """The six segments from point 2 to point 8 are each off by the excess."""
    positions = {number: 20_000 * (number - 1) + excess * min(number - 2, 6) for number in range(3, 11)}
    step = f"{1200 + excess * 0.06:.2f} m"
    assert judge(with_points(track(1, 0, 1800), position=positions))["chainage-drift"] == [
        f"{severity} track 1#8/position: track 1, point 8: its position is {step} past point 2, … ~1200.00 m"
        f" | wants ~1200.00 m | is {step} | see track 1#2 | by ~{abs(excess) * 0.06:.2f}"
    ]


def test_a_kink_names_its_sharpest_point():
    third = 200 + towards(20, 100)
    judged = judge(station(track(1, 0, 100, 200, third, third + towards(60, 100))))
    assert judged["track-course"] == [
        "error track 1#4: track 1, point 4: … turns through ~40.0° here | wants <= 15° | is ~40.0° | by 0 x2"
    ]
    assert judged["heading-change"] == NOT_APPLICABLE


@pytest.mark.parametrize(
    ("length", "value", "severity", "said"),
    [
        (200, 400, "warning", "~2.3° … ~1.00 m | is 400 | by ~1.00"),
        (200, -1200, "error", "~6.9° … ~3.00 m | is -1200 | by ~3.00"),
        (10, 2530, None, None),
        (10, 2700, "warning", "~15.5° … ~0.34 m | is 2700 | by ~0.34"),
        (10, 5400, "error", "~30.9° … ~0.68 m | is 5400 | by ~0.68"),
    ],
)
def test_a_false_arc_is_graded_by_its_bulge_and_its_angle(length, value, severity, said):
    """An arc of length L that turns by t strays L t / 8 from its chord."""
    judged = judge(with_points(track(1, 0, 100, 100 + length, 200 + length), heading_change={2: value}))
    found = f"{severity} track 1#2/heading_change: track 1, point 2: the heading change {value} … by {said}"
    assert judged["heading-change"] == ([found] if severity else [])


def test_a_false_arc_explains_the_kinks_at_its_own_ends_only():
    laid = track(1, 0, 100, 130, 230, 230 + towards(20, 100))
    judged = judge(with_points(laid, heading_change={2: 7000}))
    assert judged["track-course"] == ["warning track 1#4: … | wants <= 15° | is ~20.0° | by 0"]


@pytest.mark.parametrize(("sign", "value", "count"), [("right", -1000, 0), ("left", 1000, 0), ("left", -1000, 3)])
def test_the_profile_says_which_way_a_heading_change_turns(sign, value, count):
    """Three arcs of a circle of 1,500 m radius that bends to the left."""
    laid = track(1, *(1500j + towards(5.7296 * index - 90, 1500) for index in range(4)), kind=drafts.SINGLE_MAIN)
    made = with_points(laid, heading_change=dict.fromkeys((1, 2, 3), value))
    assert len(judge(made, profile={"heading-sign": sign})["heading-change"]) == count
