"""Turn-back areas."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import WAYS, TurnBackBit, Way
from mapcert.standards.camet04010.read.files.tables import SECTIONS
from mapcert.standards.camet04010.read.model.records import Section, TurnBack
from mapcert.standards.camet04010.read.model.topology import onward
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.vocabulary import bits, outside
from mapcert.support.i18n import messages

_ = messages(__name__)

rule = RULES.topic(Topic.REFERENCE)

_PROPERTIES = bits(TurnBackBit)


@RULES.topic(Topic.RANGE)("turn-back-properties", clause="5.4.3", readings=[readings.TURN_BACK_BITS])
def turn_back_properties(area: TurnBack) -> Iterator[Outcome]:
    """A turn-back area has one or more of the properties of table 10, and no other bit.

    Cure: Add up the values 0x1000 to 0x20000 that apply.
    """
    value = area.node.properties
    if _PROPERTIES.accepts(value):
        return
    violation = outside(area, ("properties",), value, _PROPERTIES)
    if value & 0x3F:
        hint = _(
            "{message}; the example in 5.4.3.1 uses the low bits, but table 10 does not", message=violation.message
        )
        violation = replace(violation, message=hint)
    yield violation


@rule("turn-back-sections", clause="5.4.2")
def turn_back_sections(area: TurnBack) -> Iterator[Outcome]:
    """The sections of a turn-back area are in the map, adjoin each other, and are listed going up.

    Cure: List each section once, from left to right on the plan.
    """
    line, numbers = area.line, area.section_ids
    if not line.has(SECTIONS) or area.slots.used is None:
        yield line.confined if line.has(SECTIONS) else line.hidden(SECTIONS)
        return
    sections = []
    for index, number in enumerate(numbers):
        if (section := line.find(Section, number)) is None:
            yield area.violation(
                ("sections", index), _("its section {number} is not in this map", number=number), actual=number
            )
        elif section in sections:
            yield area.violation(
                ("sections", index), _("it lists section {number} twice", number=number), actual=number
            )
        else:
            sections.append(section)
    if len(sections) == len(numbers):
        yield from _out_of_sequence(area, sections)


def _walked(sections: Sequence[Section], way: Way) -> list[Way]:
    """The way on each section of a train that follows the list, for as far as it can."""
    ways = [way]
    for section, following in pairwise(sections):
        after = dict(onward(section, ways[-1])).get(following)
        if after is None:
            break
        ways.append(after)
    return ways


def _out_of_sequence(area: TurnBack, sections: list[Section]) -> Iterator[Outcome]:
    upward, downward = (_walked(sections, way) for way in WAYS)
    # Across a down balloon-loop boundary the list has to begin against the map direction.
    if len(upward) == len(sections) or (len(downward) == len(sections) and Way.UP in downward):
        return
    index = len(upward)
    if len(downward) == len(sections):
        problem = _("its sections are listed going down, not up")
    else:
        problem = _(
            "section {number} does not follow section {before} going up",
            number=sections[index].id,
            before=sections[index - 1].id,
        )
    yield area.violation(("sections", index), problem, actual=sections[index].id)


@RULES.topic(Topic.CONSISTENCY)("turn-back-stop-point", clause="5.3.11", also=["5.4.3"])
def turn_back_stop_point(area: TurnBack) -> Iterator[Outcome]:
    """An area where trains change ends has a stop point for the direction in which they arrive.

    An area where unattended trains stop gives a warning without one.

    Cure: Add a turn-back stop point for that direction to one of the area's sections.
    """
    line, properties = area.line, area.node.properties
    sections = [section for number in area.section_ids if (section := line.find(Section, number))]
    if len(sections) != area.slots.count or not sections or not _PROPERTIES.accepts(properties):
        yield line.confined if line.has(SECTIONS) else line.hidden(SECTIONS)
        return
    turns_over = any(a.names(way, b) and b.names(way, a) for a, b in pairwise(sections) for way in WAYS)
    for way in WAYS:
        if any(section.stop_points(w) for section in sections for w in (WAYS if turns_over else [way])):
            continue
        if properties & way.of(TurnBackBit.UP_CHANGE_ENDS):
            problem = _(
                "trains arrive going {way} to change ends, but it has no stop point for that direction", way=way.label
            )
            yield area.violation("properties", problem, actual=way.prefix)
        elif properties & way.of(TurnBackBit.UP_STOP):
            problem = _(
                "unattended trains stop here going {way}, but it has no stop point for that direction", way=way.label
            )
            yield area.violation("properties", problem, actual=way.prefix, severity=Severity.WARNING)
