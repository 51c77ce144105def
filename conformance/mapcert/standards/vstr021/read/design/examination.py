"""Pairs each delivered station with what the design tables say of it."""

from dataclasses import dataclass

from mapcert.core.run import Run
from mapcert.core.violation import NotGiven
from mapcert.intake.chainages import stated_unit
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.design.plan import UNIT_ADVICE, Plan, read_plans
from mapcert.standards.vstr021.read.labels import Label, label_of, names_station
from mapcert.standards.vstr021.read.model.network import Network
from mapcert.standards.vstr021.read.model.station import Station
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)


@dataclass(frozen=True)
class Designed:
    station: Station
    plan: Plan


def examine_design(run: Run, network: Network) -> None:
    if not run.options.design_tables:
        run.skip(Designed, NotGiven(_("no design table was given (--design-table)")))
        return
    unit = run.option(readings.DESIGN_UNIT)
    plans = read_plans(run.options.design_tables, unit, run.options.limits)
    unused = set(plans)
    for number, summary in network.stations.items():
        own = [plan for plan in plans if _is_of(plan, number, summary.name, is_only=len(network.stations) == 1)]
        unused -= set(own)
        if not own:
            run.skip(Designed, _("the design tables do not list station {station}", station=number))
            continue
        plan = Plan(own[0].station, number)
        for part in own:
            plan.tracks |= part.tracks
            plan.points += part.points
        station = network.reread(summary.files)
        if not run.pinned(readings.DESIGN_UNIT):
            _refuse_metres(station, plan)
        run.check(Designed(station, plan))
    if len(unused) == len(plans) and all(summary.borders is not None for summary in network.stations.values()):
        names = ", ".join(plan.station or "?" for plan in plans[:5])
        raise CannotRun(_("The design tables are of {names}, and the delivery has no such station.", names=names))
    for plan in (plan for plan in plans if plan in unused):
        run.skip(Designed, _("station {station} of the design tables is not delivered", station=plan.station))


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
