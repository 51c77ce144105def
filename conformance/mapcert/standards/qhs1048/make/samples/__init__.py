"""Seeded, valid deliveries."""

from random import Random

from mapcert.standards.qhs1048.make.drafts import DeliveryDraft
from mapcert.standards.qhs1048.make.samples import entities
from mapcert.standards.qhs1048.make.samples.edges import EDGE_CASES
from mapcert.standards.qhs1048.make.samples.forms import lay_out
from mapcert.standards.qhs1048.make.samples.plans import Layer

__all__ = ["DEFAULT_SIZE", "EDGE_CASES", "build"]

DEFAULT_SIZE = 4


def build(size: int, seed: int) -> DeliveryDraft:
    """Five classes of `size` entities, each in another form, and one BorderCoordinate value."""
    random = Random(seed)
    return lay_out(
        [
            Layer("Trap", "binary-files", entities.areas(random, size, "T", "圈闭")),
            Layer("Line", "comma-separated-files", entities.survey_lines(random, size)),
            Layer("Well", "fixed-width-files", entities.wells(random, size)),
            Layer("Field", "database", entities.areas(random, size, "F", "油田")),
            Layer("Structure", "exports", entities.areas(random, size, "S", "构造")),
            Layer("border", "border-values", entities.areas(random, 2, "B", "")[1:]),
        ]
    )
