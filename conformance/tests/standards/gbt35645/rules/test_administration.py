"""The hierarchy of regions, the boundaries between them, and what lies in their faces."""

import math
from itertools import count, product

import pytest

from mapcert.tables.make import wkt
from tests.standards.gbt35645.cases import ELLIPSOID, X, Y, box, error, metres, only_if, reasons, warning

KINDS = ["0", "1", "2", "2.5", "3", "4", "5", "6", "7", "8", "9"]
IN_REGION = "feature-lies-in-its-region"


def region(cases, kind, *parents):
    """A parent is its number, or that and its finding."""
    row = cases.put("admin_point", kind=kind)
    for parent in parents:
        parent, *found = parent if isinstance(parent, tuple) else (parent,)
        cases.put("admin_parent", *found, parent=parent, child=row)
    return row


def area(west, south, east, north):
    return wkt.area(box(*metres(west, south), *metres(east, north)))


def test_each_type_of_region_under_each_other(cases):
    """A zone (7, 8) may stand as high as a city's urban area, and an area of interest (9) as high as a county."""
    highest_child = dict(zip(KINDS, ["1", "2", "2.5", "3", "4", "5", "6", "7", "3", "3", "5"], strict=True))
    parents = {kind: region(cases, kind) for kind in KINDS}
    for above, below in product(KINDS, KINDS):
        wrong = KINDS.index(below) < KINDS.index(highest_child[above])
        region(cases, below, (parents[above], *only_if(wrong, error("parent", says=f"of type {below} under"))))
    cases.put("admin_parent", parent=1, child=1)
    for kind, mark in product(KINDS, range(3)):
        wrong = (mark == 1 and kind != "0") or (mark == 2 and kind not in ("2", "2.5"))
        cases.put("admin_point", *only_if(wrong, error("capital")), kind=kind, capital=mark)
    cases.verify("parent-region-ranks-higher", "capital-mark-fits-type")


def test_a_region_has_one_ancestor_on_each_level(cases):
    def second(parent, other):
        return parent, error("parent", says=f"also lies in region {other} ")

    country, abroad = region(cases, "0"), region(cases, "0")
    province, next_province, far_province = (region(cases, "1", country) for _each in range(3))
    city, next_city, third_city = (region(cases, "2", each) for each in (province, next_province, province))
    county = region(cases, "4", city, province, country)
    region(cases, "4", second(third_city, city), city, second(next_city, city))
    region(cases, "4", city, second(next_province, province))
    region(cases, "4", city, second(next_city, city), second(far_province, province))
    region(cases, "4", next_city, second(far_province, next_province))
    region(cases, "4", next_city, second(province, next_province), second(far_province, province))
    region(cases, "6", county, second(abroad, country))
    # Of two parents on one level, the lower number is followed.
    torn = region(cases, "2", province, second(next_province, province))
    region(cases, "4", torn, province)
    region(cases, "4", torn, second(next_province, province))
    for kind in ("7", "8", "9"):
        region(cases, kind, city, next_city)
    # So is the lower of two ancestors that are reached by different ways.
    region(cases, "6", region(cases, "4", city, region(cases, "3", next_province)), province)
    # Other rules report a region under itself, and one under its own level.
    region(cases, "2", city, cases.next_row("admin_point"))
    region(cases, "4", region(cases, "2", city))
    # Eight steps are followed.
    for steps in (8, 9):
        lowest = country
        for _step in range(steps):
            lowest = region(cases, "8", lowest)
        region(cases, "6", lowest, second(abroad, country) if steps == 8 else abroad)
    cases.verify("region-has-one-parent")


def test_faces_and_zones_have_the_type_of_their_region(cases):
    for kind in KINDS:
        row = region(cases, kind)
        cases.put("admin_face", *only_if(kind != "4", warning("kind", kind, related=row)), region=row, kind="4")
        found = warning("region", related=row, says=f"the type {kind}")
        cases.put("zone_face", *only_if(kind in ("0", "1", "2", "4", "6"), found), region=row)
        for zone, right in enumerate((kind, "9", "8", kind)):
            cases.put("link_zone", *only_if(kind != right, found), link=1, region=row, kind=zone)
    cases.verify("face-kind-fits-region")


def test_a_boundary_is_of_the_kind_of_the_highest_regions_that_it_parts(cases):
    offsets = count(0, 200)

    def face(holder, kind="4", west=None):
        west = next(offsets) if west is None else west
        return cases.put("admin_face", region=holder, kind=kind, geometry=area(west, 0, west + 100, 100))

    def boundary(faces, errors=(), warnings=(), needless=(), right=None):
        """A link of every kind. A country's boundary has kind 6, and ranks above kind 1."""
        for kind in range(7):
            details = {"extent": 4 - right % 6} if right else {}
            found = only_if(kind in errors, error("kind", right, **details))
            found += only_if(kind in warnings, warning("kind", right, **details))
            found += only_if(kind in needless, error("kind", says="lie in one region"))
            link = cases.put("admin_link", *found, kind=kind)
            cases.each("admin_face_link", "face", *zip(faces), link=link, sequence=1)

    def lineage(*above):
        for kind in ("0", "1", "2", "4")[len(above) :]:
            above = (*above, region(cases, kind, *above[-1:]))
        return above

    home = lineage()
    county, twin = face(home[3], west=-500), face(home[3], west=-500)
    abroad, other_province, other_city, other_county = (lineage(*home[:shared]) for shared in range(4))
    boundary([county, face(abroad[3])], [1, 2, 3, 4, 5], [0], right=6)
    boundary([county, face(other_province[3])], [2, 3, 4, 5], [0], [6], right=1)
    boundary([county, face(other_city[3])], [3, 4, 5], [0], [6, 1], right=2)
    boundary([county, face(other_county[3])], [4, 5], [0], [6, 1, 2], right=3)
    boundary([county, face(home[3])], needless=[6, 1, 2, 3])
    boundary([county, twin])
    boundary([face(home[3], None), face(other_county[3], None)], [4, 5], [0], [6, 1, 2], right=3)
    boundary([face(region(cases, "7", each[1]), "7") for each in (home, other_province)])
    # A face is of its own type, and the highest that differ decide.
    boundary([face(home[1]), face(other_province[1])], [4, 5], [0], [6], right=3)
    provinces = [face(each[1], "1") for each in (home, other_province)]
    boundary([*provinces, county, face(home[3])], [2, 3, 4, 5], [0], [6], right=1)
    # Only one side was delivered.
    country, province = face(home[0], "0"), face(home[1], "1")
    boundary([country], warnings=[1, 2, 3, 4, 5], right=6)
    boundary([province, county], warnings=[2, 3, 4, 5], right=1)
    boundary([face(home[2], "2")], warnings=[3, 4, 5], right=2)
    boundary([county], warnings=[4, 5], right=3)
    boundary([province, county, face(other_city[3])], [3, 4, 5], [0], [6, 1], right=2)
    boundary([province, county, face(other_province[3])], [2, 3, 4, 5], [0], [6], right=1)
    # Counties without parents say nothing of the province.
    row = cases.next_row("admin_link")
    boundary([province, face(region(cases, "4")), face(region(cases, "4"))], [4, 5], [0], right=3)
    for kind in (2, 3):
        cases.blame("admin_link", row + kind, warning("kind", 1, extent=3))
    cases.verify("shared-boundary-takes-higher-kind")


def test_an_overlap_is_graded_by_its_width(cases):
    """The tolerance is 0.00001° on each axis, so a sliver may be as wide as its diagonal."""
    offsets = count()

    def overlap(width, severity, kinds=("4", "4"), regions=None, northwards=False):
        x = X + next(offsets) / 100
        east, north = x + 0.001, Y + 0.001
        west, south = (x, north - width) if northwards else (east - width, Y)
        shared = box(west, south, east, north)
        first, size = cases.next_row("admin_face"), ELLIPSOID.polygon_area_perimeter(*zip(*shared, strict=True))[0]
        details = {"related": first, "actual": first, "extent": size, "at": ((west + east) / 2, (south + north) / 2)}
        found = [severity("geometry", says=f"shares {size:.0f} m²", **details)] if severity else []
        one, other = regions or (region(cases, "4"), region(cases, "4"))
        cases.put("admin_face", region=one, kind=kinds[0], geometry=wkt.area(box(x, Y, east, north)))
        second = wkt.area(box(west, south, west + 0.001, south + 0.001))
        cases.put("admin_face", *found, region=other, kind=kinds[1], geometry=second)

    for northwards in (False, True):
        for width, severity in ((0, None), (1.4e-5, None), (1.45e-5, warning), (9.9e-5, warning), (10.2e-5, error)):
            overlap(width, severity, northwards=northwards)
    overlap(5e-4, warning, regions=(1, 1))
    overlap(5e-4, None, kinds=("2", "4"))
    overlap(5e-4, error, kinds=(None, "4"))
    overlap(0.001, None, regions=(1, 1))
    for kind in ("0", "1", "2", "2.5", "3", "5", "7", "8", "9"):
        overlap(5e-4, error if kind < "7" else None, kinds=(kind, kind))
    cases.verify("regions-do-not-overlap")


def outside(column, ground, distance, at):
    return warning(
        column, extent=distance, at=metres(*at), says=f"{distance:.0f} m outside the faces of region {ground}"
    )


def test_a_point_lies_within_20_metres_of_the_lowest_faces_that_hold_its_region(cases):
    city = region(cases, "2")
    county, faceless = region(cases, "4", city), region(cases, "4", city)
    township, zone, loose_zone = (
        region(cases, "6", county, city),
        region(cases, "8", county),
        region(cases, "8", county),
    )
    cases.each(
        "admin_face",
        "region geometry",
        (city, area(0, 0, 2000, 500)),
        (county, area(0, 0, 500, 500)),
        (county, area(1500, 0, 2000, 500)),
        (county, area(2100, 0, 2200, 100), outside("region", city, 150, (2150, 50))),
    )
    cases.put("zone_face", region=zone, geometry=area(0, 0, 100, 100))
    for holder, at, *found in (
        (county, (250, 250)),
        (county, (1750, 250)),
        (county, (519.9, 250)),
        (county, (520.1, 250), county, 20.1),
        (county, (250, -40), county, 40),
        (township, (700, 250), county, 200),
        (faceless, (700, 250)),
        (faceless, (700, 600), city, 100),
        (city, (700, 250)),
        (zone, (50, 50)),
        (zone, (250, 50), zone, 150),
        (loose_zone, (700, 900)),
    ):
        found = [outside("region", *found, at)] if found else []
        cases.put("poi", *found, region=holder, geometry=wkt.point(*metres(*at)))
    cases.verify(IN_REGION)


def test_a_link_has_each_region_on_its_own_side(cases):
    """The border runs north-east through the origin. Each side is probed 30 m from the link's middle."""
    north, south = region(cases, "4"), region(cases, "4")
    for holder, corner in ((north, (-500, 500)), (south, (500, -500))):
        cases.put(
            "admin_face", region=holder, geometry=wkt.area([metres(-500, -500), metres(*corner), metres(500, 500)])
        )
    step = 30 / math.sqrt(2)
    # The nearest point of a face is found in degrees, which is not quite the nearest in metres.
    gap = 30 * math.sqrt(2 * (1 + 1.3005**4)) / (1 + 1.3005**2)
    swapped = outside("left_region", south, gap, (-step, step)), outside("right_region", north, gap, (step, -step))
    border, bent = [(-100, -100), (100, 100)], [(-10, -110), (-10, -10), (10, 10), (10, 110)]
    beyond = [(600, -100), (600, 100)]
    for path, left, right, *found in (
        (border, north, south),
        (border[::-1], south, north),
        (border, south, north, *swapped),
        (bent, south, north, *swapped),
        (border, south, south),
        (border, south, None),
        (border, None, north),
        (beyond, south, south, outside("left_region", south, 100, (600, 0))),
        (beyond, south, None, outside("left_region", south, 100, (600, 0))),
        (beyond, None, south, outside("right_region", south, 100, (600, 0))),
    ):
        link = cases.road([metres(*each) for each in path], *found, left_region=left, right_region=right)
    cases.each("link_zone", "link", (1,), (link, outside("region", south, 100, (600, 0))), region=south)
    cases.verify(IN_REGION)


def test_a_place_20_metres_inside_a_rival_is_not_in_its_region(cases):
    provinces = region(cases, "1"), region(cases, "1")
    city = region(cases, "2", provinces[0])
    county, other_county = region(cases, "4", city), region(cases, "4", provinces[1])
    exclave, faceless = region(cases, "7", provinces[0]), region(cases, "2", provinces[1])
    for holder, west in ((other_county, 2000), (county, 0), (exclave, 1000)):
        cases.put("admin_face", region=holder, geometry=area(west, 0, west + 500, 500))
    for holder, at, rival in (
        (provinces[0], (250, 250), None),
        (provinces[0], (2250, 250), provinces[1]),
        (provinces[1], (19.9, 250), None),
        (provinces[1], (20.1, 250), provinces[0]),
        (provinces[1], (750, 250), None),
        (provinces[1], (1250, 250), None),
        (faceless, (250, 250), city),
        (region(cases, "8", provinces[1]), (250, 250), None),
    ):
        found = only_if(rival, warning("region", at=metres(*at), says=f"lies in region {rival},"))
        cases.put("poi", *found, region=holder, geometry=wkt.point(*metres(*at)))
    cases.verify(IN_REGION)


def test_the_faces_of_zones_are_enough_to_judge_by(cases):
    zone = region(cases, "8")
    cases.put("zone_face", region=zone, geometry=area(0, 0, 100, 100))
    cases.put("poi", outside("region", zone, 50, (150, 50)), region=zone, geometry=wkt.point(*metres(150, 50)))
    assert reasons(cases.verify(IN_REGION), IN_REGION) == []


def test_listing_a_region_under_higher_ancestors_too_does_not_widen_its_ground(cases):
    province = region(cases, "1")
    city = region(cases, "2", province)
    county, faceless = region(cases, "4", province, city), region(cases, "4", city)
    cases.each(
        "admin_face",
        "region geometry",
        (province, area(0, 0, 2000, 500)),
        (city, area(0, 0, 500, 500)),
        (county, area(600, 0, 800, 500), outside("region", city, 200, (700, 250))),
    )
    township, at = region(cases, "6", province, faceless), (900, 250)
    cases.put("poi", outside("region", city, 400, at), region=township, geometry=wkt.point(*metres(*at)))
    cases.verify(IN_REGION)


@pytest.mark.parametrize("kinds", [("4", "2"), ("2", "4")])
def test_of_two_parents_the_lower_level_is_the_ground_whatever_their_ids(kinds, cases):
    parents = {kind: region(cases, kind) for kind in kinds}
    cases.each(
        "admin_face", "region geometry", (parents["2"], area(0, 0, 2000, 500)), (parents["4"], area(0, 0, 500, 500))
    )
    astray = warning("region", extent=1000, says=f"outside the faces of region {parents['4']}")
    cases.put("poi", astray, region=region(cases, "6", *parents.values()), geometry=wkt.point(*metres(1500, 250)))
    cases.verify(IN_REGION)


@pytest.mark.parametrize(("kind", "east"), [("8", 250), ("7", 1050)], ids=["zone", "exclave"])
def test_a_township_is_held_to_its_exclave_but_not_to_its_zone(kind, east, cases):
    county = region(cases, "4")
    other = region(cases, kind, county)
    cases.put("admin_face", region=county, geometry=area(0, 0, 500, 500))
    cases.put("zone_face" if kind == "8" else "admin_face", region=other, geometry=area(1000, 0, 1100, 500))
    cases.put("poi", region=region(cases, "6", county, other), geometry=wkt.point(*metres(east, 250)))
    cases.verify(IN_REGION)
