"""A track's course as a whole."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import Extent, NotApplicable, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.read.model.course import Course, FalseArc
from mapcert.standards.vstr021.read.model.drift import worst_drift
from mapcert.standards.vstr021.read.model.tracks import MeasuredTrack
from mapcert.standards.vstr021.read.survey.limits import FIELD_METRES, PRODUCTION_METRES
from mapcert.standards.vstr021.rules import RULES
from mapcert.standards.vstr021.rules.points import at_point
from mapcert.support.i18n import messages

_ = messages(__name__)
rule = RULES.topic(Topic.GEOMETRY)


def grade_bend(degrees: float, limit: float) -> Severity:
    """Of a bend past the limit."""
    return Severity.ERROR if degrees > 2 * limit else Severity.WARNING


@rule(
    "chainage-drift",
    clause="10.1.2",
    also=("6.4",),
    readings=(readings.CHAINAGE_TOLERANCE, readings.CHAINAGE_PERCENT, readings.DRIFT_PERCENT),
)
def chainage_drift(measured: MeasuredTrack, run: Run) -> Iterator[Outcome]:
    """Over any stretch of a track, positions rise by its length on the ground.

    Cure: Compute positions along the track from the coordinates, in centimetres and on the ellipsoid.
    """
    grades = (
        (Severity.ERROR, readings.CHAINAGE_TOLERANCE, readings.CHAINAGE_PERCENT),
        (Severity.WARNING, readings.PLACE_TOLERANCE, readings.DRIFT_PERCENT),
    )
    for severity, fixed, percent in grades if measured.may_drift else ():
        drift = worst_drift(measured, run.option(percent))
        if drift.excess > run.option(fixed):
            track, step, length = measured.track, f"{drift.step:.2f} m", f"{drift.length:.2f} m"
            fault = _(
                "its position is {step} past point {first}, its coordinates {length}",
                step=step,
                first=drift.first + 1,
                length=length,
            )
            yield Violation(
                track.at(drift.last, "position"),
                at_point(track.number, drift.last, fault),
                expected=length,
                actual=step,
                severity=severity,
                related=(track.at(drift.first),),
                extent=Extent(abs(drift.step - drift.length)),
            )
            return


@rule("track-course", clause="7.1.7", also=("10.1.2",), readings=(readings.BEND_TOLERANCE, readings.ARCS))
def track_course(course: Course, run: Run) -> Iterator[Outcome]:
    """A track has no kink, and does not double back.

    Cure: Put the record points in their order, correct the one that is out of place, or add points along the curve.
    """
    track, limit = course.measured.track, run.option(readings.BEND_TOLERANCE)
    explained = {arc.point + end for arc in course.false_arcs if _grade(arc, limit) is Severity.ERROR for end in (0, 1)}
    for kink in course.kinks(limit):
        if kink.point not in explained:
            actual = f"{kink.degrees:.1f}°"
            yield Violation(
                track.at(kink.point),
                at_point(track.number, kink.point, _("the track turns through {angle} here", angle=actual)),
                expected=f"<= {limit:g}°",
                actual=actual,
                severity=grade_bend(kink.degrees, limit),
                extent=Extent(things=kink.points),
            )


@rule("heading-change", clause="8.1.3.2", also=("10.1.2",), readings=(readings.ARCS, readings.HEADING_SIGN))
def heading_change(course: Course, run: Run) -> Iterator[Outcome]:
    """A heading change is borne out by the record points around its segment.

    It is a warning if the false part moves the track by over 0.5 m, and an error past 2 m.

    Cure: Write 0 where straight segments stand for a curve. Otherwise give the arc's turn in 0.0001 rad.
    """
    track, limit = course.measured.track, run.option(readings.BEND_TOLERANCE)
    if not track.turns.any():
        yield NotApplicable()
    for arc in course.false_arcs:
        if severity := _grade(arc, limit):
            value = track.points[arc.point].heading_change
            fault = _(
                "the heading change {value} turns the track by {angle} that its points do not, and moves it by {bulge}",
                value=value,
                angle=f"{arc.degrees:.1f}°",
                bulge=f"{arc.bulge:.2f} m",
            )
            place, message = track.at(arc.point, "heading_change"), at_point(track.number, arc.point, fault)
            yield Violation(place, message, actual=value, severity=severity, extent=Extent(arc.bulge))


def _grade(arc: FalseArc, limit: float) -> Severity | None:
    if arc.bulge > FIELD_METRES:
        return Severity.ERROR
    if arc.degrees > limit:
        return grade_bend(arc.degrees, limit)
    return Severity.WARNING if arc.bulge > PRODUCTION_METRES else None
