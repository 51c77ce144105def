"""Where objects stand and how large they are, on both sides of each limit."""

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.carriageway import edges
from tests.standards.its0063.roads import flatten, reverse
from tests.standards.its0063.trials import (
    EMERGENCY_LANE,
    NO_MARKING,
    NOT_IN_USE,
    Blame,
    E,
    Trials,
    W,
    swap,
    tear,
    turned,
)

TRIALS = Trials()
trial = TRIALS.of
FACES = ("road_symbol", "speed_bump", "toll_booth", "inspection_station", "bridge", "crosswalk")
DELINEATOR = {"type": 7}


def small(site, table, road, right=0, up=0, **cells):
    """An object whose nearest and lowest point lies at chainage 50. It extends to the left, and upwards if upright."""
    if table in FACES:
        top = up + 20 * (table in ("toll_booth", "inspection_station"))
        geometry = site.area((50, right, up), (51, right, up), (51, right - 0.2, top), (50, right - 0.2, top))
    elif table == "traffic_sign":
        geometry = site.area((50, right, up), (51, right, up), (51, right, up + 20), (50, right, up + 20))
    elif table == "gantry":
        geometry = site.point(50, right, up)
    else:
        top = up + 20 * (table in ("pole", "traffic_light", "emergency_phone"))
        geometry = site.line((50, right, up), (51, right, top))
    return site.put(table, geometry, road, **cells)


@trial(
    "object-by-a-road",
    *[("crosswalk", {}, *rest) for rest in ((3.99, None), (4.01, W), (29.99, W), (30.01, E))],
    ("stop_line", {}, 4.01, W),
    ("road_symbol", {}, 4.01, W),
    ("road_symbol", {"type": None}, 29, None),
    *[
        (table, cells, *rest)
        for table, cells in (("road_symbol", DELINEATOR), ("bridge", {}))
        for rest in ((29.99, None), (30.01, W))
    ],
    ("traffic_light", {}, 99.9, W),
    ("traffic_light", {}, 100.1, W),
    ("pole", {}, 34.2, W),
    ("pole", {}, 34.3, None),
)
def object_away_from_the_road(site, table, cells, gap, severity):
    # A pole that is far from the link which it names has a finding of another rule.
    says = "lies 100 m or more from every road" if gap > 100 else f"no nearer to the road than {gap:.2f} m"
    road = site.road()
    nearest = {"marking": road.markings[0][0]["id"]} if table == "crosswalk" else {}
    yield Blame(severity, small(site, table, road, -gap, **cells, **nearest), says)


@trial("object-by-a-road")
def paint_far_from_the_road_and_from_its_marking(site):
    yield Blame(E, small(site, "stop_line", site.road(), -50))


HEIGHTS = [
    ("traffic_sign", {}, -1, 15),
    ("facility", {"height": 1}, -2, 4),
    ("facility", {"height": 0}, -2, 18),
    ("facility", {"height": 1, "type": codes.DITCH}, -5, 4),
    ("road_symbol", {}, -0.5, 0.5),
    ("road_symbol", DELINEATOR, -1, 10),
    ("traffic_light", {}, 0, 15),
    ("speed_bump", {}, -0.5, 0.5),
    ("toll_booth", {}, -1, 15),
    ("inspection_station", {}, -1, 15),
    ("bridge", {}, 2, 150),
    ("pole", {}, -10, 3),
    ("gantry", {}, 3, 15),
    ("tunnel", {}, -2, 15),
    ("crosswalk", {}, -0.5, 0.5),
    ("stop_line", {}, -0.5, 0.5),
    ("emergency_phone", {}, -1, 4),
]


@trial("object-height-possible", *HEIGHTS)
def heights_that_a_kind_can_have(site, table, cells, low, high):
    road = site.road()
    for up, severity in ((low - 0.02, W), (low + 0.02, None), (high - 0.02, None), (high + 0.02, W)):
        says = f"lies {abs(up):.2f} m {'below' if up < 0 else 'above'} the road"
        yield Blame(severity, small(site, table, road, up=up, **cells), says)


@trial(
    "object-height-possible",
    ("pole", {}, 0, 12.98, W),
    ("pole", {}, 0, 13.02, E),
    ("pole", {}, 5, 6.48, None),
    ("pole", {}, 5, 6.52, W),
    ("pole", {}, 29.9, 90, E),
    ("pole", {}, 30.1, 90, None),
    *[(table, {}, 2, *rest) for table in ("crosswalk", "speed_bump") for rest in ((0.68, None), (0.72, W))],
    ("facility", {"type": codes.SLOPE}, 0, 40, None),
    ("facility", {"type": codes.SLOPE}, 0, -40, None),
    ("building", {}, 0, 200, None),
)
def height_beside_the_road(site, table, cells, gap, up, severity):
    yield Blame(severity, small(site, table, site.road(), -gap, up, **cells), f"{up:.2f} m above")


@trial(
    "object-height-possible", ("stop_line", 3.9, None), ("stop_line", 4.1, E), ("pole", 24.9, None), ("pole", 25.1, E)
)
def object_of_a_deck_nearby(site, table, gap, severity):
    road = site.road()
    site.marking(road, site.along(-gap, up=20))
    yield Blame(severity, small(site, table, road, up=20))


@trial(
    "lanes-clear",
    *[("pole", right, 0, severity) for right, severity in ((0.29, None), (0.31, W), (0.99, W), (1.01, E))],
    *[("traffic_sign", 1.5, up, severity) for up, severity in ((1.99, E), (2, W), (4.49, W), (4.5, None))],
    ("traffic_light", 1.5, -5, E),
    ("emergency_phone", 1.5, 0, E),
    ("building", 1.5, 4.49, W),
    ("building", 1.5, 4.51, None),
)
def object_in_a_lane(site, table, right, up, severity):
    road = site.road()
    says = f"reaches {right:.2f} m into the running lane {road.lanes[0][0]['id']}"
    yield Blame(severity, small(site, table, road, right, up), says, related=road.lanes[0][0])


@trial("lanes-clear", ("pole", None), ("traffic_light", E))
def only_the_foot_of_a_pole_counts(site, table, severity):
    yield Blame(severity, site.put(table, site.line((50, -1), (50, 1.5, 3)), site.road()))


@trial("lanes-clear")
def lights_drawn_as_a_point_and_as_a_line_across_a_lane(site):
    road = site.road()
    site.put("traffic_light", site.point(20, 1.5, 6), road)
    yield Blame(W, site.put("traffic_light", site.line((50, 1, 3), (50, 3, 3)), road))


@trial("lanes-clear", (1, 5, E), (1, 2, W), (1, 1, None), (codes.TUNNEL_WALL, 5, None))
def facility_reaches_down_from_its_top(site, kind, height, severity):
    yield Blame(severity, site.put("facility", site.along(1.5, up=6), site.road(), type=kind, height=height))


@trial("lanes-clear", (True, None), (False, E))
def gantry_in_a_lane(site, is_own, severity):
    road, other = site.road(), site.between(*edges(2, 20))
    yield Blame(severity, site.put("gantry", site.point(50, 1.5, 7), road if is_own else other, height=7))


@trial("lanes-clear", (True, E), (False, None))
def facility_without_heights(site, is_own, severity):
    road, other = site.road(), site.between(*edges(2, 20))
    facility = site.put("facility", site.along(1.5), road if is_own else other)
    flatten(facility)
    yield Blame(severity, facility)


@trial(
    "lanes-clear",
    (codes.DASHED, {}, E),
    (codes.SOLID, {}, E),
    (3, {}, None),
    (codes.DASHED, {"type": EMERGENCY_LANE}, None),
    (codes.DASHED, {"type": codes.TOLL_LANE}, None),
    (codes.DASHED, {"status": NOT_IN_USE}, None),
)
def poles_by_the_line_between_two_lanes(site, kind, cells, severity):
    road = site.road()
    road.markings[0][1]["type"] = kind
    road.lanes[0][1].update(cells)
    yield from (Blame(severity, small(site, "pole", road, right), "reaches 2.10 m") for right in (3.65, 3.85))


@trial("lanes-clear", (codes.DASHED, E), (codes.SOLID, None))
def pole_between_two_directions(site, kind, severity):
    road = site.two_way(1)
    road.markings[0][1]["type"] = kind
    yield Blame(severity, small(site, "pole", road, 3.65))


@trial("lanes-clear")
def pole_beside_a_taper_or_on_a_torn_link(site):
    small(site, "pole", site.between(0, 3.75, 3.75, to=edges(2)), 3.65)
    torn = site.between(*edges(2, 30))
    tear(torn)
    small(site, "pole", torn, 35)


@trial("lanes-clear", (1.28, W), (1.32, None))
def pole_beside_a_centre_line_without_markings(site, gap, severity):
    road = site.between(0, 4)
    road.lanes[0][0].update(left_marking=NO_MARKING, right_marking=NO_MARKING)
    yield Blame(severity, small(site, "pole", road, 2 - gap), "reaches 0.32 m")


@trial("stop-line-across-road", (30.8, None), (31.2, W), (-31.2, W), (60.8, W), (61.2, E))
def stop_line_askew(site, degrees, severity):
    # On 5.73 m, the relative error of 0.1 m explains one degree.
    line = site.line((50, 1), turned((50, 1), 90 - degrees, 5.73))
    yield Blame(severity, site.put("stop_line", line, site.road()), f"turned by {abs(degrees):.0f}°")


@trial(
    "stated-size-fits",
    *[(table, 30, {}) for table in ("facility", "toll_booth", "inspection_station")],
    ("crosswalk", 0.5, {}),
    ("facility", 30, {"type": codes.SLOPE}),
)
def greatest_height(site, table, tallest, cells):
    road = site.road()
    small(site, table, road, up=tallest, height=tallest, **cells)
    yield Blame(None if cells else W, small(site, table, road, height=tallest + 0.01, **cells), "too much for its kind")


@trial("stated-size-fits", (0, None), (0.5, W), (0.99, W), (1.01, None), (17.5, None), (17.7, W))
def length_of_a_face(site, length, severity):
    booth = site.put("toll_booth", site.box(50, 56, 0, 2), site.road(), length=length)
    yield Blame(severity, booth, "its face measures 2.00 m by")


@trial(
    "stated-size-fits",
    (1, 0, 2, 2.98, None),
    (1, 0, 2, 3.02, W),
    (1, 0, 2, 0.98, W),
    (1, 2, 3, 0.62, None),
    (1, 2, 3, 0.58, W),
    (1, 0, 0, 2, None),
    (1, 0, 0.01, 2, W),
    (1, 0, 30, 2, W),
    (1, 0, 2, 5.1, None),
    (codes.DITCH, 0, 2, 0, None),
    (codes.SLOPE, 0, 2, 0, None),
)
def facility_higher_or_lower_than_stated(site, kind, gap, height, up, severity):
    facility = small(site, "facility", site.road(), -gap, up, type=kind, height=height)
    yield Blame(severity, facility, f"it lies {up:.2f} m above the road")


@trial(
    "object-size-possible",
    ("traffic_sign", 40, {}),
    ("road_symbol", 40, {}),
    ("road_symbol", 40, {"type": codes.CHEVRON_AREA}),
    ("speed_bump", 60, {}),
    ("stop_line", 100, {}),
)
def greatest_size(site, table, largest, cells):
    road = site.road()
    site.put(table, site.box(0, largest - 0.1, 0, 1), road, **cells)
    yield Blame(None if cells else W, site.put(table, site.box(0, largest + 0.1, 0, 1), road, **cells), f"{largest} m")


@trial("object-size-possible", (60, None), (60.01, W))
def tall_pole(site, height, severity):
    yield Blame(severity, site.put("pole", site.line((0, -2), (0, -2, height)), site.road()), "measures 60 m")


def gantry(site, road, right, up=7, height=7, chainage=50):
    return site.put("gantry", site.point(chainage, right, up), road, height=height)


@trial(
    "gantry-outside-lanes",
    *[(right, None, "") for right in (0.29, 10.96, 20.24, -8.99)],
    *[(right, E, "within the running lanes") for right in (0.31, 3.75, 7.19)],
    *[(right, W, "in an emergency or parking lane") for right in (7.21, 10.94)],
    (20.35, W, "stands 9.1 m from the edge"),
    (-9.1, W, "stands 9.1 m from the edge"),
    (29.15, W, "stands 17.9 m"),
    (29.35, E, "stands 18.1 m"),
)
def gantry_across_the_road(site, right, severity, says):
    road = site.between(*edges(3))
    road.lanes[0][2]["type"] = EMERGENCY_LANE
    yield Blame(severity, gantry(site, road, right), says)


@trial("gantry-outside-lanes", (None, 16.9, None), (None, 17.1, W), (3, 20.9, None), (3, 21.1, W))
def gantry_beside_a_link_without_lanes(site, lanes, gap, severity):
    row = gantry(site, site.road(), 200 + gap)
    row["link"] = site.link((0, 200), (100, 200), lane_count=lanes)["id"]
    yield Blame(severity, row, "stands 9.1 m")


@trial("gantry-outside-lanes", (3.75, E), (7.5, None), (11.25, E))
def gantry_between_two_directions(site, right, severity):
    yield Blame(severity, gantry(site, site.two_way(2), right))


@trial("gantry-outside-lanes", (0,), (1,))
def gantry_between_lanes_that_are_drawn_opposite_ways(site, index):
    road = site.road()
    reverse(road.lanes[0][index])
    road.lanes[0][index]["direction"] = codes.BACKWARD
    yield Blame(E, gantry(site, road, 3.75, chainage=20))


@trial("gantry-outside-lanes", (2, True, True, None), (2, True, False, E), (2, False, True, E))
@trial("gantry-on-right", (-1, True, True, None), (-1, True, False, E), (-1, False, True, E))
def gantry_by_a_link_that_may_pass_over_itself(site, right, winds, flat, severity):
    road = site.road()
    if winds:
        road.link["geometry"] = site.line((0, 3.75), (100, 3.75), (100, 60), (0, 60))
    yield Blame(severity, gantry(site, road, right, up=-50 if flat else 7))


@trial("gantry-outside-lanes", (50, None), (150, E))
def gantry_beside_the_narrower_section(site, chainage, severity):
    yield Blame(severity, gantry(site, site.sections(2, 3), 9, chainage=chainage))


@trial(
    "gantry-on-right",
    *[
        (right, backwards, E if right < 0.3 else None)
        for right in (-2, 0.29, 0.31, 9)
        for backwards in ("", "link", "lane")
    ],
    (-2, "two-way", None),
)
def gantry_on_the_left(site, right, backwards, severity):
    road = site.road()
    if backwards == "two-way":
        road.link["direction"] = codes.TWO_WAY
    elif backwards:
        row = road.link if backwards == "link" else road.lanes[0][0]
        reverse(row)
        row["direction"] = codes.BACKWARD
        if backwards == "link":
            swap(row, "start_node", "end_node")
    yield Blame(severity, gantry(site, road, right, chainage=20), f"on the left of link {road.link['id']}")


@trial(
    "gantry-height",
    *[
        (height, 20, 0, severity, "which no gantry")
        for height, severity in ((2.99, W), (3, None), (30, None), (30.01, W))
    ],
    (2, 7, 0, W, "which no gantry"),
    (31, 7, 0, W, "which no gantry"),
    *[(7, up, 0, severity, f"{up:.2f} m above") for up, severity in ((7.98, None), (8.02, W), (5.98, W))],
    *[(7, up, 0, severity, "") for up, severity in ((2.99, None), (3, W), (15, W), (15.01, None))],
    (7, 9.38, 2, None, ""),
    (7, 9.42, 2, W, "9.42 m above"),
    (30, 7, 0, W, "7.00 m above"),
)
def gantry_height(site, height, up, gap, severity, says):
    yield Blame(severity, gantry(site, site.road(), 7.5 + gap, up, height), says)


@trial("gantry-height", (7, 7, None), (17, 7, None), (17, 9, "7.00"), (13, 13, None), (13, 3, None), (12, 9, "12.00"))
def gantry_over_two_decks_of_one_link(site, up, height, says):
    road = site.sections(1, 1)
    for row, right in zip((*road.markings[1], *road.lanes[1]), (0, 3.75, 1.875), strict=True):
        row["geometry"] = site.along(right, up=10)
    yield Blame(says and W, gantry(site, road, 3.75, up, height), f"lies {says} m above")


def test_each_case_gives_just_its_findings(tmp_path):
    TRIALS.check(tmp_path)
