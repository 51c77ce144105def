"""Valid deliveries of every form and shape, as strategies. The first option of each choice is the plainest."""

from dataclasses import replace

from hypothesis import strategies as st

from mapcert.standards.qhs1048.codes import BYTE_ORDERS, WIDTHS
from mapcert.standards.qhs1048.make.drafts import DeliveryDraft
from mapcert.standards.qhs1048.make.generators.layers import plans
from mapcert.standards.qhs1048.make.samples.forms import lay_out


def generate(max_size: int) -> st.SearchStrategy[DeliveryDraft]:
    return st.builds(
        replace, plans(max_size).map(lay_out), byte_order=st.sampled_from(BYTE_ORDERS), width=st.sampled_from(WIDTHS)
    )
