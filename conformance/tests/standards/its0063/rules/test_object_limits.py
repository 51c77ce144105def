"""Facilities, outlines and the ties of objects, on both sides of each limit."""

from math import exp, sqrt

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.carriageway import Stretch, add_node, edges
from mapcert.standards.its0063.read.model import deriving
from tests.standards.its0063.roads import flatten
from tests.standards.its0063.trials import NO_MARKING, Blame, E, Trials, W, turned

TRIALS = Trials()
trial = TRIALS.of


@trial("facility-is-line", (1, E), (7, E), (8, None), (9, None))
def facility_as_a_face(site, kind, severity):
    road = site.road()
    site.put("facility", site.along(9), road, type=kind)
    yield Blame(severity, site.put("facility", site.box(0, 9, -3, -2), road, type=kind), f"type {kind} must be a line")


@trial(
    "facility-near-road",
    *[
        (gap, gap, severity, f"than {gap:.2f} m")
        for gap, severity in ((9.003, None), (9.01, W), (29.99, W), (30.01, E))
    ],
    (2, 9.003, None, ""),
    (9.003, 9.01, W, "strays up to 9.01 m"),
    (9.01, 20, W, "no nearer to the road than 9.01 m"),
    (99, 99, E, "than 99.00 m"),
)
def facility_away_from_the_road(site, first, last, severity, says):
    yield Blame(severity, site.put("facility", site.line((10, -first), (20, -last)), site.road()), says)


@trial("facility-near-road")
def slope_that_extends_far_from_the_road(site):
    site.put("facility", site.box(10, 20, -25, -2), site.road(), type=codes.SLOPE)


@trial("facility-near-road", (None, 8), (3, 12), (8, 32), (9, 32))
def facility_beside_a_link_without_markings(site, lanes, width):
    site.link((0, 200), (100, 200), lane_count=lanes)
    yield Blame(W, site.put("facility", site.along(210 + width), site.road()), "than 10.00 m")


@trial("facility-near-road", ("left", 10), ("right", 10), (None, 24.5))
def facility_beside_a_lane_without_a_marking(site, side, gap):
    road = site.road()
    road.lanes[0][1].update({f"{side}_marking": NO_MARKING} if side else {}, geometry=site.along(20))
    yield Blame(W, site.put("facility", site.along(32), road), f"than {gap:.2f} m")


@trial("facility-near-road", *[(bearing,) for bearing in (0, 90, 180, 270)])
def facility_far_from_a_short_road(site, bearing):
    road = site.between(0, 0.002, end=0.002)
    line = site.line(*(turned((0, 0), bearing - 35, gap) for gap in (98.5, 99)))
    yield Blame(E, site.put("facility", line, road), "than 98.50 m")


@trial("building-near-road", (23.99, None), (24.01, W))
def building_away_from_the_road(site, gap, severity):
    yield Blame(severity, site.put("building", site.line((10, -gap), (20, -50)), site.road()), "than 24.01 m")


@trial("facility-material", (1, 1, None, ""), (1, 0, E, "needs a"), (2, None, None, ""), (4, 3, E, "has no material"))
def material(site, kind, value, severity, says):
    yield Blame(severity, site.put("facility", site.along(9), site.road(), type=kind, material=value), says)


@trial("facility-texture", (4, 1, None, ""), (4, 0, E, "needs a"), (5, None, None, ""), (7, 2, E, "colour 7 is plain"))
def texture(site, colour, value, severity, says):
    yield Blame(severity, site.put("facility", site.along(9), site.road(), colour=colour, texture=value), says)


@trial("facility-length", (0, None), (1, E), (97.99, E), (98.01, None), (101.99, None), (102.01, E))
def length(site, stated, severity):
    road = site.road()
    site.put("facility", site.box(0, 9, -3, -2), road, type=codes.SLOPE, length=stated)
    yield Blame(severity, site.put("facility", site.along(9), road, length=stated), "its line is 100.00 m long")


@trial("facilities-do-not-cross", (9.29, 0, 0, None), (9.31, 0, 0, E), (12, 1.29, 1, E), (12, 1.31, 1, None))
def facility_across_another(site, reach, up, height, severity):
    road = site.road()
    first = site.put("facility", site.along(9), road)
    second = site.put("facility", site.line((50, 8, up), (50, reach, up)), road, height=height)
    yield Blame(severity, second, f"crosses facility {first['id']}", (50, 9), first)


def other_road(site, road, relation):
    if relation == "adjoining":
        return site.onward(road)
    if relation == "winding":
        road.link["geometry"] = site.line((0, 3.75), (100, 3.75), (100, 60), (0, 60))
    return site.between(*edges(2, 30)) if relation == "apart" else road


LEVELS = (("same", E), ("adjoining", E), ("apart", W), ("winding", W))


@trial("facilities-do-not-cross", *LEVELS)
def facilities_without_heights_cross(site, relation, severity):
    road = site.road()
    first = site.put("facility", site.along(9), road)
    second = site.put("facility", site.line((50, 8), (50, 12)), other_road(site, road, relation))
    flatten(first, second)
    yield Blame(severity, second, "it may be on another level" if severity == W else "", related=first)


@trial("facilities-do-not-cross")
def sure_crossing_comes_before_a_doubtful_one(site):
    road, other = site.road(), site.between(*edges(2, 30))
    flatten(site.put("facility", site.along(9), other))
    sure = site.put("facility", site.along(10), other)
    yield Blame(E, site.put("facility", site.line((50, 8), (50, 12)), road), related=sure)


@trial("facilities-do-not-coincide", (0.04, 0.04, 100, E), (0.06, 0, 100, None), (0, 0.06, 100, None), (0, 0, 50, E))
def facility_on_another(site, right, up, end, severity):
    first = site.put("facility", site.along(9), site.road())
    second = site.put("facility", site.along(9 + right, 0, end, up), site.between(*edges(2, 30)), height=2)
    yield Blame(severity, second, f"lies wholly on facility {first['id']}", related=first)


@trial("facilities-do-not-coincide")
def earlier_facility_on_a_longer_one(site):
    road = site.road()
    short, _long = (site.put("facility", site.along(9, 0, end), road) for end in (50, 100))
    yield Blame(E, short)


@trial("facilities-do-not-coincide", *[(*each, 1.04) for each in LEVELS], ("same", None, 1.06))
def facilities_without_heights_coincide(site, relation, severity, height):
    road = site.road()
    first = site.put("facility", site.along(9), road, height=1)
    second = site.put("facility", site.along(9), other_road(site, road, relation), height=height)
    flatten(first, second)
    yield Blame(severity, second, related=first)


@trial("crosswalk-clear", (1, 2.99, E), (1, 3, None), (codes.VIRTUAL[0], 0, None))
def crosswalk_over_a_marking(site, kind, up, severity):
    road = site.road()
    marking = road.markings[0][1]
    marking["type"] = kind
    crosswalk = site.put("crosswalk", site.box(50, 54, 0, 7.5, up), road)
    yield Blame(severity, crosswalk, f"crosses marking {marking['id']}, which is not virtual", related=marking)


@trial("crosswalk-clear", (2.1, E), (1.9, None))
def crosswalk_under_a_facility(site, height, severity):
    road = site.road()
    facility = site.put("facility", site.along(10, up=5), road, height=height)
    yield Blame(severity, site.put("crosswalk", site.box(50, 54, 8, 12), road), related=facility)


@trial("stop-line-clear", (4.04, False, None), (4.06, False, E), (6, True, E))
def stop_line_past_a_marking(site, reach, flat, severity):
    road = site.road()
    line = site.put("stop_line", site.line((50, 0), (50, reach)), road)
    flatten(*[line] * flat)
    yield Blame(severity, line, at=(50, 3.75), related=road.markings[0][1])


def sign(site, shape, *corners):
    """Each corner is metres across and up, and perhaps along the road."""
    face = site.area(*((50 + sum(depth), 10 + across, 4 + up) for across, up, *depth in corners))
    return site.put("traffic_sign", face, site.road(), shape=shape)


@trial("sign-outline", (0.095, codes.TRIANGLE, None), (0.105, codes.TRIANGLE, E), (0.3, None, None))
def triangle_too_tall(site, stretch, shape, severity):
    row = sign(site, shape, (-1, 0), (1, 0), (0, sqrt(3) * exp(2 * stretch)))
    yield Blame(severity, row, "is not an equilateral triangle with its tip up")


@trial(
    "sign-outline",
    (codes.RHOMBUS, None, ""),
    (codes.RECTANGLE, E, "an upright rectangle"),
    (codes.CIRCLE, E, "a circle"),
)
def square_on_its_corner(site, shape, severity, figure):
    yield Blame(severity, sign(site, shape, (-1, 0), (0, -1), (1, 0), (0, 1)), f"is not {figure}")


@trial("sign-outline", (0.135, 2, None), (0.15, 2, E), (0.15, None, E))
def warped_sign(site, depth, shape, severity):
    row = sign(site, shape, (-1, -1, depth), (1, -1, -depth), (1, 1, depth), (-1, 1, -depth))
    yield Blame(severity, row, "do not lie in one plane")


@trial("sign-upright", (0.98, None), (1.02, W))
def leaning_sign(site, lean, severity):
    yield Blame(severity, sign(site, 2, (0, 0), (2, 0), (2, 1, lean), (0, 1, lean)), "lies flat")


@trial(
    "box-rectangular",
    *[(table, 1, *rest) for table in ("road_symbol", "speed_bump") for rest in ((0.21, None), (0.23, E))],
    ("road_symbol", codes.CHEVRON_AREA, 1, None),
)
def dented_box(site, table, kind, dent, severity):
    face = site.area((50, 0), (56, 0), (56, 2), (53, 2 - dent), (50, 2))
    yield Blame(severity, site.put(table, face, site.road(), type=kind), "not drawn as a rectangle")


@trial("symbol-along-lane", (10.8, 1, 0, None), (11.2, 1, 0, E), (30, codes.CHEVRON_AREA, 0, None), (30, 1, 0.4, None))
def symbol_askew(site, degrees, kind, dent, severity):
    # On 5.73 m, the relative error of 0.1 m explains one degree.
    near = [turned((50, 1), degrees, length) for length in (0, 2.8, 5.73)]
    far = [turned(place, degrees + 90, width) for place, width in zip(near, (1, 1 - dent, 1), strict=True)]
    yield Blame(severity, site.put("road_symbol", site.area(*near, *far[::-1]), site.road(), type=kind), "by 11°")


@trial(
    "pole-foot-to-top",
    (2, 2.01, None, ""),
    (2, 0.5, E, "rises by 0.50 m and runs 2.00 m"),
    (2, 0, E, "rises by 0.00 m"),
    (0, -5, E, "from its top"),
)
def leaning_pole(site, sideways, rise, severity, says):
    yield Blame(severity, site.put("pole", site.line((50, 9), (50, 9 + sideways, rise)), site.road()), says)


@trial("tunnel-ends-on-nodes", (0.49, 0.49, None), (0.51, 0, E), (0.6, 0.7, E))
def tunnel_beside_its_nodes(site, first, last, severity):
    road = site.road()
    site.put("tunnel", site.box(0, 100, 0, 9), road)
    tunnel = site.put("tunnel", site.line((0, 3.75 + first), (100, 3.75 + last)), road)
    yield Blame(
        severity, tunnel, f"{max(first, last):.2f} m from its node {tunnel['end_node' if last else 'start_node']}"
    )


@trial("tunnel-ends-on-nodes")
def tunnel_on_a_node_of_its_own_that_shares_a_roads_number(site):
    node = add_node(site.draft, site.axis.at(0, 50))["id"]
    site.draft.add("tunnel_node", id=node, geometry=site.point(0, 3.75))
    site.put("tunnel", site.along(3.75), site.road(), start_node=node)


def anywhere(site, table, road, right):
    if table == "gantry":
        return site.put(table, site.point(50, right, 7), road)
    is_line = table in ("facility", "pole", "building", "tunnel")
    return site.put(table, site.along(right, 50, 52) if is_line else site.box(50, 52, right, right + 1), road)


ON_A_MARKING = ("facility", "toll_booth", "inspection_station", "gantry", "crosswalk", "stop_line")


@trial("object-marking-on-link", *[(table,) for table in ON_A_MARKING])
def marking_of_another_link(site, table):
    road, other = site.road(), site.between(*edges(2, 30))
    anywhere(site, table, road, 9)
    row, marking = anywhere(site, table, road, 12), other.markings[0][0]
    row["marking"] = marking["id"]
    says = f"to link {road.link['id']}, but its marking {marking['id']} is on link {other.link['id']}"
    yield Blame(E, row, says, related=marking)


@trial("object-near-its-road", *[(table,) for table in ON_A_MARKING])
def object_far_from_its_marking(site, table):
    road = site.road()
    anywhere(site, table, road, 37.4)
    yield Blame(W, anywhere(site, table, road, 37.6), "lies 30 m from", related=road.markings[0][2])


@trial("object-near-its-road", ("pole", 2, 38), ("pole", None, 30), ("building", 3, 42))
def object_far_from_its_link(site, table, lanes, limit):
    road, other = site.road(), site.link((0, -90), (100, -90))
    road.link["lane_count"] = lanes
    near, far = (anywhere(site, table, road, 3.75 + limit + more) for more in (-0.1, 0.1))
    for row in (near, far) if table == "building" else ():
        for link in (other, road.link):
            site.draft.add("building_relation", feature=row["id"], link=link["id"])
    yield Blame(W, far, f"lies {limit} m from", related=road.link)


@trial("object-related", ("building",), ("bridge",))
def object_without_a_relation(site, table):
    road = site.road()
    site.draft.add(f"{table}_relation", feature=anywhere(site, table, road, 9)["id"], link=road.link["id"])
    yield Blame(E, anywhere(site, table, road, 12), "has no row in")


@trial("stop-line-not-on-reference", (0, E), (1, None))
def marking_of_a_stop_line(site, index, severity):
    road = site.road()
    marking = road.markings[0][index]
    yield Blame(severity, site.put("stop_line", site.along(1), road, marking=marking["id"]), related=marking)


@trial("strip-rows-agree", (7.5, 1, None), (7, 1, E), (7.5, 2, E))
def second_row_of_a_strip(site, right, kind, severity):
    road = site.road()
    first = site.put("speed_bump", site.box(50, 51, 0, 7.5), road)
    cells = {"id": first["id"], "lane": road.lanes[0][0]["id"], "type": kind}
    yield Blame(severity, site.put("speed_bump", site.box(50, 51, 0, right), road, **cells), related=first)


@trial(
    "strip-on-its-lanes",
    (2, 3.64, None, ""),
    (0, 3.615, E, "lies 2.01 m from the centre line"),
    (1.9, 7.5, None, ""),
    (1.85, 7.5, E, "also spans lane"),
    (0, 3.64, E, "also spans lane"),
)
def strip_tied_to_the_second_lane(site, left, right, severity, says):
    road = site.road()
    strip = site.put("speed_bump", site.box(50, 51, left, right), road)
    yield Blame(severity, strip, says, related=road.lanes[0]["also" not in says])


@trial("strip-on-its-lanes", (2, E), (3, None))
def strip_over_three_lanes(site, tied, severity):
    road = site.road(Stretch(0, 100, edges(3)))
    site.put("speed_bump", site.box(60, 61, 8, 11), road)
    rows = [site.put("speed_bump", site.box(50, 51, 0, 11), road, lane=lane["id"]) for lane in road.lanes[0][:tied]]
    yield Blame(severity, rows[0], f"also spans lane {road.lanes[0][2]['id']}")


def test_each_case_gives_just_its_findings_when_no_index_holds_a_whole_table(tmp_path, monkeypatch):
    monkeypatch.setattr(deriving, "_USUAL_MEMORY", 1)
    TRIALS.check(tmp_path)
