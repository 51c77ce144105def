"""Rules that every table has alike. Each table gets its own, so that a failure marks only its clause."""

from collections.abc import Callable, Iterable, Iterator

from mapcert.core.reading import Reading
from mapcert.core.report import Severity
from mapcert.core.rule import Rule, Topic
from mapcert.core.violation import Extent, Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import NOWHERE, WAY_OF_CODE, BaliseBit, SectionBit, SignalBit
from mapcert.standards.camet04010.read.files.tables import (
    BALISES,
    BUFFER_STOPS,
    DEVICES,
    LINE,
    NUMBERED,
    SECTIONS,
    SIGNALS,
    STACKS,
    TURN_BACKS,
    CametMap,
    Table,
)
from mapcert.standards.camet04010.read.model.lines import AnyRecord, R
from mapcert.standards.camet04010.read.model.records import (
    RECORD_TYPES,
    Balise,
    Lineside,
    Numbered,
    Section,
)
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.addresses import unworkable_addresses
from mapcert.standards.camet04010.rules.vocabulary import (
    BALISE_NUMBER,
    OFFSET,
    POSITIVE,
    Domain,
    between,
    bits,
    one_of,
    out_of_range,
)
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

_IDENTITY = {"id": POSITIVE, "line": POSITIVE}
_ON_TRACK = {"section": POSITIVE, "offset": OFFSET}

DOMAINS: dict[Table, dict[str, Domain]] = {
    LINE: {
        "id": POSITIVE,
        "top_speed": POSITIVE,
        "control_level": one_of(*CametMap.ControlLevel),
        "stop_window": POSITIVE,
        "atp_door_window": POSITIVE,
        "ato_door_window": POSITIVE,
        "rollback_distance": between(1, 65534),
        "rollback_speed": POSITIVE,
        "num_sections": POSITIVE,
        "num_balises": POSITIVE,
        "num_signals": POSITIVE,
        "num_stacks": between(0, 7),
    },
    SECTIONS: {
        **_IDENTITY,
        "takeover_zc_directions": one_of(*CametMap.Direction),
        "takeover_ats_directions": one_of(*CametMap.Direction),
        "operating_direction": one_of(*CametMap.OperatingDirection),
        "length": POSITIVE,
        "properties": bits(SectionBit),
        "up_stop_kind": one_of(*CametMap.StopKind),
        "down_stop_kind": one_of(*CametMap.StopKind),
    },
    TURN_BACKS: _IDENTITY,
    BALISES: {
        "id": BALISE_NUMBER,
        "line": POSITIVE,
        **_ON_TRACK,
        "properties": bits(BaliseBit),
        "accuracy": POSITIVE,
    },
    SIGNALS: {
        **_IDENTITY,
        **_ON_TRACK,
        "properties": bits(SignalBit),
        "direction": one_of(*WAY_OF_CODE),
        "overlap": one_of(*CametMap.Overlap),
    },
    BUFFER_STOPS: _IDENTITY | _ON_TRACK,
    **dict.fromkeys(DEVICES, _IDENTITY),
    STACKS: {"device_kind": between(1, 7), "sai_sequence_gap": POSITIVE, "ale_tsn_check": one_of(*CametMap.TsnCheck)},
}


def _for_each(
    tables: Iterable[Table],
    name: str,
    check: Callable[[R], Iterator[Outcome]],
    title: Callable[[Text], Text],
    cure: Text,
    *,
    topic: Topic,
    severity: Severity = Severity.ERROR,
    also: tuple[str, ...] = (),
    readings: tuple[Reading[None], ...] = (),
) -> dict[Table, Rule]:
    return {
        table: RULES.add(
            Rule(
                id=f"{RULES.standard}.{table.slug}-{name}",
                clause=table.clause,
                title=title(table.label),
                cure=cure,
                subject=RECORD_TYPES[table],
                check=check,
                topic=topic,
                severity=severity,
                also=also,
                readings=readings,
            )
        )
        for table in tables
    }


def _values(record: AnyRecord) -> Iterator[Outcome]:
    return out_of_range(record, record.node, DOMAINS[record.table])


def _unique(record: Numbered) -> Iterator[Outcome]:
    first = record.line.find(type(record), record.key)
    if first and first is not record and record.node.id:
        yield record.violation("id", _("an earlier record has the same id"), related=first.at("id"))


def _line_number(record: Numbered) -> Iterator[Outcome]:
    number, line = record.node.line, record.line
    if not number or not line.number:
        yield line.masked if number else line.confined
    elif isinstance(record, Balise):
        if number != line.number and number not in line.connecting:
            problem = _("its managing line {number} is neither this line nor a connecting one", number=number)
            yield record.violation("line", problem, expected=line.number, actual=number)
    elif number != line.number:
        problem = _("its line number is {number}, in the map of line {line}", number=number, line=line.number)
        yield record.violation("line", problem, expected=line.number, actual=number)


def _on_track(record: Lineside) -> Iterator[Outcome]:
    number, offset, line = record.node.section, record.node.offset, record.line
    section = line.find(Section, number)
    if not line.has(SECTIONS):
        yield line.hidden(SECTIONS)
    elif not number or offset == NOWHERE:
        yield line.confined
    elif section and not section.length:
        yield line.masked
    elif section is None:
        yield record.violation(
            "section", _("it stands on section {number}, which is not in this map", number=number), actual=number
        )
    elif offset > section.length:
        problem = _(
            "its offset of {offset} cm lies beyond the {length} cm of section {number}",
            offset=offset,
            length=section.length,
            number=number,
        )
        yield record.violation(
            "offset",
            problem,
            expected=between(0, section.length).text,
            actual=offset,
            extent=Extent(offset - section.length),
        )


VALUES = _for_each(
    DOMAINS,
    "values",
    _values,
    lambda table: _("Every value of a {table} record is in its range or code list.", table=table),
    _("Give the field one of the values that the finding names."),
    topic=Topic.RANGE,
)
UNIQUE = _for_each(
    NUMBERED,
    "unique",
    _unique,
    lambda table: _("No two {table} records have the same id.", table=table),
    _("Remove the repeated record, or renumber it and what refers to it."),
    topic=Topic.REFERENCE,
    readings=(readings.UNIQUENESS,),
)
LINE_NUMBER = _for_each(
    NUMBERED,
    "line",
    _line_number,
    lambda table: _("Each {table} record gives the right line number.", table=table),
    _("Give the number of the map's own line. Only a balise may give that of a connecting line, which manages it."),
    topic=Topic.CONSISTENCY,
)
ON_TRACK = _for_each(
    (BALISES, SIGNALS, BUFFER_STOPS),
    "position",
    _on_track,
    lambda table: _("Each {table} stands within a section of its map.", table=table),
    _("Name the section that it stands on, and measure the offset in centimetres from that section's left end."),
    topic=Topic.REFERENCE,
    also=("4.2.3",),
)
ADDRESSES = _for_each(
    DEVICES,
    "addresses",
    unworkable_addresses,
    lambda table: _("The addresses, masks and gateways of each {table} can work.", table=table),
    _("Compare them with the network design."),
    topic=Topic.CONSISTENCY,
    severity=Severity.WARNING,
    readings=(readings.ADDRESSES,),
)
