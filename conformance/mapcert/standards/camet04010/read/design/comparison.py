"""One track's design laid over the map."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from mapcert.standards.camet04010.read.design.placing import Placement
from mapcert.standards.camet04010.read.design.plans import Plan, Stretch
from mapcert.standards.camet04010.read.files.slots import CURVES, GRADIENTS, Array
from mapcert.standards.camet04010.read.model.layout import Layout, Track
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


def track_of(section: Section) -> Track:
    return section.line.derived(Layout).on_track[section][0]


@dataclass(eq=False)
class Designed:
    plan: Plan
    lines: list[LineMap]
    placement: Placement
    is_guessed: bool = field(kw_only=True)
    """The rows do not say which of its tracks they are for."""
    left_to_others: set[tuple[Section, Array]] = field(default_factory=set)

    @cached_property
    def sidings(self) -> set[Section]:
        """Those that branch off beside a far longer track. Its limits, gradients and curves are not theirs."""
        spans: dict[Track, tuple[float, float]] = {}
        for section in self.placement:
            ends = (*self.extent(section), *spans.get(track_of(section), ()))
            spans[track_of(section)] = min(ends), max(ends)
        found: set[Section] = set()
        for track, (low, high) in spans.items():
            layout = track.headings[0][0].line.derived(Layout)
            longer = (span for other, span in spans.items() if other.length > 2 * track.length)
            if any(layout.toe_beyond(*end) for end in track.ends) and any(a < high and low < b for a, b in longer):
                found.update(section for section, _way in track.headings)
        return found

    def agreed(self) -> float:
        """The length over which map and design agree, summed over the tables."""
        return sum(
            each.end - each.start for array in self.plan.profiles for each in self.overlaps(array) if each.agrees
        )

    def overlaps(self, array: Array) -> Iterator[Overlap]:
        stretches = self.plan.profiles.get(array, [])
        ends = [stretch.end for stretch in stretches]
        for section, placed in self.placement.items():
            pieces = () if (section, array) in self.left_to_others else section.slots[array].used
            for index, (offset, length, stored, *_rest) in enumerate(pieces or ()):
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
