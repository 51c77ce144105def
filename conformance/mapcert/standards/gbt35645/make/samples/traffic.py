"""A block's guidance, turn restrictions, tolls and roadside equipment (tables 24 to 48)."""

from typing import Any

from mapcert.standards.gbt35645.make.samples.blocks import Blocks, Link
from mapcert.standards.gbt35645.make.samples.names import add_name, any_name
from mapcert.standards.gbt35645.make.samples.roads import LORRIES, RUSH_HOURS
from mapcert.standards.gbt35645.make.samples.streets import Streets


def _way(entry: Link, exit_: Link) -> dict[str, Any]:
    return {"entry_link": entry.id, "entry_node": entry.end.id, "exit_link": exit_.id}


def add_guidance(blocks: Blocks, streets: Streets) -> None:
    leaving = blocks.add("guidance", **_way(streets.motorway[1], streets.ramp))
    images: dict[str, Any] = {"arrow_image": "0a240301", "pattern_image": "8a430201", "voice_direction": 2}
    detail = blocks.add(
        "guidance_detail", guidance=leaving, facility=1, name_kind=5, exit_number="12A", kind=0, **images
    )
    signpost = blocks.add("signpost", guidance=leaving, arrow_image="01000000012", background_image="11000000012")
    for sequence in (1, 2):
        name = any_name(blocks, "镇", "zhen", "Town")
        cells = {"sequence": sequence, "name_class": 0, "number_type": 2, "voice_file": "v0002"}
        add_name(blocks, "guidance_name", name, guidance_detail=detail, **cells)
        add_name(blocks, "signpost_name", name, signpost=signpost, **cells)
    blocks.add("guidance_view", guidance=leaving, kind=0, view_image="61025001", arrow_image="01025001")
    blocks.add("signpost_view", guidance=leaving, arrow_image="s0000012a", preview_image="s0000012")
    onwards = blocks.add("guidance", **_way(streets.motorway[1], streets.avenue[2]))
    blocks.add("guidance_series", guidance=onwards, kind=0, **images)
    for sequence, link in enumerate((streets.ramp, streets.street[2]), 1):
        blocks.add("guidance_via", guidance=onwards, link=link.id, path=1, sequence=sequence)
    through = blocks.add("through_route", basis=1, **_way(streets.avenue[2], streets.avenue[4]))
    blocks.add("through_route_via", through_route=through, link=streets.avenue[3].id, path=1, sequence=1)
    blocks.add("fork_prompt", **_way(streets.motorway[1], streets.ramp))


def add_restrictions(blocks: Blocks, streets: Streets) -> None:
    """Westbound traffic may not turn left in the rush hours, and is not expected to turn back."""
    entry = streets.avenue[4]
    ban = blocks.add("restriction", entry_link=entry.id, entry_node=streets.k2.id, codes="2,[4]")
    left = blocks.add(
        "restriction_detail", restriction=ban, exit_link=streets.southbound[1].id, basis=1, code=2, kind=2
    )
    blocks.add("restriction_condition", restriction_detail=left, period=RUSH_HOURS, vehicles=blocks.choose(1, 7, 8192))
    blocks.add("restriction_via", restriction_detail=left, link=streets.avenue[3].id, path=1, sequence=1)
    blocks.add("restriction_detail", restriction=ban, exit_link=entry.id, basis=2, code=4, kind=1)


def add_tolls(blocks: Blocks, streets: Streets) -> None:
    plazas = []
    for kind, links in ((1, streets.motorway[:2]), (2, streets.motorway[2:])):
        plaza = blocks.add("toll_plaza", kind=kind, lanes=2, etc_image="etc00210", **_way(*links))
        add_name(blocks, "toll_plaza_name", any_name(blocks, "收费站", "shoufeizhan", "Toll Gate"), toll_plaza=plaza)
        blocks.add("toll_lane", toll_plaza=plaza, sequence=1, payment=0b1, card_issue=1, vehicles=1)
        blocks.add("toll_lane", toll_plaza=plaza, sequence=2, payment=0b110, card_issue=2, vehicles=1 | LORRIES)
        plazas.append(plaza)
    for fixed, exit_plaza in enumerate(reversed(plazas)):
        blocks.add(
            "toll_fee",
            entry_plaza=plazas[0],
            exit_plaza=exit_plaza,
            amount=blocks.number(2, 40) / 2,
            kind=fixed,
            currency="CNY",
            distance=0.0 if fixed else 0.37,
            area_code=110000,
            **blocks.any_codes("toll_fee", "vehicle_class"),
        )


def add_roadside(blocks: Blocks, streets: Streets) -> None:
    link = streets.avenue[1]
    place: dict[str, Any] = {"link": link.id, "node": link.end.id}
    blocks.add("traffic_light", controls=1, kind=0, **place, **blocks.any_codes("traffic_light", "placement"))
    blocks.add("slope", link=streets.ramp.id, node=streets.ramp.start.id, kind=3, angle=blocks.number(1, 5))
    blocks.add("camera", kind=blocks.number(1, 3), placement=3, bearing=270.5, speed_limit=60, **place)
    blocks.add("camera", kind=10, placement=2, bearing=265.25, **place)
    for code, notice in (("10101", 0), ("12901", 150)):
        blocks.add("warning_sign", sign_code=code, effective_distance=50, notice_distance=notice, vehicles=0, **place)
    limit: dict[str, Any] = {"speed_limit": blocks.choose(60, 80), "kind": 1, "occasion": 3, "period": "[(M11)(M2)]"}
    blocks.add("variable_speed", placement=0, vehicles=0, **limit, **_way(*streets.motorway[1:3]))
