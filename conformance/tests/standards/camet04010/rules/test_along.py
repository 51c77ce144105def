"""Directions, heights and plausible values along the track."""

import pytest

from mapcert.standards.camet04010.codes import STRAIGHT
from tests.standards.camet04010.sketching import (
    CONFINED,
    MASKED,
    NOT_APPLICABLE,
    Judge,
    error,
    header,
    on,
    platform,
    warning,
)


def against(field, first, beside_, count, actual=None):
    return [warning(f"{first} {field}", f"for {count} section(s)", actual, related=f"{beside_} {field}", things=count)]


@pytest.mark.parametrize(
    ("plan", "turned", "found"),
    [
        # What is found: the first section of the stretch, the one beside it, and how many it has.
        ("1-2-3", [1, 2, 3], None),
        ("1-2-3", [1], (1, 2, 1)),
        ("1-2-3", [2], (2, 1, 1)),
        ("1-2", [2], (2, 1, 1)),
        ("2-1", [2], (2, 1, 1)),
        ("1-2-3-4-5", [4, 5], (4, 3, 2)),
        ("1-2-3 2>4", [3], None),
        ("1-2-3 3<4", [3], None),
        ("1-2-3 2>4 1>5", [2], (2, 1, 1)),
        ("1-2-3-1 2>4", [3], (3, 2, 1)),
        ("1-2)3 1>3", [3], None),
        ("1-2)3 1>3", [2, 3], (2, 1, 1)),
    ],
)
def test_directions_turn_over_only_at_switches_and_loops(plan, turned, found):
    operating = Judge("operating-direction-runs-on", plan)(on(*turned, operating_direction=0xAA))
    ordinary = Judge("ordinary-direction-runs-on", plan)(on(*turned, properties=2))
    assert operating == (against("operating_direction", *found, "0xAA") if found else [])
    assert ordinary == (against("properties", *found) if found else [])


def test_a_crossover_keeps_the_operating_direction():
    judge = Judge("operating-direction-runs-on", "1-2 3-4 1>5 4<5", on(3, 4, operating_direction=0xAA))
    assert judge(on(5, length=30_000)) == against("operating_direction", 5, 4, 1, "0x55")
    assert judge(on(5, length=30_001)) == judge("1-2 3-4 4<5") == judge("1-2 3-4 1>5 4<5 6)7") == []
    assert judge(on(1, 2, operating_direction=0xAA)) == against("operating_direction", 5, 1, 1, "0x55")
    assert judge(on(5, operating_direction=0)) == [CONFINED]


def test_a_short_siding_or_a_crossover_may_change_its_ordinary_direction():
    judge = Judge("ordinary-direction-runs-on", "1", on(5, properties=0x22))
    assert judge("1-2 1>5-6-7") == judge("1-2 3-4 1>5-6-7-8 4<8") == []
    assert judge("1-2 1>5-6-7-8") == against("properties", 5, 6, 1)
    assert judge("1 5-6") == against("properties", 6, 5, 1)
    assert judge("5-6", on(6, properties=3)) == [CONFINED]
    assert judge("5") == Judge("operating-direction-runs-on")() == [NOT_APPLICABLE]


def rises(number, centimetres):
    """At 50‰, and then level."""
    length = 20 * abs(centimetres)
    return on(number, gradients=[(0, length, 50 if centimetres > 0 else -50), (length, 10_000 - length, 0)])


def misclosed(kind, number, size, sections="2, 4,", allowed="0.7"):
    phrase = f"sections {sections} the gradients give one place two heights {size / 100:g} m apart"
    return [kind(f"{number} gradients.0", phrase, None, f"at most {allowed} m", size=size)]


def test_heights_close_round_a_circuit():
    # A passing loop makes a circuit of 200 m, on which 50 cm and 1‰ are 70 cm.
    judge = Judge("heights-close", "1-2-3 1>4 3<4")
    assert judge("1-2") == [NOT_APPLICABLE]
    assert judge(rises(2, 70)) == judge(rises(2, 400), rises(4, 400), rises(1, 400)) == []
    assert judge(rises(2, 71)) == misclosed(warning, 2, 71)
    assert judge(rises(4, -350)) == misclosed(warning, 4, 350)
    assert judge(rises(2, 151), rises(4, -200)) == misclosed(error, 4, 351)
    assert judge(rises(2, 50), rises(4, -50)) == misclosed(warning, 2, 100)
    merged = [(index, 1, 40) for index in range(31)] + [(31, 9969, 40)]
    assert judge(on(2, gradients=merged)) == misclosed(warning, 2, 400)
    for pieces in ([], [(0, 9999)], [(1, 10_000)], [(0, 10_000, -128)]):
        assert judge(on(2, gradients=pieces)) == [MASKED, NOT_APPLICABLE]
    assert judge(on(3, up_link=9)) == [MASKED]


def test_heights_close_round_rings_loops_and_several_circuits():
    judge = Judge("heights-close")
    assert judge("1-2-3-1", rises(1, 200), rises(3, -200)) == judge("1-2)3 1>3", rises(2, 200), rises(3, 200)) == []
    assert judge("1-2)3 1>3", rises(2, 200)) == misclosed(warning, 2, 200, "2, 3,")
    twelve = ", ".join(map(str, range(1, 13)))
    for count, listed, allowed in ((12, f"{twelve},", "1.7"), (13, f"{twelve}…,", "1.8")):
        assert judge("-".join(map(str, [*range(1, count + 1), 1])), rises(5, 200)) == misclosed(
            warning, 5, 200, listed, allowed
        )
    ladder = "1-2-3-4-5-6 7-8-9-10-11-12 1>13 9<13 9>14 5<14"
    assert judge(ladder, rises(3, 300), rises(9, 300)) == []
    assert judge(ladder, rises(3, 300)) == misclosed(warning, 3, 300, "2, 3, 4, 9, 13, 14,", "1.1")
    # Section 4 lies on two circuits, and is blamed once.
    assert judge("1-2-3 1>4 3<4 5-1 3-6 5>7 6<7", rises(4, 200)) == misclosed(warning, 4, 200)


def test_a_curve_is_judged_at_the_speed_allowed_on_it():
    judge = Judge("curve-plausible", "1", on(1, curves=[(0, 100, STRAIGHT), (100, 100, 10_000), (200, 9800, 0)]))

    def fast(kind, speed, radius=10_000, slot=1):
        return [kind(f"1 curves.{slot}.radius", f"where {speed} km/h", radius, size=speed)]

    def limit(speed, start=100, end=200):
        return on(1, speed_limits=[(0, start, 80), (start, end - start, speed), (end, 10_000 - end, 80)])

    assert judge(limit(52)) == judge(header(top_speed=52)) == []
    assert judge(limit(53)) == fast(warning, 53)
    assert judge(limit(52, start=101)) == judge(limit(52, end=199)) == fast(warning, 80)
    assert judge(limit(113), header(top_speed=120)) == fast(warning, 113)
    assert judge(limit(114), header(top_speed=120)) == fast(error, 114)
    tight = on(1, curves=[(0, 10_000, 999)])
    assert judge(tight, on(1, speed_limits=[(0, 10_000, 1)])) == fast(error, 1, 999, 0)
    assert judge(tight, on(1, speed_limits=[(10_000, 1, 1)])) == fast(warning, 0, 999, 0)
    assert judge(on(1, curves=[])) == judge(on(1, speed_limits=[])) == [CONFINED, NOT_APPLICABLE]


def test_gradients_and_speeds_are_those_of_a_metro():
    judge = Judge("gradient-plausible")
    assert judge(on(1, gradients=[(0, 5, -128), (5, 6, -127, 1)])) == [
        warning("1 gradients.1.slope", "-127‰", -127, size=6),
        warning("1 gradients.1.vertical_radius", "0.01 m", 1),
    ]
    assert judge(on(1, gradients=[])) == [CONFINED]
    judge = Judge("speed-plausible", "1-2-3")
    assert judge(on(1, 2, speed_limits=[(0, 5, 80), (5, 6, 0)])) == [
        warning("2 speed_limits.1.speed", "0 km/h", 0, size=6)
    ]
    assert judge(header(top_speed=0)) == judge("1", on(1, speed_limits=[(0, 5, 0)])) == []
    assert judge("1", on(1, speed_limits=[(0, 5, 1)])) == [warning("1 top_speed", "more than 1 km/h", 80)]
    assert judge(on(1, speed_limits=[])) == [CONFINED]


def test_lengths_are_those_of_a_metro():
    judge = Judge("length-plausible", "1-2-3")
    assert (
        judge(on(1, 2, length=1000)) == judge(on(1, 2, length=150_000)) == judge("1-2", on(1, 2, length=150_001)) == []
    )
    for length in (999, 150_001):
        assert judge(on(1, 2, length=length)) == [warning("1 num_sections", f"typically {length / 100} m")]
    assert judge(on(1, length=0)) == [CONFINED]
    short = [warning("1 length", "9.99 m", 999)]
    assert judge("1-2", on(1, length=999)) == judge("1-2-3 2>4", on(1, length=999)) == short
    for plan in ("1-2-3 1>4", "2-1-3 2>4", "2-3-4 2>1"):
        assert judge(plan, on(1, length=999)) == []
    assert judge("1-2", platform(1, 2), on(1, 2, length=1000)) == []
    assert judge("1-2 1>3-4-5", platform(1, 2), on(1, length=999), on(2, length=1000)) == short
