"""A section's property bits, against each other and against the rest of the map."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome, Violation
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import WAYS, SectionBit, either_way
from mapcert.standards.camet04010.read.files.tables import BUFFER_STOPS, SECTIONS
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import BufferStop, Section
from mapcert.standards.camet04010.read.model.topology import linked
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.vocabulary import hexadecimal
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)

_ORDINARY = either_way(SectionBit.UP)


def _wrong(section: Section, problem: Text, severity: Severity | None = None) -> Violation:
    return section.violation("properties", problem, actual=hexadecimal(section.properties), severity=severity)


@rule("ordinary-direction", clause="5.3.5.2", also=["5.3.5.1", "5.3.13"], readings=[readings.PROPERTY_EVIDENCE])
def ordinary_direction(section: Section) -> Iterator[Outcome]:
    """A section is ordinarily run up or down, not both.

    One with neither property gives a warning. At a platform it is an error, since left and right then mean nothing.

    Cure: Set 0x1 if trains normally run from left to right on the plan, else 0x2.
    """
    if not section.properties_are_valid:
        yield section.line.confined
    elif section.properties & _ORDINARY == _ORDINARY:
        yield _wrong(section, _("it is both an ordinary up and an ordinary down section"))
    elif not section.has(_ORDINARY) and section.has(SectionBit.PLATFORM):
        yield _wrong(section, _("it has a platform, but no ordinary direction to say which side is left"))
    elif not section.has(_ORDINARY):
        yield _wrong(section, _("it is neither an ordinary up nor an ordinary down section"), Severity.WARNING)


def _follows_ordinary_direction(section: Section, up_bit: int, name: Text) -> Iterator[Outcome]:
    if not section.properties_are_valid:
        yield section.line.confined
    elif section.has(up_bit) and section.has(up_bit << 1):
        yield _wrong(section, _("it has the {name} property for both directions", name=name))
    else:
        for way in WAYS:
            if section.has(way.of(up_bit)) and section.properties & _ORDINARY == way.opposite.of(SectionBit.UP):
                yield _wrong(
                    section,
                    _(
                        "it has the {way} {name} property, but is an ordinary {ordinary} section",
                        way=way.label,
                        name=name,
                        ordinary=way.opposite.label,
                    ),
                )


@rule("transfer-direction", clause="5.3.5.3")
def transfer_direction(section: Section) -> Iterator[Outcome]:
    """A transfer track has the section's ordinary direction.

    Cure: Use 0x4 on an ordinary up section, and 0x8 on an ordinary down section.
    """
    if not section.has(either_way(SectionBit.UP_TRANSFER)):
        yield NotApplicable()
    yield from _follows_ordinary_direction(section, SectionBit.UP_TRANSFER, _("transfer track"))


def _first_buffer_stops(line: LineMap) -> dict[int, BufferStop]:
    return {stop.node.section: stop for stop in reversed(line.all(BufferStop))}


@rule("buffer-stop-property", clause="5.3.5.6", readings=[readings.PROPERTY_EVIDENCE])
def buffer_stop_property(section: Section) -> Iterator[Outcome]:
    """A section has the buffer-stop property, in its ordinary direction, exactly if a buffer stop stands on it.

    Cure: Use 0x40 on an ordinary up section and 0x80 on an ordinary down one, or correct the buffer stop's section.
    """
    line = section.line
    stop = line.derived(_first_buffer_stops).get(section.id)
    marked = section.has(either_way(SectionBit.UP_BUFFER_STOP))
    yield from _follows_ordinary_direction(section, SectionBit.UP_BUFFER_STOP, _("buffer stop"))
    if not line.has(BUFFER_STOPS):
        yield line.hidden(BUFFER_STOPS)
    elif section.properties_are_valid and stop and not marked:
        yield _wrong(section, _("{stop} stands on it, but it lacks the buffer-stop property", stop=stop.label))
    elif section.properties_are_valid and marked and not stop:
        strays = (number for number in line.derived(_first_buffer_stops) if not line.find(Section, number))
        yield (
            line.masked
            if any(True for _number in strays)
            else _wrong(section, _("it has the buffer-stop property, but no buffer stop stands on it"))
        )


_EXPLAIN_AN_OPEN_END = (
    either_way(SectionBit.UP_END | SectionBit.UP_BUFFER_STOP | SectionBit.UP_TRANSFER) | SectionBit.CONNECTING_TRACK
)


@rule("end-of-line", clause="5.3.5.7", readings=[readings.PROPERTY_EVIDENCE])
def end_of_line(section: Section) -> Iterator[Outcome]:
    """An end-of-line section has an end without a link, and the property in its ordinary direction.

    A track that stops with no end of line, buffer stop, transfer track or connecting track gives a warning.

    Cure: Use 0x100 on an ordinary up section and 0x200 on an ordinary down one, or correct the links.
    """
    yield from _follows_ordinary_direction(section, SectionBit.UP_END, _("end of line"))
    if not section.properties_are_valid:
        return
    open_ends = [way for way in WAYS if not section.exits(way)]
    if not open_ends and section.has(either_way(SectionBit.UP_END)):
        yield _wrong(section, _("it has the end-of-line property, but the track goes on at both ends"))
    elif open_ends and not section.has(_EXPLAIN_AN_OPEN_END):
        yield _wrong(
            section,
            _("it has no {way} link, but is not marked as an end of the line", way=open_ends[0].label),
            Severity.WARNING,
        )


@rule("balloon-boundary", clause="5.3.5.8", readings=[readings.PROPERTY_EVIDENCE])
def balloon_boundary(section: Section) -> Iterator[Outcome]:
    """A section is a balloon-loop boundary exactly where it meets another with the like end.

    Cure: Set 0x400 on two sections that are each other's up link, and 0x800 on two that are each other's down link.
    If there is no loop, correct the links.
    """
    if not section.properties_are_valid:
        yield section.line.confined
        return
    for way in WAYS:
        marked = section.has(way.of(SectionBit.UP_BALLOON))
        other = linked(section, section.links[way])
        if other and other.id != section.id and other.links[way] == section.id:
            if not marked:
                problem = _(
                    "it and {other} are each other's {way} link, but it lacks the {way} balloon-loop property",
                    other=other.label,
                    way=way.label,
                )
                yield _wrong(section, problem)
        elif marked:
            adjoining = [linked(section, number) for number in section.exits(way)]
            if None in adjoining:
                yield section.line.beyond(SECTIONS) if section.line.unseen(SECTIONS) else section.line.masked
            elif not any(target.names(way, section) for target in adjoining if target):
                yield _wrong(
                    section,
                    _(
                        "it has the {way} balloon-loop property, but no section meets it with the like end",
                        way=way.label,
                    ),
                )


def _toes_by_reverse_leg(line: LineMap) -> dict[int, Section]:
    toes = (toe for other in (*line.neighbours, line) for toe in other.distinct(Section))
    return {
        leg: toe
        for toe in toes
        for leg in toe.reverse_legs
        if leg and leg not in (toe.id, toe.links[toe.reverse_legs.index(leg)])
    }


@rule("switch-property", clause="5.3.5.5")
def switch_property(section: Section) -> Iterator[Outcome]:
    """A section has the switch property exactly if it is the reverse leg of a switch.

    The section before the toe and the normal leg do not have it for that switch.

    Cure: Set 0x20 on reverse legs only, or correct the switch links.
    """
    line = section.line
    toe = line.derived(_toes_by_reverse_leg).get(section.id)
    if not section.properties_are_valid:
        yield line.confined
    elif toe and not section.has(SectionBit.SWITCH):
        yield _wrong(
            section, _("it is the reverse leg of a switch of {toe}, but lacks the switch property", toe=toe.label)
        )
    elif not toe and section.has(SectionBit.SWITCH):
        adjoining = [linked(section, number) for number in section.links if number]
        if None in adjoining:
            yield line.beyond(SECTIONS) if line.unseen(SECTIONS) else line.masked
        elif not any(section.id in other.reverse_legs for other in adjoining if other):
            yield _wrong(section, _("it has the switch property, but is the reverse leg of no switch"))
