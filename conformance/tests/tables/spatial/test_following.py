"""Points placed on guide lines, also where these pass over themselves."""

import numpy as np
import pytest

from mapcert.tables.spatial.following import Feet, Passes, Samples, follow, seen_back, winds
from tests.tables.spatial.ground import NAN, UNITS, about, eastwards, helix, line, on_ground, on_plane, shapes

TURN = 72 * 2 * 40 * np.sin(np.pi / 72)
"""Metres in one turn of a helix with a radius of 40 m."""


def turns_followed(lines, guides, hints=None):
    """How many turns along its guide each line has its start, its quarters and its end."""
    lines = shapes(*lines)
    along = np.outer(lines.length, np.linspace(0, 1, 5)).ravel()
    feet = follow(lines, shapes(*guides), np.repeat(lines.all, 5), along, hints and np.array(hints, float))
    return (feet.along / UNITS / TURN).reshape(-1, 5)


def test_feet_measure_in_metres():
    guides = shapes(eastwards(9), line((0, 0, 10), (60, 80, 20)))
    points = on_plane((34, 37), (26, 43), (-5, 0), (60, 85))
    feet = Feet(guides, np.ones(4, int), points, np.array([17, 14, NAN, 20]), np.array([50, 50, 0, 100.01]) * UNITS)
    assert on_ground(feet.foot) == about([30 + 40j, 30 + 40j, 0, 60 + 80j])
    assert feet.heading == about([0.6 + 0.8j] * 4)
    assert feet.distance == about([5, 5, 5, 5])
    assert feet.offset == about([5, -5, -4, -3])
    assert feet.overrun == about([0, 0, 3, 4])
    assert feet.rise == about([2, -1, NAN, 0])
    assert feet[np.array([3, 1])].offset == about([-3, -5])


def test_samples_are_read_between_their_places_and_never_across_lines():
    samples = Samples(np.array([2, 0, 0, 2]), np.array([10.0, 10, 2, 0]), np.array([7.0, 30, 10, 5]), 3)
    assert (samples.low, samples.high) == (about([2, NAN, 0]), about([10, NAN, 10]))
    which, along = np.array([0, 0, 0, 1, 2, 2, 2]), np.array([0, 4, 99, 5, -5, 5, 99.0])
    assert samples.at(which, along) == about([10, 15, 30, NAN, 5, 6, 7])
    assert Samples(np.zeros(0, int), np.zeros(0), np.zeros(0), 3).at(which, along) == about([NAN] * 7)


def test_beside_a_guide_that_does_not_wind_the_nearest_points_are_taken():
    eastings = np.arange(0, 301.0)
    guides = shapes(*(line(*zip(eastings, 15 * np.sin(eastings / size), strict=True)) for size in (40, 30, 50)))
    lines = shapes(
        line(*zip(eastings, 15 * np.sin(eastings / 40) + 6, strict=True)),
        line(*zip(eastings[250:20:-1], 15 * np.sin(eastings[250:20:-1] / 30) - 9, strict=True)),
        line((-40, 0), (100, 40), (140, -20), (350, 0)),
    )
    which, along = lines.probes(7)
    feet = follow(lines, guides, which, along)
    assert feet.along == about(guides.locate(which, lines.at(which, along)))


def test_heights_tell_the_turns_of_a_helix_apart():
    spans = [(0, 3), (1.25, 1.75), (2.75, 0.75), (2.25, 2.5), (0.25, 0.5)]
    lines = [eastwards(3, end=TURN), *(helix(44, *span, climb=6) for span in spans)]
    found = turns_followed(lines, [eastwards(0, end=TURN), *[helix(40, 0, 3, climb=6)] * 5])
    assert found == about(np.array([np.linspace(*span, 5) for span in [(0, 1), *spans]]))


def test_without_heights_a_line_is_followed_through_every_turn():
    found = turns_followed([helix(44, 0, 3), helix(37, 3, 0)], [helix(40, 0, 3)] * 2)
    assert found == about(np.array([np.linspace(0, 3, 5), np.linspace(3, 0, 5)]))


def test_without_heights_a_hint_tells_the_turns_apart():
    lines = [*[helix(44, 0.25, 0.75)] * 3, helix(44, 0.75, 0.25)]
    found = turns_followed(lines, [helix(40, 0, 3)] * 4, [TURN * turns for turns in (0.25, 1.5, 2, 1.25)])
    assert found[:, 0] == about([0.25, 1.25, 2.25, 1.75])


@pytest.mark.parametrize(
    ("climb", "turns_hinted", "start"), [(14, 0.25, 1.25), (19, 0.25, 0.25), (19, NAN, 1.25), (40, 0.25, 0.25)]
)
def test_a_hint_weighs_more_than_any_height_only_if_it_is_met(climb, turns_hinted, start):
    # The wrong turn misses the hint by the 100 m that count, at a fifth each. Heights count up to 15 m.
    hint = turns_hinted * TURN + (climb == 14) * 35
    found = turns_followed([helix(44, 1.25, 1.75, climb)], [helix(40, 0, 2, climb)], [hint])
    assert found[0, 0] == about(start)


@pytest.mark.parametrize(("north", "along"), [(27, 20), (27.9, 420)])
def test_a_line_keeps_to_its_part_of_a_hairpin_until_another_is_15_m_nearer(north, along):
    hairpin = line((0, 0), (200, 0), (200, 40), (0, 40))
    drifting = shapes(line((150, 1), (100, 1), (40, north), (20, north)))
    feet = follow(drifting, shapes(hairpin), np.zeros(1, int), drifting.length)
    assert feet.along / UNITS == about([along], 0.02)


def test_a_guides_vertices_are_seen_back_as_far_as_the_line_is_beside_it():
    guides = shapes(*[line((0, 0, 5), (10, 0, 5), (30, -2, 6), (60, 0, 7), (90, 0, 5), (100, 0, 5))] * 2)
    lines = shapes(eastwards(4, 5, start=70, end=20), eastwards(-3, 5, start=-10, end=110))
    which, along = lines.probes(10)
    back = seen_back(lines, along, follow(lines, guides, which, along))
    assert back.which.tolist() == [0, 0, 1, 1, 1, 1]
    assert back.along / UNITS == about([40, 10, 20, 40, 70, 100])
    assert back.offset == about([-6, -4, -3, -1, -3, -3])
    assert back.rise == about([1, 2, 0, 1, 2, 0])


def turning(*degrees, step=10):
    points = np.cumsum([0, step, *(step * np.exp(1j * np.radians(np.cumsum(degrees))))])
    return line(*zip(points.real, points.imag, strict=True))


def test_a_line_winds_once_its_headings_span_150_degrees():
    lines = {
        turning(75, 74.5): False,
        turning(75, 75.5): True,
        turning(-75, -75.5): True,
        turning(100, -100, 100, -100): False,
        turning(60, -80, -80, 80): True,
        turning(90, 90, step=0.29): False,
        turning(90, 90, step=0.31): True,
    }
    assert winds(shapes(*lines)).tolist() == list(lines.values())


def test_a_loop_passes_a_point_once_in_each_turn():
    passes = Passes(shapes(eastwards(200), helix(40, 0, 3, climb=6)))
    points, heights = on_plane((0, 35), (0, 0), (0, -37), (50, 204)), np.array([60, 0, 60, 60.0])
    point, feet = passes.of(points, heights, np.array([5.1, 30, 2.9, 4.1]) * UNITS)
    order = np.lexsort((feet.along, point))
    assert (point.tolist(), feet.which[order].tolist()) == ([0, 0, 0, 3], [1, 1, 1, 0])
    assert feet.along[order] / UNITS == about([0.25 * TURN, 1.25 * TURN, 2.25 * TURN, 50], 0.25)
    assert feet.rise[order] == about([8.5, 2.5, -3.5, NAN], 0.01)


def test_a_line_passes_each_point_within_reach_just_once():
    random = np.random.default_rng(2)
    arc, corner = helix(60, 0, 0.4), line((200, 0), (214, 9), (228, 0))
    lines = shapes(arc, line((100, 0), (190, 120)), corner)
    places = [*random.uniform((-70, -15), (90, 80), (400, 2)), *random.uniform((90, -10), (200, 130), (400, 2))]
    points = on_plane(*places, (214, 16.9), (214, 17.1), (235.9, 0), (236.1, 0))
    point, feet = Passes(lines).of(points, np.zeros(len(points)), np.full(len(points), 8 * UNITS))
    expected = [
        (index, which)
        for which in lines.all
        for index in np.flatnonzero(np.abs(lines.foot(np.full(len(points), which), points) - points) <= 8 * UNITS)
    ]
    assert sorted(zip(point, feet.which, strict=True)) == sorted(expected)
