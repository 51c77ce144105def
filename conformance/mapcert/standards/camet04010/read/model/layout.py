"""A line as a whole: its joints, the tracks that they make, and where each section lies among the rest."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mapcert.standards.camet04010.codes import NOWHERE, WAY_OF_CODE, WAYS, Way
from mapcert.standards.camet04010.read.files.tables import SECTIONS
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import BufferStop, Section, Signal, TurnBack
from mapcert.standards.camet04010.read.model.topology import Heading, linked, way_after

_MOST_SKEW = 50_000
"""In centimetres. Two ways to one place that differ by more go round a ring, and not along parallel tracks."""


class Step(NamedTuple):
    """Over a joint that both sections state."""

    target: Section
    after: Way
    """The way in which a train goes on."""
    is_reverse: bool
    """One of the two sections is the reverse leg of the other's switch."""


@dataclass(eq=False)
class Track:
    """Sections that normal links join, as a train that is never diverted passes them."""

    headings: list[Heading]
    is_ring: bool = False

    @cached_property
    def length(self) -> int:
        return sum(section.length for section, _way in self.headings)

    @property
    def ends(self) -> tuple[Heading, ...]:
        """Each as a train leaves it."""
        first, way = self.headings[0]
        return () if self.is_ring else ((first, way.opposite), self.headings[-1])


class Site(NamedTuple):
    """Where a section lies on the signalling plan."""

    part: Section
    """Stands for all that the line's own joints connect it with."""
    left: int
    """Its left end, from that of `part`."""


class Layout:
    """Offered to the rules that walk the line. Use `line.derived(Layout)`."""

    def __init__(self, line: LineMap) -> None:
        self.line = line
        self.sections = line.distinct(Section)
        self.steps: dict[Section, tuple[list[Step], list[Step]]] = {}
        """By way. A step may lead on to a connecting line."""
        self.loose: list[tuple[Section, Way, int]] = []
        """Links to sections that no delivered map holds, and that may be a connecting line's."""
        self.has_faulty_links = False
        may_lead_out = bool(line.unseen(SECTIONS))
        for section in self.sections:
            steps = self.steps[section] = ([], [])
            for way in WAYS:
                for number in dict.fromkeys(section.exits(way)):
                    target = linked(section, number)
                    after = way_after(section, way, target) if target and target is not section else None
                    if target and after is not None:
                        is_reverse = number != section.links[way] or target.links[after.opposite] != section.id
                        steps[way].append(Step(target, after, is_reverse))
                    elif target is None and may_lead_out:
                        self.loose.append((section, way, number))
                    else:
                        self.has_faulty_links = True

    def beside(self, section: Section) -> Iterator[Section]:
        """The sections of this line that adjoin it."""
        return (step.target for steps in self.steps.get(section, ()) for step in steps if step.target in self.steps)

    def straight_on(self, section: Section, way: Way) -> Heading | None:
        for target, after, is_reverse in self.steps[section][way]:
            if not is_reverse and target in self.steps:
                return target, after
        return None

    def toe_beyond(self, section: Section, way: Way) -> Step | None:
        """The step to the switch whose reverse leg ends here."""
        number = section.links[way]
        return next((step for step in self.steps[section][way] if step.is_reverse and step.target.id == number), None)

    def groups(self, sections: Iterable[Section]) -> list[list[Section]]:
        """The sections, parted where they do not adjoin. The order of the file is kept."""
        first: dict[Section, Section | None] = dict.fromkeys(sections)
        groups: dict[Section, list[Section]] = defaultdict(list)
        for start in first:
            stack = [] if first[start] else [start]
            while stack:
                section = stack.pop()
                first[section] = start
                stack += [other for other in self.beside(section) if first.get(other, start) is None]
            groups[first[start] or start].append(start)
        return list(groups.values())

    @cached_property
    def tracks(self) -> list[Track]:
        """They go on round balloon loops."""
        return self._chains(lambda way, after: True)

    @cached_property
    def straights(self) -> list[Track]:
        """The tracks cut where like ends meet, so that each runs up throughout."""
        return self._chains(lambda way, after: way is after) if self.turns_over else self.tracks

    @cached_property
    def turns_over(self) -> bool:
        return any(step.after is not way for steps in self.steps.values() for way in WAYS for step in steps[way])

    @cached_property
    def on_track(self) -> dict[Section, tuple[Track, Way]]:
        return {section: (track, way) for track in self.tracks for section, way in track.headings}

    def _chains(self, goes_on: Callable[[Way, Way], bool]) -> list[Track]:
        chains, seen = [], set[Section]()
        for first in self.sections:
            if first in seen:
                continue
            seen.add(first)
            headings, is_ring = deque([(first, Way.UP)]), False
            for setting_out in WAYS:
                section, way = first, setting_out
                while (following := self.straight_on(section, way)) and goes_on(way, following[1]):
                    section, way = following
                    if section in seen:
                        is_ring |= following == headings[0]
                        break
                    seen.add(section)
                    headings.append(following) if setting_out is Way.UP else headings.appendleft(
                        (section, way.opposite)
                    )
            chains.append(Track(list(headings), is_ring))
        return chains

    @cached_property
    def sites(self) -> dict[Section, Site]:
        """Without the parts that hold a ring or a balloon loop, which cannot be laid out along one axis."""
        sites: dict[Section, Site] = {}
        bent = set()
        for part in self.sections:
            if part in sites:
                continue
            sites[part], queue = Site(part, 0), [part]
            for section in queue:
                for way in WAYS:
                    for target, after, _is_reverse in self.steps[section][way]:
                        left = sites[section].left + (section.length if way is Way.UP else -target.length)
                        if target in self.steps and target not in sites:
                            sites[target] = Site(part, left)
                            queue.append(target)
                        if target in sites and (after is not way or abs(sites[target].left - left) > _MOST_SKEW):
                            bent.add(part)
        return {section: site for section, site in sites.items() if site.part not in bent} if bent else sites

    @cached_property
    def signals(self) -> dict[Heading, list[Signal]]:
        """Those that stand within their sections, by the heading of the trains that they face."""
        found = defaultdict(list)
        for signal in self.line.distinct(Signal):
            section, way = self.line.find(Section, signal.node.section), WAY_OF_CODE.get(signal.node.direction)
            if section and way is not None and signal.node.offset <= section.length:
                found[section, way].append(signal)
        return dict(found)

    @cached_property
    def buffer_stops(self) -> dict[Heading, BufferStop]:
        """By the open end that each guards. Of two, the first that a train meets."""
        found: dict[Heading, BufferStop] = {}
        for stop in self.line.distinct(BufferStop):
            section, offset = self.line.find(Section, stop.node.section), stop.node.offset
            ends = [way for way in WAYS if section and not section.exits(way)]
            if section and ends and offset <= section.length:
                way = min(ends, key=lambda way: section.to_end(way, offset))
                other = found.setdefault((section, way), stop)
                if section.to_end(way, offset) > section.to_end(way, other.node.offset):
                    found[section, way] = stop
        return found

    @cached_property
    def stopping(self) -> list[Heading]:
        """Those with a stop point or a reference stop point."""
        marked = (
            s for s in self.sections if min(s.node.stop_points) < NOWHERE or min(s.node.reference_points) < NOWHERE
        )
        return [(s, way) for s in marked for way in WAYS if s.stop_points(way) or s.reference_points(way)]

    @cached_property
    def areas(self) -> dict[int, list[TurnBack]]:
        """The turn-back areas that list each section's id."""
        found = defaultdict(list)
        for area in self.line.all(TurnBack):
            for number in area.section_ids:
                found[number].append(area)
        return dict(found)
