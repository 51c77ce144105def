"""The values of boundaries, switches and signals, and the place of every object."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import MAX_POSITION
from mapcert.standards.vstr021.read.files.entries import (
    KIND_CLAUSES,
    UP_TYPES,
    Entry,
    SignalDirection,
    SignalKind,
    Switch,
)
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.model.network import NEIGHBOUR_TYPES
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import Text, messages
from mapcert.support.notation import in_words

_ = messages(__name__)
rule, consistency_rule = RULES.topic(Topic.RANGE), RULES.topic(Topic.CONSISTENCY)


def out_of_range(file: ObjectsFile, entry: Entry, field: str, value: int, name: Text, allowed: str) -> Violation:
    value = int(value)  # A known code is an enum member.
    fault = _("the {name} is {value}, not {allowed}", name=name, value=value, allowed=in_words(allowed))
    message = _("{object}: {fault}", object=entry.title, fault=fault)
    return Violation(file.at(entry, field), message, expected=allowed, actual=value, clause=KIND_CLAUSES[entry.kind])


@rule("object-place", clause="7.2.1-7.2.4", also=tuple(KIND_CLAUSES.values()))
def object_place(file: ObjectsFile) -> Iterator[Outcome]:
    """Every object has a track number from 1, and a position below 2^31 centimetres.

    Cure: Correct the value.
    """
    for entry, track_field, track, position_field, position in file.places:
        if not track:
            yield out_of_range(file, entry, track_field, track, _("track number"), "1..255")
        if position > MAX_POSITION:
            yield out_of_range(file, entry, position_field, position, _("position"), f"0..{MAX_POSITION}")
    for entry in file.station_tracks:
        if not entry.body.track:
            yield out_of_range(file, entry, "track", entry.body.track, _("track number"), "1..255")


@rule("boundary-neighbour", clause="8.2.3")
def boundary_neighbour(file: ObjectsFile) -> Iterator[Outcome]:
    """A boundary gives a known type for the boundary beyond it, and a neighbouring track only with its station.

    Cure: Name the neighbour's station, boundary type and track; or write 0, 0x55 and 0 where there is none.
    """
    for entry in file.boundaries:
        body = entry.body
        if body.neighbour_type not in NEIGHBOUR_TYPES:
            allowed = ", ".join(f"0x{code:02X}" for code in sorted(NEIGHBOUR_TYPES))
            yield out_of_range(
                file, entry, "neighbour_type", body.neighbour_type, _("neighbour's boundary type"), allowed
            )
        if body.neighbour_track and not body.neighbour_station:
            message = _("{object} names a neighbouring track, but no station", object=entry.title)
            yield Violation(file.at(entry, "neighbour_track"), message, expected=0, actual=body.neighbour_track)
        elif body.neighbour_station and not body.neighbour_track:
            message = _("{object} names a neighbouring station, but no track", object=entry.title)
            yield Violation(file.at(entry, "neighbour_track"), message, actual=0, severity=Severity.WARNING)


@consistency_rule("boundary-parity", clause="7.1.3", severity=Severity.WARNING, readings=(readings.PARITY,))
def boundary_parity(file: ObjectsFile) -> Iterator[Outcome]:
    """A boundary of the down line should stand on an odd track, one of the up line on an even track.

    Cure: Correct the boundary's entry type, or renumber the track.
    """
    for entry in file.boundaries:
        is_up = entry.record.entry_type in UP_TYPES
        if entry.body.track and is_up == bool(entry.body.track % 2):
            line = _("up") if is_up else _("down")
            message = _("{object} is typed as a boundary of the {line} line", object=entry.title, line=line)
            yield Violation(file.at(entry, "entry_type"), message, actual=f"0x{entry.record.entry_type:02X}")


@rule("switch-values", clause="8.2.4")
def switch_values(file: ObjectsFile) -> Iterator[Outcome]:
    """A switch has a number from 1, and the direction 0 or 1.

    Cure: Correct the value.
    """
    if not file.switches:
        yield NotApplicable()
    for entry in file.switches:
        if not entry.body.number:
            yield out_of_range(file, entry, "number", entry.body.number, _("number"), "1..255")
        if entry.body.direction > 1:
            yield out_of_range(file, entry, "direction", entry.body.direction, _("direction"), "0, 1")


@rule("switch-number-unique", clause="8.2.4")
def switch_number_unique(file: ObjectsFile) -> Iterator[Outcome]:
    """No two switches of a station share a number.

    Cure: Renumber one of them.
    """
    if not file.switches:
        yield NotApplicable()
    firsts: dict[int, Switch] = {}
    for entry in file.switches:
        if (first := firsts.setdefault(entry.body.number, entry)) is not entry:
            message, related = _("{object} occurs twice", object=entry.title), (file.at(first, "number"),)
            yield Violation(file.at(entry, "number"), message, actual=entry.body.number, related=related)


@rule("signal-attributes", clause="8.2.6")
def signal_attributes(file: ObjectsFile) -> Iterator[Outcome]:
    """A signal's last byte holds a direction and a kind from table 10, with two zero bits between them.

    Cure: Write the direction (0 to 2) in the top two bits and the kind (1 to 5) in the low four.
    """
    if not file.signals:
        yield NotApplicable()
    for entry in file.signals:
        if not isinstance(entry.body.direction, SignalDirection):
            yield out_of_range(file, entry, "direction", entry.body.direction, _("direction"), "0..2")
        if entry.body.filler:
            yield out_of_range(file, entry, "filler", entry.body.filler, _("value of the fixed bits"), "0")
        if not isinstance(entry.body.kind, SignalKind):
            yield out_of_range(file, entry, "kind", entry.body.kind, _("kind"), "1..5")
