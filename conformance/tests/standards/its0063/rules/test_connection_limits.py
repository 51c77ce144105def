"""The connections that the tables state, on both sides of each limit."""

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.carriageway import (
    Stretch,
    edges,
)
from tests.standards.its0063.rules.connecting import hop, junction_hop, turn, two_lanes, two_links
from tests.standards.its0063.trials import (
    Blame,
    E,
    Trials,
    W,
    tear,
    turned,
)

TRIALS = Trials()
trial = TRIALS.of


@trial(
    "lanes-meet",
    *[(add, *rest) for add in (hop, junction_hop) for rest in ((0.49, 0, None), (0.51, 0, E))],
    (hop, 0.3, 0.39, None),
    (hop, 0.3, 0.41, E),
    (hop, 0.3, -50, None),
)
def gap_between_lanes(site, add, gap, up, severity):
    first, second = two_lanes(site)
    second["geometry"] = site.along(1.875, 100 + gap, 200, up)
    says = f"lane {second['id']} begins 0.51 m from the end of lane {first['id']}"
    yield Blame(severity, add(site, first, second), says, (100, 1.875))


@trial("lanes-meet", *[(lanes, *rest) for lanes in ((1, 2), (2, 1)) for rest in ((3.99, W), (4.01, E))], ((2, 2), 3, E))
def lanes_split_or_merge(site, lanes, gap, severity):
    before, after = two_links(site, *lanes, connected=True)
    outer, start = (after, 100) if lanes[1] == 2 else (before, 0)
    if lanes != (2, 2):
        outer.lanes[0][1]["geometry"] = site.along(1.875 + gap, start, start + 100)
    yield Blame(severity, hop(site, before.lanes[0][lanes == (2, 1)], after.lanes[0][-1]))


@trial("lanes-meet")
def only_lane_leads_beside_itself(site):
    before, after = two_links(site, 1, 2)
    yield Blame(E, hop(site, before.lanes[0][0], after.lanes[0][1]), "begins 3.75 m")


@trial("lanes-meet", (False,), (True,))
def roads_of_as_many_lanes_split_or_merge(site, merge):
    before, after = two_links(site, connected=True)
    beside = site.road(Stretch(0 if merge else 100, 100 if merge else 200, edges(1, 3.75))).lanes[0][0]
    yield Blame(W, hop(site, *((beside, after.lanes[0][0]) if merge else (before.lanes[0][0], beside))))


def three_lanes(site, gap=0):
    first, middle = two_lanes(site)
    middle["geometry"] = site.along(1.875, 100 + gap, 200)
    return first, middle, site.road(Stretch(200, 300, edges(1))).lanes[0][0]


@trial(
    "lanes-meet", ("via_lane", 0, None), ("via_lane", 1, 1), ("lane", 0, None), ("lane", 3.9, 3.9), ("lane", 4.1, 100)
)
def passage_through_a_third_lane(site, column, gap, found):
    first, middle, last = three_lanes(site, gap)
    yield Blame(found and E, hop(site, first, last, **{column: middle["id"]}), f"begins {found or 0:.2f} m")


@trial("lanes-meet")
def passage_that_breaks_off_after_the_third_lane(site):
    first, middle, last = three_lanes(site)
    last["geometry"] = site.along(1.875, 202, 300)
    yield Blame(E, hop(site, first, last, via_lane=middle["id"]), f"2.00 m from the end of lane {middle['id']}")


@trial("lanes-meet")
def lane_leads_into_itself(site):
    lane = site.sections(1).lanes[0][0]
    yield Blame(E, hop(site, lane, lane), "begins 100.00 m")


@trial("connection-of-own-lane", (3.9, None), (4.1, W))
def third_lane_on_the_way(site, gap, severity):
    first, middle, last = three_lanes(site, gap)
    yield Blame(severity, hop(site, first, last, lane=middle["id"]), f"from lane {first['id']} to lane {last['id']}")


@trial("connection-of-own-lane", (0, 0, None), (1, 0.49, W), (1, 0.51, None))
def third_lane_beside_two_that_meet(site, index, gap, severity):
    before, after = two_links(site, 1, 2)
    after.lanes[0][0]["geometry"] = site.along(1.875, 100 + gap, 200)
    yield Blame(severity, hop(site, before.lanes[0][0], after.lanes[0][0], lane=after.lanes[0][index]["id"]))


@trial("lanes-agree-in-direction", (hop, 0.49, E), (junction_hop, 0, E), (hop, 0.51, None))
def lanes_named_against_the_traffic(site, add, gap, severity):
    first, second = two_lanes(site)
    second["geometry"] = site.along(1.875, 100 + gap, 200)
    yield Blame(severity, add(site, second, first), f"lanes {second['id']} and {first['id']} meet")


@trial("lanes-agree-in-direction", (134, None), (136, E), (-136, E))
def lanes_meet_at_an_angle(site, degrees, severity):
    first, second = two_lanes(site)
    second.update(direction=codes.TWO_WAY, geometry=site.line((100, 1.875), turned((100, 1.875), degrees, 50)))
    yield Blame(severity, hop(site, first, second))


@trial("lanes-agree-in-direction", *[(index, *rest) for index in (0, 1) for rest in ((2, None), (1, E))])
def one_lane_runs_the_other_way(site, index, link_direction, severity):
    # Against a one-way link, it is the lane that is at fault.
    roads = two_links(site)
    roads[index].link["direction"] = link_direction
    tear(roads[index])
    yield Blame(severity, hop(site, *(road.lanes[0][0] for road in roads)))


@trial(
    "junction-roads-adjoin",
    *[(each, None) for each in ((2, 2), (1, 1), (1, 2))],
    *[(each, E) for each in ((3, 2), (2, 3), (3, 3))],
)
def roads_that_share_a_node(site, directions, severity):
    first = site.link((0, 0), (50, 0), direction=directions[0])
    second = site.link((50, 0), (99, 0), direction=directions[1], start_node=first["end_node"])
    yield Blame(severity, turn(site, first, second), "traffic cannot pass")


@trial("junction-roads-adjoin")
def roads_that_share_none(site):
    first, second = site.link((0, 0), (50, 0), direction=codes.TWO_WAY), site.link((50, 0), (99, 0))
    yield from (Blame(E, turn(site, first, other), "do not adjoin") for other in (first, second))


@trial("junction-lanes-on-roads", (0, "right", None), (0, "reversed", E), (3.9, None, E), (4.1, None, None))
def lane_links_without_their_roads(site, gap, connection, severity):
    before, after = two_links(site, 2, 2)
    for index, lane in enumerate(after.lanes[0]):
        lane["geometry"] = site.along(1.875 + 3.75 * index, 100 + gap, 200)
    first, _second = (junction_hop(site, *pair) for pair in zip(before.lanes[0], after.lanes[0], strict=True))
    if connection:
        turn(site, *((before, after) if connection == "right" else (after, before)))
    yield Blame(severity, first, f"from link {before.link['id']} to link {after.link['id']}")


@trial("junction-lanes-on-roads")
def lane_link_within_one_road(site):
    junction_hop(site, *(lanes[0] for lanes in site.sections(1, 1).lanes))


@trial("path-one-way", (11, 2, 2, None), (11, 1, 2, E), (11, 2, 1, E), (1, 1, 1, None))
def link_with_junction_lanes(site, kind, link_direction, lane_direction, severity):
    road = site.between(0, 4, lane_type=kind, direction=link_direction)
    road.lanes[0][0]["direction"] = lane_direction
    yield Blame(severity, road.link, "is a path through a junction")


@trial("path-one-way", ((1, 2, 2, 1),), ((2, 1, 2, 2),), ((1, 1, 2, 2),), ((2, 1, 1, 1),))
def last_link_but_one_is_a_path(site, directions):
    links = [site.link((10 * i, 0), (10 * i + 10, 0), direction=each) for i, each in enumerate(directions)]
    first, _second, _third = (turn(site, links[i], links[i + 1]) for i in range(3))
    yield Blame(E if directions[2] == 1 else None, links[2], "is a path")
    yield Blame(E if directions[:2] == (1, 1) else None, first, "are both two-way")


def test_each_case_gives_just_its_findings(tmp_path):
    TRIALS.check(tmp_path)
