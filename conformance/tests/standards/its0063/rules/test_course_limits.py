"""Corners, heights, attributes and copies, on both sides of each limit."""

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.carriageway import Stretch, edges
from tests.standards.its0063.trials import (
    EMERGENCY_LANE,
    NO_MARKING,
    NOT_IN_USE,
    U_TURN_LANE,
    Blame,
    E,
    Trials,
    W,
    swap,
    turned,
    unmark,
)

TRIALS = Trials()
trial = TRIALS.of
GRADES = ((-0.01, None), (0.01, W), (1.49, W), (1.51, E))
"""By how much a height exceeds its tolerance of 0.5 m. Four times the tolerance is an error."""


def line_of(site, table):
    road = site.road()
    if table == "facility":
        return site.put(table, None, road)
    return {"link": road.link, "lane": road.lanes[0][0], "marking": road.markings[0][0]}[table]


@trial(
    "line-runs-on",
    *[(table, {}, 50, *rest) for table in ("link", "lane") for rest in ((29, None), (31, W), (134, W), (136, E))],
    *[("marking", {}, 50, *rest) for rest in ((59, None), (61, W), (136, E))],
    ("facility", {}, 50, 134, None),
    ("facility", {}, 50, 136, W),
    ("link", {}, 29, 90, None),
    ("link", {}, 31, 90, W),
    ("lane", {}, 0.8, 90, W),
    ("link", {"kind": codes.ORDINARY_ROAD}, 50, 134, None),
    ("lane", {"type": EMERGENCY_LANE}, 50, 134, None),
    ("lane", {"type": U_TURN_LANE}, 50, 134, None),
    ("marking", {"type": 8}, 50, 134, None),
)
def corner(site, table, cells, chainage, degrees, severity):
    row = line_of(site, table)
    row.update(cells, geometry=site.line((0, 0), (chainage, 0), turned((chainage, 0), degrees, 50)))
    yield Blame(
        severity, row, "doubles back, turning by 136°" if degrees > 135 else f"kink of {degrees}°", (chainage, 0)
    )


@trial(
    "gradient-drivable",
    *[("link", *rest) for rest in ((14.9, None), (15.1, W), (44.9, W), (45.1, E))],
    ("lane", 15.1, W),
    ("marking", 45.1, E),
)
def slope(site, table, gradient, severity):
    row, up = line_of(site, table), 0.3 + gradient / 10
    row["geometry"] = site.line((0, 0), (40, 0), (50, 0, up), (100, 0, up))
    yield Blame(severity, row, f"has a gradient of {gradient:.0f}%", (40, 0))


@trial(
    "heights-agree",
    *[("start_node", 0, 0.5 + excess, severity) for excess, severity in (*GRADES, (0, None), (1.5, W))],
    ("end_node", 0, -0.51, W),
    ("end_node", 5, 0.99, None),
    ("end_node", 5, 1.01, W),
    ("end_node", 0, -50, None),
)
def node_above_its_link(site, name, right, up, severity):
    link, chainage = site.link((0, 0), (100, 0)), 100 * (name == "end_node")
    node = site.row("node", link[name])
    node["geometry"] = site.point(chainage, right, up)
    yield Blame(severity, link, f"from its node {node['id']} by {abs(up):.2f} m", (chainage, 0), node)


@trial("heights-agree")
def link_at_height_0_has_none(site):
    site.link((0, 0), (100, 0))["geometry"] = site.along(0, up=-50)


@trial(
    "heights-agree",
    *[
        (table, *rest)
        for table in ("link", "lane", "marking", "unmarked", "link of unmarked")
        for rest in ((4.7, E), (4.9, None))
    ],
)
def steep_rise_that_is_a_spike_or_not(site, table, up, severity):
    road = site.between(0, 4)
    lane = road.lanes[0][0]
    rows = {"link": (road.link, 4), "lane": (lane, 2), "marking": (road.markings[0][0], 0)}
    row, right = rows[{"unmarked": "lane", "link of unmarked": "link"}.get(table, table)]
    row["geometry"] = site.line((0, right), (40, right), (50, right, up), (60, right), (100, right))
    if "unmarked" in table:
        unmark(lane)
    if table != "marking" or severity:
        yield Blame(severity, road.link if table == "link" else lane, "by up to 4.70 m")
    yield Blame(severity if table == "link of unmarked" else None, road.link)


@trial("heights-agree", (4.7, E), (4.9, None))
def link_ends_above_its_node(site, up, severity):
    link = site.link((0, 0), (100, 0))
    link["geometry"] = site.line((0, 0), (90, 0), (100, 0, up))
    yield Blame(severity, link, "from its node")


@trial("heights-agree", *GRADES)
def marking_above_its_lane(site, excess, severity):
    road, up = site.between(0, 4), 0.7 + excess
    marking = road.markings[0][0]
    marking["geometry"] = site.line((0, 0), (45, 0, up), (100, 0))
    yield Blame(severity, road.lanes[0][0], f"its marking {marking['id']} by up to {up:.2f} m", (45, 2), marking)


@trial("heights-agree")
def lane_astray_and_too_high(site):
    site.between(0, 4).lanes[0][0]["geometry"] = site.along(5, up=3)


@trial("heights-agree", *[(excess, 0, severity) for excess, severity in GRADES], (1, 0.49, W), (1, 0.51, None))
def unmarked_lane_above_its_link(site, excess, overrun, severity):
    road, up = site.between(0, 4), 0.7 + excess
    lane = road.lanes[0][0]
    unmark(lane)
    lane["geometry"] = site.along(2, 0, 100 + overrun, up)
    yield Blame(severity, lane, f"from its link {road.link['id']} by up to {up:.2f} m", related=road.link)


@trial("heights-agree", ("left",), ("right",))
def lane_with_one_marking_is_held_to_that(site, side):
    lane = site.between(0, 4).lanes[0][0]
    lane.update({f"{side}_marking": NO_MARKING}, geometry=site.along(2, up=1))
    yield Blame(W, lane, "from its marking")


@trial("heights-agree", *GRADES)
def link_above_its_marking(site, excess, severity):
    road, up = site.road(), 0.5 + excess
    road.link["geometry"], marking = site.line((0, 3.75), (45, 3.75, up), (100, 3.75)), road.markings[0][1]
    yield Blame(severity, road.link, f"its marking {marking['id']} by up to {up:.2f} m", related=marking)


@trial("heights-agree")
def link_above_its_nodes_has_one_finding(site):
    road = site.road()
    unmark(road.lanes[0][1])
    road.link["geometry"] = site.along(3.75, up=1)
    yield Blame(W, road.link, "from its node")


@trial("heights-agree", (29, 0, W), (31, 0, None), (10, 0.49, W), (10, 0.51, None))
def unnamed_marking_above_its_link(site, gap, overrun, severity):
    road = site.road()
    marking = site.marking(road, site.along(3.75 + gap, 0, 100 + overrun, up=1 + gap / 10))
    yield Blame(severity, road.link, f"by up to {1 + gap / 10:.2f} m", related=marking)


@trial("attributes-agree", (1, 1, W), (1, 0, None), (2, 1, None))
def divided_link(site, direction, divided, severity):
    yield Blame(severity, site.link((0, 0), (9, 0), direction=direction, divided=divided), "two divided carriageways")


@trial(
    "attributes-agree",
    *[(each, 1, W) for each in ((2, 2), (3, 3))],
    *[(each, 1, None) for each in ((2, 3), (1, 1), (1, 2))],
    ((2, 2), NOT_IN_USE, None),
)
def lanes_of_a_two_way_link(site, directions, status, severity):
    road = site.road(direction=codes.TWO_WAY, divided=0)
    for lane, direction in zip(road.lanes[0], directions, strict=True):
        lane.update(direction=direction, status=status)
    yield Blame(severity, road.link, "all its lanes run one way")


@trial(
    "attributes-agree",
    *[(*each, W) for each in ((1, (3, 9)), (2, (2, 8)), (1, (3, EMERGENCY_LANE)))],
    *[(*each, None) for each in ((1, (2, 8)), (2, (3, 9)), (1, (3, 1)), (2, (1, 2)), (0, (3, 3)), (0, (2, 2)))],
)
def lanes_of_a_ramp(site, ramp_type, kinds, severity):
    road = site.road(ramp_type=ramp_type)
    for lane, kind in zip(road.lanes[0], kinds, strict=True):
        lane["type"] = kind
    yield Blame(severity, road.link, "the opposite kind of ramp")


@trial(
    "attributes-agree",
    ("lane", {"direction": codes.CLOSED}, W),
    ("lane", {"direction": codes.CLOSED, "status": NOT_IN_USE}, None),
    ("lane", {"direction": codes.CLOSED, "type": EMERGENCY_LANE}, None),
    ("marking", {"type": codes.SLOWING_MARKS}, W),
    ("marking", {"type": codes.SLOWING_MARKS, "no_slowing_marks": 0}, None),
    ("marking", {"colour": 5}, W),
    ("marking", {"colour": 6, "type": codes.DASHED}, W),
    ("marking", {"colour": 5, "type": 3}, None),
)
def attributes_of_one_row(site, table, cells, severity):
    row = line_of(site, table)
    row.update(cells)
    yield Blame(severity, row)


@trial(
    "tunnel-flag-agrees",
    *[(tie, 14.9, codes.OPEN_AIR, W) for tie in ("nodes", "nodes reversed", "relation", "number")],
    ("nodes", 15.1, codes.OPEN_AIR, None),
    ("one node", 0, codes.OPEN_AIR, None),
    ("other node", 0, codes.OPEN_AIR, None),
    ("nodes", 0, codes.IN_TUNNEL, None),
    ("relation", 90, codes.IN_TUNNEL, None),
)
def link_and_its_tunnel(site, tie, gap, open_air, severity):
    road = site.road(open_air=open_air)
    tunnel = site.put("tunnel", site.along(3.75 + gap), road)
    if tie == "nodes reversed":
        swap(tunnel, "start_node", "end_node")
    elif tie == "other node":
        tunnel["start_node"] = 1
    elif tie != "nodes":
        tunnel["end_node"] = site.link((0, 200), (9, 200))["end_node"]
    if tie == "relation":
        site.draft.add("tunnel_relation", feature=tunnel["id"], link=road.link["id"])
    elif tie == "number":
        tunnel["id"] = road.link["id"]
    yield Blame(severity, road.link, f"runs in tunnel {tunnel['id']}", related=tunnel)


@trial("tunnel-flag-agrees", *[(bearing, *rest) for bearing in (0, 90, 180, 270) for rest in ((24, None), (36, W))])
def tunnel_near_a_link_that_claims_one(site, bearing, gap, severity):
    # 0.0003 degrees are 25.6 m eastwards and 33.3 m northwards. The axis has a bearing of 35 degrees.
    link = site.link((0, 0), (0.5, 0), open_air=codes.IN_TUNNEL)
    site.put("tunnel", site.line(*(turned((0, 0), bearing - 35, gap + more) for more in (0, 9))), site.road())
    yield Blame(severity, link, "table 58 has none there")


@trial("mesh-matches", ("link",), ("node",))
def mesh_far_away(site, table):
    site.road()
    row = site.draft[table][-1]
    own, row["mesh"] = row["mesh"], "300000"
    yield Blame(W, row, f"is 300000, but it lies in mesh {own}")


@trial("mesh-of-link", ("marking", E), ("section", E), ("link", None), ("all", None))
def mesh_differs_from_that_of_the_link(site, table, severity):
    road = site.between(0, 4)
    rows = {"marking": road.markings[0][0], "section": site.section(road), "link": road.link}
    for row in [*rows.values(), *road.markings[0]] if table == "all" else [rows[table]]:
        row["mesh"] = "300000"
    yield Blame(severity, rows.get(table), f"is in mesh {road.link['mesh']}", related=road.link)


@trial("feature-stored-once", (0.29, 0, W), (0.31, 0, None), (0, 0.29, W), (0, 0.31, None))
def copy_of_a_node(site, right, up, severity):
    node = site.row("node", site.link((0, 0), (100, 0))["start_node"])
    copy = site.copy("node", node, geometry=site.point(0, right, up))
    yield Blame(severity, copy, f"the same geometry as number {node['id']}", related=node)


@trial("feature-stored-once", ("same", E), ("swapped", E), ("other", W))
def copies_of_a_link(site, nodes, severity):
    link = site.link((0, 0), (100, 0))
    for right in (0.1, 0.29):
        copy = site.copy("link", link, geometry=site.along(right))
        if nodes == "swapped":
            swap(copy, "start_node", "end_node")
        elif nodes == "other":
            copy["end_node"] = 1
        yield Blame(severity, copy, related=link)


@trial("feature-stored-once", (0.04, 0.29, True, W), (0.06, 0, True, None), (0, 0.31, True, None), (0, 0, False, None))
def copy_of_a_marking(site, right, up, own_link, severity):
    road = site.road()
    link = road.link if own_link else site.link((0, 9), (100, 9))
    copy = site.marking(road, site.along(7.5 + right, up=up), link=link["id"])
    yield Blame(severity, copy, related=road.markings[0][2])


@trial("feature-stored-once", (0, None), (0.03, W))
def markings_at_the_tip_of_a_taper(site, first, severity):
    yield Blame(severity, site.between(0, first, to=(0, 0.04), end=5).markings[0][1])


@trial("feature-stored-once", (0, None), (1, W))
def copy_of_a_lane(site, section, severity):
    road = site.sections(2, 2)
    copy = site.copy("lane", road.lanes[0][0], section=site.section(road, section)["id"], geometry=site.along(2.1))
    yield Blame(severity, copy, related=road.lanes[0][0])


@trial("feature-stored-once")
def copied_road_answers_for_its_lanes(site):
    site.road()
    copy = site.road().link
    yield from (Blame(W, row) for row in (copy, *site.draft["node"][-2:]))


@trial("feature-stored-once", (1, W), (2, None))
def copy_of_an_object_without_heights(site, kind, severity):
    road, face = site.road(), site.box(10, 14, 1, 2, up=-50)
    site.put("road_symbol", face, road)
    yield Blame(severity, site.put("road_symbol", face, road, type=kind))


@trial("feature-stored-once", ({}, W), ({"via_lane": 1}, None), ({"lane": 1}, None), ({"to_lane": 1}, None))
def connection_stated_twice(site, cells, severity):
    site.road(Stretch(0, 50, edges(1)), Stretch(50, 100, edges(1)))
    first = site.draft["connectivity"][-1]
    yield Blame(severity, site.copy("connectivity", first, **cells), f"same as number {first['id']}", related=first)


def test_each_case_gives_just_its_findings(tmp_path):
    TRIALS.check(tmp_path)
