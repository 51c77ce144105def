"""Valid deliveries of every shape, as strategies. The first option of each choice is the plainest."""

from hypothesis import strategies as st

from mapcert.standards.gbt35645.make.generators.layout import lay_out
from mapcert.standards.gbt35645.make.generators.towns import towns
from mapcert.standards.gbt35645.make.samples import build
from mapcert.tables.make.drafts import TablesDraft


def generate(max_size: int) -> st.SearchStrategy[TablesDraft]:
    """Towns vary the network and the regions. The sample has one plan, but fills every table."""
    samples = st.builds(build, st.integers(1, max_size), st.integers(0, 2**32 - 1))
    return st.sampled_from((towns(max_size).map(lay_out),) * 3 + (samples,)).flatmap(lambda maps: maps)
