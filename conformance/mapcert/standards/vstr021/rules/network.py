"""Stations against each other."""

import math
from collections import defaultdict
from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import NotApplicable, NotChecked, NotGiven, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import UNKNOWN_BOUNDARY
from mapcert.standards.vstr021.read.files.balise_numbers import balise_name
from mapcert.standards.vstr021.read.files.entries import START_TYPES
from mapcert.standards.vstr021.read.model.network import NEIGHBOUR_TYPES, Border, Network
from mapcert.standards.vstr021.rules import RULES
from mapcert.standards.vstr021.rules.course import grade_bend
from mapcert.support.geodesy import distance
from mapcert.support.i18n import messages

_ = messages(__name__)
rule = RULES.topic(Topic.NETWORK)


def _hidden(network: Network, border: Border) -> NotChecked:
    files = (name for each in (border.station, border.neighbour_station) for name in network.stations[each].files.names)
    return NotChecked(
        _("other faults hide a boundary of station {station}", station=border.station), files=tuple(files)
    )


def _comparable(network: Network) -> Iterator[tuple[Border, list[Border]] | NotChecked | NotApplicable]:
    """Each boundary with the boundaries that it names, or why they cannot be seen."""
    facing = [border for border in network.borders if border.neighbour_station]
    if not facing:
        yield NotApplicable()
    for border in facing:
        named = network.named_by(border)
        if border.neighbour_station not in network.stations:
            yield NotGiven(
                _(
                    "station {station} borders on station {neighbour}, which is not delivered",
                    station=border.station,
                    neighbour=border.neighbour_station,
                )
            )
        elif named is None or border.neighbour_type not in NEIGHBOUR_TYPES:
            yield _hidden(network, border)
        else:
            yield border, named


@rule("boundaries-answer", clause="8.2.3", also=("7.1.4",), readings=(readings.NEIGHBOURS,))
def boundaries_answer(network: Network) -> Iterator[Outcome]:
    """The boundary that a boundary names exists in the neighbouring station, and names it in return.

    Cure: Agree the station, track and boundary type on both sides.
    """
    for item in _comparable(network):
        if not isinstance(item, tuple):
            yield item
            continue
        border, named = item
        if any(other.names(border) for other in named):
            continue
        title = network.entry(border.station, border.offset).title
        if not named:
            message = _(
                "{object} names track {track} of station {station}, which has no boundary of type {type} there",
                object=title,
                track=border.neighbour_track,
                station=border.neighbour_station,
                type=f"0x{border.neighbour_type:02X}",
            )
            yield Violation(network.at(border.station, border.offset), message, actual=border.neighbour_track)
        # A counterpart that names what does not exist has its own finding.
        elif all(network.named_by(other) != [] for other in named):
            message = _(
                "{object} names a boundary of station {station} that does not name it in return",
                object=title,
                station=border.neighbour_station,
            )
            related = (network.at(named[0].station, named[0].offset),)
            yield Violation(network.at(border.station, border.offset), message, related=related)


@rule("boundaries-meet", clause="7.1.4", also=("10.1.2",), readings=(readings.NEIGHBOURS, readings.BEND_TOLERANCE))
def boundaries_meet(network: Network, run: Run) -> Iterator[Outcome]:
    """Two boundaries that name each other lie at the same place, and their tracks meet without a kink.

    Cure: Use one surveyed point for the ends of both tracks.
    """
    for item in _comparable(network):
        if not isinstance(item, tuple):
            yield item
            continue
        border, named = item
        gaps = {
            other: distance(border.coordinates, other.coordinates)
            for other in named
            if other.names(border) and other.coordinates and border.coordinates
        }
        if not gaps:
            yield _hidden(network, border)
            continue
        other = min(gaps, key=gaps.__getitem__)
        is_first = (border.station, border.offset) < (other.station, other.offset)
        if gaps[other] > run.option(readings.PLACE_TOLERANCE) and is_first:
            gap = f"{gaps[other]:.2f} m"
            message = _(
                "{object} lies {gap} from its counterpart in station {station}",
                object=network.entry(border.station, border.offset).title,
                gap=gap,
                station=other.station,
            )
            related = (network.at(other.station, other.offset, "position"),)
            yield Violation(network.at(border.station, border.offset, "position"), message, actual=gap, related=related)
        elif is_first:
            yield from _kink(network, border, other, run.option(readings.BEND_TOLERANCE))


def _kink(network: Network, border: Border, other: Border, limit: float) -> Iterator[Violation]:
    if border.heading is None or other.heading is None:
        return
    degrees = math.degrees(math.acos(-math.cos(border.heading - other.heading)))
    if degrees > limit:
        actual = f"{degrees:.1f}°"
        message = _(
            "at {object}, the line turns through {angle} into station {station}",
            object=network.entry(border.station, border.offset).title,
            angle=actual,
            station=other.station,
        )
        yield Violation(
            network.at(border.station, border.offset),
            message,
            expected=f"<= {limit:g}°",
            actual=actual,
            severity=grade_bend(degrees, limit),
            related=(network.at(other.station, other.offset),),
        )


@rule("boundary-claimed", clause="8.2.3", also=("7.1.4",), readings=(readings.NEIGHBOURS,))
def boundary_claimed(network: Network) -> Iterator[Outcome]:
    """No two boundaries name the same boundary beyond them, whether its station is delivered or not.

    Where its type is unknown, two may mean the two ends of one track, which is a warning.

    Cure: Give each boundary the track that carries its own on.
    """
    claims: dict[tuple[int, int, bool], list[Border]] = defaultdict(list)
    for border in network.borders:
        # A claim that the neighbour denies has its own finding.
        named = network.named_by(border)
        if (
            border.neighbour_station
            and border.neighbour_track
            and (named is None or any(o.names(border) for o in named))
        ):
            is_unknown = border.neighbour_type == UNKNOWN_BOUNDARY
            is_start = border.entry_type not in START_TYPES if is_unknown else border.neighbour_type in START_TYPES
            claims[border.neighbour_station, border.neighbour_track, is_start].append(border)
    if not claims:
        yield NotApplicable()
    for (station, track, _is_start), (first, *others) in claims.items():
        for other in others:
            is_vague = len(others) == 1 and UNKNOWN_BOUNDARY in (first.neighbour_type, other.neighbour_type)
            if is_vague and len(network.named_by(other) or ()) > 1:
                continue
            message = _(
                "{object} names track {track} of station {station}, as {first} of station {claimant} does",
                object=network.entry(other.station, other.offset).title,
                track=track,
                station=station,
                first=network.entry(first.station, first.offset).title,
                claimant=first.station,
            )
            yield Violation(
                network.at(other.station, other.offset, "neighbour_track"),
                message,
                actual=track,
                severity=Severity.WARNING if is_vague else None,
                related=(network.at(first.station, first.offset, "neighbour_track"),),
            )


@rule("balise-number-network", clause="8.2.5", readings=(readings.BALISE_NUMBER,))
def balise_number_network(network: Network) -> Iterator[Outcome]:
    """No two stations use the same number for a balise group.

    Cure: Renumber one group, or describe it only in the station whose track it stands on.
    """
    if sum(bool(summary.balise_groups) for summary in network.stations.values()) < 2:
        yield NotApplicable()
    firsts: dict[int, tuple[int, int]] = {}
    for station, summary in network.stations.items():
        for number, offset in zip(summary.balise_groups[::2], summary.balise_groups[1::2], strict=True):
            first = firsts.setdefault(number, (station, offset))
            if first[0] != station:
                name = balise_name(number)
                message = _("balise {name} is also in station {station}", name=name, station=first[0])
                related = (network.at(*first, "number"),)
                yield Violation(network.at(station, offset, "number"), message, actual=name, related=related)
