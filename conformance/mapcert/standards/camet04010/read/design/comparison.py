"""One track's design laid over the map."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from mapcert.standards.camet04010.read.design.placing import Placement
from mapcert.standards.camet04010.read.design.plans import Plan, Stretch
from mapcert.standards.camet04010.read.files.slots import CURVES, GRADIENTS, Array
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import Section

RADIUS_ROUNDING = 100
"""Centimetres."""


class Overlap(NamedTuple):
    """Where one piece of a section lies on one stretch of the design."""

    start: float
    end: float
    section: Section
    slot: int
    stored: int
    planned: float
    """Both as the map counts: a gradient is one going up."""
    stretch: Stretch
    agrees: bool


@dataclass(eq=False)
class Designed:
    plan: Plan
    lines: list[LineMap]
    placement: Placement

    def overlaps(self, array: Array) -> Iterator[Overlap]:
        stretches = self.plan.profiles.get(array, [])
        ends = [stretch.end for stretch in stretches]
        for section, placed in self.placement.items():
            for index, (offset, length, stored, *_rest) in enumerate(section.slots[array].used or ()):
                low, high = sorted((placed.at(offset), placed.at(min(offset + length, section.length))))
                for stretch in (stretches[at] for at in range(bisect_right(ends, low), len(stretches))):
                    if stretch.start >= high or offset >= section.length:
                        break
                    planned = stretch.value * (placed.sign if array is GRADIENTS else 1)
                    # A map holds whole numbers, which may have been rounded either way.
                    agrees = abs(stored - planned) < (RADIUS_ROUNDING if array is CURVES else 1)
                    yield Overlap(
                        max(low, stretch.start),
                        min(high, stretch.end),
                        section,
                        index,
                        stored,
                        planned,
                        stretch,
                        agrees,
                    )

    def extent(self, section: Section) -> tuple[float, float]:
        placed = self.placement[section]
        return min(placed.left, placed.at(section.length)), max(placed.left, placed.at(section.length))
