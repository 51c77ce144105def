"""What stands on the streets of the sample's block."""

import numpy as np

from mapcert.standards.gbt35645.make.builder import roads, traffic
from mapcert.standards.gbt35645.make.builder.blocks import BLOCKS_TO_A_MESH, Array, Blocks, Way
from mapcert.standards.gbt35645.make.builder.names import add_name, any_name
from mapcert.standards.gbt35645.make.builder.roads import BOTH_WAYS, FORWARDS, LORRIES, RUSH_HOURS, LaneWay
from mapcert.standards.gbt35645.make.samples.streets import Streets


def add_road_names(blocks: Blocks, streets: Streets, admin_code: Array) -> Array:
    """Returns the avenue's name."""
    avenue, alias = (
        add_name(blocks, "road_name", any_name(blocks, *words), admin_code=admin_code, voice_file="v0001")
        for words in (("大街", "dajie", "Avenue"), ("老街", "laojie", "Old Street"))
    )
    motorway = add_name(blocks, "road_name", any_name(blocks, "高速", "gaosu", "Expressway"), road_type=1)
    for link in streets.avenue:
        blocks.add("link_name", link=link.id, sequence=1, name=avenue, kind=0)
    blocks.add("link_name", link=streets.avenue[0].id, sequence=2, name=alias, name_class=3, kind=0)
    for link in streets.motorway:
        blocks.add("link_name", link=link.id, sequence=1, name=motorway, kind=0, route_attribute=1, precedence=1)
    roads.add_house_numbers(blocks, streets.avenue[1], avenue, 1)
    return avenue


def add_link_attributes(blocks: Blocks, streets: Streets, zone: Array) -> None:
    avenue, motorway = streets.avenue, streets.motorway
    roads.add_speed(blocks, avenue[1], blocks.choose(60, 70, 80), blocks.choose(30, 40, 50))
    roads.add_speed(blocks, motorway[1], blocks.choose(80, 100, 120), 0)
    roads.add_link_restriction(blocks, streets.works, 4, period="[(y2026M3d1)(y2027M10d31)]")
    roads.add_link_restriction(blocks, avenue[0], 2, period=RUSH_HOURS, vehicles=LORRIES)
    roads.add_link_restriction(blocks, motorway[1], 6, toll_kind=1)
    roads.add_link_restriction(blocks, motorway[2], 7, vehicles=LORRIES, weather=blocks.number(1, 3), period="[Z]")
    for link, form in ((streets.ramp, 15), (motorway[1], 14), (avenue[3], 50)):
        blocks.add("link_form", link=link.id, form=form, extended_form=0)
    first_code = (blocks.row % BLOCKS_TO_A_MESH * BLOCKS_TO_A_MESH + blocks.column % BLOCKS_TO_A_MESH) * 2 + 1
    roads.add_rtic(blocks, motorway[1], first_code, 1, FORWARDS)
    roads.add_rtic(blocks, avenue[2], first_code, 3, BOTH_WAYS)
    blocks.add("link_zone", link=avenue[4].id, region=zone, kind=2, side=0)


def add_node_attributes(blocks: Blocks, streets: Streets) -> None:
    add_name(blocks, "node_name", any_name(blocks, "出口", "chukou", "Exit"), node=streets.ramp.start.id)
    for node, where in streets.nodes:
        blocks.add("node_mesh", node=node.id, where=where)
    for node, place, beyond in ((streets.west, blocks.column, (-1, 0)), (streets.south, blocks.row, (0, -1))):
        on_border = place % BLOCKS_TO_A_MESH == 0
        blocks.add("node_mesh", node=node.id, mesh=blocks.mesh_of(*beyond), where=on_border)
        blocks.add("node_form", node=node.id, form=np.where(on_border, 2, 1))
    blocks.add("node_form", node=streets.motorway[0].end.id, form=3)
    roads.add_node_links(blocks, streets.links)


def add_junctions(blocks: Blocks, streets: Streets) -> None:
    avenue, k1 = streets.avenue, streets.k1
    roads.add_junction(blocks, [streets.cross], [], zip([*avenue[1:3], *streets.street[1:3]], "BBBB", strict=True))
    arms = zip([avenue[2], avenue[4], *streets.southbound, *streets.northbound], "BBIOIO", strict=True)
    roads.add_junction(blocks, [k1, streets.k2], [avenue[3]], arms)
    ways = [
        LaneWay(Way(avenue[2], k1, streets.northbound[1], [avenue[3]]), 2, 0b100),
        LaneWay(Way(avenue[2], k1, avenue[4], [avenue[3]]), 1, 0b010, 0b001),
        LaneWay(Way(avenue[2], k1, streets.southbound[1]), 3, 0b001),
    ]
    roads.add_lanes(blocks, ["[b]", "a", "c<a>"], ways)


def add_traffic(blocks: Blocks, streets: Streets) -> None:
    avenue, motorway, ramp = streets.avenue, streets.motorway, streets.ramp
    leaving = Way(motorway[1], ramp.start, ramp)
    traffic.add_signage(blocks, leaving, 2)
    traffic.add_guidance_series(blocks, Way(motorway[1], ramp.start, avenue[2], [ramp, streets.street[2]]), 2)
    traffic.add_through_route(blocks, Way(avenue[2], streets.k1, avenue[4], [avenue[3]]))
    blocks.add("fork_prompt", **leaving.cells)
    # Westbound traffic may not turn left in the rush hours, and is not expected to turn back.
    left, back = Way(avenue[4], streets.k2, streets.southbound[1], [avenue[3]]), Way(avenue[4], streets.k2, avenue[4])
    traffic.add_bans(blocks, [traffic.Ban(left, 2, is_timed=True), traffic.Ban(back, 4, is_signed=False)])
    entering, passing, ending = (Way(motorway[index], motorway[index].end, motorway[index + 1]) for index in range(3))
    traffic.add_toll_road(blocks, [entering, ending])
    traffic.add_traffic_light(blocks, avenue[1], streets.cross)
    blocks.add("slope", link=ramp.id, node=ramp.start.id, kind=3, angle=blocks.number(1, 5))
    traffic.add_cameras(blocks, avenue[1], streets.cross, 60)
    traffic.add_warning_signs(blocks, avenue[1], streets.cross, 150)
    traffic.add_variable_speed(blocks, passing)
