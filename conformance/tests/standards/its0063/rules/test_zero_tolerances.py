"""A tolerance includes its limit, so what is drawn exactly passes even where a profile sets it to 0."""

from mapcert import Profile
from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.carriageway import Stretch, connect, edges
from tests.standards.its0063.roads import reverse
from tests.standards.its0063.rules.connecting import hop, turn, two_lanes, two_links
from tests.standards.its0063.trials import Blame, E, Trials, W, turned

ROADS, OBJECTS = Trials(), Trials()


@ROADS.of("link-ends-on-nodes")
@ROADS.of("lanes-meet")
@ROADS.of("lanes-agree-in-direction")
@ROADS.of("markings-meet")
@ROADS.of("reference-line-continuous")
@ROADS.of("tunnel-ends-on-nodes")
@ROADS.of("sections-in-order")
@ROADS.of("sections-cover-link")
def exact_road(site):
    before = site.road(Stretch(0, 50, edges(2)), Stretch(50, 100, edges(2)))
    site.onward(before)
    site.put("tunnel", before.link["geometry"], before)


@ROADS.of("link-ends-on-nodes")
def link_exactly_backwards(site):
    link = site.link((0, 0), (100, 0))
    reverse(link)
    yield Blame(E, link, "is drawn from its end node")


@ROADS.of("lanes-agree-in-direction")
def lanes_named_against_the_traffic(site):
    yield Blame(E, hop(site, *two_lanes(site)[::-1]))


@ROADS.of("connection-of-own-lane")
def third_lane_beside_two_that_meet(site):
    before, after = two_links(site, 1, 2)
    yield Blame(W, hop(site, before.lanes[0][0], after.lanes[0][0], lane=after.lanes[0][1]["id"]))


@ROADS.of("links-meet-on-one-node")
def roads_on_nodes_of_their_own(site):
    before, after = site.road(), site.road(Stretch(100, 200, edges(2)))
    connect(site.draft, before.lanes[0], after.lanes[0])
    yield Blame(W, before.link)


@ROADS.of("markings-meet", (100, 0.2, W), (101, 0, None))
def markings_of_lanes_that_meet(site, cut, step, severity):
    before, after = two_links(site, connected=True)
    before.markings[0][1]["geometry"] = site.along(3.75, 0, cut)
    after.markings[0][1]["geometry"] = site.along(3.75 + step, cut, 200)
    yield Blame(severity, after.markings[0][1])


@ROADS.of("junction-complete")
def way_that_only_the_lanes_show(site):
    trunk, main = two_links(site, 3, 2, connected=True)
    ramp = site.onward(trunk, Stretch(100, 200, edges(1, 7.5)), connected=False)
    turn(site, trunk, main)
    turn(site, site.link((50, 50), (100, 4), end_node=trunk.link["end_node"]), ramp)
    yield Blame(E, ramp.link)


def on_a_road(site, table, geometry, **cells):
    """A link without markings stands for 8 m to either side, so that the object is exactly 0 m from the road."""
    site.link((0, 200), (100, 200))
    return site.put(table, geometry, site.road(), **cells)


@OBJECTS.of("facility-near-road", (201, None), (209, W))
def facility_on_the_road(site, right, severity):
    yield Blame(severity, on_a_road(site, "facility", site.line((10, 201), (20, right))), "strays up to 1.00 m")


@OBJECTS.of("building-near-road")
def building_over_the_road(site):
    on_a_road(site, "building", site.along(201, up=9))


@OBJECTS.of("object-by-a-road")
@OBJECTS.of("box-rectangular")
def paint_on_the_road(site):
    on_a_road(site, "road_symbol", site.box(50, 56, 201, 202))


@OBJECTS.of("object-height-possible")
def paint_above_the_road(site):
    yield Blame(W, on_a_road(site, "road_symbol", site.box(50, 56, 201, 202, up=5)))


@OBJECTS.of("symbol-along-lane")
def rectangle_askew(site):
    near = [(50, 200), turned((50, 200), 30, 6)]
    yield Blame(E, on_a_road(site, "road_symbol", site.area(*near, *(turned(each, 120, 1) for each in near[::-1]))))


@OBJECTS.of("sign-outline", (codes.RECTANGLE, None), (codes.CIRCLE, E))
def plane_rectangle(site, shape, severity):
    face = site.area((50, 9, 4), (50, 12, 4), (50, 12, 6), (50, 9, 6))
    yield Blame(severity, site.put("traffic_sign", face, site.road(), shape=shape), "its outline is not")


@OBJECTS.of("object-near-its-road")
def crosswalk_on_its_marking(site):
    site.put("crosswalk", site.box(50, 54, 0, 9), site.road())


@OBJECTS.of("feature-stored-once")
def exact_copy(site):
    road = site.road()
    site.put("crosswalk", site.box(50, 54, 0, 9), road)
    yield Blame(W, site.put("crosswalk", site.box(50, 54, 0, 9), road))


@OBJECTS.of("facilities-do-not-cross", (1, None), (1.01, E))
def facility_rests_on_another(site, height, severity):
    road = site.road()
    site.put("facility", site.along(9), road)
    yield Blame(severity, site.put("facility", site.line((50, 8, 1), (50, 12, 1)), road, height=height))


def at_zero(*readings):
    return Profile({"its0063": dict.fromkeys(readings, 0)})


def test_roads_that_meet_exactly(tmp_path):
    ROADS.check(tmp_path, profile=at_zero("join-gap"))


def test_objects_that_lie_exactly(tmp_path):
    distances = ("roadside", "shoulder", "building-reach", "junction-reach", "touch", "coincidence")
    OBJECTS.check(tmp_path, profile=at_zero(*distances, "outline-error"))
