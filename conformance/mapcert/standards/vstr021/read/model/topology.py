"""How a station's objects are chained along its tracks."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from mapcert.standards.vstr021.read.files.entries import (
    UP_TYPES,
    Boundary,
    Chained,
    Entry,
    Kind,
    Switch,
)
from mapcert.standards.vstr021.read.files.objects import ObjectsFile

LOWER, HIGHER = -1, 1
NEAR_START = 200
"""Centimetres."""


@dataclass(eq=False, slots=True)
class Port:
    """One link of an object: it leaves a position on a track towards one side."""

    entry: Entry
    field: str
    track: int
    position: int
    side: int
    target: int
    """The offset that it holds."""
    facing: "Port | None" = None
    """The port of the target that faces this one, if the target is the nearest object on that side."""


class Topology:
    """Of a type 2 file that was read whole, and whose track numbers, positions and directions are in range."""

    def __init__(self, file: ObjectsFile) -> None:
        self.file = file
        self.linked = {entry.offset: entry for entry in file.entries if entry.is_linked}
        self.misdirected: list[Switch] = []
        """Switches whose links say that they open the other way."""
        stops: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for entry, _, track, _, position in file.places:
            if entry.offset in self.linked:
                stops[track].append((position, entry.offset))
        self._stops = {track: sorted(on_track) for track, on_track in stops.items()}
        self._positions = {track: [position for position, _ in on_track] for track, on_track in self._stops.items()}
        self.ports_of = {offset: self._ports(entry) for offset, entry in self.linked.items()}
        self.ports = [port for ports in self.ports_of.values() for port in ports]
        for port in self.ports:
            port.facing = self._facing(port)

    def nearest(self, port: Port) -> tuple[int, Entry] | None:
        """The position and the object that come next on a port's side, not counting those at its own position."""
        stops, positions = self._stops[port.track], self._positions[port.track]
        if port.side == HIGHER:
            order = range(bisect_right(positions, port.position), len(stops))
        else:
            order = range(bisect_left(positions, port.position) - 1, -1, -1)
        for index in order:
            if stops[index][1] != port.entry.offset:
                return stops[index][0], self.linked[stops[index][1]]
        return None

    @cached_property
    def cycles(self) -> list[Port]:
        """For each loop that a reader would run round along one track, the link that closes it."""
        walk_of: dict[Port, int] = {}
        closing = []
        for walk, start in enumerate(self.ports):
            trail: list[Port] = []
            port: Port | None = start
            while port is not None and port not in walk_of:
                walk_of[port] = walk
                trail.append(port)
                port = self._onward(port)
            if port is not None and walk_of[port] == walk:
                loop = trail[trail.index(port) :]
                closing.append(next((link for link in loop if link.facing is None), loop[-1]))
        return closing

    @cached_property
    def is_sound(self) -> bool:
        return not self.cycles and all(
            port.facing.facing is port if port.facing else not port.target and not self.nearest(port)
            for port in self.ports
        )

    def unreachable_groups(self) -> Iterator[list[Entry]]:
        """Sets of objects that are linked among themselves, and to no boundary."""
        unseen = dict(self.linked)
        for start in sorted(self.linked.values(), key=lambda entry: entry.kind is not Kind.BOUNDARY):
            if unseen.pop(start.offset, None):
                group = [start]
                for entry in group:
                    group += filter(None, (unseen.pop(port.target, None) for port in self.ports_of[entry.offset]))
                if start.kind is not Kind.BOUNDARY:
                    yield group

    def _onward(self, port: Port) -> Port | None:
        """The link that a reader follows after this one, keeping to the track and the direction."""
        for candidate in self.ports_of.get(port.target, ()):
            if candidate.track == port.track and candidate.side == port.side:
                # Round a balloon loop the track ends at another leg of the switch that it started from.
                arrival = port.facing
                is_other_end = arrival is not None and {arrival.field, candidate.field} == {"ofs_normal", "ofs_reverse"}
                if not is_other_end:
                    return candidate
        return None

    def _facing(self, port: Port) -> Port | None:
        best, best_gap = None, 0
        for other in self.ports_of.get(port.target, ()):
            gap = (other.position - port.position) * port.side
            faces = other.track == port.track and other.side != port.side and gap >= 0
            if faces and (gap or other.entry is not port.entry) and (best is None or gap < best_gap):
                best, best_gap = other, gap
        nearest = self.nearest(port) if best_gap else None
        return None if nearest and abs(nearest[0] - port.position) < best_gap else best

    def _ports(self, entry: Entry) -> list[Port]:
        if isinstance(entry, Chained):
            body = entry.body
            return [
                Port(entry, "ofs_previous", body.track, body.position, LOWER, body.ofs_previous),
                Port(entry, "ofs_next", body.track, body.position, HIGHER, body.ofs_next),
            ]
        if isinstance(entry, Switch):
            return self._switch_ports(entry)
        return [self._boundary_port(entry)] if isinstance(entry, Boundary) else []

    def _boundary_port(self, entry: Boundary) -> Port:
        body, side = entry.body, HIGHER if entry.is_start else LOWER
        port = Port(entry, "ofs_adjacent", body.track, body.position, side, body.ofs_adjacent)
        if entry.record.entry_type in UP_TYPES:
            # An up line may be read to start where its trains enter, at the high end. That is only warned of.
            port.side = self._side_of_rest(port) or side
        return port

    def _switch_ports(self, entry: Switch) -> list[Port]:
        body = entry.body
        toe, *heels = ports = [
            Port(entry, "ofs_toe", body.toe_track, body.toe_position, HIGHER, body.ofs_toe),
            Port(entry, "ofs_normal", body.normal_track, body.normal_position, HIGHER, body.ofs_normal),
            Port(entry, "ofs_reverse", body.reverse_track, body.reverse_position, HIGHER, body.ofs_reverse),
        ]
        on_toe_track = [heel for heel in heels if heel.track == toe.track]
        through = min(on_toe_track, key=lambda heel: abs(heel.position - toe.position), default=None)
        opening = HIGHER if body.direction else LOWER
        evidence = {-self._side_of_target(toe), self._side_of_target(through) if through else 0} - {0}
        if evidence == {-opening}:
            self.misdirected.append(entry)
            opening = -opening
        toe.side = -opening
        for heel in heels:
            heel.side = opening if heel is through else self._side_of_lone_leg(heel)
        return ports

    def _side_of_target(self, port: Port) -> int:
        """0 where the link does not tell."""
        target = self.linked.get(port.target)
        sides = {
            HIGHER if position > port.position else LOWER
            for _, track, _, position in (target.stands if target else ())
            if track == port.track and position != port.position
        }
        return sides.pop() if len(sides) == 1 else 0

    def _side_of_lone_leg(self, port: Port) -> int:
        """The file does not store which way a branch's positions run, but the rest of its track shows it."""
        return (
            self._side_of_rest(port) or self._side_of_target(port) or (HIGHER if port.position < NEAR_START else LOWER)
        )

    def _side_of_rest(self, port: Port) -> int:
        """The side on which all other objects of the track stand; 0 if on both or neither."""
        positions = self._positions[port.track]
        return (positions[-1] > port.position) - (positions[0] < port.position)
