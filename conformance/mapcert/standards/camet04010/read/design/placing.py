"""Gives sections their chainage: by a table of sections, or else where most of the design meets the map."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mapcert.intake.sheets import folded
from mapcert.standards.camet04010.codes import STRAIGHT, WAYS, Way
from mapcert.standards.camet04010.read.design.plans import PROFILES, Plan, Stretch
from mapcert.standards.camet04010.read.model.layout import Layout, Track
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import Balise, Section, Signal

SAME_PLACE = 100
"""Centimetres within which a place of the design meets one of the map."""
ENOUGH, MOST_TRIED = 4, 200
"""Nameless places that must meet, and how many of one kind are tried."""
_ENDS = ("end", "")

Marks = dict[tuple[str, str], list[float]]
"""Places, by their kind and any name."""


class Placed(NamedTuple):
    left: float
    """The distance of the section's left end."""
    sign: int
    """1 where chainage rises going up."""

    def at(self, offset: float) -> float:
        return self.left + self.sign * offset


Placement = dict[Section, Placed]


class _Fit(NamedTuple):
    votes: int
    track: Track
    placed: Placed


def station_key(name: str) -> str:
    return folded(name).removesuffix("站")


def station_of(section: Section) -> str:
    return station_key(section.station_name.decode("gb18030", "replace"))


def lineside_names(record: Balise | Signal) -> set[str]:
    return {record.number, str(record.node.id)}


def listed_section(lines: Iterable[LineMap], stretch: Stretch) -> Section | None:
    return next(filter(None, (line.find(Section, int(stretch.value)) for line in lines)), None)


def gap_between(one: Stretch, other: Stretch) -> float:
    return min(abs(a - b) for a in one[:2] for b in other[:2] if math.isfinite(a + b))


def by_table(plan: Plan, lines: Sequence[LineMap]) -> Placement:
    """The listed sections, and the rest of their tracks."""
    listed = {section: each for each in plan.sections if (section := listed_section(lines, each))}
    placement = {}
    for section, stretch in listed.items():
        low, high = sorted(
            (stretch.start, stretch.end if math.isfinite(stretch.end) else stretch.start + section.length)
        )
        layout = section.line.derived(Layout)
        # Tables list the lower chainage first, whichever way the map counts, so a neighbour tells more.
        sides = [
            (gap_between(stretch, other), (other.start > stretch.start) == (way is Way.UP))
            for way in WAYS
            if (beyond := layout.straight_on(section, way)) and beyond[1] is way and (other := listed.get(beyond[0]))
        ]
        rises = min(sides)[1] if sides else stretch.start < stretch.end
        placement[section] = Placed(low, 1) if rises else Placed(high, -1)
    for line in {section.line for section in listed}:
        for track in line.derived(Layout).straights:
            sections = [section for section, _way in track.headings]
            for before, after in pairwise(sections):
                if before in placement:
                    placement.setdefault(after, placement[before]._replace(left=placement[before].at(before.length)))
            for after, before in pairwise(reversed(sections)):
                if after in placement:
                    placement.setdefault(before, placement[after]._replace(left=placement[after].at(-before.length)))
    return placement


def by_content(plan: Plan, lines: Sequence[LineMap]) -> Placement:
    """Empty unless far more agrees than would by chance. Rows that name no track lie on every track that fits."""
    wanted = _marks_of_design(plan)
    tracks = [track for line in lines for track in line.derived(Layout).straights]
    tracks = [track for track in tracks if plan.way is not None and _operated_way(track) is plan.way] or tracks
    fits = sorted(filter(None, (_fit(track, wanted) for track in tracks)), key=lambda fit: -fit.votes)
    placement = {}
    for _votes, track, placed in fits[:1] if plan.track else fits:
        for section, _way in track.headings:
            placement[section] = placed
            placed = placed._replace(left=placed.at(section.length))
    return placement


def operated(section: Section, way: Way) -> Way:
    """A way on the map as the operator calls it, or the other way round."""
    return way.opposite if section.operating_up is Way.DOWN else way


def _operated_way(track: Track) -> Way | None:
    section = track.headings[len(track.headings) // 2][0]
    return None if section.ordinary_way is None else operated(section, section.ordinary_way)


def _marks_of_design(plan: Plan) -> Marks:
    marks: Marks = defaultdict(list)
    for array, stretches in plan.profiles.items():
        marks[array.name, ""] += (b.start for a, b in pairwise(stretches) if a.value != b.value or a.end != b.start)
        ends = (stretches[0].start, stretches[-1].end)
        marks[(array.name, "") if array is PROFILES["radius"] else _ENDS] += filter(math.isfinite, ends)
    for thing, spots in plan.spots.items():
        for spot in spots:
            is_named = thing == "station" or spot.name.replace("/", "").isdecimal()
            marks[thing, station_key(spot.name) if is_named else ""].append(spot.places[0])
    return {key: sorted(set(places))[:MOST_TRIED] for key, places in marks.items() if places}


def _marks_of_map(track: Track) -> Marks:
    marks: Marks = defaultdict(list, {_ENDS: [0, track.length]})
    lefts = dict(
        zip(
            (s for s, _way in track.headings),
            np.cumsum([0, *(s.length for s, _way in track.headings)]).tolist(),
            strict=False,
        )
    )
    for array in PROFILES.values():
        pieces = [
            (left + start, value)
            for s, left in lefts.items()
            for start, _length, value, *_ in s.slots[array].used or ()
        ]
        marks[array.name, ""] += (
            after[0] for before, after in pairwise([(0, STRAIGHT), *pieces]) if before[1] != after[1]
        )
    for section, left in lefts.items():
        for name in {station_of(section), ""} if section.platform_ids else ():
            marks["station", name] += (left + at for way in WAYS for at in section.stop_points(way))
    for thing, name, place in _lineside(track.headings[0][0].line, lefts):
        marks[thing, name].append(place)
    return marks


def _lineside(line: LineMap, lefts: Mapping[Section, int]) -> Iterator[tuple[str, str, int]]:
    for section, left in lefts.items():
        for record in line.derived(lineside_by_section).get(section.id, ()):
            for name in (*lineside_names(record), ""):
                yield "signal" if isinstance(record, Signal) else "balise", name, left + record.node.offset


def lineside_by_section(line: LineMap) -> dict[int, list[Balise | Signal]]:
    found: dict[int, list[Balise | Signal]] = defaultdict(list)
    records: list[Balise | Signal] = [*line.distinct(Signal), *line.distinct(Balise)]
    for record in records:
        found[record.node.section].append(record)
    return found


def _fit(track: Track, wanted: Marks) -> _Fit | None:
    """Each place of the design votes for every shift that would bring a like place of the map onto it."""
    found, options = _marks_of_map(track), []
    is_named = any(name and (kind, name) in found for kind, name in wanted)
    for sign in (1, -1):
        shifts = [
            np.subtract.outer(places, sign * np.unique(found[key])).ravel()
            for key, places in wanted.items()
            if found.get(key)
        ]
        ordered = np.sort(np.concatenate([np.zeros(0), *shifts]))
        counts = np.searchsorted(ordered, ordered + SAME_PLACE, "right") - np.arange(len(ordered))
        for first in np.flatnonzero(counts == counts.max(initial=0))[:MOST_TRIED].tolist():
            options.append((int(counts[first]), Placed(float(ordered[first + counts[first] // 2]), sign)))
    if not options:
        return None

    def is_natural(placed: Placed) -> bool:
        """The track starts at chainage 0, or is as long as the tables."""
        ends = sorted((placed.left, placed.at(track.length)))
        return abs(ends[0]) <= SAME_PLACE or all(
            any(abs(end - at) <= SAME_PLACE for at in wanted.get(_ENDS, ())) for end in ends
        )

    votes, placed = max(options, key=lambda option: (option[0], is_natural(option[1]), option[1].sign))
    rivals = (other for count, other in options if count == votes and other.sign == placed.sign)
    is_clear = all(abs(other.left - placed.left) <= SAME_PLACE for other in rivals) and votes >= (
        2 if is_named else ENOUGH
    )
    low, high = sorted((placed.left, placed.at(track.length)))
    within = sum(low <= place <= high for places in wanted.values() for place in places)
    is_most = 3 * votes > within and (2 * within >= sum(map(len, wanted.values())) or votes >= 2 * ENOUGH)
    return _Fit(votes, track, placed) if is_most and (is_clear or (is_natural(placed) and votes > 1)) else None
