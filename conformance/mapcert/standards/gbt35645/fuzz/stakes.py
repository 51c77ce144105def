"""The columns by which a car is routed and guided."""

from mapcert.core.interface.standard import Proof

STAKES: dict[Proof, str] = {
    "source": """
        link.direction link.kind link.status link.toll link.*lanes link.geometry node.geometry
        link_speed.*_limit link_speed.period link_restriction.* variable_speed.speed_limit variable_speed.period
        restriction.* restriction_detail.exit_link restriction_detail.code restriction_detail.kind
        restriction_condition.* lane_info.arrows lane_connection.*_lanes lane_connection.turn grade_separation.level
        camera.speed_limit slope.angle poi.geometry poi.guide_link
    """
}
