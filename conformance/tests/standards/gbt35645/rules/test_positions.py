"""Positions against meshes and guide links, and stated measures against the geometry."""

import math

import pytest

from mapcert.tables.make import wkt
from tests.standards.gbt35645.cases import EAST, ELLIPSOID, X, Y, box, error, metres, only_if, warning

MESH, EASTERN, NORTHERN = "605602", "605603", "605612"
WEST_EDGE, SOUTH_EDGE, EAST_EDGE, NORTH_EDGE = 116.25, 40, 116.375, 40 + 1 / 12


def length(*path):
    return ELLIPSOID.line_length(*zip(*path, strict=True))


def test_a_feature_outside_its_mesh_is_told_the_mesh_of_its_middle(cases):
    """The extent is the degrees from the middle to the named mesh's south-west corner, along both axes."""
    cases.road([(116.38, 40.02), (116.58, 40.18)], warning("mesh", "605613", extent=0.23 + 0.1), mesh=MESH)
    cases.each(
        "postcode_index",
        "geometry",
        (wkt.point(EAST_EDGE + 1e-5, 40.01),),
        (wkt.point(EAST_EDGE + 1.1e-5, 40.01), warning("mesh", EASTERN, extent=0.135011, says="lies in mesh 605603")),
        (wkt.point(16.25, 30), warning("mesh", extent=110, says="outside the area")),
        mesh=MESH,
    )
    cases.put("node", geometry=wkt.point(116.3, 40.1))
    cases.each("node_mesh", "mesh", (NORTHERN,), (MESH, warning("mesh", NORTHERN, extent=0.15)), node=1)
    cases.verify("mesh-holds-feature")


def test_a_link_stays_in_its_mesh_and_a_face_at_least_enters_it(cases):
    for (x, y), (east, north) in (
        ((WEST_EDGE, 40.04), (-1, 0)),
        ((EAST_EDGE, 40.04), (1, 0)),
        ((116.3, SOUTH_EDGE), (0, -1)),
        ((116.3, NORTH_EDGE), (0, 1)),
    ):
        inside, limit, within, beyond, far = ((x + east * d, y + north * d) for d in (-0.01, 1e-5, 0.9e-5, 3e-5, 0.01))
        cases.road([inside, within], mesh=MESH)
        for end in (beyond, far):
            outside = length(limit, end)
            cases.road([inside, end], warning("mesh", extent=outside, says=f"{outside:.0f} m of the link"), mesh=MESH)
    # Around the north-east corner, 0.005° from it.
    x, y = EAST_EDGE + 0.005, NORTH_EDGE + 0.005
    around, never = [(116.3, y), (x, y), (x, 40.04)], warning("mesh", extent=0.00499, says="never enters")
    cases.road(around, never, mesh=MESH)
    hook = wkt.area([*around, (x + 0.01, 40.04), (x + 0.01, y + 0.01), (116.3, y + 0.01)])
    cases.each("land_use_face", "geometry", (wkt.area(box(116.3, 40.04, x, y)),), (hook, never), mesh=MESH)
    cases.verify("mesh-holds-feature")


def test_a_boundary_lies_in_all_its_listed_meshes_together(cases):
    def listed(path, *meshes):
        cases.each("admin_link_mesh", "mesh", *meshes, link=cases.road(path, table="admin_link"))

    def unlisted(west, east):
        return warning("mesh", extent=length((west, Y), (east, Y)), says="m of the link")

    long = [(116.3, Y), (116.55, Y)]
    listed(long, (MESH,), (EASTERN,), ("605604",))
    listed(long, (EASTERN, unlisted(116.50001, 116.55)), (MESH,))
    listed(long, (MESH, unlisted(116.37501, 116.55)))
    listed([(116.3, Y), (EAST_EDGE, Y)], (MESH,), (EASTERN,))
    listed([(116.3, Y), (EAST_EDGE, Y)], (EASTERN, unlisted(116.3, 116.37499)))
    bent = [(116.3, 40.09), (116.38, 40.09), (116.38, 40.04)]
    never = warning("mesh", extent=0.00499, says="never enters")
    listed(bent, (MESH, never), (NORTHERN,))
    cases.verify("mesh-holds-feature")


@pytest.mark.parametrize("numbering", ["usual", "other"])
def test_a_node_is_listed_in_the_meshes_of_its_links(numbering, cases):
    def node(x, meshes, links, lacking=False):
        found = only_if(not meshes, warning(says="no mesh in table 13"))
        beside = f"mesh {EASTERN} with link {cases.next_row('link') + 1},"
        found += only_if(lacking and numbering == "usual", warning(None, EASTERN, says=beside))
        row = cases.put("node", *found, geometry=wkt.point(x, Y))
        cases.each("node_mesh", "mesh", *zip(meshes), node=row)
        cases.each("link", "mesh", *zip(links), start_node=row, end_node=90)

    node(EAST_EDGE, [MESH, EASTERN], [MESH, EASTERN])
    node(EAST_EDGE, [MESH], [MESH, EASTERN, EASTERN], lacking=True)
    node(EAST_EDGE, [MESH], [MESH])
    node(EAST_EDGE, [], [MESH])
    # These are findings of the rule on meshes and positions.
    node(EAST_EDGE, [MESH, NORTHERN], [MESH, EASTERN])
    node(116.3, [MESH], [MESH, EASTERN])
    cases.verify("mesh-is-listed", settings={"mesh-numbering": numbering})


def test_a_border_point_lies_on_a_border(cases):
    places = {(EAST_EDGE - 1e-5, Y): 0, (X, NORTH_EDGE): 0, (EAST_EDGE + 1.1e-5, Y): 1.1e-5, (X, 40.003): 0.003}
    for at, depth in places.items():
        geometry, inside = wkt.point(*at), only_if(depth, warning("form", extent=depth))
        cases.each("node_form", "form", (2, *inside), (1,), (3,), node=cases.put("node", geometry=geometry))
        cases.each("zone_node", "form", (1, *inside), (0,), (2,), geometry=geometry)
    cases.verify("border-node-on-mesh-border")


def test_a_side_is_judged_beyond_the_rounding_and_on_the_link_within_5_metres(cases):
    """Rounding moves a point by up to the diagonal of 0.00001° at the equator, which is 1.57 m."""
    for degrees in (0, 90, 210):
        east, north = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        link = cases.road([metres(0, 0), metres(100 * east, 100 * north)])
        for along, left in (*((50, each) for each in (1.55, -1.55, 1.6, -1.6, 4.9, -5.1, 30)), (-4, 3.5), (104, -3.5)):
            geometry = wkt.point(*metres(along * east - left * north, along * north + left * east))
            off, right = math.hypot(left, 0 if along == 50 else 4), 1 if left > 0 else 2
            found = error("side", right, extent=off, says=f"{off:.1f} m to the {('left', 'right')[right - 1]} of")
            for side in range(4):
                wrong = off > 5 if side == 3 else side not in (0, right) and abs(left) > 1.57
                cases.put("poi", *only_if(wrong, found), geometry=geometry, guide_link=link, side=side)
    # Half a metre from a corner, the other leg does not count yet.
    link = cases.road([metres(0, 0), metres(100, 0), metres(0, -10)])
    points = (1,), (2, error("side", 1, extent=2))
    cases.each("poi", "side", *points, guide_link=link, geometry=wkt.point(*metres(99.5, 2)))
    link = cases.road([metres(0, 0), metres(0.5, 0)])
    cases.each("poi", "side", *points, guide_link=link, geometry=wkt.point(*metres(0.2, 2)))
    home = error("home_side", 1, extent=2)
    cases.each("address_point", "home_side", (1,), (2, home), home_link=1, geometry=wkt.point(*metres(50, 2)))
    cases.verify("side-of-link")


def test_a_guide_point_lies_within_5_metres_of_its_link(cases):
    """Guide coordinates have five decimals, and 0.00006° of longitude are 5.1 m."""
    cases.road([(X, Y), (X, Y + 0.001)])
    cases.road([(0.0004, 0), (0.0004, 0.001)])
    cases.road([metres(1, 0), metres(1, 0.5)])
    off = warning("guide_link", extent=6e-5 * EAST, says="5.1 m from its guide link 1")
    cases.each(
        "poi",
        "guide_link guide_x guide_y",
        (1, X + 5e-5, Y + 0.0005),
        (1, X - 6e-5, Y + 0.0005, off),
        (1, 0.0, 0.0),
        (2, 0.0, 0.0005, warning("guide_link", extent=length((0, 0), (0.0004, 0)))),
        (3, X - 6e-5, Y, warning("guide_link", extent=6e-5 * EAST + 1)),
    )
    cases.verify("guide-point-on-guide-link")


def test_a_point_repeats_the_name_and_region_of_its_link(cases):
    cases.each("road_name", "name_group", (1,), (1,), (3,), (4,))
    cases.each("link", "left_region right_region", (1, 2), (1, None), (3, 3))
    cases.each("link_name", "link name", (1, 1), (3, 3), sequence=1)
    cases.each("admin_point", "admin_code", (110101,), (110102,), (110103,))
    unlisted = warning("guide_name", says="its link 1 the name")
    cases.each("poi", "guide_link guide_name", (1, 1), (1, 2), (1, 3, unlisted), (1, 4, unlisted), (2, 3), (1, 9))
    cases.put("link_address", warning("name"), link=1, name=3)
    other = warning("link_region", says="the link has 1 and 2")
    cases.each("poi", "guide_link link_region", (1, 1), (1, 2), (1, 3, other), (2, 3))
    regions = *zip((1, 2, 110101, 110102, 110109)), (3, other), (110103, other)
    cases.each("village", "link_region", *regions, guide_link=1, guide_name=3)
    cases.verify("guide-link-attributes")


def test_an_icon_lies_on_its_poi(cases):
    cases.each("poi", "geometry", (wkt.point(*metres(500, 0)),), (wkt.point(X, Y),))
    icons = (wkt.point(X + 1e-5, Y),), (wkt.point(*metres(3, 4)), error("geometry", related=2, extent=5, says="5.0 m"))
    cases.each("poi_icon", "geometry", *icons, poi=2)
    cases.verify("icon-at-display-point")


def test_measures_are_given_to_the_millimetre_with_how_far_they_are_off(cases):
    ring = [(round(x, 9), round(y, 9)) for x, y in box(X, Y, *metres(300, 200))]
    side, perimeter = length(*ring[:2]), length(*ring, ring[0])
    for excess in (3.99, -3.99, 4.01, -4.01):
        found = only_if(abs(excess) > 4, error("length", round(side, 3), extent=abs(excess), says="300.000 m"))
        cases.road(ring[:2], *found, length=side + excess)
    for excess in (10.99, 11.01):
        found = only_if(excess > 11, error("perimeter", round(perimeter, 3), extent=excess))
        cases.put("zone_face", *found, geometry=wkt.area(ring), perimeter=perimeter + excess)
    cases.verify("length-matches-geometry", "perimeter-matches-geometry")
