"""Regions against each other, and against what lies in them."""

import pytest

from mapcert.tables.make import wkt
from tests.checking import findings_of
from tests.standards.gbt35645.deliveries import check, network, place, rows


def corners(south_west, north_east):
    (west, south), (east, north) = place(south_west), place(north_east)
    return [(west, south), (east, south), (east, north), (west, north)]


def add_region(draft, number, kind, parent=None, face=None):
    draft.add("admin_point", id=number, kind=kind, geometry=wkt.point(*place(22)), guide_link=1)
    if parent:
        draft.add("admin_parent", id=number, parent=parent, child=number)
    if face:
        outline = wkt.area(corners(*face))
        draft.add("admin_face", id=number, region=number, kind=kind, geometry=outline, area=None, perimeter=None)


def test_types_that_may_stand_under_each_other(tmp_path):
    """Table 69 lists a city's urban area (3) above the counties (4), and a district's centre (5) below them."""
    good = [("2", "3"), ("3", "4"), ("4", "5"), ("8", "4"), ("8", "8"), ("9", "9"), ("6", "9")]
    bad = [("3", "3"), ("4", "3"), ("5", "3"), ("5", "5"), ("9", "4")]
    draft = network((11, 21))
    for number, (above, below) in enumerate(good + bad, 1):
        add_region(draft, 2 * number, above)
        add_region(draft, 2 * number + 1, below, parent=2 * number)
    assert rows(check(draft, tmp_path), "parent-region-ranks-higher") == list(range(8, 13))


def test_the_faces_of_counties_tell_where_regions_without_faces_are_not(tmp_path):
    """Provinces 1 and 2 have a county each with a face. County 5 has none, and township 6 lies in county 3."""
    draft = network((11, 21))
    for region in ((1, "1"), (2, "1"), (3, "4", 1, (11, 55)), (4, "4", 2, (51, 95)), (5, "4", 2), (6, "6", 3)):
        add_region(draft, *region)
    x, y = place(53)
    # 0.0002° and 0.0003° of longitude are 17 m and 26 m here.
    good = [(1, place(33)), (2, place(73)), (5, place(99)), (6, place(33)), (2, (x - 0.0002, y))]
    bad = [(2, place(33)), (5, place(33)), (5, place(73)), (6, place(73)), (2, (x - 0.0003, y))]
    for number, (region, point) in enumerate(good + bad, 1):
        draft.add("poi", id=number, geometry=wkt.point(*point), region=region, guide_link=1)
    assert rows(check(draft, tmp_path), "feature-lies-in-its-region") == list(range(6, 11))


@pytest.mark.parametrize(("parent", "found"), [(1, []), (2, [3])])
def test_a_county_lies_in_its_prefecture(parent, found, tmp_path):
    draft = network((11, 21))
    for region in ((1, "2", None, (11, 55)), (2, "2", None, (51, 95)), (3, "4", parent, (11, 55))):
        add_region(draft, *region)
    assert rows(check(draft, tmp_path), "feature-lies-in-its-region") == found


def test_the_outline_of_a_lone_province_is_no_county_boundary(tmp_path):
    draft, ring = network((11, 21)), corners(11, 55)
    add_region(draft, 1, "1", face=(11, 55))
    for number, kind in enumerate((1, 6, 0, 3), 1):
        line, end = wkt.line([ring[number - 1], ring[number % 4]]), number % 4 + 1
        draft.add("admin_node", id=number, geometry=wkt.point(*ring[number - 1]))
        draft.add("admin_link", id=number, start_node=number, end_node=end, kind=kind, geometry=line, length=None)
        draft.add("admin_face_link", face=1, sequence=number, link=number)
    found = findings_of(check(draft, tmp_path), "shared-boundary-takes-higher-kind")
    assert [(each.row, each.severity) for each in found] == [(4, "warning")]
