"""Seeded, valid deliveries."""

from random import Random

from mapcert.standards.qhs1048.make.drafts import DeliveryDraft
from mapcert.standards.qhs1048.make.samples import entities, forms
from mapcert.standards.qhs1048.make.samples.edges import EDGE_CASES

__all__ = ["DEFAULT_SIZE", "EDGE_CASES", "build"]

DEFAULT_SIZE = 4


def build(size: int, seed: int) -> DeliveryDraft:
    """Five classes of `size` entities, each in another form, and one BorderCoordinate value."""
    random = Random(seed)
    return DeliveryDraft(
        [
            *forms.binary_files("Trap", entities.areas(random, size, "T", "圈闭")),
            *forms.comma_separated_files("Line", entities.survey_lines(random, size)),
            *forms.fixed_width_files("Well", entities.wells(random, size)),
            *forms.database("Field", entities.areas(random, size, "F", "油田")),
            *forms.exports("Structure", entities.areas(random, size, "S", "构造")),
            *forms.border_files("border", entities.areas(random, 2, "B", "")[1:]),
        ]
    )
