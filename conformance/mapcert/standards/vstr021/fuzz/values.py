"""Where the standard puts the limits of each field, and which fields a train acts on."""

from mapcert.core.interface.standard import Proof

_LATITUDE, _LONGITUDE = 324_000_000, 648_000_000
LIMITS: dict[str, tuple[int, ...]] = {
    "*.file_type": (1, 3),
    "*_version": (1,),
    "*.station": (1,),
    "directory.num_*": (1,),
    "*track": (1,),
    "track*.number": (1,),
    "track.kind": (1, 5),
    "*position": (0, 2**31 - 1),
    "*_latitude": (-_LATITUDE, _LATITUDE),
    "*_longitude": (-_LONGITUDE, _LONGITUDE),
    "point.heading_change": (-31416, 31416),
    "point.adjacent": (1,),
    "record.entry_type": (0x01, 0x06, 0x33, 0xC3, 0xC6, 0xCC, 0xFE),
    "boundary.neighbour_type": (0x01, 0x55, 0xFE),
    "track_switch.direction": (1,),
    "balise.len_record": (16, 16 + 104, 16 + 105),
    "balise.orientation": (1, 2),
    "balise.kind": (1,),
    "signal.direction": (2,),
    "signal.kind": (1, 5),
    "*filler": (0,),
}
STAKES: dict[Proof, str] = {
    "survey": "point.position point.*_delta point.heading_change track.*_latitude track.*_longitude",
    "design-table": """
        track.end_position track.kind boundary.position track_switch.*_position track_switch.number
        balise.position balise.number signal.position signal.kind signal.direction joint.position
    """,
    "source": "balise.orientation balise.telegram station_track.*_balise element.position",
}
