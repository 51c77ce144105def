"""A lane between its markings. Lanes run east, so their left is north."""

import pytest

from mapcert.standards.its0063.read.spatial.cross_section import lane_edges
from tests.tables.spatial.ground import NAN, assert_columns, batch, eastwards, line


def edges(*lanes):
    centres, lefts, rights = map(list, zip(*lanes, strict=True))
    return lane_edges(batch(*centres, on_left=lefts, on_right=rights), narrow=2.5, wide=7, leeway=3)


def of_widths(*widths):
    """A lane with this width at each of these chainages."""
    sides = (line(*((at, sign * width / 2) for at, width in widths)) for sign in (1, -1))
    return (eastwards(0, end=widths[-1][0]), *sides)


def test_both_edges_of_a_lane():
    left = line((-10, 2, 50), (0, 2, 50), (45, 3, 50), (100, 2.5, 51), (110, 2.5, 51))
    right = line((97, -1.5, 50), (60, -1, 48), (0, -2, 50))
    found = edges((eastwards(0, 50), left, right))
    assert_columns(found, id=[1, 1], side=[-1, 1], abreast=[True, True], facing=[1, 1], drawn=[1, -1], flank=[1, 1])
    assert_columns(found, farthest=[3, 2], lowest=[-3, 1], highest=[-2, 2], rise=[1, -2], off_level=[0.75, 1.9])
    assert_columns(found, lowest_leeway=[0, 0], highest_leeway=[0, 0], tapers=[False, False], throat=[False, False])
    assert_columns(found, pinch=[NAN, NAN], pinched=[0, 0], broad=[0, 0], widest=[4.25] * 2, narrowest=[3.8636] * 2)
    assert_columns(found, 0.06, overrun=[0, 3], starts=[10, 0], stops=[110, 97], typical=[-2.55, 1.44])
    assert_columns(found, 0.06, lowest_at=[45, 60], highest_at=[0, 0], rise_at=[100, 60])
    assert_columns(found, 0.06, first_at=[2j, -2j], last_at=[100 + 2.5j, 97 - 1.5j])
    assert_columns(found, 0.06, narrow_at=[60, 60], wide_at=[45, 45])
    assert_columns({name: values[1:] for name, values in found.items()}, overrun_at=[100])


def test_markings_that_are_swapped_missing_or_elsewhere():
    centre, north, south = eastwards(0), eastwards(2), eastwards(-1.5)
    found = edges(
        (centre, None, south),
        (centre, north, None),
        (centre, None, None),
        (centre, south, north),
        (centre, line((50, 3), (50, 40)), south),
        (centre, north, eastwards(-1, start=101.1, end=120)),
        (centre, north, eastwards(-1, start=100.9, end=120)),
        (centre, eastwards(0.3), None),
        (centre, None, eastwards(0.3)),
    )
    assert_columns(
        found,
        id=[1, 2, 4, 4, 5, 5, 6, 6, 7, 7, 8, 9],
        side=[1, -1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1],
        abreast=[True, True, True, True, False, True, True, False, True, True, True, True],
        facing=[1, 1, -1, -1, 1, 1, 1, 1, 1, 1, 1, -1],
        typical=[1.5, -2, 1.5, -2, 0, 1.5, -2, 0, -2, 1, -0.3, -0.3],
        farthest=[1.5, 2, 1.5, 2, 3, 1.5, 2, 1, 2, 1, 0.3, 0.3],
        widest=[NAN, NAN, 3.5, 3.5, NAN, NAN, NAN, NAN, 3, 3, NAN, NAN],
    )
    assert found["flank"][:4].tolist() == [-1, 1, -1, 1]


@pytest.mark.parametrize(
    ("widths", "expected"),
    [
        ([(0, 2.51), (95, 2.51)], {"tapers": False, "pinch": NAN, "pinched": 0}),
        ([(0, 2.49), (95, 2.49)], {"tapers": False, "pinch": 2.49, "pinched": 95, "throat": False}),
        ([(0, 2), (9.9, 2)], {"tapers": True, "pinched": 9.9}),
        ([(0, 2), (10.1, 2)], {"tapers": False, "pinched": 10.1}),
        ([(0, 0.24), (19.9, 0.24)], {"tapers": True}),
        ([(0, 0.24), (20.1, 0.24)], {"tapers": False}),
        ([(0, 0.26), (19.9, 0.26)], {"tapers": False}),
        ([(0, 0), (95, 3.5)], {"tapers": True, "pinched": 0, "narrowest": 0, "widest": 3.5, "throat": False}),
        ([(0, 3.5), (95, 0)], {"tapers": True, "pinched": 0, "throat": False}),
        ([(0, 1), (95, 1.474)], {"tapers": False, "pinch": 1, "pinched": 95}),
        ([(0, 1), (95, 1.476)], {"tapers": True, "pinch": NAN}),
        ([(0, 3.5), (45, 2.4), (95, 3.5)], {"tapers": False, "throat": True, "pinch": 2.4, "narrow_at": 45}),
        ([(0, 3.5), (45, 2.51), (95, 3.5)], {"throat": False}),
        ([(0, 2.91), (45, 2.4), (95, 3.5)], {"throat": True}),
        ([(0, 2.89), (45, 2.4), (95, 3.5)], {"throat": False}),
        ([(0, 3.5), (45, 1), (95, 2.49)], {"throat": False}),
        ([(0, 3.5), (45, 1), (95, 2.51)], {"throat": True}),
        ([(0, 0), (30, 3.5), (55, 2), (80, 3.5)], {"narrowest": 0, "pinch": 2, "narrow_at": 55}),
        ([(0, 6.99), (95, 6.99)], {"broad": 0}),
        ([(0, 7.01), (95, 7.01)], {"broad": 95}),
        ([(0, 6), (95, 8)], {"wide_at": 95, "narrow_at": 0}),
        ([(0, 6.9), (30, 6.9), (30.5, 7.1), (55, 7.1), (55.5, 6.9), (95, 6.9)], {"broad": 25}),
    ],
)
def test_tapers_throats_and_broads(widths, expected):
    # Wide lanes before and after it must lend it none of their width.
    found = edges(of_widths((0, 9), (50, 9)), of_widths(*widths), of_widths((0, 9), (50, 9)))
    own = {name: values[2:3] for name, values in found.items()}
    within = 0.06 if "broad" in expected or "narrow_at" in expected else 0.005
    assert_columns(own, within, **{name: [value] for name, value in expected.items()})


@pytest.mark.parametrize(("flat", "pinch"), [(17, NAN), (19, 1)])
def test_edges_are_parallel_over_20_m_to_either_side(flat, pinch):
    # From the start to 20 m the lane opens by 0.15 m or by 0.05 m, and a taper by at least 0.1 m.
    assert_columns(edges(of_widths((0, 1), (flat, 1), (flat + 50, 3.5))), pinch=[pinch] * 2)


def test_the_centre_line_of_a_taper_has_leeway_while_the_lane_is_narrow():
    taper = line((0, 2), (95, -2)), eastwards(0, end=95), line((0, 0), (95, -4))
    mirrored = line((0, -2), (95, 2)), line((0, 0), (95, 4)), eastwards(0, end=95)
    found = edges(taper, mirrored)
    # Where the width first exceeds 2.5 m, the straight marking is 0.4 to 0.8 m on its proper side.
    assert found["highest_leeway"][0] == found["lowest_leeway"][3] == 0
    assert -0.85 < found["highest"][0] < -0.45
    assert 0.45 < found["lowest"][3] < 0.85
    far_out = edges((line((0, 3.5), (95, -2)), *taper[1:]), (line((0, -3.5), (95, 2)), *mirrored[1:]))
    assert (far_out["highest_leeway"][0], far_out["lowest_leeway"][3]) == (3, 3)
    assert (far_out["highest"][0], far_out["lowest"][3]) == pytest.approx((3.5, -3.5), abs=0.02)
