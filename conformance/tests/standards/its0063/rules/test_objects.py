"""The objects of clause 5: each case gives just the findings that it names."""

from math import cos, sin, tau

import pytest

from mapcert.standards.its0063.make.builder.carriageway import Stretch, add_indexed, edges, next_id
from mapcert.tables.make import wkt
from tests.standards.its0063.roads import Cases, flatten

CASES = Cases()
gives = CASES.gives


def add(site, table, geometry, **cells):
    return site.draft.add(table, **{"id": next_id(site.draft, table), "geometry": geometry} | cells)


def sign(site, shape, corners):
    site.road()
    add(site, "traffic_sign", site.area(*((10, right - 2, 4 + up) for right, up in corners)), shape=shape)


def polygon(sides, turned=0.0):
    return [
        (0.6 * cos(tau * (step + turned) / sides), 0.6 * sin(tau * (step + turned) / sides)) for step in range(sides)
    ]


@gives()
def octagon_as_a_circle(site):
    sign(site, 4, polygon(8, 0.5))


@gives("sign-outline")
def square_as_a_circle(site):
    sign(site, 4, polygon(4, 0.5))


@gives("sign-outline")
def square_as_a_rhombus(site):
    sign(site, 5, polygon(4, 0.5))


@gives("sign-outline")
def rhombus_as_a_rectangle(site):
    sign(site, 2, polygon(4))


@gives("sign-outline")
def irregular_sign_by_its_own_outline(site):
    sign(site, 1, polygon(5))


@gives("sign-outline")
def triangle_that_is_not_equilateral(site):
    sign(site, 3, [(-0.5, 0), (0.5, 0), (0, 2)])


@gives()
def sign_of_no_stated_shape(site):
    sign(site, None, polygon(5))


@gives("sign-outline")
def twisted_sign(site):
    site.road()
    add(site, "traffic_sign", site.area((10, 0, 5), (11, 2, 5), (10, 2, 7), (11, 0, 7)), shape=2)


@gives()
def sign_that_leans_forward(site):
    site.road()
    add(site, "traffic_sign", site.area((10, 0, 5), (10, 3, 5), (9.8, 3, 7), (9.8, 0, 7)), shape=2)


@gives("pole-foot-to-top")
def pole_with_its_arm(site):
    add(site, "pole", site.line((10, -1, 0), (10, -1, 6), (10, 7, 6)), link=site.road().link["id"])


@gives()
def pole_that_leans(site):
    add(site, "pole", site.line((10, -1, 0), (10, -1.3, 6)), link=site.road().link["id"])


def facility(site, road, *places, height=0.8, **cells):
    ties = {"lane": road.lanes[0][0]["id"], "marking": road.markings[0][0]["id"]}
    usual = {"type": 13, "material": 4, "texture": 0, "colour": 7, "height": height, "length": 0}
    geometry = site.line(*((chainage, right, height) for chainage, right in places))
    return add_indexed(site.draft, "facility", **ties | usual | {"geometry": geometry} | cells)


def bend(site):
    return site.road(Stretch(0, 300, edges(2)))


@gives()
def facility_5_m_from_the_road(site):
    facility(site, site.road(), (10, -4.99), (90, -4.99))


@gives("facility-near-road?")
def facility_beyond_5_m_and_a_shoulder(site):
    facility(site, site.road(), (10, -9.05), (90, -9.05))


@gives()
def facility_within_5_m_of_a_shoulder(site):
    facility(site, site.road(), (10, -8.95), (90, -8.95))


@gives("facility-near-road", "object-near-its-road?")
def facility_far_from_every_road(site):
    facility(site, site.road(), (10, -31), (90, -31))


@gives("facility-near-road?")
def facility_that_leaves_the_road(site):
    facility(site, site.road(), (10, -1), (90, -13))


@gives()
def facility_beside_a_lane_without_marking(site):
    road = site.road()
    road.lanes[0][1]["right_marking"] = -1
    site.draft["marking"].remove(road.markings[0][2])
    facility(site, road, (10, 16), (90, 16))


@gives()
def long_steps_on_the_straight_and_5_m_on_the_bend(site):
    facility(site, bend(site), *((chainage, 9) for chainage in (0, *range(100, 201, 5), 300)))


@gives("facility-points-on-bends")
def steps_of_10_m_on_the_bend(site):
    facility(site, bend(site), *((chainage, -1) for chainage in range(100, 201, 10)))


@gives("facility-points-on-bends")
def one_chord_across_part_of_the_bend(site):
    facility(site, bend(site), (80, -1), (145, -1))


@gives()
def wall_with_a_corner(site):
    facility(site, site.road(), (10, -1), (40, -1), (60, -4), (90, -4))


@gives("facilities-do-not-cross")
def rails_cross_at_a_shallow_angle(site):
    road = site.road()
    facility(site, road, (5, -2), (95, -2))
    facility(site, road, (5, -1), (95, -3))


@gives("facilities-do-not-cross")
def kerb_through_a_tall_wall(site):
    road = site.road()
    facility(site, road, (5, -2), (95, -2), height=5)
    facility(site, road, (50, -1), (50, -3), height=0.15)


@gives()
def rail_ends_on_another(site):
    road = site.road()
    facility(site, road, (5, -2), (95, -2))
    facility(site, road, (50, -4), (50, -1.9))


@gives()
def rail_weaves_along_the_top_of_a_kerb(site):
    road = site.road()
    facility(site, road, (5, -2), (95, -2), height=0.15)
    facility(site, road, (5, -1.96), (35, -2.04), (65, -1.96), (95, -2.04))


@gives("object-height-possible?")
def rail_on_a_flyover_that_is_not_delivered(site):
    road = site.road()
    facility(site, road, (5, -2), (95, -2))
    facility(site, road, (50, -4), (50, 9), geometry=site.line((50, -4, 7), (50, 9, 7)))


@gives("facilities-do-not-cross")
def rails_of_one_link_cross_without_heights(site):
    road = site.road()
    flatten(facility(site, road, (5, -2), (95, -2)), facility(site, road, (50, -1), (50, -3)))


@gives("facilities-do-not-cross?")
def rails_of_two_links_cross_without_heights(site):
    one, other = site.road(), site.road(Stretch(0, 100, edges(2, -12)))
    flatten(facility(site, one, (5, -2), (95, -2)), facility(site, other, (50, -1), (50, -3)))


@gives("facilities-do-not-coincide")
def rail_on_a_part_of_another_and_drawn_backwards(site):
    road = site.road()
    facility(site, road, (60, -2), (20, -2))
    facility(site, road, (5, -2), (95, -2))


@gives()
def rails_overlap_at_their_ends(site):
    road = site.road()
    facility(site, road, (5, -2), (52, -2))
    facility(site, road, (48, -2), (95, -2))


@gives()
def stacked_facilities_without_heights(site):
    road = site.road()
    flatten(*(facility(site, road, (5, -2), (95, -2), height=height) for height in (0.15, 0.9)))


@gives("facility-material")
def rail_without_material(site):
    facility(site, site.road(), (5, -2), (95, -2), material=None)


@gives("facility-texture")
def plain_colour_with_stripes(site):
    facility(site, site.road(), (5, -2), (95, -2), texture=1)


@gives("value-precision")
def height_with_three_decimals(site):
    facility(site, site.road(), (5, -2), (95, -2))["height"] = "0.805"


def tied(road):
    return {"link": road.link["id"], "marking": road.markings[0][-1]["id"]}


def gantry(site, road, right):
    add_indexed(
        site.draft, "gantry", **tied(road), length=10, height=7, geometry=wkt.point(*site.axis.at(50, right, 7))
    )


@gives()
def gantry_on_the_right_edge(site):
    gantry(site, site.road(), 7.5)


@gives("gantry-outside-lanes")
def gantry_in_the_right_lane(site):
    gantry(site, site.road(), 6.8)


@gives("gantry-outside-lanes?")
def gantry_in_the_emergency_lane(site):
    road = site.road()
    road.lanes[0][1]["type"] = 5
    gantry(site, road, 6.8)


def crosswalk(site, road, start, up=0):
    geometry = site.area((start, 0, up), (start, 7.5, up), (start + 4, 7.5, up), (start + 4, 0, up))
    add_indexed(site.draft, "crosswalk", **tied(road), length=7.5, height=0, geometry=geometry)


@gives()
def crosswalk_where_the_markings_end(site):
    crosswalk(site, site.road(Stretch(0, 50, edges(2))), 49.9)


@gives("object-height-possible?")
def crosswalk_on_a_bridge_that_is_not_delivered(site):
    crosswalk(site, site.road(), 50, up=6)


@gives("crosswalk-clear")
def crosswalk_through_a_rail(site):
    road = site.road(Stretch(0, 100, edges(2), virtual=True))
    facility(site, road, (5, 3.75), (95, 3.75))
    crosswalk(site, road, 50)


@gives()
def stop_line_over_virtual_markings(site):
    road = site.road(Stretch(0, 100, edges(2), virtual=True))
    add_indexed(site.draft, "stop_line", **tied(road), geometry=site.line((50, -1), (50, 8)))


@gives("stop-line-clear")
def stop_line_as_a_face_over_a_painted_marking(site):
    geometry = site.area((50, 0), (50, 7.5), (50.3, 7.5), (50.3, 0))
    add_indexed(site.draft, "stop_line", **tied(site.road()), geometry=geometry)


@gives()
def stop_line_as_a_face_where_the_markings_end(site):
    geometry = site.area((49.8, 0), (49.8, 7.5), (50.1, 7.5), (50.1, 0))
    add_indexed(site.draft, "stop_line", **tied(site.road(Stretch(0, 50, edges(2)))), geometry=geometry)


@gives()
def strip_with_a_row_for_each_lane(site):
    geometry, number = site.area((50, 0), (50, 7.5), (50.4, 7.5), (50.4, 0)), 900
    for lane in site.road().lanes[0]:
        add(site, "speed_bump", geometry, id=number, lane=lane["id"])


@gives("strip-on-its-lanes")
def strip_on_another_lane(site):
    add(site, "speed_bump", site.area((50, 4), (50, 7.5), (50.4, 7.5), (50.4, 4)), lane=site.road().lanes[0][0]["id"])


@gives()
def chevron_area_by_its_outline(site):
    site.road()
    add(site, "road_symbol", site.area((10, 8), (60, 8), (60, 12)), type=3)


@gives()
def word_wider_than_long_on_the_bend(site):
    bend(site)
    add(site, "road_symbol", site.area((150, 0.4), (150, 3.4), (151.5, 3.4), (151.5, 0.4)), type=2)


@gives()
def tunnel_without_geometry_between_road_nodes(site):
    link = site.road(open_air=0).link
    add(site, "tunnel", None, start_node=link["start_node"], end_node=link["end_node"])


@gives()
def tunnel_that_climbs_with_its_road(site):
    site.axis.gradient = 0.04
    link = site.road(Stretch(0, 300, edges(2)), open_air=0).link
    add(site, "tunnel", link["geometry"], start_node=link["start_node"], end_node=link["end_node"])


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    return CASES.found(tmp_path_factory.mktemp("objects"))


@pytest.mark.parametrize("case", list(CASES.expected), ids=lambda case: case.__name__)
def test_case(case, found):
    assert found[case] == CASES.expected[case]
