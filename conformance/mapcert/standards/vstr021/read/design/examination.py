"""Pairs each delivered station with what the design tables say of it."""

import math
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import islice

from mapcert.core.run import Run
from mapcert.core.violation import NotGiven, Place
from mapcert.intake.chainages import stated_unit
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.design.pairs import Designed
from mapcert.standards.vstr021.read.design.plan import UNIT_ADVICE, Plan, read_plans
from mapcert.standards.vstr021.read.labels import Label, label_of, names_station
from mapcert.standards.vstr021.read.model.network import Network
from mapcert.standards.vstr021.read.model.station import Station
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)


@dataclass
class Pairing:
    """The stations of the design tables against those of the delivery."""

    strays: dict[str, list[int]]
    renamed: list[tuple[Plan, Place, str]] = field(default_factory=list)
    """Paired by their number or their content, though the map has this other name at that place."""
    renumbered: list[tuple[Plan, Place, int]] = field(default_factory=list)
    """Paired by their name, though the map has this other number at that place."""
    halves: list[tuple[Plan, int]] = field(default_factory=list)
    """Left unpaired in the one table that lists them, from which this delivered station is missing."""
    unlisted: list[int] = field(default_factory=list)
    undelivered: list[Plan] = field(default_factory=list)


def examine_design(run: Run, network: Network) -> None:
    if not run.options.design_tables:
        run.skip((Designed, Pairing), NotGiven(_("no design table was given (--design-table)")))
        return
    plans, strays = read_plans(run.options.design_tables, run.option(readings.DESIGN_UNIT), run.options.limits)
    is_only = len(network.stations) == 1
    own = {
        number: [plan for plan in plans if _is_of(plan, number, summary.name, is_only=is_only)]
        for number, summary in network.stations.items()
    }
    used = {plan for each in own.values() for plan in each}
    pairing = Pairing(strays, undelivered=[plan for plan in plans if plan not in used])
    for number, summary in network.stations.items():
        if not own[number]:
            own[number] = [plan for plan in pairing.undelivered if names_station(plan.station, None, summary.name)]
            pairing.undelivered = [plan for plan in pairing.undelivered if plan not in own[number]]
        spare = [plan for plan in pairing.undelivered if not plan.number]
        station = network.reread(summary.files) if own[number] or spare else None
        if station and not own[number]:
            fitting = [plan for plan in spare if _agrees_mostly(Designed(station, plan))]
            if len(fitting) > 1:
                fitting = [plan for plan in fitting if _sounds_like(plan.station, summary.name)]
            own[number] = fitting[: len(fitting) == 1]
            pairing.undelivered = [plan for plan in pairing.undelivered if plan not in own[number]]
        if station and own[number]:
            _examine_station(run, station, summary.name, own[number], pairing)
        else:
            pairing.unlisted.append(number)
            run.skip(Designed, NotGiven(_("the design tables do not list station {station}", station=number)))
    is_readable = all(summary.borders is not None for summary in network.stations.values())
    if len(pairing.undelivered) == len(plans) and is_readable:
        names = ", ".join(plan.station or "?" for plan in plans[:5])
        raise CannotRun(_("The design tables are of {names}, and the delivery has no such station.", names=names))
    for plan in pairing.undelivered:
        if bool(plan.tracks) != bool(plan.points):
            lacking = (
                number
                for number, parts in own.items()
                if parts and not any(part.tracks if plan.tracks else part.points for part in parts)
            )
            pairing.halves += ((plan, number) for number in islice(lacking, 1))
        reason = _("station {station} of the design tables is not delivered", station=plan.station)
        run.skip(Designed, NotGiven(reason))
    run.check(pairing)


def _examine_station(run: Run, station: Station, name: str, parts: list[Plan], pairing: Pairing) -> None:
    plan = Plan(parts[0].station, station.number)
    for part in parts:
        plan.tracks |= part.tracks
        plan.points += part.points
        if station.objects and part.station and not names_station(part.station, station.number, name):
            pairing.renamed.append((part, station.objects.frame.source.at(station.objects.directory, "name"), name))
        if station.objects and station.number and part.number not in (None, station.number):
            frame = station.objects.frame
            pairing.renumbered.append((part, frame.source.at(frame.header, "station"), station.number))
    if not run.pinned(readings.DESIGN_UNIT):
        _refuse_metres(station, plan)
    run.check(Designed(station, plan))


def _agrees_mostly(designed: Designed) -> bool:
    """Two stations share the names of most signals, but not their places."""
    lengths, tolerance = designed.station.lengths, readings.DESIGN_TOLERANCE.default * CM_PER_METRE
    agreeing = [
        track.length is not None and abs(lengths.get(number, math.inf) - track.length) <= tolerance
        for number, track in designed.plan.tracks.items()
    ]
    agreeing += (
        bool(stored and designed.gap(stored, point) <= tolerance) for point, stored in designed.pairs if point.position
    )
    return 2 * sum(agreeing) > len(agreeing)


def _sounds_like(one: str, other: str) -> bool:
    return SequenceMatcher(None, one, other).ratio() > 0.6


def _is_of(plan: Plan, number: int, name: str, *, is_only: bool) -> bool:
    if plan.number:
        return plan.number == number
    return names_station(plan.station, number, name) if plan.station else is_only


def _refuse_metres(station: Station, plan: Plan) -> None:
    """Metres taken for centimetres would show every row as displaced."""
    stored = (
        {label_of(entry): position for entry, *_fields, position in station.objects.places} if station.objects else {}
    )
    pairs = [
        (track.row, "end_position", track.length, station.lengths.get(number)) for number, track in plan.tracks.items()
    ]
    pairs += [
        (point.row, "position", point.position, stored.get(Label(point.kind, point.name))) for point in plan.points
    ]
    ratios = [(row, key, actual / planned) for row, key, planned, actual in pairs if planned and actual and row[key]]
    in_metres = [
        (row, key) for row, key, ratio in ratios if abs(ratio / CM_PER_METRE - 1) < 0.1 and not stated_unit(row, key)
    ]
    if 2 * len(in_metres) > len(ratios):
        row, key = in_metres[0]
        raise row.refusal(key, UNIT_ADVICE)
