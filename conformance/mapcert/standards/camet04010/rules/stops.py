"""Stop points and reference stop points."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import NOWHERE, WAYS, SectionBit, TurnBackBit, Way, either_way
from mapcert.standards.camet04010.read.files.slots import FieldPath
from mapcert.standards.camet04010.read.files.tables import SIGNALS, TURN_BACKS, CametMap
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import Section, Signal, TurnBack, point_slots
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.pieces import beyond_section
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)

_SERVICE = CametMap.StopKind.service


def _kind(section: Section, way: Way) -> int:
    """0 for a code that is out of range."""
    kind = section.stop_kind(way)
    return kind if kind <= CametMap.StopKind.both else 0


def _numbered_from_the_far_end(section: Section, field: str, offsets: list[int], name: Text) -> Iterator[Outcome]:
    if offsets.count(NOWHERE) == len(offsets):
        yield NotApplicable()
        return
    for way in WAYS:
        slots = point_slots(offsets, way)
        first, second = (offsets[slot] for slot in slots)
        labels = [_("{way} {name} {number}", way=way.label, name=name, number=number) for number in (1, 2)]
        path = (field, slots[1])
        if beyond := [i for i, offset in enumerate((first, second)) if 0 < section.length < offset != NOWHERE]:
            yield from (beyond_section(section, (field, slots[i]), labels[i], offsets[slots[i]]) for i in beyond)
        elif first == NOWHERE != second:
            yield section.violation(
                path, _("{second} is set, but {first} is not", first=labels[0], second=labels[1]), actual=second
            )
        elif second != NOWHERE and (first <= second if way is Way.UP else first >= second):
            problem = _(
                "a train must pass {second} ({second_at} cm) before {first} ({first_at} cm)",
                first=labels[0],
                second=labels[1],
                first_at=first,
                second_at=second,
            )
            yield section.violation(path, problem, actual=second)


@rule("stop-points", clause="5.3.10")
def stop_points(section: Section) -> Iterator[Outcome]:
    """Stop points lie within the section, and point 1 of a direction is the farther one.

    Cure: Make up point 1 the rightmost, and down point 1 the leftmost. Write 0xFFFFFFFF where there is none.
    """
    return _numbered_from_the_far_end(section, "stop_points", section.node.stop_points, _("stop point"))


@rule("reference-points", clause="5.3.12")
def reference_points(section: Section) -> Iterator[Outcome]:
    """Reference stop points lie within the section, and point 1 of a direction is the farther one.

    Cure: Make up point 1 the rightmost, and down point 1 the leftmost. Write 0xFFFFFFFF where there is none.
    """
    return _numbered_from_the_far_end(
        section, "reference_points", section.node.reference_points, _("reference stop point")
    )


@rule("stop-kind", clause="5.3.11")
def stop_kind(section: Section) -> Iterator[Outcome]:
    """A direction has a kind of stop point exactly if it has a stop point.

    Cure: Give 1 for turn-back, 2 for service, 3 for both, and 0 where there is no stop point.
    """
    for way in WAYS:
        kind, points = section.stop_kind(way), section.stop_points(way)
        if points and not kind:
            problem = _("it has a stop point going {way}, but its kind says that there is none", way=way.label)
            yield section.violation(f"{way.prefix}_stop_kind", problem, actual=kind)
        elif _kind(section, way) and not points:
            problem = _("it has a kind of stop point going {way}, but no such point", way=way.label)
            yield section.violation(f"{way.prefix}_stop_kind", problem, expected=0, actual=kind)


def _first_reference_point(section: Section, way: Way) -> FieldPath:
    return "reference_points", point_slots(section.node.reference_points, way)[0]


@rule("reference-beside-service", clause="5.3.12")
def reference_beside_service(section: Section) -> Iterator[Outcome]:
    """A direction with a service stop point has no reference stop point.

    Cure: Remove the reference stop point, or make the stop point one for turning back only.
    """
    if not any(map(section.reference_points, WAYS)):
        yield NotApplicable()
    for way in WAYS:
        if _kind(section, way) & _SERVICE and section.stop_points(way) and section.reference_points(way):
            problem = _("going {way} it has both a service stop point and a reference stop point", way=way.label)
            yield section.violation(_first_reference_point(section, way), problem, actual=way.prefix)


def stopping_areas(line: LineMap) -> set[int]:
    """The sections of the areas where trains stop to turn back."""
    only_departs = (TurnBackBit.UP_DEPARTURE, TurnBackBit.DOWN_DEPARTURE, either_way(TurnBackBit.UP_DEPARTURE))
    return {n for area in line.all(TurnBack) if area.node.properties not in only_departs for n in area.section_ids}


@rule("stop-placement", clause="5.3.10", severity=Severity.WARNING, readings=[readings.STOP_PLACEMENT])
def stop_placement(section: Section) -> Iterator[Outcome]:
    """Stop points lie at platforms, or where trains stop to turn back.

    Cure: Remove the stop point, or add the platform property or the turn-back area.
    """
    line = section.line
    ways = [way for way in WAYS if section.stop_points(way)]
    if not ways:
        yield NotApplicable()
    elif section.has(SectionBit.PLATFORM) or section.has_platform_data:
        return
    elif not line.has(TURN_BACKS):
        yield line.hidden(TURN_BACKS)
    elif section.id not in line.derived(stopping_areas):
        problem = _("it has a stop point, but no platform, and lies in no area where trains stop to turn back")
        yield section.violation(("stop_points", point_slots(section.node.stop_points, ways[0])[0]), problem)


def _signalled(line: LineMap) -> set[tuple[int, int]]:
    return {(signal.node.section, signal.node.direction) for signal in line.all(Signal)}


@rule("reference-placement", clause="5.3.12", severity=Severity.WARNING, readings=[readings.STOP_PLACEMENT])
def reference_placement(section: Section) -> Iterator[Outcome]:
    """A reference stop point lies on a section with a signal for its direction.

    Cure: Move the point to the section of the signal that trains wait at.
    """
    line = section.line
    ways = [way for way in WAYS if section.reference_points(way)]
    if not ways:
        yield NotApplicable()
    for way in ways:
        if not line.has(SIGNALS):
            yield line.hidden(SIGNALS)
        elif (section.id, way.code) not in line.derived(_signalled):
            problem = _("going {way} it has a reference stop point, but no signal", way=way.label)
            yield section.violation(_first_reference_point(section, way), problem, actual=way.prefix)
