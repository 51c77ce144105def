"""What a station track refers to."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeVar

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import NO_BALISE
from mapcert.standards.vstr021.read.files.balise_numbers import balise_name
from mapcert.standards.vstr021.read.files.entries import (
    Balise,
    Signal,
    SignalDirection,
    SignalKind,
    StationTrack,
    ascii_name,
)
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.wording import metres
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)
rule, consistency_rule = RULES.topic(Topic.REFERENCE), RULES.topic(Topic.CONSISTENCY)

Exit = TypeVar("Exit", Signal, Balise)

FURTHEST_BALISE, NO_EXIT = 30_000, 100_000
"""Centimetres from an exit balise to its signal, for a warning and for an error."""
_OTHER_KINDS: dict[int, Severity] = {
    SignalKind.home: Severity.ERROR,
    SignalKind.block: Severity.ERROR,
    SignalKind.route: Severity.WARNING,
    SignalKind.shunting: Severity.WARNING,
}
"""In a yard, a route signal or a shunting signal may be all that a train leaves by."""


@rule("exit-signals", clause="8.2.8", also=("7.2.8-7.2.10",))
def exit_signals(file: ObjectsFile) -> Iterator[Outcome]:
    """The exit signals that a station track names are signals of the station, and face that way.

    Cure: Write the signal's name exactly as in its own record, or zeros if there is none.
    """
    if file.gaps or not file.station_tracks:
        yield NotApplicable()
        return
    directions: dict[str, set[int]] = {}
    for signal in file.signals:
        directions.setdefault(signal.name, set()).add(signal.body.direction)
    for entry in file.station_tracks:
        for field, raw, wrong_way in (
            ("up_signal", entry.body.up_signal, SignalDirection.down),
            ("down_signal", entry.body.down_signal, SignalDirection.up),
        ):
            name = ascii_name(raw)
            if name and name not in directions:
                message = _("{object} names signal {name}, which the station lacks", object=entry.title, name=name)
                yield Violation(file.at(entry, field), message, actual=name)
            elif name and directions[name] == {wrong_way}:
                message = _("{object}: its exit signal {name} faces the other way", object=entry.title, name=name)
                yield Violation(file.at(entry, field), message, actual=name)


@rule("exit-balises", clause="8.2.8", also=("7.2.8-7.2.10",), readings=(readings.NO_BALISE,))
def exit_balises(file: ObjectsFile) -> Iterator[Outcome]:
    """The exit balises that a station track names are balises of the station.

    Cure: Write the balise's number, or 0xFFFFFF if there is none.
    """
    if file.gaps or not file.station_tracks:
        yield NotApplicable()
        return
    known = {NO_BALISE, *(balise.body.number for balise in file.balises)}
    for entry in file.station_tracks:
        for field, number in (("up_balise", entry.body.up_balise), ("down_balise", entry.body.down_balise)):
            if number not in known:
                name = balise_name(number)
                message = _("{object} names balise {name}, which the station lacks", object=entry.title, name=name)
                yield Violation(file.at(entry, field), message, actual=name)


@consistency_rule("station-track-exits", clause="8.2.8", also=("7.2.8-7.2.10",), readings=(readings.EXITS,))
def station_track_exits(file: ObjectsFile) -> Iterator[Outcome]:
    """A station track's exit signals are exit signals, and they and its balises stand on it, each at its own end.

    Cure: Correct the station track's track number, or the names and numbers of its exits.
    """
    if file.gaps or not file.station_tracks:
        yield NotApplicable()
        return
    signals: dict[str, list[Signal]] = defaultdict(list)
    for signal in file.signals:
        signals[signal.name].append(signal)
    balises: dict[int, list[Balise]] = defaultdict(list)
    for balise in file.balises:
        balises[balise.body.number].append(balise)
    signals.pop("", None)
    balises.pop(NO_BALISE, None)
    lines = _carried_on(file)
    for entry in file.station_tracks:
        body = entry.body
        named: dict[str, Signal | Balise | None] = {
            "up_signal": _meant(signals.get(ascii_name(body.up_signal), ()), body.track),
            "down_signal": _meant(signals.get(ascii_name(body.down_signal), ()), body.track),
            "up_balise": _meant(balises.get(body.up_balise, ()), body.track),
            "down_balise": _meant(balises.get(body.down_balise, ()), body.track),
        }
        exits = {field: each for field, each in named.items() if each}
        own = lines.get(body.track, {body.track})
        yield from _elsewhere(file, entry, {field: each for field, each in exits.items() if each.body.track not in own})
        yield from _of_other_kinds(file, entry, exits)
        yield from _out_of_order(file, entry, {f: each for f, each in exits.items() if each.body.track == body.track})


def _meant(candidates: Sequence[Exit], track: int) -> Exit | None:
    return min(candidates, key=lambda each: (each.body.track != track, not each.is_linked), default=None)


def _carried_on(file: ObjectsFile) -> dict[int, set[int]]:
    """For a track that a switch divides from its normal leg: all tracks of that straight line."""
    lines: dict[int, set[int]] = {}
    for toe, normal, reverse in ((s.body.toe_track, s.body.normal_track, s.body.reverse_track) for s in file.switches):
        if toe not in (normal, reverse):
            joined = lines.get(toe, {toe}) | lines.get(normal, {normal})
            lines |= dict.fromkeys(joined, joined)
    return lines


def _elsewhere(file: ObjectsFile, entry: StationTrack, exits: dict[str, Signal | Balise]) -> Iterator[Violation]:
    """Several on one other track have one cause, the station track's own number."""
    for track in dict.fromkeys(each.body.track for each in exits.values()) if entry.body.track else ():
        (field, first), *others = [pair for pair in exits.items() if pair[1].body.track == track]
        message = _(
            "{object} is on track {track}, but its exit {exit} stands on track {other}",
            object=entry.title,
            track=entry.body.track,
            exit=first.title,
            other=track,
        )
        related = tuple(file.at(each, "track") for each in (first, *dict(others).values()))
        yield Violation(file.at(entry, "track" if others else field), message, actual=track, related=related)


def _of_other_kinds(file: ObjectsFile, entry: StationTrack, exits: dict[str, Signal | Balise]) -> Iterator[Violation]:
    for field, each in exits.items():
        if isinstance(each, Signal) and (severity := _OTHER_KINDS.get(each.body.kind)):
            message = _("{object}: {exit} is not of the kind exit signal", object=entry.title, exit=each.title)
            related = (file.at(each, "kind"),)
            yield Violation(file.at(entry, field), message, actual=each.name, severity=severity, related=related)


def _out_of_order(file: ObjectsFile, entry: StationTrack, exits: dict[str, Signal | Balise]) -> Iterator[Violation]:
    """Down is the way of rising positions."""
    at = {field: each.body.position for field, each in exits.items()}
    is_in_order = True
    for up, down in (("up_signal", "down_signal"), ("up_balise", "down_balise")):
        if up not in at or down not in at:
            continue
        one, other = exits[up], exits[down]
        if at[up] > at[down] or (one is other and isinstance(one, Signal)):
            is_in_order = False
            # Signals that were swapped face the other way, which has its own finding.
            if isinstance(one, Signal) and one.body.direction == SignalDirection.down:
                continue
            message = _(
                "{object}: its up exit {up} at {high} does not lie below its down exit {down} at {low}",
                object=entry.title,
                up=one.title,
                high=metres(at[up]),
                down=other.title,
                low=metres(at[down]),
            )
            yield Violation(file.at(entry, up), message, actual=one.name, related=(file.at(one), file.at(other)))
    if not is_in_order:
        return
    for field, own, far in (("up_balise", "up_signal", "down_signal"), ("down_balise", "down_signal", "up_signal")):
        if field not in at or own not in at:
            continue
        gap = abs(at[field] - at[own])
        if gap > FURTHEST_BALISE or (far in at and gap > abs(at[field] - at[far])):
            message = _(
                "{object}: its exit {balise} stands {gap} from {signal}",
                object=entry.title,
                balise=exits[field].title,
                gap=metres(gap),
                signal=exits[own].title,
            )
            severity = None if gap > NO_EXIT else Severity.WARNING
            yield Violation(file.at(entry, field), message, actual=exits[field].name, severity=severity)
