"""The columns by which a car keeps to its lane, and finds where it is."""

from mapcert.core.interface.standard import Proof

STAKES: dict[Proof, str] = {
    "survey": "*.geometry",
    "source": """
        link.direction link.lane_count lane.type lane.status lane.direction lane.*_marking marking.type
        connectivity.*_lane junction_lane_link.*_lane restriction.lane restriction.type restriction.time_domain
        restriction.vehicles gantry.height traffic_sign.type
    """,
}
