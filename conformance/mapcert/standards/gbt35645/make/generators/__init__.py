"""Valid deliveries of every shape, as strategies. The first option of each choice is the plainest."""

from contextlib import suppress

from hypothesis import strategies as st

from mapcert.core.interface.fault import Inapplicable
from mapcert.make.generation import Details, with_details
from mapcert.standards.gbt35645.make.builder.names import add_name, any_name
from mapcert.standards.gbt35645.make.generators.features import FEATURES
from mapcert.standards.gbt35645.make.generators.layout import Layout
from mapcert.standards.gbt35645.make.generators.towns import Town, towns
from mapcert.standards.gbt35645.make.generators.values import LEEWAY
from mapcert.tables.make.columnar import ColumnarDraft
from mapcert.tables.make.drafts import TablesDraft


def generate(max_size: int) -> st.SearchStrategy[TablesDraft]:
    return LEEWAY.varied(with_details(towns(max_size, list(FEATURES))).map(lambda drawn: lay_out(*drawn)))


def lay_out(town: Town, details: Details | None = None) -> TablesDraft:
    """A feature that finds no place is left out. The details are road names that no link bears."""
    layout = Layout(town)
    for _ in range(details.count(60) if details else 0):
        add_name(layout.blocks, "road_name", any_name(layout.blocks, "巷", "xiang", "Lane"))
    for kind, number in town.features:
        with suppress(Inapplicable):
            FEATURES[kind](layout, number)
    return TablesDraft(ColumnarDraft(layout.blocks.take_tables()).tables)
