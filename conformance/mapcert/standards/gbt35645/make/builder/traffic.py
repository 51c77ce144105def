"""Guidance, turn restrictions, tolls and roadside equipment (tables 24 to 48)."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from mapcert.standards.gbt35645.make.builder.blocks import Array, Blocks, Link, Node, Way
from mapcert.standards.gbt35645.make.builder.names import add_name, any_name
from mapcert.standards.gbt35645.make.builder.roads import LORRIES, RUSH_HOURS, add_vias

_IMAGES: dict[str, Any] = {"arrow_image": "0a240301", "pattern_image": "8a430201"}


class Ban(NamedTuple):
    way: Way
    code: int
    is_signed: bool = True
    is_timed: bool = False


def add_signage(blocks: Blocks, way: Way, voice: int) -> None:
    guidance = _add_guidance(blocks, way)
    cells: dict[str, Any] = {"facility": 1, "name_kind": 5, "exit_number": "12A", "kind": 0, "voice_direction": voice}
    detail = blocks.add("guidance_detail", guidance=guidance, **cells, **_IMAGES)
    signpost = blocks.add("signpost", guidance=guidance, arrow_image="01000000012", background_image="11000000012")
    for sequence in (1, 2):
        name = any_name(blocks, "镇", "zhen", "Town")
        cells = {"sequence": sequence, "name_class": 0, "number_type": 2, "voice_file": "v0002"}
        add_name(blocks, "guidance_name", name, guidance_detail=detail, **cells)
        add_name(blocks, "signpost_name", name, signpost=signpost, **cells)
    blocks.add("guidance_view", guidance=guidance, kind=0, view_image="61025001", arrow_image="01025001")
    blocks.add("signpost_view", guidance=guidance, arrow_image="s0000012a", preview_image="s0000012")


def add_guidance_series(blocks: Blocks, way: Way, voice: int) -> None:
    blocks.add("guidance_series", guidance=_add_guidance(blocks, way), kind=0, voice_direction=voice, **_IMAGES)


def _add_guidance(blocks: Blocks, way: Way) -> Array:
    guidance = blocks.add("guidance", **way.cells)
    add_vias(blocks, "guidance_via", way, guidance=guidance)
    return guidance


def add_through_route(blocks: Blocks, way: Way) -> None:
    add_vias(blocks, "through_route_via", way, through_route=blocks.add("through_route", basis=1, **way.cells))


def add_bans(blocks: Blocks, bans: Sequence[Ban]) -> None:
    """All from one link at one node."""
    codes = ",".join(str(ban.code) if ban.is_signed else f"[{ban.code}]" for ban in bans)
    restriction = blocks.add("restriction", codes=codes, **bans[0].way.start)
    for way, code, is_signed, is_timed in bans:
        cells: dict[str, Any] = {"exit_link": way.exit.id, "basis": 2 - is_signed, "code": code, "kind": 1 + is_timed}
        detail = blocks.add("restriction_detail", restriction=restriction, **cells)
        if is_timed:
            vehicles = blocks.choose(1, 7, 8192)
            blocks.add("restriction_condition", restriction_detail=detail, period=RUSH_HOURS, vehicles=vehicles)
        add_vias(blocks, "restriction_via", way, restriction_detail=detail)


def add_toll_road(blocks: Blocks, ways: Sequence[Way], lanes: int = 2) -> None:
    """A plaza on each way, with a fee from the first to each."""
    plazas = []
    for kind, way in enumerate(ways, 1):
        plaza = blocks.add("toll_plaza", kind=kind, lanes=lanes, etc_image="etc00210", **way.cells)
        add_name(blocks, "toll_plaza_name", any_name(blocks, "收费站", "shoufeizhan", "Toll Gate"), toll_plaza=plaza)
        blocks.add("toll_lane", toll_plaza=plaza, sequence=1, payment=0b1, card_issue=1, vehicles=1)
        for sequence in range(2, lanes + 1):
            blocks.add("toll_lane", toll_plaza=plaza, sequence=sequence, payment=6, card_issue=2, vehicles=1 | LORRIES)
        plazas.append(plaza)
    for exit_plaza in reversed(plazas):
        is_fixed = exit_plaza is plazas[0]
        blocks.add(
            "toll_fee",
            entry_plaza=plazas[0],
            exit_plaza=exit_plaza,
            amount=blocks.number(2, 40) / 2,
            kind=int(is_fixed),
            currency="CNY",
            distance=0.0 if is_fixed else 0.37,
            area_code=110000,
            **blocks.any_codes("toll_fee", "vehicle_class"),
        )


def add_traffic_light(blocks: Blocks, link: Link, node: Node) -> None:
    placement = blocks.any_codes("traffic_light", "placement")
    blocks.add("traffic_light", controls=1, kind=0, link=link.id, node=node.id, **placement)


def add_cameras(blocks: Blocks, link: Link, node: Node, limit: int) -> None:
    """One for speed, and one that is not."""
    place: dict[str, Any] = {"link": link.id, "node": node.id}
    blocks.add("camera", kind=blocks.number(1, 3), placement=3, bearing=270.5, speed_limit=limit, **place)
    blocks.add("camera", kind=10, placement=2, bearing=265.25, **place)


def add_warning_signs(blocks: Blocks, link: Link, node: Node, notice: int) -> None:
    """Of a crossroads, and of a railway crossing that is so many metres ahead."""
    place: dict[str, Any] = {"link": link.id, "node": node.id}
    for code, distance in (("10101", 0), ("12901", notice)):
        blocks.add("warning_sign", sign_code=code, effective_distance=50, notice_distance=distance, vehicles=0, **place)


def add_variable_speed(blocks: Blocks, way: Way) -> None:
    limit: dict[str, Any] = {"speed_limit": blocks.choose(60, 80), "kind": 1, "occasion": 3, "period": "[(M11)(M2)]"}
    blocks.add("variable_speed", placement=0, vehicles=0, **limit, **way.cells)
