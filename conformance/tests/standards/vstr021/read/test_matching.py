"""Runs against the paths that a train can take, and static fixes against key points."""

import numpy as np
import pytest
from pytest import approx

from mapcert.standards.vstr021.read.model.network import Network, Summary, summarise_objects
from mapcert.standards.vstr021.read.survey.comparison import compare
from mapcert.standards.vstr021.read.survey.measurements import Fix, Survey
from mapcert.standards.vstr021.read.survey.railway import Railway, Spot, TrackId
from mapcert.standards.vstr021.read.survey.sightings import split_survey
from tests.standards.vstr021.sketches import (
    as_read,
    balise,
    coordinates,
    facing,
    joint,
    signal,
    station,
    switch,
    track,
)


def railway(*stations):
    read = as_read(*stations)
    summaries = {own.number: Summary(own, *summarise_objects(each), (0, 0, 0, 0), True, "站") for own, each in read}
    return Railway((each for _, each in read), Network(summaries, None))


def fixes_at(places, **labels):
    return [Fix(x, y, line, **labels) for line, (x, y) in enumerate(zip(*coordinates(places), strict=True))]


def matches(rails, places, *, is_production=False):
    return compare(rails, [Survey("a", fixes_at(places))], is_production=is_production, stations_left_out=0).runs[0][1]


def path(rails, places, **options):
    """For each fix its track, `-` if it has none, or `o` if it is outside; `!` stands before a jump."""
    return "".join(
        "!" * each.is_jump + ("o" if each.is_outside else str(each.foot.spot.track.number) if each.foot else "-")
        for each in matches(rails, places, **options)
    )


def test_a_foot_on_each_track_within_the_radius():
    rails = railway(station(track(3, 100 + 40j, 300 + 40j)))
    feet = rails.feet(*coordinates([250 + 10.1j, 250 + 9.9j, 250 - 29.9j, -21 - 22j]), 30)
    assert [[foot.spot.track.number for foot in own] for own in feet] == [[1, 3], [1], [1], []]
    assert [(foot.spot.metres, foot.distance) for foot in feet[0]] == [
        approx(each, abs=0.03) for each in ((250, 10.1), (150, 29.9))
    ]


@pytest.mark.parametrize(
    ("edits", "beyond"),
    [
        ({}, [True, True]),
        ({"start 1": {"position": 200}, "end 1": {"position": 99_799}}, [True, False]),
        ({"start 1": {"position": 201}, "end 1": {"position": 99_800}}, [False, True]),
        ({"end 1": facing(2)}, [True, False]),
        ({"end 1": facing(9)}, [True, True]),
    ],
)
def test_a_fix_is_beyond_the_map_10_cm_past_a_boundary_that_leads_nowhere(edits, beyond):
    rails = railway(station(edits=edits), station(track(1, 5000, 5100), number=2))
    feet = rails.nearest([fix[:2] for fix in fixes_at([-0.13, 1000.13, -0.07, 1000.07, 500 + 9j])])
    assert [foot.is_beyond for foot in feet] == [*beyond, False, False, False]


def test_the_outside_of_a_corner_near_a_boundary_is_not_beyond_it():
    rails = railway(station(track(1, 0, 0.9, 0.9 + 100j)))
    assert not rails.nearest([fixes_at([5 - 5j])[0][:2]])[0].is_beyond


@pytest.mark.parametrize(
    ("start", "most", "reached"),
    [
        ((1, 450), 49.9, {(1, 450): 0}),
        ((1, 450), 50, {(1, 450): 0, (3, 0): 50, (1, 500): 50}),
        ((1, 550), 50, {(1, 550): 0, (3, 0): 50, (1, 500): 50}),
        ((1, 450), 149.9, {(1, 450): 0, (3, 0): 50, (1, 500): 50}),
        ((1, 450), 150, {(1, 450): 0, (3, 0): 50, (1, 500): 50, (5, 0): 150, (3, 100): 150}),
        ((5, 50), 149.9, {(5, 50): 0, (3, 100): 50, (5, 0): 50}),
        ((5, 50), 150, {(5, 50): 0, (3, 100): 50, (5, 0): 50, (1, 500): 150, (3, 0): 150}),
    ],
)
def test_where_a_train_can_be_within_a_distance(start, most, reached):
    rails = railway(station(track(3, 500, 800), track(5, 600, 900), switch(1, 500, 3), switch(2, 100, 5, on=3)))
    found = rails.reach(Spot(TrackId(1, start[0]), start[1]), most)
    assert {(spot.track.number, spot.metres): run for spot, run in found} == reached


def double():
    return railway(station(track(1, 0, 3000), track(3, 20j, 3000 + 20j)))


@pytest.mark.parametrize(("last", "found"), [(19.75, "1" * 22), (None, "1" * 12 + "!" + "3" * 11)])
def test_a_jump_costs_as_much_as_200_m_of_deviation(last, found):
    """A fix that lies n metres north is 2 n - 20 nearer to track 3. The sums are 199.5 m and 200.5 m."""
    norths = [0] * 12 + [20] * 9 + ([last] if last else [20, 10.25])
    assert path(double(), [100 + 30 * index + 1j * north for index, north in enumerate(norths)]) == found


def test_a_survey_crew_may_change_tracks_at_will():
    assert path(double(), [100, 110 + 20j, 120, 130 + 99j, 140], is_production=True).replace("!", "") == "131-1"


@pytest.mark.parametrize(("gap", "found"), [(199.9, "111"), (200.1, "113")])
def test_after_200_m_a_run_may_go_on_anywhere(gap, found):
    assert path(double(), [100, 110, 110 + np.sqrt(gap**2 - 400) + 20j]) == found


@pytest.mark.parametrize(("way", "found"), [(159.5, "11"), (160.5, "1!1")])
def test_the_way_between_two_fixes_is_at_most_half_as_long_again_and_10_m(way, found):
    depth = (way - 100) / 2
    rails = railway(station(track(1, 0, 100, 100 + depth * 1j, 140 + depth * 1j, 140, 300)))
    assert path(rails, [60, 160]) == found


def test_of_two_paths_the_one_without_a_detour_is_taken():
    """Track 3 leaves 34 m behind the first fix, so that reaching it takes 68 m more."""
    rails = railway(station(track(3, 96, 120 + 5j, 300 + 5j), switch(1, 96, 3)))
    assert path(rails, [130 - 29j, 250 + 4j]) == "11"
    assert path(rails, [80, 150 + 4j]) == "13"


@pytest.mark.parametrize(("count", "found"), [(5, "11-----1"), (6, "11------3")])
@pytest.mark.parametrize("leap", [0, 300])
def test_a_run_is_carried_over_five_strays(count, found, leap):
    strays = [120 + 99j + leap * 1j * index for index in range(count)]
    assert path(double(), [100, 110, *strays, 130 + 20j]) == found


@pytest.mark.parametrize(("back", "found"), [(199.9, "1-1"), (200.1, "1-3")])
def test_a_stray_is_one_that_comes_back_within_200_m(back, found):
    assert path(double(), [100, 200 + 99j, 100 + np.sqrt(back**2 - 121) + 11j]) == found


def test_a_stray_may_fall_on_the_track():
    found = matches(double(), [100, 2000, 110, 2500, 120, 130])
    assert [each.foot is not None for each in found] == [True, False, True, False, True, True]
    assert [each.step for each in found[1:]] == approx([1900, 10, 2390, 10, 10], abs=0.01)


def test_strays_do_not_begin_a_run():
    assert path(double(), [100 + 99j, 110, 120 + 99j, 130 + 99j]) == "-1--"
    assert path(double(), [100, 2000, 2010, 2020]) == "1111"


def staggered(north=10):
    return railway(station(track(1, 0, 1000), track(3, north * 1j, 4000 + north * 1j)))


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("last", "found"), [(2949, "o"), (2951, "3")])
def test_a_run_that_has_left_may_pass_a_longer_track_for_2_km(way, last, found):
    places = [*range(50, 951, 100), *range(1050, 2900, 100), last]
    taken = path(staggered(29), places[::way]).replace("!", "")[::way]
    assert taken == "1" * 10 + "o" * 19 + found


@pytest.mark.parametrize(
    ("places", "has_left"),
    [
        ([950 - 1.9j, 1050], True),
        ([950 - 2.1j, 1050], False),
        ([851, 1050], True),
        ([849, 1050], False),
    ],
)
def test_a_run_leaves_from_within_2_m_of_its_track_and_one_step_of_its_end(places, has_left):
    assert matches(staggered(), places)[-1].is_outside == has_left


@pytest.mark.parametrize(("north", "found"), [(2.8, "3"), (3.2, "o")])
def test_being_beyond_a_boundary_costs_as_much_as_3_m(north, found):
    assert path(staggered(north), [1020]) == found


@pytest.mark.parametrize(
    ("places", "found"),
    [
        # The boundary lies within one and a half steps of the last fix on the track.
        ([900, 1050, 1100], "1oo"),
        ([1100, 1050, 900], "oo1"),
        ([900, 900 + 66j], "1-"),
        ([900, 900 + 67j, 1050 + 67j], "1-o"),
        ([900, 900 + 66j, 1050 + 66j], "1--"),
        ([1050 + 66j, 900 + 66j, 900], "--1"),
        ([1050 + 67j, 900 + 67j, 900], "o-1"),
        # Abreast of its own track it has not left, unless it is over 500 m away.
        ([990, 1100 + 150j, 1100 + 340j, 1050 + 499j, 950 + 499j, 900 + 501j], "1ooo-o"),
        # After a gap, it is outside beyond a boundary, or far off and next to what is outside.
        ([500, 1500], "1o"),
        ([500, 500 + 900j], "1-"),
        ([500, 1500, 500 + 501j, 100 + 501j], "1ooo"),
        ([100 + 501j, 500 + 501j, 1500, 500], "ooo1"),
        ([500, 1500, 500 + 499j], "1o-"),
        ([500 + 900j, 500, 1500], "-1o"),
        ([1500, 500, 500 + 900j], "o1-"),
        ([1010, 500 + 900j], "oo"),
        ([500, 1500, 510], "1-1"),
    ],
)
def test_what_lies_outside_the_map(places, found):
    assert path(railway(station()), places) == found


def yard():
    signals = (signal(name, 100 * at) for at, name in enumerate(("D1", "D3", "X", "101", "12"), 1))
    branches = [
        each
        for n in (1, 2, 3)
        for each in (track(2 * n + 1, 500 + 100 * n, 550 + 100 * n), switch(n, 500 + 100 * n, 2 * n + 1))
    ]
    return railway(station(*signals, *branches, joint("J", 50), balise(1, 60), switch(100, 900, 3)))


def sighted(rails, fixes):
    """Each label with the key point that it is taken for; the fixes of a run are left out."""
    moving, sightings = split_survey(rails, Survey("a"), fixes)
    assert len(moving) + sum(len(each.fixes) for each in sightings) == len(fixes)
    return {each.label: each.key_point and each.key_point.identity.rpartition(" ")[2] for each in sightings}


def labelled(rows, column=0):
    places = [place for _, place in rows]
    return [
        fix._replace(labels=("",) * column + (name,)) for fix, (name, _) in zip(fixes_at(places), rows, strict=True)
    ]


def serials(*names, start=10, step=10):
    return [(name, start + step * index) for index, name in enumerate(names)]


@pytest.mark.parametrize(
    ("rows", "column", "found"),
    [
        # Half of the names with one stem must be known, unless they do not count on by one.
        (serials("D1", "D2"), 0, {"D1": "D1", "D2": None}),
        (serials("D1", "D2", "D4"), 0, {}),
        (serials("D1", "D5", "D6", "D8"), 0, {"D1": "D1", "D5": None, "D6": None, "D8": None}),
        (serials("D5", "D7", "D9"), 0, {}),
        (
            serials("D1", *(f"D{n}" for n in range(5, 42, 2))),
            0,
            {"D1": "D1"} | {f"D{n}": None for n in range(5, 42, 2)},
        ),
        (serials("D1", *(f"D{n}" for n in range(5, 44, 2))), 0, {}),
        (serials("信号机", "边界"), 0, {}),
        # Where half of all names are known, the rest are key points too.
        (serials("X", "Q"), 0, {"X": "X", "Q": None}),
        (serials("X", "Q", "R"), 0, {"X": "X"}),
        ([("X", 300), ("Q", 10), ("Q", 39.9)], 1, {"X": "X", "Q": None}),
        ([("X", 300), ("Q", 10), ("Q", 40.1)], 1, {"X": "X"}),
        ([("X", 300), ("Q", 10), ("", 20)], 1, {"X": "X"}),
        ([("X", 300), ("Q", 10), ("", 20)], 0, {"X": "X", "Q": None}),
        # Of bare numbers three quarters must be known, and stand at their key points or be no serials.
        ([("1", 600), ("2", 729.9)], 1, {"1": "1", "2": "2"}),
        ([("1", 600), ("2", 730.1)], 1, {}),
        ([("1", 600)], 1, {}),
        ([("1", 600), ("2", 700), ("3", 800), ("4", 900)], 1, {"1": "1", "2": "2", "3": "3", "4": None}),
        ([("1", 600), ("2", 700), ("4", 900)], 1, {}),
        ([("1", 600), ("2", 700), ("3", 100), ("12", 200)], 1, {}),
        ([("101", 400)], 1, {"101": "101"}),
        ([("12", 500)], 0, {}),
        ([("100", 900)], 1, {}),
        ([("1", 600)], 0, {"1": "1"}),
        ([("1", 600), ("2", 649.9)], 0, {}),
        ([("1", 600), ("2", 650.1)], 0, {"1": "1", "2": None}),
        ([("1", 600), ("1", 600), ("2", 610)], 0, {"1": "1", "2": None}),
    ],
)
def test_which_cells_name_key_points(rows, column, found):
    assert sighted(yard(), labelled(rows, column)) == found


@pytest.mark.parametrize(
    ("label", "labels", "found"),
    [
        ("joint", {}, "J"),
        ("joint K", {}, None),
        ("balise BX", {}, "001-1-01-001"),
        ("balise 1-1-1-2", {}, None),
        ("signal", {}, None),
        ("joint X", {}, None),
        ("boundary", {}, "1"),
        ("boundary", {"track": "5.0"}, "5"),
        ("boundary 7", {}, "7"),
        ("start boundary", {"track": "5"}, None),
        ("X", {"station": "1"}, "X"),
        ("X", {"station": "2"}, None),
    ],
)
def test_what_a_label_may_mean(label, labels, found):
    assert sighted(yard(), fixes_at([55], key_point=label, **labels)) == {label: found}


def test_each_fix_goes_to_the_nearest_key_point_of_its_name():
    rails = railway(station(signal("X", 100)), station(track(1, 2000, 2200), signal("X", 100), number=2))
    _, sightings = split_survey(rails, Survey("a"), fixes_at([99, 2100 + 3j, 105], key_point="X"))
    assert [(each.key_point.station, each.deviation) for each in sightings] == [
        approx(each, abs=0.03) for each in ((1, 2), (2, 3))
    ]


@pytest.mark.parametrize(
    ("places", "labels", "paired"),
    [
        ([-29.9], {}, [True]),
        ([-30.1], {}, [False]),
        ([-30.1], {"station": "1"}, [True]),
        ([100 + 29_900j], {}, [True]),
        ([100 + 30_200j], {}, [False]),
        # Fixes that are all off alike, or three of them, show a shift of the whole map.
        ([-900, -800 + 29.9j], {}, [True, True]),
        ([-900, -800 + 30.1j], {}, [False, False]),
        ([-900, -800, 300], {}, [False, False, True]),
        ([-900 + 500j, -800 + 500j, -700 + 500j, 400], {}, [True] * 4),
    ],
)
def test_far_from_its_key_point_a_name_may_be_of_another_station(places, labels, paired):
    names = ("D1", "D3", "X", "101")
    fixes = [fix._replace(key_point=name) for fix, name in zip(fixes_at(places, **labels), names, strict=False)]
    assert [each is not None for each in sighted(yard(), fixes).values()] == paired


def test_only_a_bare_number_under_no_heading_of_key_points_may_be_a_serial():
    rails = yard()
    assert sighted(rails, labelled([("1", 629.9)])) == {"1": "1"}
    assert sighted(rails, labelled([("1", 630.1)])) == {"1": None}
    assert sighted(rails, labelled([("1#", 640)])) == {"1#": "1"}
    assert sighted(rails, labelled([("101", 440)])) == {"101": "101"}
    assert sighted(rails, fixes_at([640], key_point="2")) == {"2": "2"}
