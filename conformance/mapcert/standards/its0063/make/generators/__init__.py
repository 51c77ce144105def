"""Valid deliveries of every shape, as strategies. The first option of each choice is the plainest."""

from hypothesis import strategies as st

from mapcert.make.generation import with_details
from mapcert.standards.its0063.make.generators.expressways import expressways, lay_out
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.tables.make.drafts import TablesDraft
from mapcert.tables.make.variation import Leeway, any_time_domain

LEEWAY = Leeway(
    SCHEMAS,
    tied="""
        mesh direction length height ordinal starts ends link.kind lane_count ramp_type open_air lane.type lane.status
        marking.number marking.type marking.width is_reference traffic_sign.shape road_symbol.type
        facility.type facility.material texture facility.colour
    """,
    special={
        "time_domain": lambda cell, random: any_time_domain(random),
        "colour": lambda cell, random: random.randint(1, 2),
    },
)


def generate(max_size: int) -> st.SearchStrategy[TablesDraft]:
    return LEEWAY.varied(with_details(expressways(3 * max_size)).map(lambda drawn: lay_out(*drawn)))
