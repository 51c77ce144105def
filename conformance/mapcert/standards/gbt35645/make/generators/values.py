"""How far each value of a town may vary without breaking a note of the standard."""

from random import Random

from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.make.drafts import Cell
from mapcert.tables.make.variation import Leeway, any_time_domain


def _like(cell: Cell, random: Random) -> Cell:
    """Other digits, and the same length."""
    return "".join(str(random.randrange(10)) if each.isdigit() else each for each in str(cell)) if cell else cell


LEEWAY = Leeway(
    SCHEMAS,
    tied="""
        mesh length area perimeter sequence path side home_side guide_x guide_y icon_x icon_y direction
        link.kind link.status link.divided link.lanes link.left_lanes link.right_lanes link.lane_class link.width
        left_first left_last left_parity right_first right_last right_parity precedence
        forward_limit backward_limit speed_class link_speed.kind link_restriction.kind toll_kind weather
        link_restriction.vehicles link_zone.kind guidance_view.kind
        link_rtic.code link_rtic.rank up_down node.kind node_form.form link_count relation
        junction.kind signals is_main flow
        entry_lanes bus_lanes turn arrows lanes left_added right_added voice_direction
        codes restriction_detail.basis restriction_detail.code restriction_detail.kind payment toll_fee.kind
        slope.kind angle camera.kind camera.speed_limit notice_distance level end_mark
        poi_contact.kind poi_contact.area_code poi_parent.kind same_poi.kind poi_type
        admin_point.admin_code admin_point.kind capital admin_face.kind admin_link.kind
        admin_node.form zone_node.form land_cover_node.form land_use_node.form parameter.name parameter.setting
    """,
    special={
        "language": lambda cell, random: cell if cell == "CHI" else random.choice(("ENG", "por", "CHT", "uig")),
        "time-domain": lambda cell, random: any_time_domain(random),
        "vehicle-mask": lambda cell, random: random.choice((0, 2, 255, 256, 2**15, 2**16, 2**24, 2**29 - 1)),
        "file-name": lambda cell, random: _like(cell or "f001", random),
        "keywords": lambda cell, random: "|".join(random.sample(("hu", "shang chang", "cun", "yangli"), 2)),
        "contact": lambda cell, random: f"010-{random.randrange(10**8):08}" if "@" not in str(cell) else cell,
        "population": lambda cell, random: str(random.randrange(400_000) / 2),
    },
)
