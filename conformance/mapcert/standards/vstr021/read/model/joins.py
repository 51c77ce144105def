"""How a station's objects say that its tracks are joined."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.model.placement import LONGEST_TURNOUT
from mapcert.standards.vstr021.read.model.station import Station


class OpenEnd(NamedTuple):
    """A track's end that is at no switch."""

    track: int
    is_start: bool
    partners: frozenset[int]
    """Tracks that a switch close by joins to this one, so that they may not have parted yet."""
    boundary: int | None
    """The offset of the boundary there."""
    neighbour_station: int


@dataclass(eq=False)
class Joins:
    kinds: dict[int, int]
    """Of the tracks, by number."""
    pairs: set[tuple[int, int]] = field(default_factory=set)
    """Tracks that share a switch, both ways round."""
    ends: dict[tuple[int, bool], int] = field(default_factory=dict)
    """By track, and True for its start: the track that it branches off there."""
    open_ends: list[OpenEnd] | None = None
    """None if faults in the objects hide them."""

    def cross_over(self, one: int, other: int) -> bool:
        """Whether each leads from the track at which the other ends, as the two roads of a double slip do.

        They may, if faults hide the switches.
        """
        ends = [self.ends.get((track, is_start)) for track in (one, other) for is_start in (True, False)]
        return self.open_ends is None or (None not in ends and ends[0] != ends[1] and ends == ends[::-1])


def joins_of(station: Station, tolerance: float) -> Joins:
    joins = Joins({number: int(header.kind) for number, header in station.headers.items()})
    if station.topology is None or not station.topology.is_sound:
        return joins
    file, lines = station.topology.file, station.centrelines
    closed: set[tuple[int, bool]] = set()
    partners: dict[tuple[int, bool], set[int]] = defaultdict(set)
    for switch in file.switches:
        stands = switch.stands
        tracks = [stand[1] for stand in stands]
        for _track_field, track, _position_field, position in stands:
            joins.pairs.update((track, other) for other in tracks)
            length = lines[track].length if track in lines else 0
            for is_start, gap in ((True, position), (False, length - position)):
                if gap <= LONGEST_TURNOUT * CM_PER_METRE:
                    partners[track, is_start].update(tracks)
                if gap <= length / 2 and (tracks.count(track) == 1 or gap <= tolerance * CM_PER_METRE):
                    closed.add((track, is_start))
                    if track != tracks[0]:
                        joins.ends[track, is_start] = tracks[0]
    boundaries = {
        (entry.body.track, entry.body.position < lines[entry.body.track].length / 2): entry
        for entry in file.boundaries
        if entry.body.track in lines
    }
    joins.open_ends = [
        OpenEnd(
            *end,
            frozenset(partners[end]),
            entry.offset if entry else None,
            entry.body.neighbour_station if entry else 0,
        )
        for end in ((track, is_start) for track in lines for is_start in (True, False))
        if end not in closed
        for entry in (boundaries.get(end),)
    ]
    return joins
