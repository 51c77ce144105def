"""The attributes of links and of what stands beside them, with every code and on both sides of every limit."""

from itertools import product

import pytest

from tests.standards.gbt35645.cases import error, only_if, warning


def test_the_width_is_the_code_for_the_lanes(cases):
    cases.each(
        "link",
        "lanes left_lanes right_lanes width",
        *((lanes, 0, 0, width) for lanes, width in ((1, 30), (2, 55), (3, 55), (4, 130))),
        (1, 0, 0, 31, error("width", 30, extent=1)),
        (2, 0, 0, 30, error("width", 55, extent=25)),
        (3, 0, 0, 130, error("width", 55, extent=75)),
        (4, 0, 0, 55, error("width", 130, extent=75)),
        (0, 1, 2, 30, error("width", 55, extent=25, says="count of 3")),
        (None, None, 1, 55, error("width", 30, extent=25)),
        (None, 1, None, 55, error("width", 30, extent=25)),
        *((0, 0, 0, width) for width in (0, 30, 55, 130)),
        *((0, 0, 0, width, error("width", says="none of the codes")) for width in (1, 31, 56, 131)),
    )
    cases.verify("width-follows-lanes")


def test_the_lane_class_of_one_direction(cases):
    counts = {(2, 1, 0, 0): 1, (2, 2, 0, 0): 2, (3, 3, 0, 0): 2, (3, 4, 0, 0): 3, (1, 2, 0, 0): 1, (1, 3, 0, 0): 2}
    counts |= {(1, 6, 0, 0): 2, (1, 7, 0, 0): 3, (1, 5, 1, 4): 3, (1, 5, 4, 1): 3, (0, 4, 1, 1): 1}
    for (lanes, right), stated in product(counts.items(), range(4)):
        found = only_if(stated not in (0, right), error("lane_class", right, extent=abs(stated - right)))
        cases.each("link", "direction lanes left_lanes right_lanes lane_class", (*lanes, stated, *found))
    cases.verify("lane-class-follows-lanes", settings={"lane-class": "per-direction"})


@pytest.mark.parametrize(
    ("links", "reading"),
    [
        ([(2, 1)], ("per-direction", "detected")),
        ([(2, 2), (2, 1, error("lane_class", 2, extent=1, says="count of 2"))], ("total", "detected")),
        ([(2, 0)], ("detect", "default")),
    ],
)
def test_the_lane_class_counts_all_lanes_unless_more_links_fit_one_direction(links, reading, cases):
    cases.each("link", "lanes lane_class", *links)
    assert cases.verify("lane-class-follows-lanes").readings["lane-class"] == reading


def test_the_sides_add_up_to_the_total(cases):
    cases.each(
        "link",
        "direction lanes left_lanes right_lanes",
        (1, 2, 1, 1),
        (1, 0, 1, 1),
        (1, 1, 1, 1, error("lanes", 2, extent=1)),
        (1, 3, 1, 1, warning("lanes", 2, extent=1)),
        (1, 3, 2, 0),
        (1, 3, None, 2),
        (0, 3, 2, None),
        (2, 3, 0, 0),
        (2, 3, 2, None, warning("lanes", 2, extent=1)),
        (3, 3, None, 1, warning("lanes", 1, extent=2)),
    )
    cases.verify("lanes-add-up")


def test_road_works_have_a_restriction_of_their_own_type(cases):
    for status, kind in product(range(7), (3, 4, 5)):
        link = cases.put("link", *only_if(status in (4, 6) and kind != 4, error("status")), status=status)
        cases.put("link_restriction", link=link, kind=kind)
    cases.verify("road-works-have-restriction")


def test_house_numbers_are_odd_or_even_as_stated(cases):
    for parity, number in product(range(4), ("21", "12", "12A")):
        wrong = (parity, number) in ((1, "12"), (2, "21"))
        for side, end in product(("left", "right"), ("first", "last")):
            cells = {f"{side}_parity": parity, f"{side}_{end}": number}
            cases.put("link_address", *only_if(wrong, error(f"{side}_{end}")), link=1, **cells)
        cases.put("address_name", *only_if(wrong, warning("house_number")), parity=parity, house_number=number)
    cases.verify("house-numbers-fit-parity")


def test_the_speed_class_is_that_of_the_deciding_limit(cases):
    two_way, forwards, backwards, unknown, empty = (cases.put("link", direction=each) for each in (1, 2, 3, 0, None))
    spans = (131, 200), (101, 130), (91, 100), (71, 90), (51, 70), (31, 50), (11, 30), (1, 10)
    columns = "link forward_limit backward_limit speed_class"
    for (right, span), stated in product(enumerate(spans, 1), (0, 1, 4, 8)):
        found = only_if(stated not in (0, right), error("speed_class", right, extent=abs(stated - right)))
        cases.each("link_speed", columns, *((forwards, limit, 0, stated, *found) for limit in span))
    slow, fast = error("speed_class", 6, extent=2, says="of 40 km/h"), error("speed_class", 4, extent=2)
    cases.each(
        "link_speed",
        columns,
        (two_way, 80, 40, 4, slow),
        (two_way, 40, 80, 4, slow),
        (two_way, 0, 40, 4, slow),
        (two_way, 40, 0, 4, slow),
        (two_way, 0, 0, 4),
        (forwards, 80, 40, 6, fast),
        (forwards, 0, 40, 4),
        (backwards, 40, 80, 4),
        (backwards, 40, 80, 6),
        (backwards, 0, 80, 6, fast),
        (backwards, 80, 0, 6, fast),
        (backwards, 40, 80, 2, fast),
        *((link, *limits, 4) for link in (unknown, empty) for limits in ((40, 80), (80, 40))),
        (unknown, 80, 40, 8, slow),
    )
    cases.verify("speed-class-follows-limits")


def test_toll_types_and_weather_belong_to_one_type_of_restriction(cases):
    cases.each(
        "link_restriction",
        "kind vehicles toll_kind weather",
        (6, 0, 1, 0),
        (5, 0, 0, 0),
        (7, 0, 1, 0, warning("toll_kind", 0)),
        *((7, vehicles, 0, 1) for vehicles in (2, 4)),
        *((7, vehicles, 0, 1, warning("weather", 0)) for vehicles in (1, 8, None)),
        (6, 6, 0, 2, warning("weather", 0)),
        link=1,
    )
    cases.verify("restriction-fields-fit-type")


@pytest.mark.parametrize("option", ["each-row", "each-road"])
def test_an_rtic_code_is_used_once_in_a_mesh_and_rank(option, cases):
    meshes = (11, 21, "055262"), (21, 31, "55262"), (41, 51, "055262"), (11, 21, "055263")
    cases.each("link", "start_node end_node mesh", *meshes)
    cases.each(
        "link_rtic",
        "link rank code",
        (1, 1, 7),
        (2, 1, 7, *only_if(option == "each-row", error("code", related=1, says="mesh 55262 at rank 1"))),
        (4, 1, 7),
        (3, 2, 7),
        (1, 1, 8),
        (3, 1, 8, error("code", related=5)),
    )
    cases.verify("rtic-code-unique", settings={"rtic-codes": option})


def test_only_a_two_way_link_has_a_down_side(cases):
    for direction, divided, mark in product(range(4), (0, 1), (0, 1)):
        link = cases.put("link", direction=direction, divided=divided)
        down = only_if(mark and (direction > 1 or divided), error("up_down", 0))
        alike = only_if((direction, divided) == (1, 0), error("up_down", related=-2))
        cases.each("link_rtic", "direction", (1, *down), (1, *down), (2, *down, *alike), link=link, up_down=mark)
    for second in ((2, 1, 1), (2, 0, 2), (0, 0, 1)):
        cases.each("link_rtic", "direction up_down scope", (1, 0, 1), second, link=cases.put("link"))
    cases.verify("rtic-sides")


def test_only_the_three_highest_kinds_of_road_have_main_names(cases):
    for kind in range(6):
        link = cases.put("link", kind=kind)
        for code in (0, 1, 2, 9):
            found = only_if(kind in (1, 2, 3) and code == 0, error("precedence", 1, says=f"kind {kind}"))
            found += only_if(kind > 3 and code in (1, 2), error("precedence", 0))
            cases.put("link_name", *found, link=link, sequence=1, precedence=code)
    cases.verify("name-precedence-fits-road")


def test_a_toll_plaza_lies_between_two_links(cases):
    cases.links((11, 21), (21, 31), (22, 21), (31, 41), (41, 999))
    cases.nodes()
    wrong = error("exit_link", says="entry link 1 at node 21")
    plazas = (21, 2), (21, 3), (21, 4, wrong), (21, 1, wrong), (21, 5), (41, 2)
    cases.each("toll_plaza", "entry_node exit_link", *plazas, entry_link=1)
    cases.verify("toll-links-adjoin")


def test_a_toll_plaza_lists_its_lanes(cases):
    for total, listed, *found in (
        (2, 2),
        (0, 2),
        (2, 0),
        (1, 3, error("lanes", 3, extent=2)),
        (3, 2, error("lanes", 2, extent=1)),
    ):
        plaza = cases.put("toll_plaza", *found, lanes=total)
        cases.each("toll_lane", "sequence", *zip(range(1, listed + 1)), toll_plaza=plaza)
    payments = (1,), (2,), (6,), (3, error("payment", says="00000011")), (33, error("payment"))
    cases.each("toll_lane", "payment", *payments, toll_plaza=cases.put("toll_plaza"), sequence=1)
    cases.verify("toll-lane-count", "etc-excludes-other-payment")


def test_a_fixed_fee_names_one_plaza(cases):
    fees = (0, 2), (1, 1), (0, 1, error("kind", 1)), (1, 2, error("kind", 0, says="plaza 1 to 2"))
    cases.each("toll_fee", "kind exit_plaza", *fees, entry_plaza=1)
    cases.verify("toll-fee-type-fits-plazas")


def test_only_speed_cameras_have_a_limit(cases):
    for kind in (1, 2, 3):
        cases.each("camera", "speed_limit", (1,), (None,), (0, error("speed_limit")), kind=kind)
    for kind in (0, 10, 98):
        cases.each("camera", "speed_limit", (0,), (1, warning("speed_limit", says=f"type {kind}")), kind=kind)
    cases.verify("camera-speed-fits-type")


def test_only_signs_of_a_railway_crossing_give_notice(cases):
    cases.each(
        "warning_sign",
        "sign_code notice_distance",
        *((code, 50) for code in ("12801", "12901", "13001", "13101", "13102", "13103")),
        ("10101", 0),
        ("10101", 1, warning("notice_distance")),
        ("60101", 0, error("sign_code", says="no sign with the code 60101")),
    )
    cases.verify("notice-distance-at-level-crossings", "sign-code")
