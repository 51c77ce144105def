"""Objects against the tracks that they stand on."""

import math
from collections.abc import Iterator

from mapcert.core.picture import Point
from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import NotApplicable, NotChecked, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import CM_PER_METRE, MAX_POSITION
from mapcert.standards.vstr021.read.files.entries import LEGS, UP_TYPES, Kind
from mapcert.standards.vstr021.read.files.geometry import TrackKind
from mapcert.standards.vstr021.read.model.centreline import Centreline
from mapcert.standards.vstr021.read.model.placement import PlacedObjects
from mapcert.standards.vstr021.read.wording import metres
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.geodesy import distance
from mapcert.support.i18n import messages

_ = messages(__name__)
reference_rule, geometry_rule = RULES.topic(Topic.REFERENCE), RULES.topic(Topic.GEOMETRY)
consistency_rule = RULES.topic(Topic.CONSISTENCY)

MAX_RELATED = 5
HEADING_BASE = 1000
"""Centimetres of track over which a heading is taken."""


def _hidden(placed: PlacedObjects) -> NotChecked:
    return NotChecked(_("other faults hide tracks of station {station}", station=placed.station.number))


@reference_rule("track-exists", clause="7.1.3", also=("10.1.2",))
def track_exists(placed: PlacedObjects) -> Iterator[Outcome]:
    """Every object stands on a track that the station's geometry file describes.

    Cure: Correct the track number, or add the track to X.1.
    """
    file, known = placed.file, placed.station.track_numbers
    uses = [(entry, field, track) for entry, field, track, _field, _position in file.places if track not in known]
    uses += [(entry, "track", entry.body.track) for entry in file.station_tracks]
    if not known:
        yield _hidden(placed)
        return
    for track in dict.fromkeys(track for _entry, _field, track in uses if track and track not in known):
        first, *others = [(entry, field) for entry, field, used in uses if used == track]
        message = _("{object} stands on track {track}, which the station lacks", object=first[0].title, track=track)
        related = tuple(file.at(*other) for other in others[:MAX_RELATED])
        yield Violation(file.at(*first), message, actual=track, related=related)


@reference_rule("position-on-track", clause="6.4", also=("10.1.2",))
def position_on_track(placed: PlacedObjects) -> Iterator[Outcome]:
    """Every object's position lies within the length of its track.

    Cure: Give the distance from the track's start in centimetres, not the line's chainage.
    """
    lengths = placed.station.lengths
    if len(lengths) < len(placed.station.track_numbers):
        yield _hidden(placed)
    for entry, _field, track, field, position in placed.file.places:
        if lengths.get(track, position) < position <= MAX_POSITION:
            message = _(
                "{object} stands at {position} on track {track}, which ends at {length}",
                object=entry.title,
                position=metres(position),
                track=track,
                length=metres(lengths[track]),
            )
            yield Violation(placed.file.at(entry, field), message, expected=f"0..{lengths[track]}", actual=position)


@geometry_rule("track-connected", clause="10.1.2", severity=Severity.WARNING)
def track_connected(placed: PlacedObjects) -> Iterator[Outcome]:
    """Every track should have a boundary or a switch on it.

    Cure: Describe how the track joins the station, or drop it from X.1.
    """
    station, file = placed.station, placed.file
    joined = {track for entry, _field, track, *_position in file.places if entry.kind <= Kind.SWITCH}
    if file.gaps or not joined <= station.track_numbers:
        yield _hidden(placed)
        return
    for number, header in station.headers.items():
        if number and number not in joined and station.geometry:
            message = _("track {track} has neither a boundary nor a switch", track=number)
            yield Violation(station.geometry.at(header, "number"), message)


@geometry_rule("boundary-at-track-end", clause="7.1.4", also=("6.3",), severity=Severity.WARNING)
def boundary_at_track_end(placed: PlacedObjects, run: Run) -> Iterator[Outcome]:
    """A start boundary should stand at the start of its track, and an end boundary at its end.

    Cure: Divide the track at the boundary, or correct the boundary's position or type.
    """
    tolerance = run.option(readings.PLACE_TOLERANCE) * CM_PER_METRE
    for entry in placed.file.boundaries:
        length, position = placed.station.lengths.get(entry.body.track), entry.body.position
        if length is None or position > length:
            yield _hidden(placed)
        elif abs(position - (proper := 0 if entry.is_start else length)) > tolerance:
            message = _(
                "{object} stands at {position}, not at {proper}",
                object=entry.title,
                position=metres(position),
                proper=metres(proper),
            )
            yield Violation(placed.file.at(entry, "position"), message, expected=proper, actual=position)


@consistency_rule("single-line-down", clause="7.2.7", severity=Severity.WARNING)
def single_line_down(placed: PlacedObjects) -> Iterator[Outcome]:
    """The boundaries of a single line should be typed as those of a down line.

    Cure: Use the entry types 0x01 and 0xFE.
    """
    single = {number for number, header in placed.station.headers.items() if header.kind == TrackKind.single_main}
    if not single:
        yield NotApplicable()
    for entry in placed.file.boundaries:
        if entry.body.track in single and entry.record.entry_type in UP_TYPES:
            message = _("{object} is on a single line, but typed for an up line", object=entry.title)
            yield Violation(placed.file.at(entry, "entry_type"), message, actual=f"0x{entry.record.entry_type:02X}")


@geometry_rule("switch-place", clause="7.1.5", also=("8.2.4",), severity=Severity.WARNING)
def switch_place(placed: PlacedObjects, run: Run) -> Iterator[Outcome]:
    """A switch's toe, normal and reverse positions should name one place.

    Cure: Give the position of the blade tips on each of the three tracks.
    """
    if not placed.file.switches:
        yield NotApplicable()
    for entry in placed.file.switches:
        legs = entry.legs
        toe = placed.station.locate(*legs["toe"])
        for leg in ("normal", "reverse"):
            point = toe if legs[leg] == legs["toe"] else placed.station.locate(*legs[leg])
            if toe is None or point is None:
                yield _hidden(placed)
            elif point is not toe and (gap := distance(toe, point)) > run.option(readings.PLACE_TOLERANCE):
                actual = f"{gap:.2f} m"
                message = _(
                    "{object}: its {leg} position lies {gap} from its toe",
                    object=entry.title,
                    leg=LEGS[leg],
                    gap=actual,
                )
                yield Violation(placed.file.at(entry, f"{leg}_position"), message, actual=actual)


@geometry_rule("switch-divides", clause="7.1.5", severity=Severity.WARNING)
def switch_divides(placed: PlacedObjects, run: Run) -> Iterator[Outcome]:
    """At a switch a track should start or end, and it should be the reverse leg's.

    Cure: Carry one track through the toe and the normal leg, and start or end the other at the blade tips.
    """
    if not placed.file.switches:
        yield NotApplicable()
    for entry in placed.file.switches:
        legs = entry.legs
        tracks = [track for track, _position in legs.values()]
        if tracks[0] == tracks[2] != tracks[1]:
            message = _("{object}: its track runs on through the reverse leg, not the normal one", object=entry.title)
            yield Violation(placed.file.at(entry, "reverse_track"), message, actual=tracks[2])
        for leg, (track, position) in legs.items():
            length = placed.station.lengths.get(track)
            if length is None or position > length:
                yield _hidden(placed)
            elif tracks.count(track) == 1 and (
                min(position, length - position) > run.option(readings.PLACE_TOLERANCE) * CM_PER_METRE
            ):
                message = _("{object}: track {track} neither starts nor ends at it", object=entry.title, track=track)
                yield Violation(placed.file.at(entry, f"{leg}_position"), message, actual=position)


@geometry_rule("switch-opening", clause="8.2.4", also=("10.1.2",))
def switch_opening(placed: PlacedObjects) -> Iterator[Outcome]:
    """On the ground, a switch's branch leaves in the direction that the switch states.

    Cure: Correct the direction, and swap the toe link with that of the leg on the same track.
    """
    station = placed.station
    if not placed.file.switches:
        yield NotApplicable()
    for entry in placed.file.switches:
        if entry.body.direction > 1 or (station.topology and entry in station.topology.misdirected):
            continue
        (toe_track, toe_position), *heels = entry.legs.values()
        for track, position in (heel for heel in heels if heel[0] != toe_track):
            through, branch = station.centrelines.get(toe_track), station.centrelines.get(track)
            if through is None or branch is None:
                yield _hidden(placed)
                continue
            inwards = 1 if position < branch.length / 2 else -1
            opening = 1 if entry.body.direction else -1
            if math.cos(_heading(through, toe_position) - _heading(branch, position)) * inwards * opening < -0.5:
                message = _(
                    "{object} has direction {actual}, but track {track} leaves it the other way",
                    object=entry.title,
                    actual=entry.body.direction,
                    track=track,
                )
                actual = entry.body.direction
                yield Violation(placed.file.at(entry, "direction"), message, expected=1 - actual, actual=actual)
                break


def _heading(line: Centreline, position: int) -> float:
    """Of rising positions, in radians."""
    position = min(position, line.length)
    before: Point = line.locate(position - HEADING_BASE)
    after: Point = line.locate(position + HEADING_BASE)
    return math.atan2((after[0] - before[0]) * math.cos(math.radians(after[1])), after[1] - before[1])
