"""Gives sections their chainage: by a table of sections, or else where most of the design meets the map."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, takewhile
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


def by_table(table: Plan, lines: Sequence[LineMap], plan: Plan) -> Placement:
    """The listed sections, and the rest of their tracks. Which way a lone row runs shows in the rest of `plan`."""
    listed = {section: each for each in table.sections if (section := listed_section(lines, each))}
    placement: Placement = {}
    for line in dict.fromkeys(section.line for section in listed):
        for track in line.derived(Layout).straights:
            sections = [section for section, _way in track.headings]
            own = [(section, listed[section]) for section in sections if section in listed]
            for index, (section, stretch) in enumerate(own):
                # Tables list the lower chainage first, whichever way the map counts, so a neighbour tells more.
                sides = [
                    (gap_between(stretch, own[at][1]), (own[at][1].start > stretch.start) == (at > index))
                    for at in (index - 1, index + 1)
                    if 0 <= at < len(own)
                ]
                ways = _both_ways(section, stretch)
                rises = min(sides)[1] if sides else _rises(track, section, stretch, plan)
                placement[section] = ways[not rises]
            for before, after in pairwise(sections):
                if before in placement:
                    placement.setdefault(after, placement[before]._replace(left=placement[before].at(before.length)))
            for after, before in pairwise(reversed(sections)):
                if after in placement:
                    placement.setdefault(before, placement[after]._replace(left=placement[after].at(-before.length)))
    return placement


def _both_ways(section: Section, stretch: Stretch) -> tuple[Placed, Placed]:
    low, high = sorted((stretch.start, stretch.end if math.isfinite(stretch.end) else stretch.start + section.length))
    return Placed(low, 1), Placed(high, -1)


def _rises(track: Track, section: Section, stretch: Stretch, plan: Plan) -> bool:
    """As the row is written, unless far more of the design meets the map the other way."""
    found, wanted = _marks_of_map(track), _marks_of_design(plan)
    before = sum(each.length for each, _way in takewhile(lambda heading: heading[0] is not section, track.headings))
    rising, falling = (
        sum(
            any(abs(placed.at(at - before) - place) <= SAME_PLACE for at in found.get(key, ()))
            for key, places in wanted.items()
            for place in places
        )
        for placed in _both_ways(section, stretch)
    )
    is_clear = max(rising, falling) > 2 * min(rising, falling) + 1
    return rising > falling if is_clear else stretch.start < stretch.end


def by_content(plan: Plan, lines: Sequence[LineMap]) -> list[tuple[int, Placement]]:
    """Each track on which far more agrees than would by chance, with how much. The best comes first."""
    wanted = _marks_of_design(plan)
    tracks = [track for line in lines for track in line.derived(Layout).straights] if wanted else []
    tracks = [track for track in tracks if plan.way is not None and _operated_way(track) is plan.way] or tracks
    found = []
    for votes, track, placed in filter(None, (_fit(track, wanted) for track in tracks)):
        placement = {}
        for section, _way in track.headings:
            placement[section] = placed
            placed = placed._replace(left=placed.at(section.length))
        found.append((votes, placement))
    return sorted(found, key=lambda fit: -fit[0])


def round_rings(plan: Plan, placement: Placement) -> Placement:
    """A ring's chainage may start anywhere, so each of its sections is put on the lap that the design describes."""
    places = [place for stretches in plan.profiles.values() for each in stretches for place in each[:2]]
    places += (spot.places[0] for spots in plan.spots.values() for spot in spots)
    if not places:
        return placement
    low, high, lapped = min(places), max(places), {}
    for section, placed in placement.items():
        track = section.line.derived(Layout).on_track[section][0]
        start = min(placed.left, placed.at(section.length))
        shift = max(
            (0, *(laps * track.length for laps in (1, -1, 2, -2) if track.is_ring)),
            key=lambda by: min(start + by + section.length, high, low + track.length) - max(start + by, low),
        )
        lapped[section] = placed._replace(left=placed.left + shift)
    return lapped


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
    if track.is_ring:
        # The design may start anywhere on it, and run on past the map's first section.
        return {key: [*at, *(each + track.length for each in at)] for key, at in marks.items() if key != _ENDS}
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
    gaps = (abs(other.left - placed.left) for other in rivals)
    is_alone = all(min(gap, abs(gap - track.is_ring * track.length)) <= SAME_PLACE for gap in gaps)
    is_clear = is_alone and votes >= (2 if is_named else ENOUGH)
    low, high = sorted((placed.left, placed.at(track.length * (1 + track.is_ring))))
    within = sum(low <= place <= high for places in wanted.values() for place in places)
    is_most = 3 * votes > within and (2 * within >= sum(map(len, wanted.values())) or votes >= 2 * ENOUGH)
    return _Fit(votes, track, placed) if is_most and (is_clear or (is_natural(placed) and votes > 1)) else None
