"""Holes in the track, and parts of it that no train can reach."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import SectionBit, Way
from mapcert.standards.camet04010.read.model.layout import Layout, Track
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import Section
from mapcert.standards.camet04010.read.model.topology import Heading
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.authorities import OWNERSHIPS, takeovers_of
from mapcert.standards.camet04010.rules.links import Link
from mapcert.support.i18n import messages

_ = messages(__name__)

rule = RULES.topic(Topic.NETWORK)


def _parts(line: LineMap) -> list[list[Section]]:
    """What the line's own joints connect, the longest first."""
    layout = line.derived(Layout)
    return sorted(layout.groups(layout.sections), key=lambda part: (-_length(part), min(each.id for each in part)))


def _length(sections: list[Section]) -> int:
    return sum(section.length for section in sections)


def _are_a_pair_of_tracks(parts: list[list[Section]]) -> bool:
    """An up and a down track of like lengths need no crossover."""
    if len(parts) != 2:
        return False
    layout = parts[0][0].line.derived(Layout)
    running = ({track for s in part if _is_running(layout, track := layout.on_track[s][0])} for part in parts)
    tracks = [max(each, key=lambda track: track.length) for each in running if each]
    ways = [{section.ordinary_way for section, _way in track.headings} for track in tracks]
    lengths = [track.length for track in tracks]
    return len(tracks) == 2 and ways[0] != ways[1] and 2 * min(lengths) >= max(lengths)


def _is_running(layout: Layout, track: Track) -> bool:
    """It is no siding, branch or crossover."""
    return not any(layout.toe_beyond(*end) for end in track.ends)


def _is_a_border(layout: Layout, section: Section, way: Way) -> bool:
    """Whether the section itself says that another line lies beyond it."""
    line = layout.line
    is_foreign_leg = section.has(SectionBit.SWITCH) and not any(map(layout.toe_beyond, (section, section), Way))
    devices = [(entry.kind, entry.number) for entry in takeovers_of(section) if entry.code == way.code]
    devices += [(ownership.kind, ownership.number(section)) for ownership in OWNERSHIPS]
    return is_foreign_leg or any(number and not line.find(kind, number) for kind, number in devices)


def holes(line: LineMap) -> dict[int, list[Heading]]:
    """The ids that look like lost sections of this line, and the ends that name each."""
    layout = line.derived(Layout)
    naming: dict[int, list[Heading]] = defaultdict(list)
    for section, way, number in layout.loose:
        naming[number].append((section, way))
    if not naming:
        return {}
    low, high = (extreme(section.id for section in layout.sections) for extreme in (min, max))
    parts = line.derived(_parts)
    is_broken_up = len(parts) > 1 and not _are_a_pair_of_tracks(parts)
    found = {}
    for number, ends in naming.items():
        bare = [(section, way) for section, way in ends if not _is_a_border(layout, section, way)]
        breaks_up = is_broken_up and any(section.links[way] == number for section, way in bare)
        if bare and (len(ends) > 1 or low < number < high or breaks_up):
            found[number] = sorted(ends, key=lambda end: (end not in bare, end[0].id))
    return found


def _gaps(layout: Layout) -> Iterator[tuple[Section, Section]]:
    """Two running tracks of one direction, of which one stops without a buffer stop before the other starts so."""
    tracks: dict[tuple[Section, Way | None], list[Track]] = defaultdict(list)
    for track in layout.tracks:
        first = track.headings[0][0]
        if track.ends and _is_running(layout, track) and first in layout.sites:
            tracks[layout.sites[first].part, first.ordinary_way].append(track)
    for alike in tracks.values():
        alike.sort(key=lambda track: layout.sites[track.headings[0][0]].left)
        for before, after in pairwise(alike):
            ends = left, _up = before.ends[1]
            starts = right, _down = after.ends[0]
            is_open = not any(end[0].exits(end[1]) or end in layout.buffer_stops for end in (ends, starts))
            if is_open and layout.sites[left].left + left.length <= layout.sites[right].left:
                yield left, right


@rule("track-holes", clause="5.3.6", severity=Severity.WARNING, readings=[readings.OUTSIDE_IDS, readings.HOLES])
def track_holes(layout: Layout) -> Iterator[Outcome]:
    """No section is missing from the middle of a track.

    Cure: Add the missing section. At a real line border, list the other line's ZC and ATS as taking over.
    """
    if len(layout.sections) == 1 and not layout.loose:
        yield NotApplicable()
    for number, ((section, way), *others) in layout.line.derived(holes).items():
        link = Link(way, number, is_reverse=number != section.links[way])
        problem = _(
            "{link} is section {number}, which is not in this map, though nothing marks a line border here",
            link=link.label,
            number=number,
        )
        if others:
            problem = _("{problem}; {other} links to it too", problem=problem, other=others[0][0].label)
        yield section.violation(link.path, problem, actual=number)
    if layout.has_faulty_links:
        yield layout.line.masked
        return
    for left, right in _gaps(layout):
        problem = _("its track stops without a buffer stop, and seems to go on at {other}", other=right.label)
        yield left.violation("up_link", problem, actual=0, related=right.at("down_link"))


@rule("track-connected", clause="5.3.6", severity=Severity.WARNING, readings=[readings.HOLES])
def track_connected(layout: Layout) -> Iterator[Outcome]:
    """Every section can be reached from the rest of the line.

    The way may lead over a connecting line. A line may also be just an up and a down track with no crossover.

    Cure: Link the sections to the track that they adjoin, or remove them.
    """
    line, parts = layout.line, layout.line.derived(_parts)
    if len(layout.sections) < 2:
        yield NotApplicable()
    elif len(parts) > 1 and layout.has_faulty_links:
        yield line.masked
    elif len(parts) > 1 and not _are_a_pair_of_tracks(parts):
        leaving = {section for section, _way, _number in layout.loose}
        leaving |= {
            s for s, ends in layout.steps.items() for end in ends for step in end if step.target.line is not line
        }
        main_part_leaves = not leaving.isdisjoint(parts[0])
        for part in parts[1 + _are_a_pair_of_tracks(parts[:2]) :]:
            if not (main_part_leaves and leaving.intersection(part)):
                problem = _(
                    "no link leads from the rest of the line to the {count} section(s) that it is one of",
                    count=len(part),
                )
                yield min(part, key=lambda each: each.id).violation("id", problem, extent=Extent(things=len(part)))
