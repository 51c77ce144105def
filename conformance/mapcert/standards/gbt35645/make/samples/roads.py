"""What belongs to a block's links and nodes, and its junctions (tables 3 to 23)."""

from typing import Any

import numpy as np

from mapcert.standards.gbt35645.make.samples.blocks import BLOCKS_TO_A_MESH, Array, Blocks, Link
from mapcert.standards.gbt35645.make.samples.names import add_name, any_name
from mapcert.standards.gbt35645.make.samples.streets import Streets

RUSH_HOURS = "[[(h7)(h9)]+[(h17)(h19)]]*[(t2)(t6)]"
LORRIES = 0b110

_SPEED_CLASSES = {30: 7, 40: 6, 50: 6, 60: 5, 70: 5, 80: 4, 100: 3, 120: 2}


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
    numbers: dict[str, Any] = {"left_first": "1", "left_last": "25", "right_first": "2", "right_last": "28"}
    blocks.add("link_address", link=streets.avenue[1].id, name=avenue, left_parity=1, right_parity=2, **numbers)
    return avenue


def add_link_attributes(blocks: Blocks, streets: Streets, zone: Array) -> None:
    _add_speed(blocks, streets.avenue[1], blocks.choose(60, 70, 80), blocks.choose(30, 40, 50))
    _add_speed(blocks, streets.motorway[1], blocks.choose(80, 100, 120), 0)
    for link, kind, cells in (
        (streets.works, 4, {"period": "[(y2026M3d1)(y2027M10d31)]"}),
        (streets.avenue[0], 2, {"period": RUSH_HOURS, "vehicles": LORRIES}),
        (streets.motorway[1], 6, {"toll_kind": 1}),
        (streets.motorway[2], 7, {"vehicles": LORRIES, "weather": blocks.number(1, 3), "period": "[Z]"}),
    ):
        blocks.add("link_restriction", link=link.id, kind=kind, direction=1, **{"toll_kind": 0, "weather": 0} | cells)
    for link, form in ((streets.ramp, 15), (streets.motorway[1], 14), (streets.avenue[3], 50)):
        blocks.add("link_form", link=link.id, form=form, extended_form=0)
    first_code = (blocks.row % BLOCKS_TO_A_MESH * BLOCKS_TO_A_MESH + blocks.column % BLOCKS_TO_A_MESH) * 2 + 1
    blocks.add("link_rtic", link=streets.motorway[1].id, code=first_code, rank=1, direction=1)
    for down in (0, 1):
        link = streets.avenue[2]
        blocks.add("link_rtic", link=link.id, code=first_code + down, rank=3, direction=1 + down, up_down=down)
    blocks.add("link_zone", link=streets.avenue[4].id, region=zone, kind=2, side=0)


def _add_speed(blocks: Blocks, link: Link, forward: Array, backward: Array | int) -> None:
    lowest = np.where(backward, np.minimum(forward, backward), forward)
    blocks.add(
        "link_speed",
        link=link.id,
        forward_limit=forward,
        backward_limit=backward,
        speed_class=np.select([lowest == limit for limit in _SPEED_CLASSES], list(_SPEED_CLASSES.values())),
        forward_source=1,
        backward_source=np.sign(backward),
        kind=1,
        occasion=0,
    )


def add_node_attributes(blocks: Blocks, streets: Streets) -> None:
    add_name(blocks, "node_name", any_name(blocks, "出口", "chukou", "Exit"), node=streets.ramp.start.id)
    for node, where in streets.nodes:
        blocks.add("node_mesh", node=node.id, where=where)
    for node, place, beyond in ((streets.west, blocks.column, (-1, 0)), (streets.south, blocks.row, (0, -1))):
        on_border = place % BLOCKS_TO_A_MESH == 0
        blocks.add("node_mesh", node=node.id, mesh=blocks.mesh_of(*beyond), where=on_border)
        blocks.add("node_form", node=node.id, form=np.where(on_border, 2, 1))
    blocks.add("node_form", node=streets.motorway[0].end.id, form=3)
    meeting = np.bincount(np.concatenate([end.id for link in streets.links for end in (link.start, link.end)]))
    for link in streets.links:
        for relation, end in ((2, link.start), (1, link.end)):
            blocks.add("node_link", node=end.id, link=link.id, link_count=meeting[end.id], relation=relation)


def add_junctions(blocks: Blocks, streets: Streets) -> None:
    avenue = streets.avenue
    for nodes, inner, arms in (
        ([streets.cross], [], zip([*avenue[1:3], *streets.street[1:3]], "BBBB", strict=True)),
        (
            [streets.k1, streets.k2],
            [avenue[3]],
            zip([avenue[2], avenue[4], *streets.southbound, *streets.northbound], "BBIOIO", strict=True),
        ),
    ):
        junction = blocks.add("junction", kind=len(inner), signals=1, **blocks.any_codes("junction", "camera"))
        add_name(blocks, "junction_name", any_name(blocks, "路口", "lukou", "Crossing"), junction=junction)
        for node in nodes:
            blocks.add("junction_node", junction=junction, node=node.id, is_main=int(node is nodes[0]))
        for link in inner:
            blocks.add("junction_inner_link", junction=junction, link=link.id)
        for link, flow in arms:
            blocks.add("junction_arm", junction=junction, link=link.id, flow=flow)


def add_lanes(blocks: Blocks, streets: Streets) -> None:
    entry = {"entry_link": streets.avenue[2].id, "entry_node": streets.k1.id}
    info = blocks.add("lane_info", arrows="[b],a,c<a>", lanes=3, left_added=1, right_added=0, **entry)
    for link, turn, lanes, bus_lanes in (
        (streets.northbound[1], 2, 0b100, 0),
        (streets.avenue[4], 1, 0b010, 0b001),
        (streets.southbound[1], 3, 0b001, 0),
    ):
        masks: dict[str, Any] = {"entry_lanes": lanes, "exit_lanes": 1, "bus_lanes": bus_lanes}
        connection = blocks.add("lane_connection", lane_info=info, exit_link=link.id, turn=turn, **masks)
        if link.start is streets.k2:
            blocks.add("lane_via", lane_connection=connection, link=streets.avenue[3].id, path=1, sequence=1)
