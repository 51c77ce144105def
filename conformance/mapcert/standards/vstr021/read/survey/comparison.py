"""Lays the surveys over the map: runs along tracks, and static fixes at key points."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import fmean

import numpy as np

from mapcert.core.picture import Point
from mapcert.intake.sheets import folded
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.labels import names_station, parse_label
from mapcert.standards.vstr021.read.survey.limits import GAP_METRES
from mapcert.standards.vstr021.read.survey.matching import JUMP_COST, SEARCH_METRES, Match, match_run
from mapcert.standards.vstr021.read.survey.measurements import Fix, Survey
from mapcert.standards.vstr021.read.survey.railway import Foot, KeyPoint, Railway, TrackId
from mapcert.support.errors import CannotRun
from mapcert.support.geodesy import distance
from mapcert.support.i18n import messages

_ = messages(__name__)

MOST_COVERED_BY_A_FIX = 50
"""Metres to either side."""


@dataclass(frozen=True)
class Sighting:
    """The static fixes of one file at one key point."""

    survey: Survey
    fixes: list[Fix]
    label: str
    key_point: KeyPoint | None

    @property
    def coordinates(self) -> Point:
        return fmean(fix.longitude for fix in self.fixes), fmean(fix.latitude for fix in self.fixes)

    @property
    def deviation(self) -> float | None:
        if self.key_point is None or self.key_point.coordinates is None:
            return None
        return distance(self.coordinates, self.key_point.coordinates)


@dataclass(eq=False)
class Comparison:
    railway: Railway
    is_production: bool
    surveys: Sequence[Survey]
    stations_left_out: int
    """Delivered, and nowhere near a fix."""
    runs: list[tuple[Survey, list[Match]]] = field(default_factory=list)
    sightings: list[Sighting] = field(default_factory=list)

    @cached_property
    def on_track(self) -> dict[TrackId, list[tuple[Survey, Match, Foot]]]:
        """The fixes that are held against each track, by rising position."""
        found = defaultdict(list)
        for survey, matches in self.runs:
            for match in matches:
                if match.foot and not match.is_outside:
                    found[match.foot.spot.track].append((survey, match, match.foot))
        return {track: sorted(found[track], key=lambda item: item[2].spot.metres) for track in sorted(found)}

    @cached_property
    def coverage(self) -> dict[TrackId, float]:
        """The share of each track that was driven. A fix vouches for the track as far as its neighbours in the run."""
        stretches = defaultdict(list)
        for _survey, matches in self.runs:
            steps = [min(match.step, MOST_COVERED_BY_A_FIX) if match.step <= GAP_METRES else 0 for match in matches]
            for match, before, after in zip(matches, steps, [*steps[1:], 0], strict=True):
                if match.foot and not match.is_outside:
                    track, metres = match.foot.spot
                    stretches[track].append((metres - max(before, after), metres + max(before, after)))
        shares = {}
        for track, line in self.railway.lines.items():
            length, reached, covered = line.length / CM_PER_METRE, 0.0, 0.0
            for start, end in sorted(stretches[track]):
                covered += max(min(end, length) - max(start, reached), 0)
                reached = max(reached, end)
            shares[track] = covered / length
        return shares


def compare(railway: Railway, surveys: Sequence[Survey], *, is_production: bool, stations_left_out: int) -> Comparison:
    comparison = Comparison(railway, is_production, surveys, stations_left_out)
    for survey in surveys:
        static: dict[tuple[str, str], list[Fix]] = defaultdict(list)
        moving = []
        has_names = _names_key_points(railway, survey)
        for fix in survey.fixes:
            if label := fix.key_point or (fix.name if has_names else ""):
                static[fix.station, label].append(fix)
            else:
                moving.append(fix)
        for (station, label), fixes in static.items():
            comparison.sightings += _sightings(railway, survey, station, label, fixes)
        if moving:
            longitudes, latitudes = np.array([fix[:2] for fix in moving]).T
            feet = railway.feet(longitudes, latitudes, SEARCH_METRES)
            feet = [_on_its_track(railway, survey, *pair) for pair in zip(moving, feet, strict=True)]
            # A survey crew goes from track to track as it likes; a train cannot.
            comparison.runs.append((survey, match_run(railway, moving, feet, 0 if is_production else JUMP_COST)))
    return comparison


def _candidates(railway: Railway, station: str, text: str) -> list[KeyPoint]:
    kind, name = parse_label(text)
    return [
        point
        for point in railway.key_points_by_name.get(name, ())
        if not kind or kind in (point.label.kind or "")
        if not station or names_station(station, point.station, railway.names.get(point.station, ""))
    ]


def _names_key_points(railway: Railway, survey: Survey) -> bool:
    """Whether a column such as 点名 holds key points, and not serial numbers, which a switch could share."""
    names = {fix.name for fix in survey.fixes if fix.name}
    return (
        2 * sum(not folded(name).isdecimal() and bool(_candidates(railway, "", name)) for name in names)
        >= len(names)
        > 0
    )


def _sightings(railway: Railway, survey: Survey, station: str, label: str, fixes: list[Fix]) -> Iterator[Sighting]:
    """Most stations have a signal X, so each fix goes to the nearest key point of its name."""
    candidates = _candidates(railway, station, label)
    nearest: dict[KeyPoint | None, list[Fix]] = defaultdict(list)
    for fix in fixes:
        gaps = {point: distance(fix[:2], point.coordinates) if point.coordinates else np.inf for point in candidates}
        nearest[min(gaps, key=gaps.__getitem__, default=None)].append(fix)
    return (Sighting(survey, own, label, key_point) for key_point, own in nearest.items())


def _on_its_track(railway: Railway, survey: Survey, fix: Fix, feet: list[Foot]) -> list[Foot]:
    """A fix that names its track is held against that one alone."""
    if not fix.track:
        return feet
    number = track_number(survey, fix)
    return [
        foot
        for foot in feet
        if (track := foot.spot.track).number == number
        if not fix.station or names_station(fix.station, track.station, railway.names.get(track.station, ""))
    ]


def track_number(survey: Survey, fix: Fix) -> int:
    text = folded(fix.track).removesuffix(".0")
    if not text.isdecimal() or len(text) > 3:
        raise CannotRun(
            _("{path}, line {line}: {text} is not a track number.", path=survey.name, line=fix.line, text=fix.track)
        )
    return int(text)
