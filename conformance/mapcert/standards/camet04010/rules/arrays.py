"""Counted arrays: their counts, fillers and values."""

from collections.abc import Iterator

from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, Outcome, Violation
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import SectionBit
from mapcert.standards.camet04010.read.files.slots import (
    CURVES,
    FLOOD_GATES,
    GRADIENTS,
    LISTED_BALISES,
    NEUTRAL_ZONES,
    SPEED_LIMITS,
    TUNNELS,
    Array,
    Slots,
)
from mapcert.standards.camet04010.read.files.tables import CametMap
from mapcert.standards.camet04010.read.model.lines import AnyRecord
from mapcert.standards.camet04010.read.model.records import Section, TurnBack
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.vocabulary import (
    BALISE_NUMBER,
    OFFSET,
    POSITIVE,
    Domain,
    between,
    hexadecimal,
    one_of,
    original_name,
    outside,
)
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.RANGE)

_MEMBER_DOMAINS: dict[Array, tuple[Domain, ...]] = {
    LISTED_BALISES: (POSITIVE, BALISE_NUMBER),
    FLOOD_GATES: (OFFSET, POSITIVE, POSITIVE),
    SPEED_LIMITS: (OFFSET, POSITIVE, between(0, 254)),
    GRADIENTS: (OFFSET, POSITIVE, between(-127, 127)),
    CURVES: (OFFSET, POSITIVE, POSITIVE),
    TUNNELS: (OFFSET, POSITIVE, one_of(*CametMap.Cover)),
    NEUTRAL_ZONES: (OFFSET, POSITIVE),
}


def slot_label(array: Array, index: int) -> Text:
    return _("{kind} {number}", kind=array.label, number=index + 1)


def _miscounted(record: AnyRecord, slots: Slots) -> Iterator[Violation]:
    if slots.used is not None:
        return
    array, found = slots.array, len(slots.occupied)
    original = original_name(record.table.structure, array.count_field)
    expected: Text | int = found
    if not array.minimum <= slots.count <= slots.capacity:
        expected = between(array.minimum, slots.capacity).text
        problem = _(
            "the {kind} count ({original}) is {count}; it must be {allowed}",
            kind=array.label,
            original=original,
            count=slots.count,
            allowed=expected,
        )
    elif found == slots.count:
        problem = _("an empty {kind} slot stands before a used one", kind=array.label)
    else:
        problem = _(
            "the {kind} count ({original}) is {count}, but {found} slots are in use",
            kind=array.label,
            original=original,
            count=slots.count,
            found=found,
        )
    yield record.violation(
        array.count_field, problem, expected=expected, actual=slots.count, extent=Extent(abs(found - slots.count))
    )


@rule("slot-count", clause="5.3.1", also=["5.1"])
def slot_count(section: Section) -> Iterator[Outcome]:
    """Each count in a section is in its range, and is the number of leading slots in use.

    Cure: Fill the slots from the first, and set the count to their number.
    """
    for slots in section.slots.values():
        yield from _miscounted(section, slots)


@rule("turn-back-count", clause="5.4.1", also=["5.1"])
def turn_back_count(area: TurnBack) -> Iterator[Outcome]:
    """A turn-back area has one to four sections, and counts them rightly.

    Cure: Fill the slots from the first, and set the count to their number.
    """
    return _miscounted(area, area.slots)


@rule("slot-filler", clause="5.3.1", also=["5.1"])
def slot_filler(section: Section) -> Iterator[Outcome]:
    """Unused slots hold their filler.

    An unused offset is all ones, an unused speed 0xFF and an unused gradient -128. Everything else is 0.

    Cure: Write the filler into every slot past the count.
    """
    for array, slots in section.slots.items():
        if slots.used is None:
            yield section.line.confined
        elif len(slots.entries) > slots.count:
            index, *further = (i for i in range(slots.count, len(slots.entries)) if slots.entries[i] != array.filler)
            member = next(m for m, value in enumerate(slots.entries[index]) if value != array.filler[m])
            value, filler = (_shown(entry[member]) for entry in (slots.entries[index], array.filler))
            problem = _(
                "{slot} is unused, but holds {value} where the filler is {filler}",
                slot=slot_label(array, index),
                value=value,
                filler=filler,
            )
            yield section.violation(
                array.path(index, member),
                problem,
                expected=filler,
                actual=value,
                extent=Extent(things=1 + len(further)),
            )


def _shown(value: int) -> str:
    return hexadecimal(value) if value > 0 else str(value)


def may_be_virtual(section: Section, array: Array, index: int) -> bool:
    """Whether this is the one piece that may have no length."""
    return array is GRADIENTS and index == 0 and section.has(SectionBit.DOWN_BALLOON)


@rule("slot-values", clause="5.3.1", readings=[readings.VIRTUAL_GRADIENT])
def slot_values(section: Section) -> Iterator[Outcome]:
    """Every value of a used slot is in its range or code list.

    Cure: Give the field one of the values that the finding names.
    """
    for array, domains in _MEMBER_DOMAINS.items():
        used = section.slots[array].used
        if used is None:
            yield section.line.confined
        for index, entry in enumerate(used or ()):
            for member, domain in enumerate(domains):
                if not domain.accepts(entry[member]) and not (member == 1 and may_be_virtual(section, array, index)):
                    yield outside(section, array.path(index, member), entry[member], domain, slot_label(array, index))


@rule("destination-text", clause="5.3.1", readings=[readings.TEXT_FIELDS])
def destination_text(section: Section) -> Iterator[Outcome]:
    """A destination code is ASCII text.

    Cure: Write the code's characters, not its numeric value. For no destination, write zeros.
    """
    code = section.node.destination
    if not all(0x20 <= byte < 0x7F for byte in code.strip(b"\0")):
        shown = code.hex(" ").upper()
        yield section.violation(
            "destination",
            _("the destination code (NID_TARGET) holds the bytes {bytes}, which are not ASCII text", bytes=shown),
            actual=shown,
        )
