"""Lays the surveys over the map: runs along tracks, and static fixes at key points."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from mapcert.intake.sheets import folded
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.survey.limits import FURTHEST_PAIRED, GAP_METRES, PRODUCTION_METRES
from mapcert.standards.vstr021.read.survey.matching import JUMP_COST, SEARCH_METRES, Match, match_run
from mapcert.standards.vstr021.read.survey.measurements import Fix, Survey
from mapcert.standards.vstr021.read.survey.railway import Foot, Railway, TrackId
from mapcert.standards.vstr021.read.survey.sightings import Sighting, split_survey
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

OTHER_STATION = _("of a station that is not delivered")
REMOTE = _("over 30 km from the map")

MOST_COVERED_BY_A_FIX = 50
"""Metres to either side."""


@dataclass(eq=False)
class Comparison:
    railway: Railway
    is_production: bool
    surveys: Sequence[Survey]
    stations_left_out: int
    """Delivered, and nowhere near a fix."""
    runs: list[tuple[Survey, list[Match]]] = field(default_factory=list)
    sightings: list[Sighting] = field(default_factory=list)
    misnamed: list[tuple[Survey, Fix]] = field(default_factory=list)
    """For each station that a survey names and the delivery lacks, a fix that lies on a delivered track."""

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
    def samples(self) -> dict[TrackId, list[tuple[Survey, Match, Foot]]]:
        """Of each track, by rising position. Where tracks part or cross, a sample may be of either of them.

        It then fills a gap in both, but does not show that either was surveyed that far.
        """
        found, certain = defaultdict(list), defaultdict(list)
        for track, items in self.on_track.items():
            for survey, match, own in items:
                others = [
                    foot for foot in match.feet if foot.spot.track != track and foot.distance <= PRODUCTION_METRES
                ]
                for foot in (own, *others):
                    found[foot.spot.track].append((survey, match, foot))
                if not others:
                    certain[track].append(own.spot.metres)
        return {
            track: sorted(
                (item for item in found[track] if along[0] <= item[2].spot.metres <= along[-1]),
                key=lambda item: item[2].spot.metres,
            )
            for track, along in certain.items()
        }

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
        moving, sightings = split_survey(railway, survey, _of_delivered_stations(comparison, survey))
        comparison.sightings += sightings
        if moving and _is_remote(railway, moving):
            survey.left_out[REMOTE] += (fix.line or 0 for fix in moving)
        elif moving:
            longitudes, latitudes = np.array([fix[:2] for fix in moving]).T
            feet = railway.feet(longitudes, latitudes, SEARCH_METRES)
            feet = [_on_its_track(railway, survey, *pair) for pair in zip(moving, feet, strict=True)]
            # A survey crew goes from track to track as it likes; a train cannot.
            comparison.runs.append((survey, match_run(railway, moving, feet, 0 if is_production else JUMP_COST)))
    return comparison


def _of_delivered_stations(comparison: Comparison, survey: Survey) -> list[Fix]:
    railway, own, foreign = comparison.railway, list[Fix](), list[Fix]()
    for fix in survey.fixes:
        (foreign if fix.station and not railway.stations_called(fix.station) else own).append(fix)
    if foreign:
        survey.left_out[OTHER_STATION] += (fix.line or 0 for fix in foreign)
    feet = railway.nearest([fix[:2] for fix in foreign]) if foreign and railway.lines else []
    places: dict[str, list[bool]] = defaultdict(list)
    for fix, foot in zip(foreign, feet, strict=False):
        places[fix.station].append(foot.distance <= SEARCH_METRES and not foot.is_beyond)
    firsts = {fix.station: fix for fix in reversed(foreign)}
    comparison.misnamed += ((survey, firsts[name]) for name, on in places.items() if 2 * sum(on) >= len(on))
    return own


def _is_remote(railway: Railway, fixes: Sequence[Fix]) -> bool:
    if not railway.lines or any(fix.station for fix in fixes):
        return not railway.lines
    spread = fixes[:: len(fixes) // 1000 + 1]
    return min(foot.distance for foot in railway.nearest([fix[:2] for fix in spread])) > FURTHEST_PAIRED


def _on_its_track(railway: Railway, survey: Survey, fix: Fix, feet: list[Foot]) -> list[Foot]:
    """A fix that names its track is held against that one alone."""
    if not fix.track:
        return feet
    number = track_number(survey, fix)
    stations = railway.stations_called(fix.station) if fix.station else railway.names
    return [foot for foot in feet if foot.spot.track.number == number and foot.spot.track.station in stations]


def track_number(survey: Survey, fix: Fix) -> int:
    text = folded(fix.track).removesuffix(".0")
    if not text.isdecimal() or len(text) > 3:
        raise CannotRun(
            _("{path}, line {line}: {text} is not a track number.", path=survey.name, line=fix.line, text=fix.track)
        )
    return int(text)
