"""Tells a survey's static fixes from its run, and pairs them with the map's key points."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean, median

from mapcert.core.picture import Point
from mapcert.intake.sheets import folded
from mapcert.standards.vstr021.read.labels import BALISE, BOUNDARY, JOINT, SWITCH, parse_balise, parse_label
from mapcert.standards.vstr021.read.survey.limits import FURTHEST_PAIRED
from mapcert.standards.vstr021.read.survey.matching import SEARCH_METRES
from mapcert.standards.vstr021.read.survey.measurements import Fix, Survey
from mapcert.standards.vstr021.read.survey.railway import KeyPoint, Railway
from mapcert.support.geodesy import distance

RUN_STEP = 50
"""Metres. Fixes that mostly follow each other more closely, each under a name of its own, are a run."""
MOST_OF_A_FAMILY = 20
"""More names than this that differ only in their number, and are mostly unknown, are serials."""


@dataclass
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


def split_survey(railway: Railway, survey: Survey, fixes: Sequence[Fix]) -> tuple[list[Fix], list[Sighting]]:
    """The fixes of the run, and the sightings."""
    columns = [_key_names(railway, fixes, column) for column in range(max((len(f.labels) for f in fixes), default=0))]
    column = max(range(len(columns)), key=lambda column: len(columns[column]), default=0)
    static: dict[tuple[str, str, str], list[Fix]] = defaultdict(list)
    moving = []
    for fix in fixes:
        if label := fix.key_point or (fix.labels and fix.labels[column] in columns[column] and fix.labels[column]):
            static[fix.station, label, fix.track].append(fix)
        else:
            moving.append(fix)
    sightings = [each for (_s, label, _t), own in static.items() for each in _sightings(railway, survey, label, own)]
    _drop_guesses(railway, sightings)
    return moving, sightings


def _candidates(railway: Railway, text: str, fix: Fix | None = None) -> list[KeyPoint]:
    kind, name = parse_label(text)
    stations = railway.stations_called(fix.station) if fix and fix.station else railway.names

    def suiting(points: Sequence[KeyPoint]) -> list[KeyPoint]:
        return [each for each in points if each.station in stations and (kind or "") in (each.label.kind or "")]

    named = suiting(railway.key_points_by_name.get(name, ()))
    # The map has no names for these, or others than people use.
    if (
        not named
        and kind
        and (BOUNDARY in kind or (kind == JOINT and not name) or (kind == BALISE and not parse_balise(name)))
    ):
        track = folded(fix.track).removesuffix(".0") if fix else ""
        return [each for each in suiting(railway.key_points) if not track or track in map(str, each.tracks)]
    return named


def _key_names(railway: Railway, fixes: Sequence[Fix], column: int) -> set[str]:
    """The cells of a column that name key points. Serials such as 1, 2, 3 or D1, D2, D3 match a few by chance."""
    families: dict[str, dict[str, Fix]] = defaultdict(dict)
    for fix in fixes:
        if name := fix.labels[column]:
            families[re.sub(r"[\d.]+$", "", folded(name))][name] = fix
    names: set[str] = set()
    for stem, family in families.items():
        found = {name: points for name in family if (points := _candidates(railway, name))}
        # A word such as 信号机 or 边界 in every row says what was measured, and names nothing.
        found = {name: points for name, points in found.items() if parse_label(name).name}
        if not stem and not _stand_there(family, found):
            found = {
                name: points for name, points in found.items() if _is_no_serial(family[name], points, fixes, column)
            }
        if len(found) >= (0.5 if stem else 0.75) * len(family) or (stem and found and not _counts_on(family)):
            names.update(family)
    everything = {name for family in families.values() for name in family}
    if not names or 2 * len(names) < len(everything):
        return names
    # Under another heading, the rest may be remarks on a run.
    return everything if not column or _are_static(fixes, column) else names


def _stand_there(family: Mapping[str, Fix], found: Mapping[str, Sequence[KeyPoint]]) -> bool:
    """Serial numbers do not fall on the key points of those numbers by chance."""
    there = sum(
        any(each.coordinates and distance(family[name][:2], each.coordinates) <= SEARCH_METRES for each in points)
        for name, points in found.items()
    )
    return there > 1 and 2 * there > len(family)


def _counts_on(names: Iterable[str]) -> bool:
    """Serials mostly rise by one, while a throat's signals are D1, D3, D5."""
    numbers = sorted(int(match[0]) for name in names if (match := re.search(r"\d{1,9}$", folded(name))))
    return len(numbers) > MOST_OF_A_FAMILY or 2 * sum(b - a == 1 for a, b in pairwise(numbers)) >= len(numbers) - 1


def _are_static(fixes: Sequence[Fix], column: int) -> bool:
    """Every fix has a name, and those of one name stand together."""
    firsts = {fix.labels[column]: fix for fix in reversed(fixes)}
    return "" not in firsts and all(distance(fix[:2], firsts[fix.labels[column]][:2]) <= SEARCH_METRES for fix in fixes)


def _is_no_serial(fix: Fix, points: Sequence[KeyPoint], fixes: Sequence[Fix], column: int) -> bool:
    """Block signals have long numbers. Switches and boundaries count from 1, as a surveyor does."""
    if len(folded(fix.labels[column])) > 2 and any(each.label.kind != SWITCH for each in points):
        return True
    steps = [distance(one[:2], other[:2]) for one, other in pairwise(fixes[:100]) if one.labels != other.labels]
    is_run = bool(steps) and median(steps) <= RUN_STEP and len({f.labels[column] for f in fixes}) == len(fixes)
    return not is_run and not column and any(each.label.kind == SWITCH for each in points)


def _sightings(railway: Railway, survey: Survey, label: str, fixes: list[Fix]) -> Iterator[Sighting]:
    """Most stations have a signal X, so each fix goes to the nearest key point of its name."""
    candidates = _candidates(railway, label, fixes[0])
    nearest: dict[KeyPoint | None, list[Fix]] = defaultdict(list)
    for fix in fixes:
        gaps = {point: distance(fix[:2], point.coordinates) if point.coordinates else math.inf for point in candidates}
        nearest[min(gaps, key=gaps.__getitem__, default=None)].append(fix)
    return (Sighting(survey, own, label, key_point) for key_point, own in nearest.items())


def _drop_guesses(railway: Railway, sightings: Sequence[Sighting]) -> None:
    """Far from its key point, X may be the next station's, and 3 a serial. Not so if several are off alike."""
    shifts = [
        (each, (each.coordinates[0] - place[0], each.coordinates[1] - place[1]))
        for each in sightings
        if each.key_point and (place := each.key_point.coordinates) and (each.deviation or 0) > SEARCH_METRES
    ]
    for sighting, (east, north) in shifts:
        x, y = sighting.coordinates
        alike = sum(distance((x - east, y - north), (x - dx, y - dy)) <= SEARCH_METRES for _each, (dx, dy) in shifts)
        if alike < min(3, max(len(sightings), 2)):
            [foot], point = railway.nearest([(x, y)]), sighting.key_point
            is_away = (foot.is_beyond and foot.distance > SEARCH_METRES) or foot.distance > FURTHEST_PAIRED
            is_serial = (
                not sighting.fixes[0].key_point and point and point.label.kind == SWITCH and sighting.label.isdecimal()
            )
            if is_serial or (is_away and not sighting.fixes[0].station):
                sighting.key_point = None
