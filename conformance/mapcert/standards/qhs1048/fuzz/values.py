"""Where the standard puts the limits of each field, and which fields say where something lies."""

from mapcert.core.interface.standard import Proof

LIMITS: dict[str, tuple[int, ...]] = {
    "*.num_*": (1,),
    "*.len_text": (0,),
    "part.len_description": (0,),
    "entity_head.len_point": (8, 16),
    "field.kind": (0, 4, 8),
    **{f"header.{flag}.value": (0, 1) for flag in ("lola", "deg", "zone", "alia")},
}
STAKES: dict[Proof, str] = {
    "source": """
        part.doubles part.floats line.x line.y column.BorderCoordinate cell.BorderCoordinate
        header.lr.value header.sr.value header.clo.value header.type.value line.LR line.SR line.CLO line.TYPE
    """
}
