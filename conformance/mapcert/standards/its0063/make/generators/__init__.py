"""Valid deliveries of every shape, as strategies. The first option of each choice is the plainest."""

from hypothesis import strategies as st

from mapcert.standards.its0063.make.generators.expressways import expressways, lay_out
from mapcert.standards.its0063.make.samples import build
from mapcert.tables.make.drafts import TablesDraft


def generate(max_size: int) -> st.SearchStrategy[TablesDraft]:
    """Expressways vary the road. The sample has one plan, but fills every table."""
    samples = st.builds(build, st.integers(1, max_size), st.integers(0, 2**32 - 1))
    roads = expressways(3 * max_size).map(lay_out)
    return st.sampled_from((roads, roads, roads, samples)).flatmap(lambda maps: maps)
