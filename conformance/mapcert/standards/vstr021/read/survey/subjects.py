"""What the survey rules are given, and the limits that the standard sets for them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mapcert.standards.vstr021.read.survey.comparison import Comparison

KINDS = ("field", "production")
FIELD_METRES, KEY_POINT_METRES = 2.0, 1.5
PRODUCTION_METRES, SPACING_METRES = 0.5, 3.0
GAP_METRES = 200
"""Fixes further apart than this belong to separate runs. The standard does not set it."""


@dataclass(frozen=True)
class Surveyed:
    """Stands between the rules and the comparison, so that a check without a survey loads no survey reader."""

    comparison: "Comparison"
