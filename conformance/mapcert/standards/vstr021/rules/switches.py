"""Switches against the ground."""

import math
from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import NotApplicable, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.files.entries import LEGS
from mapcert.standards.vstr021.read.model.placement import LONGEST_TURNOUT, PlacedObjects
from mapcert.standards.vstr021.rules import RULES
from mapcert.standards.vstr021.rules.course import grade_bend
from mapcert.support.geodesy import distance, ellipsoid
from mapcert.support.i18n import messages

_ = messages(__name__)
rule = RULES.topic(Topic.GEOMETRY)

TRACK_SPACING = 4
"""Metres: the least between two tracks' centre lines."""
STEEPEST_TURNOUT = 1 / 6
LONGEST_HOLE = 50
"""Metres between a toe and the end of its branch: an ordinary turnout, left out whole."""
TURNED_ROUND = 120
"""Degrees."""


@rule("switch-place", clause="7.1.5", also=("8.2.4",), severity=Severity.WARNING, readings=(readings.TURNOUT,))
def switch_place(placed: PlacedObjects, run: Run) -> Iterator[Outcome]:
    """A switch's toe, normal and reverse positions should name one place.

    It is an error if they lie further apart than any turnout could hold them.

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
                yield placed.unplaced(legs[leg if toe else "toe"][0])
            elif point is not toe and (gap := distance(toe, point)) > run.option(readings.PLACE_TOLERANCE):
                actual = f"{gap:.2f} m"
                message = _(
                    "{object}: its {leg} position lies {gap} from its toe",
                    object=entry.title,
                    leg=LEGS[leg],
                    gap=actual,
                )
                severity = None if _fits_a_turnout(placed, legs["toe"], legs[leg]) else Severity.ERROR
                yield Violation(placed.file.at(entry, f"{leg}_position"), message, actual=actual, severity=severity)


def _fits_a_turnout(placed: PlacedObjects, toe: tuple[int, int], heel: tuple[int, int]) -> bool:
    """A supplier may have taken a leg's position at the turnout's far end."""
    through, branch = (placed.station.centrelines[track] for track, _position in (toe, heel))
    tips = through.locate(toe[1])
    azimuth, _back, gap = ellipsoid().inv(*tips, *branch.locate(heel[1]))
    angle = math.radians(azimuth) - through.heading(toe[1])
    hole = 0 if branch is through else min(gap, *(distance(tips, branch.locate(end)) for end in (0, branch.length)))
    is_in_line = abs(gap * math.sin(angle)) <= TRACK_SPACING + abs(gap * math.cos(angle)) * STEEPEST_TURNOUT
    return gap <= LONGEST_TURNOUT and hole <= LONGEST_HOLE and is_in_line


@rule("switch-divides", clause="7.1.5", severity=Severity.WARNING)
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
                yield placed.unplaced(track)
            elif tracks.count(track) == 1 and (
                min(position, length - position) > run.option(readings.PLACE_TOLERANCE) * CM_PER_METRE
            ):
                message = _("{object}: track {track} neither starts nor ends at it", object=entry.title, track=track)
                yield Violation(placed.file.at(entry, f"{leg}_position"), message, actual=position)


@rule("switch-opening", clause="8.2.4", also=("10.1.2",))
def switch_opening(placed: PlacedObjects) -> Iterator[Outcome]:
    """On the ground, a switch's branch leaves in the direction that the switch states.

    Cure: Correct the direction, and swap the toe link with that of the leg on the same track.
    """
    if not placed.file.switches:
        yield NotApplicable()
    reported = None
    for entry, _leg, track, degrees in placed.departures:
        if degrees is None:
            yield placed.station.hidden()
        elif degrees > TURNED_ROUND and entry is not reported:
            reported, actual = entry, entry.body.direction
            message = _(
                "{object} has direction {actual}, but track {track} leaves it the other way",
                object=entry.title,
                actual=actual,
                track=track,
            )
            yield Violation(placed.file.at(entry, "direction"), message, expected=1 - actual, actual=actual)


@rule("switch-angle", clause="7.1.7", also=("10.1.2",), readings=(readings.BEND_TOLERANCE,))
def switch_angle(placed: PlacedObjects, run: Run) -> Iterator[Outcome]:
    """A branch leaves its switch at an angle that a turnout can have.

    Cure: Correct the branch's first record points, so that they follow the turnout's curve.
    """
    if not placed.file.switches:
        yield NotApplicable()
    limit = run.option(readings.BEND_TOLERANCE)
    for entry, leg, track, degrees in placed.departures:
        if degrees is None:
            yield placed.station.hidden()
        elif limit < degrees <= TURNED_ROUND:
            actual = f"{degrees:.1f}°"
            message = _("{object}: track {track} leaves it at {angle}", object=entry.title, track=track, angle=actual)
            place, severity = placed.file.at(entry, f"{leg}_track"), grade_bend(degrees, limit)
            yield Violation(place, message, expected=f"<= {limit:g}°", actual=actual, severity=severity)
