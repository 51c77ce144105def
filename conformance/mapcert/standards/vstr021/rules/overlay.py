"""Tracks against each other, by where they lie."""

from collections import defaultdict
from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, NotChecked, Outcome, Place, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.files.geometry import MAIN_KINDS, TrackKind
from mapcert.standards.vstr021.read.model.joins import OpenEnd
from mapcert.standards.vstr021.read.model.overlay import SAME_METRES, Company, Touch
from mapcert.standards.vstr021.read.model.surroundings import Overlap, Surroundings, may_be_a_slip
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)
rule, network_rule = RULES.topic(Topic.GEOMETRY), RULES.topic(Topic.NETWORK)

SHORTEST_BESIDE = 100
"""Metres."""
MOSTLY = 0.8
ON_TRACK_METRES = 1
"""Two tracks, each 0.5 m off."""


def _scope(surroundings: Surroundings, *, needs_ends: bool = False) -> Iterator[Outcome]:
    if surroundings.hidden:
        yield surroundings.hidden
    elif len(surroundings.overlay.lines) < 2:
        yield NotApplicable()
    elif needs_ends and surroundings.joins.open_ends is None:
        reason = _("other faults hide how the tracks of station {station} are joined", station=surroundings.station)
        yield NotChecked(reason, files=surroundings.files)


def _along(surroundings: Surroundings, number: int, metres: float) -> Place:
    track = surroundings.track(number)
    return track.at(min(int(track.positions.searchsorted(metres * CM_PER_METRE)), len(track.points) - 1))


@rule("track-twice", clause="7.1.3", also=("6.2", "10.1.2"), readings=(readings.SAME_PLACE,))
def track_twice(surroundings: Surroundings) -> Iterator[Outcome]:
    """No piece of railway is described twice, in one station or in two.

    Cure: Drop one of the two tracks, or end them where they meet. Tracks on two levels need a waiver.
    """
    yield from _scope(surroundings, needs_ends=any(map(may_be_a_slip, surroundings.overlay.companies)))
    # A station that stands twice is one finding.
    causes: dict[object, list[Overlap]] = defaultdict(list)
    for overlap in surroundings.overlaps:
        own, other = overlap.company[:2]
        causes[other.station if other.station != own.station else own].append(overlap)
    for overlaps in causes.values():
        worst = max(overlaps, key=lambda overlap: (overlap.is_certain, round(overlap.end - overlap.start)))
        own, other = worst.company[:2]
        message = _(
            "track {track} lies on track {other} of station {station} from {start:.0f} m to {end:.0f} m",
            track=own.number,
            other=other.number,
            station=other.station,
            start=worst.start,
            end=worst.end,
        )
        if len(overlaps) > 1:
            message = _("{fault}; {count} pairs of tracks coincide so", fault=message, count=len(overlaps))
        yield Violation(
            _along(surroundings, own.number, worst.start),
            message,
            actual=f"station {other.station} track {other.number}",
            severity=None if worst.is_certain else Severity.WARNING,
            extent=Extent(worst.end - worst.start, len(overlaps)),
        )


@rule("parallel-direction", clause="6.4", also=("10.1.2",), readings=(readings.SIDE_BY_SIDE,))
def parallel_direction(surroundings: Surroundings) -> Iterator[Outcome]:
    """Positions rise the same way on tracks of a station that run side by side.

    Cure: Count the positions of the track that runs against the down direction from its other end.
    """
    yield from _scope(surroundings)
    kinds = surroundings.joins.kinds
    pairs = [each for each in surroundings.overlay.companies if each.other.station == surroundings.station]
    opposed = [each for each in pairs if each.opposite > max(each.same_way, SHORTEST_BESIDE)]
    graded = [(_is_certainly_opposed(surroundings, each, pairs), each) for each in opposed]
    reported: set[int] = set()
    for is_certain, pair in sorted(graded, key=lambda item: not item[0]):
        track, other = sorted((pair.own.number, pair.other.number), key=lambda n: (kinds[n] in MAIN_KINDS, -n))
        # Where a switch joins the two, track-direction has given the warning.
        if reported & {track, other} or (not is_certain and (track, other) in surroundings.joins.pairs):
            continue
        reported.add(track)
        message = _(
            "positions on track {track} run against those on track {other}, which lies beside it for {metres:.0f} m",
            track=track,
            other=other,
            metres=pair.opposite,
        )
        severity, related = None if is_certain else Severity.WARNING, (surroundings.at(other, 0),)
        yield Violation(surroundings.at(track, 0), message, actual=other, severity=severity, related=related)


def _is_certainly_opposed(surroundings: Surroundings, pair: Company, pairs: list[Company]) -> bool:
    """Two lines that meet in a station may count opposite ways, each with the tracks that belong to it."""
    kinds = surroundings.joins.kinds

    def has_a_line(number: int) -> bool:
        return any(
            number in numbers and kinds[sum(numbers) - number] in MAIN_KINDS
            for each in pairs
            if each.same_way > max(each.opposite, SHORTEST_BESIDE)
            for numbers in ((each.own.number, each.other.number),)
        )

    one, other = sorted(pair[:2], key=lambda line: kinds[line.number] in MAIN_KINDS)
    if {kinds[one.number], kinds[other.number]} == {TrackKind.up_main, TrackKind.down_main}:
        return not (has_a_line(one.number) and has_a_line(other.number))
    is_its_siding = kinds[one.number] not in MAIN_KINDS and kinds[other.number] in MAIN_KINDS
    is_joined = (one.number, other.number) in surroundings.joins.pairs
    return is_its_siding and is_joined and pair.opposite > MOSTLY * one.metres and not has_a_line(one.number)


def _faces_a_station(surroundings: Surroundings, end: OpenEnd, touch: Touch) -> bool:
    is_end = min(touch.metres, touch.other.metres - touch.metres) <= SAME_METRES
    return is_end and end.boundary is not None and touch.other.station != surroundings.station


@network_rule("boundaries-touch", clause="8.2.3", also=("7.1.4",), readings=(readings.SAME_PLACE,))
def boundaries_touch(surroundings: Surroundings) -> Iterator[Outcome]:
    """A boundary at which another station's track carries on names that station.

    Cure: Give both boundaries the station, track and boundary type beyond them.
    """
    yield from _scope(surroundings, needs_ends=True)
    if surroundings.overlay.lines[-1].station == surroundings.station:
        yield NotApplicable()
    for end, touch in surroundings.meetings:
        if _faces_a_station(surroundings, end, touch) and (file := surroundings.reread().objects):
            entry = file.by_offset[end.boundary or 0]
            message = _(
                "{object} does not name station {station}, whose track {track} carries on from it",
                object=entry.title,
                station=touch.other.station,
                track=touch.other.number,
            )
            place = file.at(entry, "neighbour_station")
            yield Violation(place, message, expected=touch.other.station, actual=end.neighbour_station)


@rule("track-meets", clause="7.1.5", also=("10.1.2",), readings=(readings.SAME_PLACE,))
def track_meets(surroundings: Surroundings) -> Iterator[Outcome]:
    """Where a track ends on another, a switch or a pair of boundaries joins them.

    Cure: Add the switch, or make one track of the two. If the track ends short of the other, correct its end.
    """
    yield from _scope(surroundings, needs_ends=True)
    for end, touch in surroundings.meetings:
        if not _faces_a_station(surroundings, end, touch):
            track, other = surroundings.track(end.track), touch.other
            message = _(
                "track {track} meets track {other} of station {station} at {metres:.0f} m, and nothing joins them",
                track=end.track,
                other=other.number,
                station=other.station,
                metres=touch.metres,
            )
            yield Violation(
                track.at(0 if end.is_start else len(track.points) - 1),
                message,
                actual=f"station {other.station} track {other.number}",
                severity=Severity.WARNING if touch.is_steep or touch.gap > ON_TRACK_METRES else None,
            )
