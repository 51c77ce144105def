"""The map against measurements from the ground."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, NotChecked, NotGiven, Outcome, Place, Undecided, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.read.labels import parse_label
from mapcert.standards.vstr021.read.survey.comparison import Comparison
from mapcert.standards.vstr021.read.survey.limits import (
    FIELD_METRES,
    KEY_POINT_METRES,
    PRODUCTION_METRES,
    SPACING_METRES,
)
from mapcert.standards.vstr021.read.survey.measurements import BAD_CHECKSUM, UNREADABLE, Fix, Survey
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)
rule = RULES.topic(Topic.EVIDENCE)

FULLY_COVERED = 0.99
ROUNDING = 0.005
"""Metres: half the last digit that a finding shows."""
MAX_LINES_SHOWN = 10
MOST_GARBLED = 0.1
"""The share of a log that noise on the line may spoil."""

_NO_FIELD_RUN = _("no field run was given (--survey)")
_NO_PRODUCTION_RUN = _("no production survey was given (--survey with --survey-kind production)")


def _at(survey: Survey, fix: Fix, subject: object = None) -> Place:
    return Place(survey.name, line=fix.line, object=str(subject) if subject else None, position=fix[:2])


def _not_driven(comparison: Comparison) -> Iterator[Outcome]:
    partial = sum(share < FULLY_COVERED for share in comparison.coverage.values())
    if partial or comparison.stations_left_out:
        yield NotGiven(
            _(
                "the survey leaves out all or part of {count} of the {total} tracks near it, and {stations} station(s)",
                count=partial,
                total=len(comparison.coverage),
                stations=comparison.stations_left_out,
            )
        )


def _hidden(comparison: Comparison) -> NotChecked:
    reason = _("other faults hide tracks or links that the survey may follow")
    return NotChecked(reason, files=tuple(comparison.railway.hiding))


def _deviations(comparison: Comparison, limit: float) -> Iterator[Outcome]:
    """One finding for each stretch of fixes past the limit."""
    if comparison.railway.hiding:
        yield _hidden(comparison)
        return
    yield from _not_driven(comparison)
    for survey, matches in comparison.runs:
        bad = [not m.is_outside and (m.foot is None or m.foot.distance > limit + ROUNDING) for m in matches]
        stretches = groupby(
            zip(bad, matches, strict=True), lambda pair: (pair[0], pair[1].foot and pair[1].foot.spot.track)
        )
        for (is_bad, track), group in stretches:
            stretch = [match for _is_bad, match in group]
            feet = [match.foot for match in stretch if match.foot]
            if is_bad and not feet:
                message = _(
                    "{count} fix(es) from here on lie over 30 m from any track that they could be on",
                    count=len(stretch),
                )
                extent = Extent(max(match.remoteness for match in stretch), len(stretch))
                place = _at(survey, stretch[0].fix)
                yield Violation(place, message, expected=f"<= {limit} m", actual="> 30 m", extent=extent)
            elif is_bad and track:
                worst = max(range(len(feet)), key=lambda index: feet[index].distance)
                actual = f"{feet[worst].distance:.2f} m"
                message = _(
                    "station {station}, track {track}, {start:.0f} m to {end:.0f} m: {count} fix(es) lie up to {most} "
                    "from the track",
                    station=track.station,
                    track=track.number,
                    start=feet[0].spot.metres,
                    end=feet[-1].spot.metres,
                    count=len(feet),
                    most=actual,
                )
                place, extent = _at(survey, stretch[worst].fix, track), Extent(things=len(feet))
                yield Violation(place, message, expected=f"<= {limit} m", actual=actual, extent=extent)


@rule("survey-deviation", clause="10.1.3", also=("10.1.1",), readings=(readings.SURVEY_PATH, readings.ARCS))
def survey_deviation(comparison: Comparison) -> Iterator[Outcome]:
    """Every fix of a field run lies within 2 m of the track that the run followed.

    Cure: Rule out an antenna off the centre line, and another datum. Then survey the stretch and correct the map.
    """
    if comparison.is_production or not comparison.runs:
        yield NotGiven(_NO_FIELD_RUN)
    else:
        yield from _deviations(comparison, FIELD_METRES)


@rule("survey-continuous", clause="10.1.3", readings=(readings.SURVEY_PATH,))
def survey_continuous(comparison: Comparison) -> Iterator[Outcome]:
    """A field run changes tracks only where the map joins them.

    Cure: Add the missing switch or boundary, or correct the track that lies in its neighbour's place.
    """
    if comparison.is_production or not comparison.runs:
        yield NotGiven(_NO_FIELD_RUN)
        return
    if comparison.railway.hiding or not comparison.on_track:
        yield _hidden(comparison) if comparison.railway.hiding else NotApplicable()
        return
    yield from _not_driven(comparison)
    for survey, matches in comparison.runs:
        for before, match in pairwise(match for match in matches if match.foot):
            if match.is_jump and before.foot and match.foot and not (before.is_outside or match.is_outside):
                source, target = before.foot.spot, match.foot.spot
                message = _(
                    "the run passes from track {source} to track {target} of station {station} at {metres:.0f} m, "
                    "where the map does not join them",
                    source=source.track.number,
                    target=target.track.number,
                    station=target.track.station,
                    metres=target.metres,
                )
                yield Violation(_at(survey, match.fix, target.track), message)


@rule("survey-key-points", clause="10.1.4", also=("10.1.1",), readings=(readings.STATIC_FIXES,))
def survey_key_points(comparison: Comparison) -> Iterator[Outcome]:
    """Static fixes at a key point lie less than 1.5 m from its place in the map.

    Cure: Correct the key point's position or track.
    """
    sighted = {sighting.key_point for sighting in comparison.sightings if sighting.deviation is not None}
    if len(sighted) < len(comparison.railway.key_points) or comparison.stations_left_out or not sighted:
        yield NotGiven(_("static fixes were given for {count} key point(s) only", count=len(sighted)))
    for sighting in comparison.sightings:
        point, deviation = sighting.key_point, sighting.deviation
        if point is None:
            message = _("the map has no key point {name} near these fixes", name=sighting.label)
            yield Violation(_at(sighting.survey, sighting.fixes[0], sighting.label), message, severity=Severity.WARNING)
        elif deviation is None:
            yield _hidden(comparison)
        elif deviation >= KEY_POINT_METRES:
            actual = f"{deviation:.2f} m"
            message = _(
                "station {station}, {name}: its {count} static fix(es) lie {gap} from its place in the map",
                station=point.station,
                name=sighting.label,
                count=len(sighting.fixes),
                gap=actual,
            )
            place = _at(sighting.survey, sighting.fixes[0], f"station {point.station} {point.identity}")
            yield Violation(place, message, expected=f"< {KEY_POINT_METRES} m", actual=actual)


@rule("survey-accuracy", clause="7.1.7", readings=(readings.ARCS,))
def survey_accuracy(comparison: Comparison) -> Iterator[Outcome]:
    """Every sample of the production survey lies within 0.5 m of its track.

    Cure: Add record points along the stretch, or drop the samples that are invalid.
    """
    if not comparison.is_production or not comparison.runs:
        yield NotGiven(_NO_PRODUCTION_RUN)
    else:
        yield from _deviations(comparison, PRODUCTION_METRES)


@rule("survey-spacing", clause="9.1.2")
def survey_spacing(comparison: Comparison) -> Iterator[Outcome]:
    """The samples of the production survey lie at most 3 m apart along each track.

    Cure: Survey the stretch again, more slowly or at a higher rate.
    """
    if not comparison.is_production or not comparison.on_track:
        yield NotGiven(_NO_PRODUCTION_RUN)
        return
    yield from _not_driven(comparison)
    for track, samples in comparison.samples.items():
        gaps = [(after[2].spot.metres - before[2].spot.metres, after) for before, after in pairwise(samples)]
        # Positions are stored in whole centimetres, and coordinates to 3 cm.
        wide = [gap for gap in gaps if gap[0] > SPACING_METRES + 0.05]
        if wide:
            widest, (survey, match, foot) = max(wide, key=lambda gap: gap[0])
            message = _(
                "station {station}, track {track}: {count} gap(s) between samples exceed 3 m; the widest, {most}, "
                "ends at {metres:.0f} m",
                station=track.station,
                track=track.number,
                count=len(wide),
                most=f"{widest:.2f} m",
                metres=foot.spot.metres,
            )
            place, extent = _at(survey, match.fix, track), Extent(things=len(wide))
            yield Violation(place, message, expected="<= 3 m", actual=f"{widest:.2f} m", extent=extent)


@rule("survey-beidou", clause="10.1.3", severity=Severity.WARNING)
def survey_beidou(comparison: Comparison) -> Iterator[Outcome]:
    """An NMEA log for field verification shows that BeiDou satellites were used.

    It is judged by GNS and GSA, else by GSV, else by the talker. Some receivers write the GPS talker for every system,
    so this is a warning. CSV and GPX cannot show it.

    Cure: Switch BeiDou on in the receiver, and log its GSA or GNS sentences too.
    """
    surveys = comparison.surveys
    if comparison.is_production:
        yield NotApplicable()
        return
    for survey in surveys:
        if survey.lacks_beidou is None:
            yield NotGiven(_("{file} does not say which satellites were used", file=survey.name))
        elif survey.lacks_beidou:
            yield Violation(Place(survey.name), _("no sentence shows that a BeiDou satellite was used"))


@rule("survey-usable", clause="10.1.1", readings=(readings.SURVEY_PATH, readings.SURVEY_ANGLES))
def survey_usable(comparison: Comparison) -> Iterator[Outcome]:
    """Each survey can be understood, and paired with the map.

    Otherwise the verdict stays open. It is no fault of the map.

    Cure: Give each fix its station and each key point the map's name, or deliver the stations that the survey is of.
    """
    if comparison.railway.hiding:
        yield _hidden(comparison)
        return
    compared = {survey for survey, matches in comparison.runs if not all(match.is_outside for match in matches)}
    compared.update(sighting.survey for sighting in comparison.sightings)
    for survey in comparison.surveys:
        garbled = sum(len(survey.left_out.get(reason, ())) for reason in (BAD_CHECKSUM, UNREADABLE))
        if survey not in compared:
            yield Undecided(
                _(
                    "No fix of {file} lies on the map. Is it of other stations, or in other coordinates?",
                    file=survey.name,
                )
            )
        elif garbled > max(MOST_GARBLED * (garbled + len(survey.fixes)), 1) or _loses_a_key_point(comparison, survey):
            yield Undecided(_("{count} fixes of {file} cannot be read.", count=garbled, file=survey.name))
    for survey, fix in comparison.misnamed:
        yield Undecided(
            _(
                "The fixes that {file} gives for station {station} lie on a delivered station of another name.",
                file=survey.name,
                station=fix.station,
            )
        )
    for sighting in comparison.sightings:
        if sighting.key_point is None:
            yield Undecided(
                _("{name} of {file} cannot be paired with a key point.", name=sighting.label, file=sighting.survey.name)
            )


def _loses_a_key_point(comparison: Comparison, survey: Survey) -> bool:
    """One fix less does a run no harm, but it may be all that was measured at a key point."""
    sighted = {parse_label(each.label).name for each in comparison.sightings if each.survey is survey}
    lost = {parse_label(name).name for name in survey.unread_names} - sighted
    return bool(sighted) and not lost.isdisjoint(comparison.railway.key_points_by_name)


@rule("survey-left-out", clause="10.1.1", severity=Severity.NOTE)
def survey_left_out(comparison: Comparison) -> Iterator[Outcome]:
    """Fixes that cannot be held against the map are counted and left out.

    Cure: If they are many, check the receiver and the log, or deliver the neighbouring stations too.
    """
    for survey in comparison.surveys:
        outside = [
            m.fix.line or 0 for own, matches in comparison.runs if own is survey for m in matches if m.is_outside
        ]
        for reason, lines in (*survey.left_out.items(), (_("beyond the map's boundaries"), outside)):
            if lines:
                message = _("{count} fix(es) left out: {reason}", count=len(lines), reason=reason)
                related = tuple(Place(survey.name, line=line) for line in lines[1:MAX_LINES_SHOWN] if line)
                place = Place(survey.name, line=lines[0] or None, field=reason.template)
                yield Violation(place, message, actual=len(lines), related=related)
