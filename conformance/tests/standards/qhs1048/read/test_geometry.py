"""Shapes, descriptions and enclosed areas, without a delivery around them."""

import math
from array import array

import pytest

from mapcert.standards.qhs1048.read.model import enclosure
from mapcert.standards.qhs1048.read.model.description import parse_description, whole_numbers
from mapcert.standards.qhs1048.read.model.fill_groups import fill_groups
from mapcert.standards.qhs1048.read.model.shape import Box, Part, Shape, System, dms_to_degrees

A, B, C, D = (0, 0), (4, 0), (4, 4), (0, 4)
RING = [A, B, C, D, A]


def shape(*lines, system=System.DEGREES, descriptions=None):
    numbers = (array("d", [number for point in line for number in point]) for line in lines)
    texts = descriptions or [""] * len(lines)
    return Shape(None, [Part(text, each, None, 0) for text, each in zip(texts, numbers, strict=True)], system)


@pytest.mark.parametrize(
    ("system", "x", "y", "step"),
    [
        (System.DEGREES, 180, 90, 1e-7),
        (System.DMS, 1800000, 900000, 0.01),
        (System.PLANE, 41e6, 41e6, 0.5),
        (System.ZONED_PLANE, 121e6, 41e6, 0.5),
    ],
)
def test_each_system_reaches_exactly_as_far_as_the_earth(system, x, y, step):
    within, beyond = [(x, y), (-x, -y)], [(x + step, 0), (-x - step, 0), (0, y + step), (0, -y - step), (math.nan, 0)]
    assert shape(within, system=system).is_placed
    assert all(map(system.decode, within))
    assert [(system.decode(point), shape([*within, point], system=system).lines) for point in beyond] == [
        (None, [])
    ] * 5


@pytest.mark.parametrize(
    ("number", "degrees"),
    [(1203036, 120.51), (-5959.5, -(59 / 60 + 59.5 / 3600)), (1206000, math.nan), (1200060, math.nan)],
)
def test_minutes_and_seconds_stay_below_sixty(number, degrees):
    assert dms_to_degrees(number) == pytest.approx(degrees, abs=1e-12, nan_ok=True)


def test_a_box_is_as_far_from_a_point_as_along_the_worse_axis():
    points = [(15, 25), (7, 25), (24, 25), (15, 15), (15, 36), (9, 32)]
    assert list(map(Box(left=10, right=20, top=30, bottom=20).distance, points)) == [0, 3, 4, 5, 6, 2]


def test_a_shape_gives_its_points_in_degrees():
    dms = shape([(1203000, 380000), (1210000, 391500)], [(1190000, 400000)], system=System.DMS)
    assert (dms.box, dms.point_count) == ((119, 121, 40, 38), 3)
    assert [dms.point(), dms.point(0, 1), dms.position(), dms.position(1)] == [
        (120.5, 38),
        (121, 39.25),
        (120.5, 38),
        (119, 40),
    ]


@pytest.mark.parametrize(
    ("system", "point", "is_tiny", "box", "position"),
    [
        (System.DEGREES, (120, 38), False, (120, 120, 38, 38), (120, 38)),
        (System.DEGREES, (200, 38), False, None, None),
        (System.DMS, (120, 38), True, None, (120, 38)),
        (System.PLANE, (120, 38), True, None, None),
        (System.PLANE, (200, 38), False, None, None),
        (None, (120, 38), False, None, None),
    ],
)
def test_only_a_sound_geographic_shape_has_a_box(system, point, is_tiny, box, position):
    one = shape([point], system=system)
    assert (one.is_tiny, one.box, one.position()) == (is_tiny, box, position)


@pytest.mark.parametrize(
    ("text", "pairs", "malformed", "fill", "is_known"),
    [
        ("", [], [], None, True),
        (" 方向 ： 正；", [("方向", "正")], [], None, True),
        ("方向:;a:b:c;填充方式:3,2", [("填充方式", "3,2")], ["方向:", "a:b:c"], (3, 2), True),
        ("填充方式:2,0", [("填充方式", "2,0")], [], None, False),
        ("填充方式:2,2;填充方式:2,1", [("填充方式", "2,2"), ("填充方式", "2,1")], [], (2, 2), False),
        ("填充方式", [], ["填充方式"], None, False),
        ("类型:a;方向:b;颜色:c", [("类型", "a"), ("方向", "b"), ("颜色", "c")], [], None, True),
    ],
)
def test_a_description_is_read_as_it_was_meant(text, pairs, malformed, fill, is_known):
    parsed = parse_description(text)
    assert [list(parsed.pairs), list(parsed.malformed)] == [pairs, malformed]
    assert (parsed.fill, parsed.is_fill_known) == (fill, is_known)


def test_whole_numbers_are_all_or_nothing():
    assert list(map(whole_numbers, ["1, 02", "1,x", "1,", "1234567890"])) == [[1, 2], [], [], []]


@pytest.mark.parametrize(
    ("fills", "members"),
    [
        ("2,1 1,1 2,2", [[0, 2]]),
        ("2,1 2,2 2,2", [[0, 1], [2]]),
        ("3,1 3,2 3,1", [[0, 1], [2]]),
        ("3,2 3,1 3,3", [[0, 1, 2]]),
        ("3,1 2,2", [[0], [1]]),
    ],
)
def test_a_fill_group_ends_when_it_is_full_or_another_begins(fills, members):
    texts = [f"填充方式:{fill}" for fill in fills.split()]
    assert [group.members for group in fill_groups(shape(*[[A]] * len(texts), descriptions=texts))] == members


def test_ends_may_be_exactly_the_gap_apart():
    near = (0, 0.5)
    assert [enclosure.is_ring(line, 0.5) for line in ([A, B, near], [A, B, (0, 0.51)], [A, A])] == [True, False, False]
    lines = [[A, B, C], [(4, 4.5), D, near]]
    assert enclosure.joined_ring(lines, 0.5) == [*lines[0], *lines[1]]
    assert enclosure.joined_ring([[A, B, C], [(4, 4.51), D, A]], 0.5) is None
    assert enclosure.joined_ring([[A, B], [B, C]], 0.5) is None


def test_the_widest_gap_is_sought_all_round():
    first, second, third = [(0, 0), (1, 0), (2, 0)], [(3, 0), (9, 9), (4, 0)], [(11, 0), (8, 8), (0, 3)]
    assert [enclosure.widest_gap(lines) for lines in ([first], [first, second], [first, second, third])] == [2, 4, 7]


@pytest.mark.parametrize(
    ("line", "is_outline"),
    [
        ([(5, 7), (6, 7), (6, 7 + 5e-9), (5, 7)], True),
        ([(5, 7), (6, 7), (6, 7 + 3e-9), (5, 7)], False),
        ([(5, 7), (6, 9), (8, 13), (5, 7)], False),
        ([(5, 7), (6, 9), (9, 8), (6, 9), (5, 7)], False),
        ([(5, 7), (6, 9), (8, 13), (5.001, 7.002)], False),
        ([(5, 7)] * 3, False),
        ([A, C, B, D, A], True),
        ([A, B, C, D], False),
    ],
)
def test_an_outline_holds_more_than_rounding_errors(line, is_outline):
    assert enclosure.is_outline(line, 0.01) == is_outline


def test_a_large_ring_is_measured_against_its_own_size():
    assert [enclosure.is_outline([A, (100, 0), (100, rise), A], 0.01) for rise in (5e-7, 3e-7)] == [True, False]


def beside(east):
    return [(x + east, y) for x, y in RING]


@pytest.mark.parametrize(
    ("lines", "gap", "areas"),
    [
        pytest.param([RING, [(1, 1), (2, 2)]], 0.01, [{0}], id="a line inside"),
        pytest.param([RING, [(9, 9)]], 0.01, [{0}], id="a point"),
        pytest.param([RING, [A, (-4, -4), A]], 0.01, [{0}], id="a spur that begins on the ring"),
        pytest.param([RING, [(1, 1), (2, 1), (2, 2), (1, 1)]], 0.01, [{0, 1}], id="a hole"),
        pytest.param([RING, beside(4)], 0.01, [{0, 1}], id="neighbours"),
        pytest.param([beside(9), RING, beside(11)], 0.01, [{0, 2}, {1}], id="two of three cross"),
        pytest.param([[A, B, C], [A, D, C]], 0, [{0, 1}], id="no tolerance"),
        pytest.param([[A, B, C], [(0, 0.09), D, C]], 0.1, [{0, 1}], id="gap within"),
        pytest.param([[A, B, C], [(0, 0.11), D, C]], 0.1, [], id="gap past"),
        pytest.param([[(0.05, 0), B, C, D, (0, 0.05)], [(0.05, 0), (0, 0.05)]], 0.01, [{0, 1}], id="a short side"),
        # A side must run along the area for eight gaps, of which 0.004 lie before the corner.
        pytest.param(
            [[(0.074, 0), B, C, D, (0, 0)], [(-9, 0), (0.074, 0)]], 0.01, [{0}], id="a long line, at a corner"
        ),
        pytest.param([[(0.079, 0), B, C, D, (0, 0)], [(-9, 0), (0.079, 0)]], 0.01, [{0, 1}], id="along a side"),
    ],
)
def test_each_area_has_the_lines_that_bound_it(lines, gap, areas):
    assert enclosure.areas_of(lines, gap) == areas
    assert enclosure.idle_lines(lines, gap) == [i for i in range(len(lines)) if not any(i in area for area in areas)]


@pytest.mark.parametrize(
    ("ring", "crosses"),
    [
        ([A, B, C, D, (0, 0.001)], False),
        ([A, B, C, D, (0.001, -0.001)], False),
        ([A, B, D, C, A], True),
        ([A, B, C, D, A, (1, 2), (2, 1), A], False),
        ([A, B, C, D, A, (1, 2), (2, 1), (0.001, -0.002)], False),
        ([A, C] * 100 + [A], True),
    ],
)
def test_the_last_point_of_a_ring_stands_for_its_first(ring, crosses):
    assert enclosure.crosses_itself(ring) == crosses


@pytest.mark.parametrize(("across", "up", "apart", "is_refused"), [(104, 108, 140, False), (104, 104, 25, True)])
def test_a_tangle_is_twenty_thousand_meetings_beyond_eight_for_each_segment(across, up, apart, is_refused):
    # Each segment meets itself, and a crossing counts for both of its segments.
    count = across + up + apart
    assert 2 * across * up + count == 20_000 + 8 * count + is_refused
    lines = [[(-1, y), (200, y)] for y in range(across)] + [[(x, -1), (x, 200)] for x in range(up)]
    lines += [[(300 + x, 0), (300 + x, 1)] for x in range(apart)]
    if is_refused:
        with pytest.raises(enclosure.TooTangled):
            enclosure.areas_of(lines, 0)
    else:
        enclosure._refuse_tangle(lines)
