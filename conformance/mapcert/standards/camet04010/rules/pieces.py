"""What lies along a section: speed, gradient, curve and tunnel pieces, shafts, gates and neutral zones."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome, Violation
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import NOWHERE, WAYS, Way
from mapcert.standards.camet04010.read.files.slots import (
    AIR_SHAFTS,
    FLOOD_GATES,
    GRADIENTS,
    NEUTRAL_ZONES,
    PIECES,
    SPEED_LIMITS,
    Array,
    Entry,
)
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import Section
from mapcert.standards.camet04010.read.model.topology import linked
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.arrays import may_be_virtual, slot_label
from mapcert.standards.camet04010.rules.vocabulary import between
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.GEOMETRY)


def _sound_pieces(section: Section, array: Array) -> list[Entry] | None:
    """None where a count or a value is already found wrong."""
    used = section.slots[array].used
    for index, entry in enumerate(used or ()):
        if entry[0] == NOWHERE or not (entry[1] or may_be_virtual(section, array, index)):
            return None
    return used


def _first_break(section: Section, array: Array, pieces: list[Entry]) -> Violation | None:
    reached = 0
    for index, (start, length, *_values) in enumerate(pieces):
        if start != reached:
            slot = slot_label(array, index)
            if any(later[0] < earlier[0] for earlier, later in pairwise(pieces)):
                problem = _("{slot} starts at {start} cm, out of order", slot=slot, start=start)
            elif start > reached:
                problem = _(
                    "{slot} starts at {start} cm, which leaves a gap from {reached} cm",
                    slot=slot,
                    start=start,
                    reached=reached,
                )
            else:
                problem = _(
                    "{slot} starts at {start} cm, before the one before it ends at {reached} cm",
                    slot=slot,
                    start=start,
                    reached=reached,
                )
            ends = (0, *(piece[0] + piece[1] for piece in pieces))
            starts = (*(piece[0] for piece in pieces), section.length)
            breaks = [abs(after - before) for before, after in zip(ends, starts, strict=True) if after != before]
            extent = Extent(sum(breaks), len(breaks))
            return section.violation(array.path(index, 0), problem, expected=reached, actual=start, extent=extent)
        reached += length
    return None


@rule("pieces-tile", clause="5.3.15.1")
def pieces_tile(section: Section) -> Iterator[Outcome]:
    """The speed, gradient, curve and tunnel pieces each cover the section once, in order.

    Cure: Start the first piece at 0 and each other where the one before ends. End the last at the section's length.
    """
    ends = {}
    for array in PIECES:
        pieces = _sound_pieces(section, array)
        if pieces is None or not section.length:
            yield section.line.confined
        elif violation := _first_break(section, array, pieces):
            yield violation
        elif (end := pieces[-1][0] + pieces[-1][1]) != section.length:
            ends[array] = end
    if len(ends) == len(PIECES) and len(set(ends.values())) == 1:
        end = ends[SPEED_LIMITS]
        problem = _(
            "it is {length} cm long, but all four kinds of piece end at {end} cm", length=section.length, end=end
        )
        yield section.violation(
            "length", problem, expected=end, actual=section.length, extent=Extent(abs(end - section.length))
        )
        return
    for array, end in ends.items():
        last = section.slots[array].count - 1
        problem = _(
            "{slot} is the last and ends at {end} cm, but the section is {length} cm long",
            slot=slot_label(array, last),
            end=end,
            length=section.length,
        )
        yield section.violation(
            array.path(last, 1), problem, expected=section.length, actual=end, extent=Extent(abs(end - section.length))
        )


@rule("speed-within-top", clause="5.2.1", severity=Severity.WARNING)
def speed_within_top(section: Section) -> Iterator[Outcome]:
    """No speed limit is above the line's top speed.

    The ATP keeps to the lower of the two, so the higher one is likely to be a mistake.

    Cure: Compare the limit and the top speed with the line's design.
    """
    top = section.line.header.node.top_speed
    used = section.slots[SPEED_LIMITS].used
    if used is None or not top:
        yield section.line.confined if top else section.line.masked
        return
    for index, (_start, length, speed) in enumerate(used):
        if top < speed < 0xFF:
            problem = _(
                "{slot} allows {speed} km/h, above the line's top speed of {top} km/h",
                slot=slot_label(SPEED_LIMITS, index),
                speed=speed,
                top=top,
            )
            yield section.violation(
                SPEED_LIMITS.path(index, 2),
                problem,
                expected=between(0, top).text,
                actual=speed,
                extent=Extent(speed - top, length),
            )


def _radius_at(section: Section, end: Way) -> tuple[int, int]:
    """The slot and the radius of the vertical curve at one end of a section whose gradients are sound."""
    pieces = section.slots[GRADIENTS].used or []
    if end is Way.UP:
        return len(pieces) - 1, pieces[-1][3]
    return 0, 0 if pieces[0][1] else pieces[0][3]


@rule("balloon-vertical-curve", clause="5.3.15.2", readings=[readings.VIRTUAL_GRADIENT])
def balloon_vertical_curve(section: Section) -> Iterator[Outcome]:
    """The two sections at a balloon-loop boundary agree on its vertical curve.

    Where up ends meet, one of them gives the radius. Where down ends meet, both give it, each after a first gradient
    piece of no length.

    Cure: Give the radius from the signalling plan in those places.
    """
    joints = [
        (way, other)
        for way in WAYS
        if (other := linked(section, section.links[way])) and other.links[way] == section.id
    ]
    if not joints:
        yield NotApplicable()
    for way, other in joints:
        if section.slots[GRADIENTS].used is None or other.slots[GRADIENTS].used is None:
            yield section.line.confined if section.slots[GRADIENTS].used is None else other.line.masked
            continue
        (index, mine), (other_index, theirs) = _radius_at(section, way), _radius_at(other, way)
        path, related = GRADIENTS.path(index, 3), other.at(*GRADIENTS.path(other_index, 3))
        if mine and theirs and mine != theirs and section.id < other.id:
            problem = _(
                "its vertical curve radius at the balloon-loop boundary is {mine} cm, but {other} gives {theirs} cm",
                mine=mine,
                other=other.label,
                theirs=theirs,
            )
            yield section.violation(
                path, problem, expected=theirs, actual=mine, related=related, extent=Extent(abs(mine - theirs))
            )
        elif way is Way.DOWN and theirs and not mine:
            problem = _(
                "{other} gives a vertical curve at the down balloon-loop boundary, and this section does not",
                other=other.label,
            )
            yield section.violation(path, problem, expected=theirs, severity=Severity.WARNING, related=related)


def _in_order_and_inside(section: Section, array: Array) -> Iterator[Outcome]:
    used = section.slots[array].used
    if used == []:
        yield NotApplicable()
    elif used is None or not section.length or any(entry[0] == NOWHERE for entry in used):
        yield section.line.confined
    else:
        for index, entry in enumerate(used):
            slot, path, offset = slot_label(array, index), array.path(index, 0), entry[0]
            before = used[index - 1][0] if index else -1
            if offset > section.length:
                yield beyond_section(section, path, slot, offset)
            elif offset < before <= section.length:
                problem = _(
                    "{slot} at {offset} cm lies to the left of the one before it, at {before} cm",
                    slot=slot,
                    offset=offset,
                    before=before,
                )
                yield section.violation(path, problem, actual=offset, extent=Extent(before - offset))
            elif offset == before and array is not NEUTRAL_ZONES:
                problem = _("{slot} lies at {offset} cm, as the one before it does", slot=slot, offset=offset)
                yield section.violation(path, problem, actual=offset, severity=Severity.WARNING)


def beyond_section(section: Section, path: tuple[str | int, ...], what: Text, offset: int) -> Violation:
    problem = _(
        "{what} reaches {offset} cm, beyond the section's {length} cm", what=what, offset=offset, length=section.length
    )
    return section.violation(
        path, problem, expected=between(0, section.length).text, actual=offset, extent=Extent(offset - section.length)
    )


@rule("air-shafts", clause="5.3.14")
def air_shafts(section: Section) -> Iterator[Outcome]:
    """Air shafts lie within the section, from left to right.

    Cure: Measure each offset from the section's left end, and sort by it.
    """
    return _in_order_and_inside(section, AIR_SHAFTS)


@rule("flood-gates", clause="5.3.14")
def flood_gates(section: Section) -> Iterator[Outcome]:
    """Flood gates lie within the section, from left to right.

    The standard does not say where a gate's area lies around its offset, so an area that runs past the end of the
    section gives a warning.

    Cure: Measure each offset from the section's left end, and sort by it.
    """
    yield from _in_order_and_inside(section, FLOOD_GATES)
    for index, (offset, _id, length) in enumerate(section.slots[FLOOD_GATES].used or ()):
        if 0 < section.length < offset + length and offset <= section.length:
            beyond = beyond_section(
                section, FLOOD_GATES.path(index, 2), slot_label(FLOOD_GATES, index), offset + length
            )
            yield replace(beyond, severity=Severity.WARNING)


@rule("neutral-zones", clause="5.3.14")
def neutral_zones(section: Section) -> Iterator[Outcome]:
    """Neutral zones lie within the section, from left to right, and do not overlap.

    Cure: Sort the zones by their start, and split one that crosses into the next section.
    """
    yield from _in_order_and_inside(section, NEUTRAL_ZONES)
    zones = section.slots[NEUTRAL_ZONES].used or []
    for index, (start, length) in enumerate(zones):
        slot = slot_label(NEUTRAL_ZONES, index)
        if section.length and start <= section.length < start + length:
            yield beyond_section(section, NEUTRAL_ZONES.path(index, 1), slot, start + length)
        elif index and zones[index - 1][0] <= start < (reached := sum(zones[index - 1])):
            problem = _(
                "{slot} starts at {start} cm, before the one before it ends at {reached} cm",
                slot=slot,
                start=start,
                reached=reached,
            )
            yield section.violation(NEUTRAL_ZONES.path(index, 0), problem, actual=start, extent=Extent(reached - start))


def _first_with_gate(line: LineMap) -> dict[int, Section]:
    return {
        gate: s for s in reversed(line.distinct(Section)) for _offset, gate, _length in s.slots[FLOOD_GATES].used or ()
    }


@RULES.topic(Topic.CONSISTENCY)("flood-gate-ids", clause="5.3.14", readings=[readings.UNLISTED_IDS])
def flood_gate_ids(section: Section) -> Iterator[Outcome]:
    """A flood gate's id stands for one gate.

    A gate may reach into the next section. Its id on a section elsewhere gives a warning: it may close both tracks.

    Cure: Give each gate its own id.
    """
    gates = [entry[1] for entry in section.slots[FLOOD_GATES].used or ()]
    if not gates:
        yield NotApplicable()
    for index, gate in enumerate(gates):
        path = FLOOD_GATES.path(index, 1)
        first = section.line.derived(_first_with_gate).get(gate, section)
        if gate and gate in gates[:index]:
            yield section.violation(path, _("it lists flood gate {gate} twice", gate=gate), actual=gate)
        elif gate and first.id != section.id and not any(section.names(way, first) for way in WAYS):
            problem = _("flood gate {gate} is also on {other}, which does not adjoin it", gate=gate, other=first.label)
            yield section.violation(
                path, problem, actual=gate, severity=Severity.WARNING, related=first.at("flood_gate_ids")
            )
