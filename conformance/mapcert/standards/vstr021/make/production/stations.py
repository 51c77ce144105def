"""From design tables and surveys to the draft of a delivery."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
import shapely

from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.builder import JOINT_METRES, coordinates_of, flag_adjacent, link
from mapcert.standards.vstr021.make.production import defaults
from mapcert.standards.vstr021.make.production.courses import Plane, find_invalid, reduce
from mapcert.standards.vstr021.make.production.directions import Mark, directions_of
from mapcert.standards.vstr021.make.production.objects import Furnisher, require_tracks
from mapcert.standards.vstr021.make.production.tracks import lay_out
from mapcert.standards.vstr021.read.design.plan import Plan
from mapcert.standards.vstr021.read.labels import names_station, parse_label
from mapcert.standards.vstr021.read.survey.comparison import track_number
from mapcert.standards.vstr021.read.survey.measurements import Fix, Survey
from mapcert.support.errors import CannotRun
from mapcert.support.geodesy import distance
from mapcert.support.i18n import Message, messages

_ = messages(__name__)

UNASSIGNED = _("on no track of the track table")
NAME_BYTES = 16

Sample = tuple[Survey, Fix]


@dataclass
class Product:
    draft: drafts.DeliveryDraft = field(default_factory=lambda: drafts.DeliveryDraft([]))
    kept: list[Fix] = field(default_factory=list)
    """Labelled with their station's number."""
    dropped: dict[tuple[str, Message], list[int]] = field(default_factory=lambda: defaultdict(list))
    """Lines, by file and reason."""
    assumed: dict[int, defaults.Defaults] = field(default_factory=lambda: defaultdict(defaults.Defaults))
    """By station, as below."""
    turned: dict[int, list[int]] = field(default_factory=dict)
    """The tracks whose samples run from their end to their start."""


def produce(plans: Sequence[Plan], surveys: Sequence[Survey], data_version: int) -> Product:
    product = Product()
    numbers = [plan.number for plan in plans]
    for plan in plans:
        if not plan.number or numbers.count(plan.number) > 1:
            raise CannotRun(
                _(
                    "Station {name} needs a number of its own. Add a column 车站编号, or give --station {name}=NUMBER.",
                    name=plan.station or "?",
                )
            )
    samples = _assign(plans, surveys, product)
    for plan in plans:
        product.draft.stations.append(_station(plan, samples[plan], product))
    flag_adjacent([station.geometry for station in product.draft.stations if station.geometry])
    _introduce_neighbours(product.draft)
    for file in product.draft.files():
        file.data_version = data_version
        for record in file.records if isinstance(file, drafts.Objects) else ():
            if isinstance(record, drafts.Boundary) and not record.neighbour_station:
                product.assumed[file.station][defaults.NO_NEIGHBOUR].append(str(record.track))
    return product


def _assign(plans: Sequence[Plan], surveys: Sequence[Survey], product: Product) -> dict[Plan, dict[int, list[Sample]]]:
    samples: dict[Plan, dict[int, list[Sample]]] = {plan: defaultdict(list) for plan in plans}
    owners: dict[str, list[Plan]] = {"": list(plans)}
    for survey in surveys:
        for reason, lines in survey.left_out.items():
            product.dropped[survey.name, reason] += lines
        for fix in survey.fixes:
            if fix.station not in owners:
                owners[fix.station] = [plan for plan in plans if names_station(fix.station, plan.number, plan.station)]
            if len(own := owners[fix.station]) > 1:
                raise CannotRun(_("{path} must say which station each sample is of.", path=survey.name))
            if fix.key_point and own:
                product.kept.append(fix._replace(station=str(own[0].number)))
            elif own and fix.track and (track := track_number(survey, fix)) in own[0].tracks:
                samples[own[0]][track].append((survey, fix))
            else:
                product.dropped[survey.name, UNASSIGNED].append(fix.line or 0)
    return samples


def _station(plan: Plan, samples: dict[int, list[Sample]], product: Product) -> drafts.Station:
    number = plan.number or 0
    if not plan.tracks:
        raise CannotRun(_("There is no track table for station {name}.", name=plan.station))
    if len(plan.station.encode("gb18030")) > NAME_BYTES:
        raise CannotRun(_("The name {name} is longer than {size} bytes.", name=plan.station, size=NAME_BYTES))
    require_tracks(plan)
    courses, plane = {}, None
    for track in sorted(plan.tracks):
        own = samples[track]
        if own:
            plane = plane or Plane.around(*own[len(own) // 2][1][:2])
            points = plane.metres([fix[:2] for _survey, fix in own])
            invalid = find_invalid(points)
            for index, reason in sorted(invalid.items()):
                product.dropped[own[index][0].name, reason].append(own[index][1].line or 0)
            product.kept += [
                fix._replace(station=str(number)) for index, (_s, fix) in enumerate(own) if index not in invalid
            ]
            courses[track] = np.delete(points, list(invalid), axis=0)
        if plane is None or len(courses.get(track, ())) < 2:
            raise CannotRun(
                _(
                    "Track {track} of station {name} has no samples. Give each sample its track in a column 轨道号, "
                    "or name the file like {example}.",
                    track=track,
                    name=plan.station,
                    example=f"{number}@track{track}.nmea",
                )
            )
    assert plane
    marks = list(_marks(plan, plane, (fix for fix in product.kept if fix.station == str(number))))
    signs, trusted = directions_of(plan, {track: reduce(points) for track, points in courses.items()}, marks)
    product.assumed[number][defaults.SAMPLE_ORDER] += map(str, trusted)
    product.turned[number] = [track for track in courses if signs[track] < 0]
    courses = {track: points[:: signs[track]] for track, points in courses.items()}
    layout = lay_out(plan, plane, courses, product.assumed[number])
    geometry = drafts.Geometry(station=number, tracks=[layout.track(track) for track in courses])
    furnisher = Furnisher(layout, geometry)
    objects = drafts.Objects(station=number, name=plan.station, records=furnisher.records())
    link(objects, geometry)
    elements = furnisher.elements()
    return drafts.Station(geometry, objects, drafts.Extras(station=number, elements=elements) if elements else None)


def _marks(plan: Plan, plane: Plane, fixes: Iterator[Fix]) -> Iterator[Mark]:
    for fix in (fix for fix in fixes if fix.key_point):
        kind, name = parse_label(fix.key_point)
        place = shapely.Point(plane.metres([fix[:2]])[0])
        yield from ((point, place) for point in plan.points if point.name == name and (kind or "") in point.kind)


def _introduce_neighbours(draft: drafts.DeliveryDraft) -> None:
    """Boundaries of two stations that lie at one place name each other."""
    ends = [
        (
            station.objects.station,
            record,
            tuple(coordinates_of(station.geometry.track(record.track))[record.is_start - 1]),
        )
        for station in draft.stations
        if station.objects and station.geometry
        for record in station.objects.records
        if isinstance(record, drafts.Boundary)
    ]
    for one, other in combinations(ends, 2):
        if one[0] != other[0] and abs(one[2][1] - other[2][1]) < 0.001 and distance(one[2], other[2]) <= JOINT_METRES:
            for (_station, boundary, _place), (station, beyond, _same) in ((one, other), (other, one)):
                boundary.neighbour_station, boundary.neighbour_track = station, beyond.track
                boundary.neighbour_type = beyond.entry_type
