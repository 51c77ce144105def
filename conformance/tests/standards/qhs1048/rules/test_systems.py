"""A coordinate file's header, alone and against its numbers."""

import pytest

from tests.checking import check
from tests.standards.qhs1048.by_hand import coordinates, found, saved, text_entity

PLANE = {"LOLA": 0, "CLO": 117}
FALSE_EASTING = PLANE | {"ALJA": 1}
ZONED = FALSE_EASTING | {"ZONE": 1}
UNIT, AXES, ZONE, PREFIX = "coordinate-unit", "axis-order", "zone-meridian", "easting-prefix"


@pytest.mark.parametrize(
    ("header", "points", "expected"),
    [
        ({"DEG": 0}, [(120.4, 38.4)], [(UNIT, "error", "entity 1")]),
        ({"DEG": 0}, [(120.4, 38.4), (119, 38)], [(UNIT, "error", "header DEG")]),
        ({"DEG": 0}, [(1202400, 382400), (119, 38)], [(UNIT, "error", "entity 2")]),
        ({"DEG": 0}, [(200, 38), (120, 100)], []),
        (ZONED, [(120.4, 38.4)], [(UNIT, "error", "entity 1")]),
        (FALSE_EASTING, [(2, 58), (3, 59)], [(UNIT, "error", "header LOLA")]),
        (PLANE, [(70, 0), (140, 55)], [(UNIT, "error", "header LOLA")]),
        (PLANE, [(69.9, 0), (140, 55)], [(UNIT, "warning", "header LOLA")]),
        (PLANE, [(0, 0), (120, 38), (5000, 300)], [(UNIT, "warning", "entity 2")]),
        (PLANE, [(180.1, 38)], []),
        (ZONED, [(4_258_560, 20_795_800)], [(AXES, "error", "entity 1")]),
        (ZONED, [(20_500_000, 10_002_138)], []),
        (ZONED, [(20_500_000, 10_002_139)], [(AXES, "error", "entity 1")]),
        (ZONED, [(20_500_000, 4e6), (4e6, 20_500_000)], [(AXES, "error", "entity 2")]),
        (FALSE_EASTING, [(4e6, 795_800), (4e6, 300_000)], [(AXES, "error", "header LOLA")]),
        (FALSE_EASTING, [(1_500_001, 999_999)], [(AXES, "error", "entity 1")]),
        (FALSE_EASTING, [(1_500_000, 999_999)], [(PREFIX, "warning", "entity 1")]),
        (FALSE_EASTING, [(1_500_001, 1_000_000)], [(PREFIX, "warning", "entity 1")]),
        (FALSE_EASTING | {"CUT1": 25}, [(4e6, 795_800)], [(PREFIX, "warning", "entity 1")]),
        (FALSE_EASTING, [(20_500_000, 700_000)], [(PREFIX, "warning", "entity 1")]),
        (FALSE_EASTING, [(0, 4e6), (999_999, 4e6)], []),
        (FALSE_EASTING, [(-1, 4e6)], [(PREFIX, "warning", "entity 1")]),
        (FALSE_EASTING, [(1_000_000, 4e6)], [(PREFIX, "warning", "entity 1")]),
        (PLANE, [(4e6, -200_000)], [(AXES, "warning", "entity 1")]),
        (PLANE | {"CLO": 0}, [(13e6, 400_000)], []),
        *((ZONED, [(zone * 1e6 + 500_000, 4e6)], []) for zone in (20, 39, 50)),
        (ZONED, [(20_000_000, 4e6), (20_999_999, 4e6)], []),
        (ZONED, [(19_999_999, 4e6)], [(ZONE, "error", "header CLO")]),
        (ZONED, [(21_000_000, 4e6)], [(ZONE, "error", "header CLO")]),
        (ZONED | {"ALJA": 0}, [(19_700_000, 4e6)], []),
        (ZONED | {"ALJA": 0}, [(19_499_999, 4e6)], [(ZONE, "error", "header CLO")]),
        (ZONED | {"CLO": -3}, [(60_500_000, 4e6)], []),
        (ZONED | {"CLO": 0}, [(19_500_000, 4e6)], []),
        (ZONED, [(20_500_000, 4e6), (21_500_000, 4e6)], []),
        (ZONED, [(20_500_000, 4e6), (22_500_000, 4e6)], [(ZONE, "warning", "entity 2")]),
        (ZONED, [(999_999, 4e6)], [(PREFIX, "warning", "entity 1")]),
        ({"CLA": 90, "CUT1": -90, "CLO": 360}, [(120, 38)], []),
        ({"CUT2": -90.1}, [(120, 38)], [("header-angles", "warning", "header CUT2")]),
        ({"CLO": 360.1}, [(120, 38)], [("header-angles", "warning", "header CLO")]),
        ({"ELR": 6378137.4, "ESR": 0}, [(120, 38)], []),
        ({"ELR": 6378137.6}, [(120, 38)], [("ellipsoid-agrees", "warning", "header ELR")]),
        ({"E2": 0.00673968}, [(120, 38)], []),
        ({"E2": 0.00673971}, [(120, 38)], [("ellipsoid-agrees", "warning", "header E2")]),
        ({"SR": 0}, [(120, 38)], [("ellipsoid-axes", "error", "header SR")]),
        ({"LR": 6378.137, "SR": 6356.752}, [(120, 38)], [("ellipsoid-axes", "warning", "header LR")]),
    ],
)
def test_the_header_is_held_against_the_coordinates(header, points, expected, tmp_path):
    wells = (text_entity("井", number, [point]) for number, point in enumerate(points, 1))
    assert found(check(saved(tmp_path, "Well.txt", coordinates(*wells, **header)))) == expected


@pytest.mark.parametrize(("meridian", "is_wrong"), [(1_170_000, False), (1_110_000, True), (400, True)])
def test_a_meridian_out_of_range_is_still_held_against_the_zone(meridian, is_wrong, tmp_path):
    text = coordinates(text_entity("甲", "1", [(20_500_000, 4e6)]), **ZONED | {"CLO": meridian})
    assert ((ZONE, "error", "header CLO") in found(check(saved(tmp_path, "Well.txt", text)))) == is_wrong
