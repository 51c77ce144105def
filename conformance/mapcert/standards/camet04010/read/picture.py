"""A schematic of the lines, and their speed and gradient profiles.

The map has no coordinates. Sections that normal links join make a track, drawn straight and to scale; a track is
placed by the switch or loop that joins it to another, in the nearest free lane.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from mapcert.core.picture import Chart, Point, Series, Shape, Symbol
from mapcert.core.run import Ledger
from mapcert.standards.camet04010.codes import WAYS, SectionBit, Way
from mapcert.standards.camet04010.read.design.examination import Pieces
from mapcert.standards.camet04010.read.files.slots import GRADIENTS, SPEED_LIMITS, Array
from mapcert.standards.camet04010.read.files.tables import SECTIONS
from mapcert.standards.camet04010.read.model.layout import Layout
from mapcert.standards.camet04010.read.model.lines import LineMap, Network
from mapcert.standards.camet04010.read.model.records import Balise, BufferStop, Lineside, Section, Signal, TurnBack
from mapcert.standards.camet04010.read.model.topology import onward
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

LANE_SPACING = 40.0
"""In metres, as lengths are."""
CHARTED_TRACKS = 2
_CELL = 50.0
_MAX_CELLS = 20_000
_MAX_LANES = 64
_LINESIDE: dict[type[Lineside], tuple[Text, Symbol, float]] = {
    Balise: (_("Balises"), "triangle", 0),
    Signal: (_("Signals"), "ring", LANE_SPACING / 5),
    BufferStop: (_("Buffer stops"), "bar", 0),
}
"""The layer, the symbol, and how far above the track it stands."""


@dataclass
class Track:
    sections: list[Section]
    """From left to right."""
    start: float = 0.0
    lane: int = 0

    @property
    def length(self) -> float:
        return sum(section.length for section in self.sections) / 100


class Schematic:
    def __init__(self, line: LineMap) -> None:
        self.tracks = [Track([section for section, _way in each.headings]) for each in line.derived(Layout).straights]
        self._track_of: dict[Section, Track] = {}
        self._along: dict[Section, float] = {}
        for track in self.tracks:
            along = 0.0
            for section in track.sections:
                self._track_of[section], self._along[section] = track, along
                along += section.length / 100
        self._cell = max(_CELL, sum(track.length for track in self.tracks) / _MAX_CELLS)
        self._taken: set[tuple[int, int]] = set()
        self._placed: set[int] = set()
        for track in sorted(self.tracks, key=lambda track: -track.length):
            if id(track) not in self._placed:
                self._place_from(track)

    def point(self, section: Section, offset: int) -> Point:
        track = self._track_of[section]
        return track.start + self._along[section] + min(offset, section.length) / 100, -track.lane * LANE_SPACING

    def end(self, section: Section, way: Way) -> Point:
        return self.point(section, section.length if way is Way.UP else 0)

    def outline(self, section: Section) -> tuple[Point, ...]:
        """From left to right, bending to the section on another track that it runs into."""
        points = []
        for way in reversed(WAYS):
            x, y = self.end(section, way)
            joint = None
            for target, after in self._joints(section, way, normal=True):
                joint = self.end(target, after.opposite)
                if target.links[after.opposite] == section.id:
                    # At a balloon loop both sections bend, so they meet halfway.
                    joint = (x + joint[0]) / 2, (y + joint[1]) / 2
            bend = min(LANE_SPACING, section.length / 300) * (-1 if way is Way.UP else 1)
            part = [joint, (x + bend, y)] if joint else [(x, y)]
            points += part[::-1] if way is Way.UP else part
        if len(points) == 4 and len(self._track_of[section].sections) == 1 and points[0][1] != points[3][1]:
            return points[0], points[3]
        return tuple(points)

    def _joints(self, section: Section, way: Way, *, normal: bool = False) -> Iterator[tuple[Section, Way]]:
        for target, after in onward(section, way):
            is_elsewhere = self._track_of.get(target, self._track_of[section]) is not self._track_of[section]
            if is_elsewhere and (not normal or target.id == section.links[way]):
                yield target, after

    def _place_from(self, first: Track) -> None:
        self._place(first, 0.0, 0)
        queue = deque([first])
        while queue:
            track = queue.popleft()
            for section in track.sections:
                for way in WAYS:
                    for target, after in self._joints(section, way):
                        other = self._track_of[target]
                        if id(other) not in self._placed:
                            entry = self._along[target] + (0 if after is Way.UP else target.length / 100)
                            self._place(other, self.end(section, way)[0] - entry, track.lane)
                            queue.append(other)

    def _place(self, track: Track, start: float, near: int) -> None:
        cells = range(int(start // self._cell), int((start + track.length) // self._cell) + 1)
        # Crossovers lead from the first track to the higher lanes, so its sidings are kept on the other side.
        side = -1 if near <= 0 and not (track.sections[0].links[Way.DOWN] and track.sections[-1].links[Way.UP]) else 1
        for step in count():
            lane = near + (step + 1) // 2 * (side if step % 2 else -side)
            if step >= _MAX_LANES or not any((lane, cell) in self._taken for cell in cells):
                break
        self._taken.update((lane, cell) for cell in cells)
        track.start, track.lane = start, lane
        self._placed.add(id(track))


def draw(network: Network, designed: Pieces, ledger: Ledger) -> None:
    ledger.picture.space = "schematic"
    top = 0.0
    for line in network.lines:
        if not line.records.get(SECTIONS):
            continue
        schematic = Schematic(line)
        lanes = [track.lane for track in schematic.tracks]
        shift = top + min(lanes) * LANE_SPACING
        top -= (max(lanes) - min(lanes) + 3) * LANE_SPACING
        for shape in _shapes(line, schematic):
            ledger.picture.add(replace(shape, points=tuple((x, y + shift) for x, y in shape.points)))
        tracks = sorted(schematic.tracks, key=lambda track: -track.length)[:CHARTED_TRACKS]
        ledger.charts += [
            _chart(
                _("Line {line}: speed limits", line=line.number),
                _("Speed limit (km/h)"),
                SPEED_LIMITS,
                tracks,
                designed,
            ),
            _chart(
                _("Line {line}: gradients", line=line.number), _("Gradient going up (‰)"), GRADIENTS, tracks, designed
            ),
        ]


def _shapes(line: LineMap, schematic: Schematic) -> Iterator[Shape]:
    for section in line.distinct(Section):
        shape = Shape(_("Track sections"), "line", schematic.outline(section), section.name, line.name, section.number)
        if section.has(SectionBit.PLATFORM):
            name = section.station_name.decode("gb18030", "replace")
            yield replace(shape, layer=_("Platform sections"), label=f"{section.id} {name}", bold=True)
        else:
            yield replace(shape, layer=_("Reverse legs of switches")) if section.has(SectionBit.SWITCH) else shape
    for area in line.all(TurnBack):
        if sections := list(filter(None, (line.find(Section, number) for number in area.section_ids))):
            ends = [schematic.end(section, way) for section in sections for way in reversed(WAYS)]
            below = tuple((x, y - LANE_SPACING / 6) for x, y in ends)
            yield Shape(_("Turn-back areas"), "line", below, area.name, line.name)
    for kind, (layer, symbol, rise) in _LINESIDE.items():
        for record in line.all(kind):
            if host := line.find(Section, record.node.section):
                x, y = schematic.point(host, record.node.offset)
                yield Shape(layer, "point", ((x, y + rise),), record.name, line.name, record.number, symbol=symbol)


def _chart(title: Text, unit: Text, array: Array, tracks: list[Track], designed: Pieces) -> Chart:
    series = []
    for track in tracks:
        name = _("Sections {first} to {last}", first=track.sections[0].id, last=track.sections[-1].id)
        series += [
            Series(name, tuple(_steps(track, lambda section: section.slots[array].used or ()))),
            Series(
                _("{sections}: design", sections=name), tuple(_steps(track, lambda s: designed.get((s, array), ())))
            ),
        ]
    return Chart(title, _("Distance going up (m)"), unit, tuple(one for one in series if one.points), "step")


def _steps(track: Track, pieces: Callable[[Section], Sequence[Sequence[float]]]) -> Iterator[Point]:
    """A point wherever the value changes, and one at the end."""
    along, last, end = track.start, None, 0.0
    for section in track.sections:
        for start, length, value, *_rest in pieces(section):
            if length and start < section.length:
                if value != last:
                    yield along + start / 100, value
                last, end = value, along + min(start + length, section.length) / 100
        along += section.length / 100
    if last is not None:
        yield end, last
