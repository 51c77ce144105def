"""Where the standard puts the limits of each field, and which fields a train acts on."""

from mapcert.core.interface.standard import Proof

_UP, _DOWN, _FARTHEST = 0x55, 0xAA, 2**32 - 2
LIMITS: dict[str, tuple[int, ...]] = {
    "*.id": (1,),
    "*.line": (1,),
    "*.section": (1,),
    "*.length": (1,),
    "line.top_speed": (1,),
    "line.control_level": (1, 3),
    "line.*_window": (1,),
    "line.rollback_distance": (1, 65534),
    "line.rollback_speed": (1,),
    "line.num_stacks": (7,),
    "*direction*": (_UP, _DOWN),
    "section.properties": (1, 0x140FFF),
    "section.num_balises": (16,),
    "section.num_neutral_zones": (16,),
    "section.num_air_shafts": (8,),
    "section.num_flood_gates": (8,),
    **{f"section.num_{pieces}": (1, 32) for pieces in ("speed_limits", "gradients", "curves", "tunnels")},
    "section.*_stop_kind": (3,),
    "*balise.id": (16383,),
    "platform.*_dwell": (15, 1800),
    "platform.door_side": (1, 3),
    "platform.*_door_sequence": (0x11, 0x22, 0x33, 0x44, 0x55, 0x88, 0xAA, 0xCC, 0xFF),
    "*.start": (_FARTHEST,),
    "*.offset": (_FARTHEST,),
    "speed_limit.speed": (254,),
    "gradient.slope": (-127,),
    "curve.radius": (1,),
    "tunnel.cover": (0, 0x55),
    "turn_back.num_sections": (1, 4),
    "turn_back.properties": (0x1000, 0x3F000),
    "balise.properties": (1, 0x3FF),
    "balise.accuracy": (1,),
    "signal.properties": (1, 0xFFF),
    "signal.overlap": (0, 0x55),
    "stack.device_kind": (1, 7),
    "stack.sai_sequence_gap": (1,),
    "stack.ale_tsn_check": (1,),
}
STAKES: dict[Proof, str] = {
    "design-table": """
        speed_limit.* gradient.start gradient.length gradient.slope curve.* section.length section.stop_points
        balise.offset signal.offset
    """,
    "source": """
        line.top_speed line.rollback_* line.*_window platform.door_side platform.*_door_sequence signal.direction
        signal.overlap buffer_stop.offset section.flood_gate_offsets neutral_zone.*
    """,
}
