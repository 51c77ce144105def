"""The line record, and the protocol stacks that it counts."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome
from mapcert.standards.camet04010.read.files.tables import ATSS, CIS, DSUS, SECTIONS, STACKS, ZCS, CametMap, Table
from mapcert.standards.camet04010.read.model.lines import Header, LineMap
from mapcert.standards.camet04010.read.model.records import Stack
from mapcert.standards.camet04010.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)

_SPEAKING_RSSP: dict[int, Table] = {
    CametMap.DeviceKind.zc: ZCS,
    CametMap.DeviceKind.ci: CIS,
    CametMap.DeviceKind.ats: ATSS,
    CametMap.DeviceKind.dsu: DSUS,
}


@rule("line-number", clause="5.2.1")
def line_number(header: Header) -> Iterator[Outcome]:
    """The line record has the number that its sections and signals give.

    Cure: Correct the number in the line record, or in all other records.
    """
    stated, borne = header.node.id, header.line.number
    if not header.line.has(SECTIONS):
        yield header.line.hidden(SECTIONS)
    elif stated and stated != borne:
        yield header.violation(
            "id", _("all its sections and signals give line {number}", number=borne), expected=borne, actual=stated
        )


@rule("connecting-lines", clause="5.2.1")
def connecting_lines(header: Header) -> Iterator[Outcome]:
    """The connecting lines are other lines, each named once.

    Cure: List each connecting line once, and fill the other slots with 0.
    """
    numbers = header.node.connecting_lines
    if not any(numbers):
        yield NotApplicable()
    for index, number in enumerate(numbers):
        path = ("connecting_lines", index)
        if number and number == header.node.id == header.line.number:
            yield header.violation(path, _("it names itself as a connecting line"), actual=number)
        elif number and number in numbers[:index]:
            yield header.violation(
                path, _("it names line {number} twice", number=number), actual=number, severity=Severity.WARNING
            )


@rule("door-windows", clause="5.2.2", severity=Severity.WARNING)
def door_windows(header: Header) -> Iterator[Outcome]:
    """The ATO opens doors only where the ATP releases them.

    The standard does not relate the two windows, but a train that stops between them cannot open its doors.

    Cure: Compare both windows with the project's settings.
    """
    ato, atp = header.node.ato_door_window, header.node.atp_door_window
    if 0 < atp < ato:
        problem = _("the ATO door window of {ato} cm is wider than the ATP's of {atp} cm", ato=ato, atp=atp)
        yield header.violation("ato_door_window", problem, actual=ato, extent=Extent(ato - atp))


def _kinds_present(line: LineMap) -> list[Table]:
    return [table for table in _SPEAKING_RSSP.values() if line.records[table]]


@rule("device-kind-count", clause="5.2.4")
def device_kind_count(header: Header) -> Iterator[Outcome]:
    """N_Type is the number of kinds among ZC, CI, ATS and DSU that the line has.

    Cure: Keep one protocol stack record for each of these kinds that the map holds, and set N_Type to their number.
    """
    line, stated = header.line, header.node.num_stacks
    if lost := [table for table in _SPEAKING_RSSP.values() if not line.has(table)]:
        yield line.hidden(lost[0])
    elif line.has(STACKS) and len(line.records[STACKS]) != stated:
        yield line.confined
    elif stated != len(kinds := _kinds_present(line)):
        problem = _(
            "N_Type is {stated}, but the map has {number} of the kinds ZC, CI, ATS and DSU",
            stated=stated,
            number=len(kinds),
        )
        yield header.violation(
            "num_stacks", problem, expected=len(kinds), actual=stated, extent=Extent(abs(stated - len(kinds)))
        )


@rule("stack-per-kind", clause="5.13.1")
def stack_per_kind(header: Header) -> Iterator[Outcome]:
    """Each of ZC, CI, ATS and DSU that the line has gets a protocol stack record.

    Cure: Add a record with that kind's code: 1 for ZC, 6 for CI, 4 for ATS, 5 for DSU.
    """
    line = header.line
    if not any(line.records.get(table) for table in _SPEAKING_RSSP.values()):
        yield NotApplicable()
    for kind, table in _SPEAKING_RSSP.items():
        if lost := [needed for needed in (table, STACKS) if not line.has(needed)]:
            yield line.hidden(lost[0])
        elif line.records[table] and not line.find(Stack, kind):
            problem = _("it has {table} records, but no protocol stack record for that kind", table=table.label)
            yield header.violation(table.count_field, problem, actual=table.noun)


@rule("stack-kind", clause="5.13.1")
def stack_kind(stack: Stack) -> Iterator[Outcome]:
    """A protocol stack record is the only one for a kind of device that the line has.

    Cure: Remove the record, or correct its kind.
    """
    first, table = stack.line.find(Stack, stack.key), _SPEAKING_RSSP.get(stack.node.device_kind)
    if first and first is not stack:
        yield stack.violation("device_kind", _("an earlier record is for the same kind of device"), related=first.at())
    elif table is None:
        if 1 <= stack.key <= 7:
            yield stack.violation(
                "device_kind", _("this kind of device is reserved"), actual=stack.key, severity=Severity.WARNING
            )
    elif not stack.line.has(table):
        yield stack.line.hidden(table)
    elif not stack.line.records[table]:
        yield stack.violation("device_kind", _("the line has no such device"), severity=Severity.WARNING)
