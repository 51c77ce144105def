"""How a train passes from section to section: through switches, round balloon loops and across line borders."""

from collections import deque
from collections.abc import Iterator

from mapcert.standards.camet04010.codes import SectionBit, Way
from mapcert.standards.camet04010.read.model.records import Section

Heading = tuple[Section, Way]
"""A train on a section, and the way that it goes."""


def linked(section: Section, number: int) -> Section | None:
    """The section that one of this one's links names, if a delivered map holds it."""
    return section.line.network.find(section.line, Section, number) if number else None


def way_after(section: Section, way: Way, target: Section) -> Way | None:
    """How a train that leaves `section` for `target` goes on. It turns over where like ends meet, at a balloon loop.

    None if `target` does not link back.
    """
    if target.names(way.opposite, section):
        # Two sections may make a ring with their like ends too. Only the property tells.
        is_turned = section.has(way.of(SectionBit.UP_BALLOON)) and target.names(way, section)
        return way.opposite if is_turned else way
    return way.opposite if target.names(way, section) else None


def onward(section: Section, way: Way) -> Iterator[Heading]:
    """Where a train can go next, under either setting of a switch. A link that is not answered keeps the way."""
    for number in section.exits(way):
        if target := linked(section, number):
            after = way_after(section, way, target)
            yield target, way if after is None else after


def reaches(start: Heading, goal: Heading, within: int) -> bool:
    """Whether `goal` is among the first `within` headings ahead of `start`."""
    seen, queue = {start}, deque([start])
    while queue and len(seen) <= within and goal not in seen:
        for heading in onward(*queue.popleft()):
            if heading not in seen:
                seen.add(heading)
                queue.append(heading)
    return goal in seen
