"""Stations, stop points, signals and balises against the design."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import Extent, NotApplicable, NotGiven, Outcome, Undecided, Violation
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import NOWHERE, WAY_OF_CODE, WAYS, Way
from mapcert.standards.camet04010.read.design.comparison import Designed, track_of
from mapcert.standards.camet04010.read.design.placing import (
    SAME_PLACE,
    lineside_by_section,
    lineside_names,
    operated,
    station_key,
    station_of,
)
from mapcert.standards.camet04010.read.design.plans import Spot
from mapcert.standards.camet04010.read.files.slots import FieldPath
from mapcert.standards.camet04010.read.model.lines import AnyRecord
from mapcert.standards.camet04010.read.model.records import Balise, Section, Signal, point_slots
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.vocabulary import metres
from mapcert.support.i18n import messages

_ = messages(__name__)

rule = RULES.topic(Topic.EVIDENCE)

FURTHEST_BY_PLACE = 30_000
"""Centimetres, within which a row is taken for a thing that does not bear its name."""


class _Thing(NamedTuple):
    record: AnyRecord
    path: FieldPath
    offset: int
    section: Section
    place: float
    names: set[str]
    way: Way | None
    """As the operator calls it."""


def _gap(thing: _Thing, spot: Spot) -> float:
    return min(abs(thing.place - place) for place in spot.places)


def _displaced(designed: Designed, thing: _Thing, spot: Spot) -> Violation:
    name = designed.plan.chain.name
    problem = _(
        "the map puts it at {actual}, {gap} m from {expected} in the design",
        actual=name(thing.place),
        gap=metres(round(_gap(thing, spot))),
        expected=name(spot.places[0]),
    )
    row, extent = spot.row.at(thing.record.name), Extent(_gap(thing, spot))
    return thing.record.violation(thing.path, problem, actual=thing.offset, unit="cm", related=row, extent=extent)


def _is_on_the_track(designed: Designed, spot: Spot) -> bool:
    return any(low <= place <= high for low, high in map(designed.extent, designed.placement) for place in spot.places)


def _astray(designed: Designed, spots: Sequence[Spot]) -> Iterator[Undecided]:
    if spots and not any(_is_on_the_track(designed, spot) for spot in spots):
        yield Undecided(_("No row of a table in {file} lies on the map's track.", file=spots[0].row.file))


def _missing(designed: Designed, kind: str, spot: Spot) -> Outcome:
    """One that lies beyond the map's track may be the next line's."""
    if not _is_on_the_track(designed, spot):
        return NotGiven(_("Some rows of {file} lie beyond the map's track.", file=spot.row.file))
    at = designed.plan.chain.name(spot.places[0])
    message = _(
        "{name} at {chainage} of the design is missing from the map",
        name=spot.row[kind] or spot.row["name"],
        chainage=at,
    )
    return Violation(spot.row.at(f"{kind} {spot.name or at}"), message)


def _unlisted(
    things: Sequence[_Thing], paired: Sequence[_Thing], severity: Severity | None = None
) -> Iterator[Violation]:
    """On the tracks of which the table lists some, between its first and its last."""
    spans: dict[object, tuple[float, float]] = {}
    for each in paired:
        low, high = spans.get(track_of(each.section), (math.inf, -math.inf))
        spans[track_of(each.section)] = min(low, each.place), max(high, each.place)
    listed = {(each.record, each.path) for each in paired}
    for each in things:
        low, high = spans.get(track_of(each.section), (0, 0))
        if (each.record, each.path) not in listed and low < each.place < high:
            yield each.record.violation(each.path, _("the design does not list it"), severity=severity)


@rule("design-stops", clause="5.3.10", also=("5.3.13",), readings=(readings.DESIGN_PLACE, readings.STOP_TOLERANCE))
def design_stops(designed: Designed, run: Run) -> Iterator[Outcome]:
    """Each station of the design has its platform, its name and its stop point in the map.

    A chainage that is not headed as a stop point's is taken for the station's centre, unless most are stop points.

    Cure: Correct whichever is out of date. A stop point is where the first passenger door comes to rest.
    """
    spots, tolerance = designed.plan.spots.get("station", []), 100 * run.option(readings.STOP_TOLERANCE)
    if not spots:
        yield NotApplicable()
    yield from _astray(designed, spots)
    stops = [
        _Thing(
            section,
            ("stop_points", slot),
            offset,
            section,
            placed.at(offset),
            {station_of(section)},
            operated(section, way),
        )
        for section, placed in designed.placement.items()
        for way in WAYS
        for slot in point_slots(section.node.stop_points, way)
        if (offset := section.node.stop_points[slot]) != NOWHERE
    ]
    vague = [spot for spot in spots if spot.key == "chainage"]
    are_stops = 2 * sum(any(_gap(stop, spot) <= tolerance for stop in stops) for spot in vague) >= len(vague)
    paired = []
    for spot in spots:
        name = station_key(spot.name)
        if spot.key == "stop" or (spot.key == "chainage" and are_stops):
            own = [stop for stop in stops if spot.way in (None, stop.way)]
            own = [stop for stop in own if (name and name in stop.names) or _gap(stop, spot) <= FURTHEST_BY_PLACE]
            stop = min(own, key=lambda stop: _gap(stop, spot), default=None)
            section = stop.section if stop else None
            paired += [stop] if stop else []
            if stop and _gap(stop, spot) > tolerance:
                yield _displaced(designed, stop, spot)
        else:
            platforms = (each for each in designed.placement if each.platform_ids)
            section = next(
                (s for s in platforms for at in spot.places if designed.extent(s)[0] <= at <= designed.extent(s)[1]),
                None,
            )
        if section is None:
            yield _missing(designed, "station", spot)
        elif name and section.platform_ids and name != station_of(section):
            actual = section.station_name.decode("gb18030", "replace")
            problem = _(
                "its station is {actual}, but {expected} in the design",
                actual=actual,
                expected=spot.row["station"] or spot.name,
            )
            # The map has room for six characters.
            severity = Severity.WARNING if len(name.encode("gb18030", "replace")) > 12 else None
            yield section.violation(
                ("platform", "station_name"),
                problem,
                actual=actual,
                severity=severity,
                related=spot.row.at(section.name),
            )
    served = {name for each in paired for name in each.names}
    yield from _unlisted(
        [stop for stop in stops if stop.section.platform_ids and served.isdisjoint(stop.names)],
        paired,
        Severity.WARNING,
    )


@rule("design-signals", clause="5.6.2", readings=(readings.DESIGN_PLACE, readings.DESIGN_TOLERANCE))
def design_signals(designed: Designed, run: Run) -> Iterator[Outcome]:
    """The map has the signals of the design and no other, each in its place and facing its way.

    Cure: Correct whichever is out of date. For a signal that stands inside its route, list the route's start.
    """
    yield from _lineside(designed, "signal", Signal, run)


@rule("design-balises", clause="5.5.1", readings=(readings.DESIGN_PLACE, readings.DESIGN_TOLERANCE))
def design_balises(designed: Designed, run: Run) -> Iterator[Outcome]:
    """The map has the balises of the design and no other, each in its place.

    Cure: Correct whichever of the map and the table is out of date.
    """
    yield from _lineside(designed, "balise", Balise, run)


def _identity(spot: Spot) -> object:
    """A row that is given twice is one thing."""
    return (spot.name or id(spot), spot.places[0], spot.way)


def _by_place(spots: Sequence[Spot], things: Sequence[_Thing]) -> dict[object, _Thing]:
    """One to one, the nearest first. Of twins on two tracks, that on the track which the table fits better."""
    near = [(gap, spot, thing) for spot in spots for thing in things if (gap := _gap(thing, spot)) <= FURTHEST_BY_PLACE]
    met = Counter(track_of(thing.section) for gap, _spot, thing in near if gap < SAME_PLACE)
    near.sort(key=lambda each: (each[0] // SAME_PLACE, each[2].way != each[1].way, -met[track_of(each[2].section)]))
    found: dict[object, _Thing] = {}
    taken = set()
    for _distance, spot, thing in near:
        if _identity(spot) not in found and thing.record not in taken:
            found[_identity(spot)] = thing
            taken.add(thing.record)
    return found


def _lineside(designed: Designed, key: str, kind: type[Balise] | type[Signal], run: Run) -> Iterator[Outcome]:
    if not (spots := designed.plan.spots.get(key, [])):
        yield NotApplicable()
        return
    if hiding := [line for line in designed.lines if not line.has(kind.table)]:
        yield hiding[0].hidden(kind.table)
        return
    things = []
    for section, placed in designed.placement.items():
        for record in (
            each for each in section.line.derived(lineside_by_section).get(section.id, ()) if isinstance(each, kind)
        ):
            way = WAY_OF_CODE.get(record.node.direction) if isinstance(record, Signal) else None
            offset, facing = record.node.offset, None if way is None else operated(section, way)
            things.append(
                _Thing(record, ("offset",), offset, section, placed.at(offset), lineside_names(record), facing)
            )
    named = {name: thing for thing in things for name in thing.names}
    records: list[Balise | Signal] = [record for line in designed.lines for record in line.distinct(kind)]
    elsewhere = {name for record in records for name in lineside_names(record)} - named.keys()
    yield from _astray(designed, spots)
    # Designers have names of their own, such as S0103, which the map does not hold.
    by_place = _by_place([spot for spot in spots if not spot.name.replace("/", "").isdecimal()], things)
    paired = []
    for spot in spots:
        thing = named.get(spot.name.lstrip("0")) or by_place.get(_identity(spot))
        if thing is None and spot.name in elsewhere and not designed.plan.track:
            yield NotGiven(_("Some rows of {file} are of a track whose chainage is not known.", file=spot.row.file))
        elif thing is None:
            yield _missing(designed, key, spot)
        elif _gap(thing, spot) > 100 * run.option(readings.DESIGN_TOLERANCE):
            yield _displaced(designed, thing, spot)
        if thing and None not in (spot.way, thing.way) and spot.way is not thing.way:
            yield thing.record.violation(
                "direction", _("it faces the other way in the design"), related=spot.row.at(thing.record.name)
            )
        paired += [thing] if thing else []
    yield from _unlisted(things, paired)
