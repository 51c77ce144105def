"""Rows that contradict each other, say nothing, or hold what no road can have."""

from itertools import count

import pytest

from mapcert.tables.make import wkt
from mapcert.tables.query.mesh import mesh_of
from tests.standards.gbt35645.cases import error, only_if, warning

FACTS = "fact-has-one-value"
MORNING = "[(h7)(h9)]"


def groups(cases, table, owner, columns, *each, **shared):
    """The rows of each group are about a thing of their own."""
    for rows in each:
        cases.each(table, columns, *rows, **shared | {owner: cases.next_row(table)})


@pytest.mark.parametrize("way", ["forward", "backward"])
def test_a_link_has_one_limit_under_each_condition(way, cases):
    limit = f"{way}_limit"
    grave, mild = error(limit, 60, related=-1), warning(limit, 60, related=-1)
    groups(
        cases,
        "link_speed",
        "link",
        f"{limit} kind",
        [(60, 1), (60, 1)],
        [(0, 1), (60, 1)],
        [(1, 1), (2, 1, error(limit, 1, related=-1))],
        *([(60, kind), (80, 1, mild)] for kind in (0, None)),
        [(60, 0), (80, 0, mild)],
        [(60, 3), (80, 3, mild)],
        [(60, 1), (80, 3)],
        [(60, 9), (80, 9)],
        [(60, 1), (80, 1, grave), (70, 0), (70, 2)],
        [(60, 1), (60, 2)],
        [(60, 0), (80, 2)],
        [(60, 1), (61, 2, warning(limit, 60, says="lowest speed 61"))],
    )
    groups(
        cases,
        "link_speed",
        "link",
        f"{limit} occasion period {way}_source",
        [(60, None, None, None), (80, 0, None, 5, grave)],
        [(60, 0, None, 0), (80, 0, None, 4)],
        [(60, None, None, 0), (80, 1, None, 0)],
        [(60, 1, None, 0), (80, 1, None, 0, mild)],
        [(60, 9, None, 0), (80, 9, None, 0)],
        [(60, 0, None, 0), (80, 0, MORNING, 0)],
        [(60, 0, MORNING, 0), (80, 0, MORNING, 0, mild)],
        kind=1,
    )
    cases.verify(FACTS)


def test_speed_classes_are_compared_only_where_there_is_no_limit(cases):
    differs = warning("speed_class", 1, related=-1)
    groups(
        cases,
        "link_speed",
        "link",
        "speed_class kind forward_limit backward_limit",
        [(1, 0, None, None), (2, 1, 0, 0, differs)],
        [(0, 1, 0, 0), (2, 1, 0, 0)],
        [(1, 1, 0, 0), (2, 2, 0, 0)],
        *([(1, 1, 0, 0), (2, 1, *limits)] for limits in ((50, 0), (0, 50), (50, 50))),
    )
    cases.verify(FACTS)


def test_a_variable_limit_has_one_value_under_each_condition(cases):
    differs = warning("speed_limit", 60, related=-1)
    groups(
        cases,
        "variable_speed",
        "entry_link",
        "speed_limit kind occasion vehicles",
        [(60, None, None, None), (80, 1, 0, 0, differs)],
        *([(60, 1, None, None), (80, *other)] for other in ((2, 0, 0), (1, 1, 0), (1, 0, 1))),
        *([(60, *other), (80, *other)] for other in ((9, 0, 0), (1, 9, 0))),
        entry_node=21,
        exit_link=2,
    )
    cases.verify(FACTS)


def test_tolls_and_slopes_have_one_value(cases):
    plazas = [(1,), (2, warning("kind", 1, related=-1))], [(0,), (2,)]
    groups(cases, "toll_plaza", "entry_link", "kind", *plazas, entry_node=21, exit_link=2)
    groups(
        cases,
        "toll_fee",
        "entry_plaza",
        "vehicle_class amount distance",
        [(1, 5, 0), (1, 6, 9, error("amount", 5, related=-1))],
        [(1, 5, 1), (2, 6, 9, warning("distance", 1, related=-1))],
        exit_plaza=1,
    )
    groups(
        cases,
        "slope",
        "link",
        "kind angle",
        [(1, 1), (2, 5, error("kind", 1, related=-1))],
        [(0, 5), (2, 6)],
        [(2, 0), (2, 6)],
        [(2, 1), (2, 6, warning("angle", 1, related=-1))],
        node=21,
    )
    cases.verify(FACTS)


def test_a_free_link_has_no_toll_for_all_at_all_times(cases):
    cases.each("link", "toll", *zip(range(4)))
    charged = warning("kind", related=3)
    cases.each(
        "link_restriction",
        "link kind period vehicles",
        *((link, 6, None, 0) for link in (1, 2, 4)),
        (3, 6, None, 0, charged),
        (3, 6, None, None, charged),
        (3, 7, None, 0),
        (3, 6, MORNING, 0),
        (3, 6, None, 1),
    )
    forms = [(2,), (1, warning("form", 2, related=-1))], [(0,), (1,), (1,)], [(2,), (10,)]
    groups(cases, "link_form", "link", "form", *forms)
    cases.verify(FACTS)


def test_a_junction_without_signals_has_no_light_that_controls_it(cases):
    nodes = count(11)
    for signals, controls, kind in [*((0, 1, kind) for kind in range(6)), (1, 1, 0), (2, 1, 0), (0, 0, 0)]:
        node, light = next(nodes), cases.next_row("traffic_light")
        found = warning("signals", related=light, says=f"light {light} ")
        lit = (signals, controls) == (0, 1) and kind in (0, 3)
        cases.put("junction_node", junction=cases.put("junction", *only_if(lit, found), signals=signals), node=node)
        cases.each("traffic_light", "node", (node,), (node,), link=1, controls=controls, kind=kind)
    cases.verify(FACTS)


def test_one_value_is_enough_for_a_row_to_say_something(cases):
    cases.each("road_name", "name base_name", ("长安街", None), (None, "长安"), (" ", None, warning("name")))
    cases.each("poi_address", "street room", ("长安街", None), (None, "1"), (None, None, warning("full_address")))
    cases.each("node_mesh", "mesh", ("605602",), (None, warning("mesh")), node=1)
    cases.verify("row-says-something")


def test_values_at_the_limits_of_what_roads_have(cases):
    for column in ("lanes", "left_lanes", "right_lanes"):
        cases.each("link", column, (15,), (16, warning(column, 15)))
    for column in ("forward_limit", "backward_limit"):
        high = warning(column, 150)
        cases.each("link_speed", column, (150,), (151, high), (400, high), (401, error(column)), link=1)
    level, steep = warning("angle", says="marked as level"), warning("angle", 30)
    cases.each("slope", "kind angle", (1, 2), (1, 3, level), (1, 30, level), (1, 31, steep), (2, 30), (0, 3))
    numbers, others = ("0", "2.5", "200000", None), ("-1", "200001", "many")
    cases.each("admin_point", "population", *zip(numbers), *((each, warning("population")) for each in others))
    cases.verify("value-is-plausible")


def test_two_binary_digits_are_suspect_only_among_their_like(cases):
    def binary(column, number):
        return warning(column, number, says=f"looks like {number} ")

    cases.each("link_restriction", "vehicles", (1,), (2,), (11,), (100, binary("vehicles", 4)), (102,), link=1)
    cases.each("toll_lane", "payment", (0,), (1,), (10, binary("payment", 2)), toll_plaza=1, sequence=1)
    cases.each("lane_connection", "entry_lanes bus_lanes exit_lanes", (100, 100, 101, binary("exit_lanes", 5)))
    cases.verify("mask-is-decimal")


def points(cases, table, *rows):
    cases.each(table, "geometry mesh", *((wkt.point(x, y), *rest) for x, y, *rest in rows))


def test_points_near_zero_or_mostly_a_degree_from_their_mesh_are_misplaced(cases):
    """Mesh 605602 begins at 116.25° E, 40° N."""
    atlantic = error("geometry", things=2, says="Atlantic")
    points(cases, "poi", (0.99, 0.99, None), (-0.99, 0.5, None, atlantic), (-1, 0, None), (0, 1, None), (9, 9, None))
    far = error("geometry", things=4, says="its mesh 605602")
    places = (117.26, 40), (115.24, 40, far), (116.25, 41.01), (116.25, 38.99), (117.25, 40), (115.25, 40), (116.25, 41)
    points(cases, "road_index", *((x, y, "605602", *found) for x, y, *found in places))
    half = [(73, 30), (136, 30), (100, 3), (100, 54), *[(116.3, 40.01)] * 4]
    points(cases, "village", *((x, y, "605602") for x, y in half))
    cases.verify("map-is-georeferenced")


def test_one_point_outside_china_that_names_a_mesh_inside_is_misplaced(cases):
    outside = (72.99, 30), (136.01, 30), (100, 2.99), (100, 54.01)
    for table, (x, y) in zip(("road_index", "crossing_index", "map_label", "postcode_index"), outside, strict=True):
        points(cases, table, (x, y, "605602", error("geometry", says="a degree")), *[(116.3, 40.01, "605602")] * 2)
    corners = (73, 30), (136, 30), (100, 3), (100, 54), (72.9, 30), (136.2, 30), (100, 2.95), (100, 54.1)
    points(cases, "village", *((10, 50, mesh_of(*corner)) for corner in corners))
    cases.blame("village", 1, error("geometry", things=4))
    cases.verify("map-is-georeferenced")


def test_meshes_that_are_numbered_otherwise_say_nothing_of_the_place(cases):
    points(cases, "poi", (10, 50, "605602"))
    points(cases, "village", (0.5, 0.5, "605602", error("geometry", says="Atlantic")))
    cases.verify("map-is-georeferenced", settings={"mesh-numbering": "other"})
