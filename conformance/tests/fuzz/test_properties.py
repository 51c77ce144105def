"""The properties and the search, on maps drawn by hand."""

from dataclasses import replace

import pytest

from mapcert.core.interface.terrain import Leg, Property, Terrain
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.journeys import Explorer, replay
from mapcert.support.errors import CannotRun


class Drawn(Terrain):
    def __init__(self, legs):
        self.legs = legs

    @property
    def starts(self):
        return list(self.legs)

    def leg(self, key):
        return self.legs[key]

    def title(self, key):
        return key


def line(count, *, ring=False):
    """Stretches of 100 m: `3>` runs on to `4>`, and `3<` to `2<`."""
    legs = {}
    for number in range(count):
        for way, other, step in ((">", "<", 1), ("<", ">", -1)):
            exits = [f"{(number + step) % count}{way}"] if ring or 0 <= number + step < count else []
            legs[f"{number}{way}"] = Leg(exits=exits, back=f"{number}{other}", length=100)
    return legs


def changed(legs, key, **changes):
    return legs | {key: replace(legs[key], **changes)}


def explored(legs, runs=None):
    explorer = Explorer(Drawn(legs), 0, Budget(runs=runs))
    return explorer.explore(), {(breach.broken, breach.journey) for breach in explorer.breaches.values()}


@pytest.mark.parametrize("ring", [False, True])
def test_a_sound_map_is_travelled_whole(ring):
    result, breaches = explored(line(300, ring=ring))
    assert (result.legs, result.legs_travelled, breaches) == (600, 600, set())


def test_a_run_cut_short_says_how_far_it_came():
    result, _ = explored(line(3000), runs=5)
    assert result.journeys == 5
    assert 0 < result.legs_travelled < 1100


def test_a_one_way_join_is_shrunk_to_its_two_legs():
    assert explored(changed(line(300), "200<", exits=[]))[1] == {(Property.RETRACES, ("199>", "200>"))}


def test_every_turn_of_a_fork_is_taken():
    legs = changed(line(50), "10>", exits=["11>", "30>"])
    assert explored(legs)[1] == {(Property.RETRACES, ("10>", "30>"))}


def test_a_barred_turn_is_not_taken_but_is_retraced():
    assert explored(changed(line(50), "10>", exits=["11>", "30>"], barred=frozenset({"30>"})))[1] == set()
    assert explored(changed(line(50), "10>", barred=frozenset({"11>"})))[1] == set()


@pytest.mark.parametrize(
    ("changes", "broken"),
    [
        ({"length": 101}, Property.DISTANCE),
        ({"length": -100, "back": None}, Property.DISTANCE),
        ({"ground_length": 102, "slack": 1.5}, Property.DISTANCE),
        ({"ground_length": 101, "slack": 1.5}, None),
        ({"back": "0<"}, Property.RETRACES),
        ({"layers": {"speed": [(40, 100), (0, 0), (0, 40)]}}, None),
        ({"layers": {"speed": [(0, 40), (40.01, 100)]}}, Property.ONE_VALUE),
        ({"layers": {"speed": [(0, 40), (39.99, 100)]}}, Property.ONE_VALUE),
        ({"layers": {"speed": [(0, 99.99)]}}, Property.ONE_VALUE),
        ({"layers": {"speed": []}}, Property.ONE_VALUE),
        ({"layers": {"speed": [(0, 100.01)]}}, Property.DISTANCE),
    ],
)
def test_what_must_hold_along_a_leg(changes, broken):
    breach = replay(Drawn(changed(line(3), "1>", **changes)), ["1>"])
    assert (breach and breach.broken) == broken


@pytest.mark.parametrize(("leeway", "broken"), [(1.0, Property.ONE_VALUE), (1.2, None)])
def test_a_jump_between_legs(leeway, broken):
    # At the equator, 0.00001 degrees of longitude are 1.113 m.
    legs = changed(changed(line(2), "0>", end=(100, 0), leeway=leeway), "1>", start=(100.00001, 0))
    breach = replay(Drawn(legs), ["0>", "1>"])
    assert (breach and breach.broken) == broken


def test_replaying_a_journey_of_another_map():
    with pytest.raises(CannotRun, match="no leg 7>"):
        replay(Drawn(line(2)), ["7>"])
