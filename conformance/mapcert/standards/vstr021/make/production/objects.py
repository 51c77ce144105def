"""Makes a station's objects from its key-point table."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator

from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.production import defaults
from mapcert.standards.vstr021.make.production.tracks import JOIN_METRES, Layout, Leg
from mapcert.standards.vstr021.make.writer import balise_number
from mapcert.standards.vstr021.read.design import cells
from mapcert.standards.vstr021.read.design.cells import whole_number
from mapcert.standards.vstr021.read.design.plan import ELEMENT, Plan, PlannedPoint
from mapcert.standards.vstr021.read.labels import (
    BALISE,
    BOUNDARY,
    END,
    JOINT,
    SIGNAL,
    START,
    STATION_TRACK,
    SWITCH,
    parse_balise,
)
from mapcert.standards.vstr021.read.wording import metres
from mapcert.support.i18n import messages

_ = messages(__name__)


class Furnisher:
    def __init__(self, layout: Layout, geometry: drafts.Geometry) -> None:
        self._layout, self._plan, self._assumed = layout, layout.plan, layout.assumed
        self._lengths = {track.number: track.length for track in geometry.tracks}

    def records(self) -> list[drafts.Record]:
        points = self._of_kind
        signals = list(map(self._signal, points(SIGNAL)))
        joints = [
            drafts.Joint(key=_key(p), name=_name(p) if p.name else "", track=p.track, position=self._position(p))
            for p in points(JOINT)
        ]
        # A table may give a row to each leg of a switch.
        switches = map(self._switch, {point.name: point for point in reversed(points(SWITCH))}.values())
        station_tracks = (self._station_track(point, signals) for point in points(STATION_TRACK))
        in_order = sorted(switches, key=lambda switch: switch.number)
        return [*self._boundaries(), *in_order, *self._balises(), *signals, *joints, *station_tracks]

    def elements(self) -> list[drafts.Element | drafts.CustomElement]:
        """An entry type is the number under 类型 in its row or another of its kind, or else counts the kinds from 1."""
        points = self._of_kind(ELEMENT)
        own = [whole_number(p.row, "type", 255) if p.row["type"].isdecimal() else None for p in points]
        stated = {p.row["kind"]: number for p, number in zip(points, own, strict=True) if number is not None}
        spare = (number for number in range(1, 256) if number not in own)
        kinds = {kind: stated.get(kind) or next(spare, 0) for kind in dict.fromkeys(p.row["kind"] for p in points)}
        for kind in (kind for kind in kinds if kind not in stated):
            self._assumed[defaults.ENTRY_TYPE].append(kind)
        typed = ((kinds[p.row["kind"]] if number is None else number, p) for p, number in zip(points, own, strict=True))
        return [
            drafts.Element(entry_type=number, name=_name(p), position=self._position(p), track=p.track)
            for number, p in sorted(typed, key=lambda pair: pair[0])
        ]

    def _of_kind(self, *kinds: str) -> list[PlannedPoint]:
        return [point for point in self._plan.points if point.kind in kinds]

    def _position(self, point: PlannedPoint) -> int:
        length = self._lengths[point.track]
        if point.position is None or not 0 <= point.position <= length + JOIN_METRES * CM_PER_METRE:
            raise point.row.refusal(
                "position", _("it does not lie on its track, which is {length} long", length=metres(length))
            )
        return min(point.position, length)

    def _boundaries(self) -> Iterator[drafts.Boundary]:
        """At every end of a track that is not at a switch, a buffer stop too."""
        # A track that runs through a switch keeps its boundary, even if the two stand in one place.
        joined = {
            leg[::2]
            for legs in map(self._layout.legs, self._of_kind(SWITCH))
            for leg in legs
            if self._is_end(leg) and (leg.track, leg.metres, -leg.side) not in legs
        }
        for number, track in sorted(self._plan.tracks.items()):
            types = (drafts.DOWN_START, drafts.DOWN_END) if number % 2 else (drafts.UP_START, drafts.UP_END)
            ends = ((START, track.start, 1, 0), (END, track.end, -1, self._lengths[number]))
            for entry_type, (kind, stated, side, position) in zip(types, ends, strict=True):
                if (number, side) in joined:
                    continue
                if stated == SWITCH:
                    raise track.row.refusal(
                        "track", _("the key-point table has no switch where this track starts or ends")
                    )
                boundary = drafts.Boundary(
                    key=f"{kind} {number}", entry_type=entry_type, track=number, position=position
                )
                for point in self._of_kind(kind, BOUNDARY):
                    is_here = point.kind == kind or abs((point.position or 0) - position) < self._lengths[number] / 2
                    if point.track == number and is_here:
                        boundary.neighbour_station = whole_number(point.row, "neighbour_station", 0xFFFF) or 0
                        boundary.neighbour_track = whole_number(point.row, "neighbour_track", 255) or 0
                yield boundary

    def _is_end(self, leg: Leg) -> bool:
        return leg.metres == (0 if leg.side > 0 else self._layout.lines[leg.track].length)

    def _switch(self, point: PlannedPoint) -> drafts.Switch:
        if not point.name.isdecimal() or not 0 < int(point.name) < 256:
            raise point.row.refusal("name", _("a switch's name must be its number, from 1 to 255"))
        self._position(point)
        toe, normal, reverse = legs = self._layout.legs(point)
        positions = [
            self._lengths[leg.track]
            if leg.metres == self._layout.lines[leg.track].length
            else min(round(leg.metres * CM_PER_METRE), self._lengths[leg.track])
            for leg in legs
        ]
        return drafts.Switch(
            key=_key(point),
            number=int(point.name),
            direction=int(toe.side < 0),
            toe_track=toe.track,
            toe_position=positions[0],
            normal_track=normal.track,
            normal_position=positions[1],
            reverse_track=reverse.track,
            reverse_position=positions[2],
        )

    def _signal(self, point: PlannedPoint) -> drafts.Signal:
        if point.type is None:
            raise point.row.refusal("type", _("a signal's type must be one of 进站, 出站, 通过, 进路 and 调车"))
        direction = cells.signal_direction(point.row)
        if direction is None:
            self._assumed[defaults.SIGNAL_DIRECTION].append(_name(point))
            direction = {"x": drafts.DOWN, "s": drafts.UP}.get(point.name[:1], drafts.UNDIRECTED)
        place = {"track": point.track, "position": self._position(point)}
        return drafts.Signal(key=_key(point), name=_name(point), direction=direction, kind=point.type, **place)

    def _balises(self) -> Iterator[drafts.Balise]:
        numbered = ((_balise_number(point, "name", point.name), point) for point in self._of_kind(BALISE))
        points = sorted(numbered, key=lambda pair: pair[0])
        sizes = Counter(number for (number, _index), _point in points)
        positions = {key: self._position(point) for key, point in points}
        for (number, index), point in points:
            kind = drafts.PHYSICAL if point.type is None else point.type
            if index and kind == drafts.PHYSICAL:
                continue
            is_falling = positions.get((number, 1), 2**32) < positions.get((number, 0), 0)
            orientation, size = cells.orientation(point.row), whole_number(point.row, "group_size", 8)
            telegram = cells.telegram(point.row)
            for default, is_used in (
                (defaults.BALISE_KIND, point.type is None),
                (defaults.ORIENTATION, not orientation and (number, 1) not in positions),
                (defaults.GROUP_SIZE, not size and not index),
                (defaults.NO_TELEGRAM, kind == drafts.VIRTUAL and not telegram),
            ):
                if is_used:
                    self._assumed[default].append(point.name)
            yield drafts.Balise(
                key=_key(point),
                number=number,
                kind=kind,
                orientation=orientation or (drafts.AGAINST if is_falling else drafts.ALONG),
                track=point.track,
                position=positions[number, index],
                group_index=index,
                group_last=min(size or sizes[number], 8) - 1,
                telegram=telegram,
            )

    def _station_track(self, point: PlannedPoint, signals: list[drafts.Signal]) -> drafts.StationTrack:
        """Its exit signals are those on its track, where there is one for a direction."""
        record = drafts.StationTrack(key=_key(point), name=_name(point), track=point.track)
        for side, direction in (("up", drafts.UP), ("down", drafts.DOWN)):
            exits = [s.name for s in signals if (s.track, s.kind, s.direction) == (point.track, drafts.EXIT, direction)]
            setattr(record, f"{side}_signal", exits[0] if len(exits) == 1 else "")
            if len(exits) != 1:
                self._assumed[defaults.NO_EXIT_SIGNAL].append(record.name)
            if text := point.row.plain(key := f"{side}_balise"):
                named = (each.name for each in self._of_kind(BALISE) if each.row.plain("name") in (text, f"{text}-1"))
                setattr(record, key, _balise_number(point, key, next(named, text))[0])
            elif not point.row[key]:
                self._assumed[defaults.NO_EXIT_BALISE].append(record.name)
        return record


def require_tracks(plan: Plan) -> None:
    for point in plan.points:
        if point.track not in plan.tracks:
            raise point.row.refusal("track", _("track {track} is not in the track table", track=point.track))


def _key(point: PlannedPoint) -> str:
    return f"{point.row.file} {point.row.sheet} {point.row.number}"


def _name(point: PlannedPoint) -> str:
    name = re.sub(r"\s|信号机|绝缘节|股道", "", unicodedata.normalize("NFKC", point.row["name"]))
    if not name.isascii() or not name.isprintable() or not 0 < len(name) <= 8:
        raise point.row.refusal("name", _("a name must be 1 to 8 ASCII characters"))
    return name


def _balise_number(point: PlannedPoint, key: str, text: str) -> tuple[int, int]:
    if (parsed := parse_balise(text)) is None:
        raise point.row.refusal(
            key, _("a balise needs its number, such as 001-2-42-003, as its name or in a column 应答器编号")
        )
    parts, index = parsed
    return balise_number(*parts), index
