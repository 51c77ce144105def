"""The map against the design tables."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import NotChecked, Outcome, Place, Violation
from mapcert.intake.grids import Row
from mapcert.intake.sheets import folded
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read import labels
from mapcert.standards.vstr021.read.design.examination import Designed
from mapcert.standards.vstr021.read.design.plan import ELEMENT, PlannedPoint
from mapcert.standards.vstr021.read.files.entries import Balise, Signal, StationTrack, ascii_name
from mapcert.standards.vstr021.read.files.extras import element_title
from mapcert.standards.vstr021.read.model.station import Station
from mapcert.standards.vstr021.read.wording import metres
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import Text, messages

_ = messages(__name__)
rule = RULES.topic(Topic.EVIDENCE)

KEY_KINDS = (labels.START, labels.END, labels.SWITCH, labels.BALISE, labels.SIGNAL, labels.JOINT)


@dataclass(eq=False)
class _Stored:
    label: labels.Label
    title: Text
    place: Place
    stands: list[tuple[int, int | None]]
    """Its track and position; a switch has three."""
    type: int | None = None
    is_key_point: bool = True


def _at(row: Row, identity: str) -> Place:
    shown = {row.headings[key]: text for key, text in row.cells.items() if key in row.headings}
    return Place(row.file, line=row.number, object=identity, row_values=shown)


@rule("design-tracks", clause="9.1.1", readings=(readings.DESIGN_UNIT, readings.DESIGN_TOLERANCE))
def design_tracks(designed: Designed, run: Run) -> Iterator[Outcome]:
    """The map has the tracks of the track table and no other, each with its length and with the ends that it names.

    Cure: Correct whichever of the map and the table is out of date.
    """
    station, plan = designed.station, designed.plan
    if not plan.tracks or station.geometry is None:
        yield NotChecked(_("no track table, or no readable tracks, for station {station}", station=station.number))
        return
    tolerance = run.option(readings.DESIGN_TOLERANCE) * CM_PER_METRE
    for number, header in station.headers.items():
        if number not in plan.tracks:
            yield Violation(station.geometry.at(header), _("track {track} is not in the track table", track=number))
    for number, track in plan.tracks.items():
        listed, length = _at(track.row, f"station {station.number} track {number}"), station.lengths.get(number)
        if number not in station.track_numbers:
            yield Violation(listed, _("track {track} of the track table is missing from the map", track=number))
            continue
        if length is None or track.length is None or station.topology is None:
            yield NotChecked(
                _("the length or the ends of a track of station {station} are unknown", station=station.number)
            )
        if length is None:
            continue
        header = station.headers[number]
        if track.length is not None and abs(length - track.length) > tolerance:
            message = _(
                "track {track} is {actual} long, but {expected} in the track table",
                track=number,
                actual=metres(length),
                expected=metres(track.length),
            )
            place = station.geometry.at(header, "end_position")
            yield Violation(place, message, expected=track.length, actual=length, related=(listed,))
        for side, kind, position in (("start", track.start, 0), ("end", track.end, length)):
            if kind and station.topology and not _stands_at(station, kind, number, position, tolerance):
                attribute = track.row[f"{side}_attribute"]
                message = _(
                    "the track table puts {attribute} at {position} of track {track}, where the map has none",
                    attribute=attribute,
                    position=metres(position),
                    track=number,
                )
                place = station.geometry.at(header, f"{side}_position")
                yield Violation(place, message, expected=attribute, related=(listed,))


def _stands_at(station: Station, kind: str, track: int, position: int, tolerance: float) -> bool:
    return any(
        on == track and abs(at - position) <= tolerance and labels.label_of(entry).kind == kind
        for entry, _track_field, on, _position_field, at in (station.objects.places if station.objects else ())
    )


@rule("design-key-points", clause="9.1.1", readings=(readings.DESIGN_UNIT, readings.DESIGN_TOLERANCE))
def design_key_points(designed: Designed, run: Run) -> Iterator[Outcome]:
    """The map has the key points of the key-point table and no other, each of its type and in its place.

    A kind of which the table lists none is taken as left out of it, and is not checked.

    Cure: Correct whichever of the map and the table is out of date.
    """
    station, plan = designed.station, designed.plan
    if not plan.points or station.objects is None or station.objects.gaps:
        yield NotChecked(_("no key-point table, or no readable objects, for station {station}", station=station.number))
        return
    stored = list(_stored(station))
    by_label = defaultdict(list)
    for each in stored:
        by_label[each.label].append(each)
    listed: set[_Stored] = set()
    kinds: set[str] = set()
    for point in plan.points:
        own_kinds = (labels.START, labels.END) if point.kind == labels.BOUNDARY else (point.kind,)
        kinds.update(own_kinds)
        candidates = [each for kind in own_kinds for each in by_label[labels.Label(kind, point.name)]]
        row = _at(point.row, f"station {station.number} {point.kind} {point.name}")
        if not candidates:
            name = f"{point.row['kind']} {point.row['name']}".strip()
            yield Violation(row, _("{name} of the key-point table is missing from the map", name=name))
            continue
        nearest = min(candidates, key=lambda each: (_gap(each, point), each in listed))
        listed.add(nearest)
        yield from _differences(nearest, point, row, run.option(readings.DESIGN_TOLERANCE) * CM_PER_METRE)
    for each in stored:
        if each in listed or not each.is_key_point:
            continue
        if each.label.kind in kinds:
            yield Violation(each.place, _("{object} is not in the key-point table", object=each.title))
        elif each.label.kind in KEY_KINDS:
            yield NotChecked(
                _("the key-point table of station {station} leaves out a whole kind", station=station.number)
            )


def _stored(station: Station) -> Iterator[_Stored]:
    objects, extras = station.objects, station.extras
    for entry in objects.entries if objects else ():
        stands: list[tuple[int, int | None]] = [(track, at) for _track_field, track, _field, at in entry.stands]
        if isinstance(entry, StationTrack):
            stands = [(entry.body.track, None)]
        is_key_point = entry.is_linked or isinstance(entry, StationTrack)
        code = entry.body.kind if isinstance(entry, Balise | Signal) else None
        if objects:
            yield _Stored(labels.label_of(entry), entry.title, objects.at(entry), stands, code, is_key_point)
    for element in extras.known_elements if extras else ():
        if extras:
            label = labels.Label(ELEMENT, folded(ascii_name(element.name)))
            yield _Stored(label, element_title(element), extras.at(element), [(element.track, element.position)])


def _gap(stored: _Stored, point: PlannedPoint) -> float:
    """Centimetres; infinite on another track."""
    gaps = (
        0 if position is None or point.position is None else abs(position - point.position)
        for track, position in stored.stands
        if track == point.track
    )
    return min(gaps, default=float("inf"))


def _differences(stored: _Stored, point: PlannedPoint, row: Place, tolerance: float) -> Iterator[Outcome]:
    def stand(track: int, position: int | None) -> Text:
        return _("track {track}, {position}", track=track, position="–" if position is None else metres(position))

    if point.position is None and point.row["chainage"]:
        yield NotChecked(_("{file} gives a chainage, but no track table gives its track's", file=point.row.file))
    if _gap(stored, point) > tolerance:
        actual = next((each for each in stored.stands if each[0] == point.track), stored.stands[0])
        expected = stand(point.track, point.position)
        message = _(
            "{object} is displaced: the map has it at {actual}, the key-point table at {expected}",
            object=stored.title,
            actual=stand(*actual),
            expected=expected,
        )
        yield Violation(stored.place, message, expected=expected, actual=stand(*actual), related=(row,))
    if point.type is not None and point.type != stored.type:
        message = _(
            "{object} is not of the type {type} that the key-point table gives",
            object=stored.title,
            type=point.row["type"],
        )
        yield Violation(stored.place, message, expected=point.type, actual=int(stored.type or 0), related=(row,))
