"""Valid deliveries of every form and shape, as strategies. The first option of each choice is the plainest."""

from collections.abc import Sequence
from dataclasses import replace

from hypothesis import strategies as st

from mapcert.make.generation import Details, with_details
from mapcert.standards.qhs1048.codes import BYTE_ORDERS, WIDTHS, ByteOrder, Width
from mapcert.standards.qhs1048.make.drafts import DeliveryDraft, Entity
from mapcert.standards.qhs1048.make.generators.layers import plans
from mapcert.standards.qhs1048.make.generators.shapes import subdivided
from mapcert.standards.qhs1048.make.samples.entities import wells
from mapcert.standards.qhs1048.make.samples.forms import lay_out
from mapcert.standards.qhs1048.make.samples.plans import FILE_FORMS, Layer


def generate(max_size: int) -> st.SearchStrategy[DeliveryDraft]:
    drawn = st.tuples(plans(max_size), st.sampled_from(BYTE_ORDERS), st.sampled_from(WIDTHS))
    return with_details(drawn).map(lambda drawn: _lay_out(*drawn[0], drawn[1]))


def _lay_out(layers: Sequence[Layer], byte_order: ByteOrder, width: Width, details: Details) -> DeliveryDraft:
    """The details are further points along the lines, and a layer of wells."""

    def finer(entity: Entity) -> Entity:
        return replace(entity, parts=[subdivided(part, details) for part in entity.parts])

    layers = [replace(layer, entities=list(map(finer, layer.entities))) for layer in layers]
    if (count := details.count(24)) > 1:
        layers.append(Layer("Well", details.choice(FILE_FORMS), wells(details, count - 1)))
    return replace(lay_out(layers), byte_order=byte_order, width=width)
