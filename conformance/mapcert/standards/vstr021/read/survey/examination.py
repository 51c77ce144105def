"""Reads the surveys, offers the comparison to the rules, and gives the report its figures."""

from collections.abc import Iterator, Sequence
from statistics import fmean

import numpy as np
import shapely

from mapcert.core.picture import Chart, Figures, Series, Shape, spaced
from mapcert.core.run import Run
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.labels import names_station
from mapcert.standards.vstr021.read.model.network import Network, Summary
from mapcert.standards.vstr021.read.survey.comparison import Comparison, compare
from mapcert.standards.vstr021.read.survey.fixes import read_survey
from mapcert.standards.vstr021.read.survey.limits import FIELD_METRES, GAP_METRES, KINDS, PRODUCTION_METRES
from mapcert.standards.vstr021.read.survey.matching import SEARCH_METRES
from mapcert.standards.vstr021.read.survey.measurements import Fix, Survey
from mapcert.standards.vstr021.read.survey.railway import Railway
from mapcert.support.errors import CannotRun
from mapcert.support.geodesy import mercator
from mapcert.support.i18n import messages

_ = messages(__name__)

NEAR_METRES = 5000
MAX_CHARTS = 40
MAX_CHART_POINTS = 1500


def examine_surveys(run: Run, network: Network) -> None:
    kind = run.options.survey_kind or KINDS[0]
    if kind not in KINDS:
        raise CannotRun(_("--survey-kind must be field or production."))
    angles = run.option(readings.SURVEY_ANGLES) if run.pinned(readings.SURVEY_ANGLES) else None
    surveys = [read_survey(path, run.option(readings.SURVEY_COLUMNS), angles) for path in run.options.surveys]
    near = _stations_near(surveys, network)
    railway = Railway((network.reread(summary.files) for summary in near), network)
    for survey in surveys:
        if survey.unpacked and _share_on_tracks(railway, survey.unpacked) > 0.1 > _share_on_tracks(
            railway, survey.fixes
        ):
            survey.fixes = survey.unpacked
            run.detected(readings.SURVEY_ANGLES, "dd.mmss")
    comparison = compare(
        railway, surveys, is_production=kind == "production", stations_left_out=len(network.stations) - len(near)
    )
    run.check(comparison)
    run.ledger.figures += _figures(comparison)
    if run.options.draw:
        run.ledger.charts += _charts(comparison)
        for shape in _shapes(comparison):
            run.ledger.picture.add(shape)


def _stations_near(surveys: Sequence[Survey], network: Network) -> list[Summary]:
    """Those near a fix or named by one, and the nearest to each survey."""
    placed = {number: summary for number, summary in network.stations.items() if summary.bounds}
    boxes = shapely.STRtree([shapely.box(*summary.bounds) for summary in placed.values() if summary.bounds])
    numbers, near = np.array(list(placed)), set[int]()
    for fixes in (fixes for survey in surveys for fixes in (survey.fixes, survey.unpacked) if fixes and placed):
        points = np.asarray(shapely.points(mercator(*np.array([fix[:2] for fix in fixes]).T)[0]))
        near.update(numbers[boxes.query(points, "dwithin", NEAR_METRES)[1]].tolist())
        near.update(numbers[boxes.query_nearest(points[:: len(points) // 100 + 1])[1]].tolist())
        for name in {fix.station for fix in fixes} - {""}:
            near.update(number for number, summary in placed.items() if names_station(name, number, summary.name))
    return [summary for number, summary in placed.items() if number in near]


def _share_on_tracks(railway: Railway, fixes: Sequence[Fix]) -> float:
    longitudes, latitudes = np.array([fix[:2] for fix in fixes]).T
    feet = railway.feet(longitudes, latitudes, SEARCH_METRES)
    return sum(map(bool, feet)) / len(feet)


def _figures(comparison: Comparison) -> Iterator[Figures]:
    rows = []
    for track, share in comparison.coverage.items() if comparison.runs else ():
        deviations = [foot.distance for _survey, _match, foot in comparison.on_track.get(track, ())]
        spread = (fmean(deviations), float(np.percentile(deviations, 95)), max(deviations)) if deviations else ()
        length = comparison.railway.lines[track].length / CM_PER_METRE
        counted = (*map(str, track), f"{length:.0f}", f"{int(100 * share + 1e-6)} %", str(len(deviations)))
        rows.append((*counted, *([f"{value:.2f}" for value in spread] or ["–"] * 3)))
    if rows:
        headings = (_("station"), _("track"), _("length (m)"), _("covered"), _("fixes"), _("mean (m)"), "95 % (m)")
        yield Figures(_("Deviation of the survey from each track"), (*headings, _("most (m)")), tuple(rows))
    sighted = tuple(
        (str(sighting.key_point.station), sighting.key_point.identity, str(len(sighting.fixes)), f"{deviation:.2f}")
        for sighting in comparison.sightings
        if sighting.key_point and (deviation := sighting.deviation) is not None
    )
    if sighted:
        yield Figures(
            _("Deviation at key points"), (_("station"), _("key point"), _("fixes"), _("deviation (m)")), sighted
        )


def _charts(comparison: Comparison) -> Iterator[Chart]:
    """Of the tracks that deviate most."""
    worst = {track: max(item[2].distance for item in items) for track, items in comparison.on_track.items()}
    for track in sorted(sorted(worst, key=worst.__getitem__)[-MAX_CHARTS:]):
        points = [(foot.spot.metres, foot.distance) for _survey, _match, foot in comparison.on_track[track]]
        stride = -(-len(points) // MAX_CHART_POINTS)
        # Thinning must not hide an excess, so each group is shown by its worst fix.
        shown = (
            max(points[start : start + stride], key=lambda point: point[1]) for start in range(0, len(points), stride)
        )
        yield Chart(
            _("Station {station}, track {track}: deviation of the survey", station=track.station, track=track.number),
            _("position (m)"),
            _("deviation (m)"),
            (Series(_("fixes"), tuple(shown)),),
            style="dots",
            limit=PRODUCTION_METRES if comparison.is_production else FIELD_METRES,
        )


def _shapes(comparison: Comparison) -> Iterator[Shape]:
    for survey, matches in comparison.runs:
        starts = [index for index, match in enumerate(matches) if match.step > GAP_METRES or match.is_jump]
        for start, end in zip(starts, [*starts[1:], len(matches)], strict=True):
            points = spaced([match.fix[:2] for match in matches[start:end]], 2000)
            yield Shape(_("survey run"), "line" if len(points) > 1 else "point", points, file=survey.name)
    for sighting in comparison.sightings:
        yield Shape(_("static fix"), "point", (sighting.coordinates,), file=sighting.survey.name)
