"""What the geometry shows and the tables leave out, on both sides of each limit."""

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.carriageway import (
    Stretch,
    connect,
    edges,
)
from tests.standards.its0063.roads import reverse
from tests.standards.its0063.rules.connecting import hop, junction_hop, turn, two_lanes, two_links
from tests.standards.its0063.trials import (
    EMERGENCY_LANE,
    NOT_IN_USE,
    U_TURN_LANE,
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


def diverge(site):
    """Three lanes, of which two go on as the main road, and the third as a ramp. Only the main road is connected."""
    trunk, main = two_links(site, 3, 2, connected=True)
    turn(site, trunk, main)
    return trunk, site.onward(trunk, Stretch(100, 200, edges(1, 7.5)), connected=False)


def make_two_way(*roads):
    for road in roads:
        for row in (road.link, *road.lanes[0]):
            row["direction"] = codes.TWO_WAY


@trial("junction-complete", (False, False, E), (False, True, W), (True, False, None))
def ramp_at_a_diverge(site, listed, lanes_connected, severity):
    trunk, ramp = diverge(site)
    if listed:
        turn(site, trunk, ramp)
    connect(site.draft, trunk.lanes[0][2:] if lanes_connected else [], ramp.lanes[0])
    yield Blame(severity, ramp.link, f"goes on from link {trunk.link['id']}", related=trunk.link)


@trial("junction-complete", (0,), (1,))
def closed_road_at_a_diverge(site, index):
    for lane in diverge(site)[index].lanes[0]:
        lane["status"] = NOT_IN_USE


@trial("junction-complete", (True, 2, E), (False, 2, E), (True, 1, None), (False, 1, None))
def third_link_without_lanes(site, leaves, direction, severity):
    before, after = two_links(site, connected=True)
    turn(site, before, after)
    node = {"start_node" if leaves else "end_node": before.link["end_node"]}
    third = site.link((100, 4), (150, 50), direction=direction, **node)
    yield Blame(severity, third if leaves else after.link, related=before.link if leaves else third)


@trial(
    "junction-complete",
    (0.49, "", E),
    (0.51, "", None),
    (0, "stated taper", W),
    (1, "stated", None),
    (0, "taper", None),
    (0, "standing", None),
)
def way_that_only_the_lanes_show(site, gap, change, severity):
    # Another road leads to the ramp, so that the network alone does not call for this way.
    trunk, main = two_links(site, 3, 2, connected=True)
    width = (9.375, 9.375) if "taper" in change else edges(1, 7.5)
    ramp = site.onward(trunk, Stretch(100 + gap, 200, width, edges(1, 7.5)), connected=False)
    turn(site, trunk, main)
    turn(site, site.link((50, 50), (100, 4), end_node=trunk.link["end_node"]), ramp)
    if "stated" in change:
        hop(site, trunk.lanes[0][2], ramp.lanes[0][0])
    trunk.lanes[0][2]["type"] = EMERGENCY_LANE if change == "standing" else 1
    yield Blame(severity, ramp.link, related=trunk.link)


@trial("lanes-connected", (1.79, W), (-1.79, W), (1.81, None))
def lanes_end_to_end(site, gap, severity):
    # So many that some pairs lie across each border of the cells in which ends are looked for.
    before = site.sections(24)
    after = site.onward(before, Stretch(100 + gap, 200, edges(24)), connected=False)
    for index, (first, second) in enumerate(zip(before.lanes[0], after.lanes[0], strict=True)):
        yield Blame(severity, first, f"where lane {second['id']} begins", (100, 1.875 + 3.75 * index), second)


@trial("lanes-connected", (44, W), (46, None))
def lanes_end_to_end_at_an_angle(site, degrees, severity):
    first, second = two_lanes(site)
    second["geometry"] = site.line((100, 1.875), turned((100, 1.875), degrees, 50))
    yield Blame(severity, first)


@trial("lanes-connected", *[(index, cause) for index in (0, 1) for cause in ("closed", "misled")])
def lane_that_needs_no_connection(site, index, cause):
    lanes = two_lanes(site)
    if cause == "closed":
        lanes[index]["status"] = NOT_IN_USE
    else:
        hop(site, lanes[index], site.road(Stretch(300, 400, edges(1))).lanes[0][0])


@trial("lanes-connected", (False, None), (True, W))
def second_lane_begins_where_a_connected_one_does(site, is_full, severity):
    before, after = two_links(site, connected=True)
    other = site.onward(
        before, Stretch(100, 200, edges(1) if is_full else (1.875, 1.875), edges(1, 2)), connected=False
    )
    site.section(other).update(link=after.link["id"], ordinal=2)
    for marking in other.markings[0]:
        marking["link"] = after.link["id"]
    other.link["start_node"] = other.link["end_node"]
    yield Blame(severity, before.lanes[0][0], related=other.lanes[0][0])


@trial("lanes-connected")
def two_way_lanes_connected_one_way_and_roads_without_a_node(site):
    make_two_way(*two_links(site, connected=True))
    site.road(Stretch(200, 300, edges(1)))


@trial("lanes-connected")
def lanes_of_two_sections(site):
    road = site.sections(1, 2)
    extra = site.copy(
        "lane", road.lanes[0][0], ordinal=2, geometry=site.along(5.625), left_marking=-1, right_marking=-1
    )
    yield Blame(W, extra, related=road.lanes[1][1])


@trial(
    "lanes-connected",
    (True, 0, "lane"),
    (False, 0, None),
    (True, 5, "turn"),
    (True, "stated", None),
    (True, "closed", None),
)
def lanes_at_a_diverge(site, listed, gap, blamed):
    trunk, ramp = diverge(site)
    lane = ramp.lanes[0][0]
    if gap == "stated":
        junction_hop(site, trunk.lanes[0][2], lane)
    elif gap == "closed":
        lane["status"] = NOT_IN_USE
    else:
        lane["geometry"] = site.along(9.375, 100 + gap, 200)
    connection = turn(site, trunk, ramp) if listed else None
    yield Blame(E if blamed == "lane" else None, trunk.lanes[0][2], related=lane)
    yield Blame(E if blamed == "turn" else None, connection, "no row connects a lane of one to the other")


@trial("lanes-connected", ("none", E), ("reversed", None), ("apart", None), ("misled", None))
def connection_of_roads_whose_lanes_do_not_meet(site, fault, severity):
    before, after = two_links(site)
    after.lanes[0][0]["geometry"] = site.along(1.875, 105, 200)
    if fault == "apart":
        after.link["start_node"] = after.link["end_node"]
    elif fault == "misled":
        hop(site, before.lanes[0][0], before.lanes[0][0])
    yield Blame(severity, turn(site, *((after, before) if fault == "reversed" else (before, after))))


@trial("links-meet-on-one-node", (0.49, True, W), (0.51, True, None), (1.7, False, W), (0, "two-way", W))
def roads_on_nodes_of_their_own(site, gap, stated, severity):
    before, after = site.road(), site.road(Stretch(100 + gap, 200, edges(2)))
    connect(site.draft, before.lanes[0] if stated is True else [], after.lanes[0])
    if stated == "two-way":
        make_two_way(before, after)
    yield Blame(severity, before.link, f"go on in link {after.link['id']}", (100, 1.875), after.link)


@trial("links-meet-on-one-node")
def one_way_road_into_one_with_a_lower_number(site):
    site.road(Stretch(100, 200, edges(2)))
    yield Blame(W, site.road().link)


@trial("links-meet-on-one-node", (False, None), (True, W))
def third_road_begins_where_two_adjoin(site, stated, severity):
    before, _after = two_links(site, connected=True)
    third = site.road(Stretch(100, 200, edges(1), edges(1, 9)))
    connect(site.draft, before.lanes[0] if stated else [], third.lanes[0])
    yield Blame(severity, before.link, related=third.link)


@trial(
    "links-agree-in-direction",
    *[(0, each, E) for each in ((2, 3), (3, 2))],
    *[(0, each, None) for each in ((2, 2), (3, 3), (1, 3), (1, 1))],
    (44, (2, 3), E),
    (46, (2, 3), None),
)
def two_links_at_a_node(site, degrees, directions, severity):
    first = site.link((0, 0), (100, 0), direction=directions[0])
    second = site.link((100, 0), turned((100, 0), degrees, 90), direction=directions[1], start_node=first["end_node"])
    yield Blame(severity, second, f"continues link {first['id']} at node {first['end_node']}", related=first)


@trial("links-agree-in-direction", ("third link",), ("kink",), ("lanes",))
def links_head_on_for_another_cause(site, cause):
    before, after = two_links(site)
    after.link["direction"] = codes.BACKWARD
    if cause != "lanes":
        tear(after)
    if cause == "kink":
        after.link["geometry"] = site.line((100, 3.75), (150, 3.75), (150, 60))
    elif cause == "third link":
        site.link((100, 3.75), (200, 9), start_node=before.link["end_node"])


def stepped(site, step, index=1, gap=0):
    """Two lanes that meet, and a marking of the second that begins so far to the right of the first one's."""
    before, after = two_links(site, connected=True)
    marking, right = after.markings[0][index], 3.75 * index
    marking["geometry"] = site.along(right + step, 100, 200)
    after.lanes[0][0]["geometry"] = site.along(1.875 + gap, 100, 200)
    return before, after, marking


@trial(
    "markings-meet",
    (0.49, 0, None),
    (0.51, 0, W),
    (1.99, 0, W),
    (2.01, 0, E),
    (0.89, 0.4, None),
    (0.91, 0.4, W),
    (3, 0.6, None),
)
def marking_steps_aside(site, step, gap, severity):
    before, _after, marking = stepped(site, step, gap=gap)
    other = before.markings[0][1]
    yield Blame(severity, marking, f"{step:.2f} m from the end of marking {other['id']}", (100, 3.75 + step), other)


@trial("markings-meet", (0, W), (1, None))
def left_marking_steps_aside(site, is_reference, severity):
    marking = stepped(site, -1, index=0)[2]
    marking["is_reference"] = is_reference
    yield Blame(severity, marking, "begins 1.00 m")


@trial("markings-meet", ("backwards", W), ("two-way", W), ("crossing", None), ("apart", None), ("fans", None))
def marking_steps_aside_between_special_lanes(site, change, severity):
    before, after, marking = stepped(site, 1)
    lane = after.lanes[0][0]
    if change == "backwards":
        reverse(lane)
        lane["direction"] = codes.BACKWARD
    elif change == "two-way":
        make_two_way(before, after)
        swap(lane, "left_marking", "right_marking")
    elif change == "crossing":
        lane["type"] = U_TURN_LANE
    elif change == "apart":
        after.link["start_node"] = after.link["end_node"]
    else:
        hop(site, before.lanes[0][0], site.road(Stretch(100, 200, edges(1, 3.75))).lanes[0][0])
    yield Blame(severity, marking, "begins 1.00 m", (100, 4.75))


@trial("markings-meet", (101.5, 101.5, None), (101.5, 100, W), (101.9, 100, W), (102.1, 100, None))
def marking_begins_ahead_of_its_lane(site, start, end_before, severity):
    before, _after, marking = stepped(site, 0)
    before.markings[0][1]["geometry"], marking["geometry"] = (
        site.along(3.75, 0, end_before),
        site.along(3.75, start, 200),
    )
    yield Blame(severity, marking, f"begins {start - 100:.2f} m")


def test_each_case_gives_just_its_findings(tmp_path):
    TRIALS.check(tmp_path)
