"""Balises, signals and buffer stops."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import WAY_OF_CODE, WAYS, BaliseBit, SignalBit, Way, either_way
from mapcert.standards.camet04010.read.files.slots import LISTED_BALISES, Entry
from mapcert.standards.camet04010.read.files.tables import BALISES, SECTIONS, SIGNALS
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import Balise, BufferStop, Section, Signal, balise_number
from mapcert.standards.camet04010.read.model.topology import reaches
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.vocabulary import BALISE_NUMBER, bits, hexadecimal, metres
from mapcert.support.i18n import messages

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)
reference_rule = RULES.topic(Topic.REFERENCE)

_MAIN, _INFILL = either_way(BaliseBit.UP_MAIN), either_way(BaliseBit.UP_INFILL)
_BALISE_PROPERTIES = bits(BaliseBit)
_SECTIONS_TO_A_SIGNAL = 32
"""How far a balise's signal is sought round a balloon loop."""
_LONGEST_OVERRUN = 5000
"""Behind a sliding buffer stop, in centimetres."""


def _listed(section: Section) -> list[Entry]:
    return section.slots[LISTED_BALISES].used or []


def _is_in_range(key: Entry) -> bool:
    return key[0] > 0 and BALISE_NUMBER.accepts(key[1])


def _misnumbered_hosts(line: LineMap) -> set[int]:
    """The sections of balises whose own number is out of range, and so matches no list."""
    return {balise.node.section for balise in line.all(Balise) if not _is_in_range(balise.key)}


@reference_rule("listed-balises", clause="5.3.9")
def listed_balises(section: Section) -> Iterator[Outcome]:
    """The balises that a section lists stand on it, and are listed once, from left to right.

    Cure: List the balises whose records name this section, by rising offset, each with the line that manages it.
    """
    line, listed = section.line, _listed(section)
    if not line.has(BALISES) or section.slots[LISTED_BALISES].used is None:
        yield line.confined if line.has(BALISES) else line.hidden(BALISES)
        return
    if not listed:
        yield NotApplicable()
    before: Balise | None = None
    for index, key in enumerate(listed):
        balise, path = line.find(Balise, key), LISTED_BALISES.path(index)
        if balise is None and (not _is_in_range(key) or section.id in line.derived(_misnumbered_hosts)):
            yield line.confined
        elif balise is None:
            number = balise_number(key)
            yield section.violation(
                path, _("it lists balise {number}, which has no record", number=number), actual=number
            )
        elif key in listed[:index]:
            yield section.violation(path, _("it lists {balise} twice", balise=balise.label), actual=balise.number)
        elif balise.node.section != section.id:
            problem = _(
                "it lists {balise}, whose record names section {number}",
                balise=balise.label,
                number=balise.node.section,
            )
            is_known = line.find(Section, balise.node.section) is not None
            yield (
                section.violation(path, problem, actual=balise.number, related=balise.at("section"))
                if is_known
                else line.confined
            )
        elif balise.node.offset <= section.length:
            if before and balise.node.offset <= before.node.offset:
                problem = _(
                    "it lists {balise} at {offset} cm after {before} at {before_at} cm",
                    balise=balise.label,
                    offset=balise.node.offset,
                    before=before.label,
                    before_at=before.node.offset,
                )
                severity = Severity.WARNING if balise.node.offset == before.node.offset else None
                yield section.violation(
                    path, problem, actual=balise.number, severity=severity, related=balise.at("offset")
                )
            before = balise


def _all_listed(line: LineMap) -> set[Entry]:
    return {key for section in line.all(Section) for key in _listed(section)}


@reference_rule("balise-listed", clause="5.3.9", also=["5.2.3"])
def balise_listed(balise: Balise) -> Iterator[Outcome]:
    """Each balise is listed by its section.

    Cure: Add the balise to the list of the section that it stands on.
    """
    line = balise.line
    section = line.find(Section, balise.node.section)
    if not line.has(SECTIONS):
        yield line.hidden(SECTIONS)
    elif balise.key in line.derived(_all_listed):
        return
    elif section is None or not _is_in_range(balise.key):
        yield line.confined
    elif section.slots[LISTED_BALISES].used is None:
        yield line.masked
    elif not all(line.find(Balise, key) for key in _listed(section)):
        # The entry without a record is reported, and is likely to mean this balise.
        yield line.masked
    else:
        problem = _("it stands on {section}, which does not list it", section=section.label)
        yield balise.violation("section", problem, actual=section.id, related=section.at("num_balises"))


@rule("announcing-main-balise", clause="5.5.2")
def announcing_main_balise(balise: Balise) -> Iterator[Outcome]:
    """A main balise that also announces has a main and an infill property.

    Cure: With 0x200, set 0x40 and 0x10 for up, or 0x80 and 0x20 for down.
    """
    properties = balise.node.properties
    if not _BALISE_PROPERTIES.accepts(properties):
        yield balise.line.confined
    elif not properties & BaliseBit.ANNOUNCING_MAIN:
        yield NotApplicable()
    elif not (properties & _MAIN and properties & _INFILL):
        problem = _("it is a main balise that also announces, but lacks the main or the infill property")
        yield balise.violation("properties", problem, actual=hexadecimal(properties))


@reference_rule("balise-signal", clause="5.5.1", also=["5.5.2"], readings=[readings.OUTSIDE_IDS])
def balise_signal(balise: Balise) -> Iterator[Outcome]:
    """The signal of a main or infill balise exists, and faces the trains that read the balise.

    Such a balise without a signal, or any other with one, gives a warning.

    Cure: Name the signal whose aspect the balise passes on, and give the balise that signal's direction.
    """
    line, number, properties = balise.line, balise.node.signal, balise.node.properties
    if not _BALISE_PROPERTIES.accepts(properties):
        yield line.confined
    elif not properties & (_MAIN | _INFILL):
        if number:
            problem = _("it names signal {number}, but is neither a main nor an infill balise", number=number)
            yield balise.violation("signal", problem, expected=0, actual=number, severity=Severity.WARNING)
        else:
            yield NotApplicable()
    elif not number:
        yield balise.violation(
            "signal", _("it is a main or infill balise, but names no signal"), severity=Severity.WARNING
        )
    elif signal := line.find_nearby(Signal, number):
        yield from facing_away(balise, signal)
    elif not line.has(SIGNALS):
        yield line.hidden(SIGNALS)
    elif line.unseen(SIGNALS) and (balise.node.line != line.number or not properties & _MAIN):
        yield line.beyond(SIGNALS)
    else:
        yield balise.violation("signal", _("its signal {number} does not exist", number=number), actual=number)


def signalling_ways(balise: Balise) -> list[Way]:
    """Those in which it speaks for the signal that it names: as a main balise if it is one."""
    properties = balise.node.properties
    up_bit = BaliseBit.UP_MAIN if properties & _MAIN else BaliseBit.UP_INFILL
    return [way for way in WAYS if properties & way.of(up_bit)] if _BALISE_PROPERTIES.accepts(properties) else []


def facing_away(balise: Balise, signal: Signal) -> Iterator[Outcome]:
    ways, facing = signalling_ways(balise), WAY_OF_CODE.get(signal.node.direction)
    if facing in ways:
        return
    here, there = balise.line.find(Section, balise.node.section), signal.line.find(Section, signal.node.section)
    if here is None:
        yield balise.line.confined
    elif facing is None or there is None:
        yield signal.line.masked
    elif here is there or not reaches((here, ways[0]), (there, facing), _SECTIONS_TO_A_SIGNAL):
        problem = _(
            "it is for trains going {way}, but its {signal} is for those going {other}",
            way=ways[0].label,
            signal=signal.label,
            other=facing.label,
        )
        yield balise.violation("signal", problem, actual=signal.node.id, related=signal.at("direction"))


@rule("protecting-starter", clause="5.6.3")
def protecting_starter(signal: Signal) -> Iterator[Outcome]:
    """A starter that also protects a switch has the starter and the switch-protection property.

    A signal with those two and without the combined property gives a warning.

    Cure: Set 0x2, 0x4 and 0x8 together.
    """
    properties = signal.node.properties
    parts = SignalBit.STARTER | SignalBit.SWITCH_PROTECTION
    combined, has_parts = bool(properties & SignalBit.PROTECTING_STARTER), properties & parts == parts
    if not combined and not has_parts:
        yield NotApplicable()
    elif combined and not has_parts:
        problem = _(
            "it is a starter that also protects a switch, but lacks the starter or the switch-protection property"
        )
        yield signal.violation("properties", problem, actual=hexadecimal(properties))
    elif has_parts and not combined:
        problem = _("it is a starter and protects a switch, but lacks the property that combines the two")
        yield signal.violation("properties", problem, actual=hexadecimal(properties), severity=Severity.WARNING)


@rule("signal-at-boundary", clause="5.6.2")
def signal_at_boundary(signal: Signal) -> Iterator[Outcome]:
    """A signal at a section boundary is described on the section that trains approach it on.

    Cure: Move the signal to the end of the section before it.
    """
    line = signal.line
    section, way = line.find(Section, signal.node.section), WAY_OF_CODE.get(signal.node.direction)
    if section is None or way is None:
        yield line.confined if line.has(SECTIONS) else line.hidden(SECTIONS)
    elif not section.length:
        yield line.masked
    elif signal.node.offset == (0 if way is Way.UP else section.length) and (before := section.links[way.opposite]):
        problem = _(
            "it stands where trains enter {section}, so it belongs on section {before}",
            section=section.label,
            before=before,
        )
        yield signal.violation("section", problem, expected=before, actual=section.id)


@rule("buffer-stop-at-end", clause="5.7", severity=Severity.WARNING)
def buffer_stop_at_end(stop: BufferStop) -> Iterator[Outcome]:
    """A buffer stop stands where the track ends: on a section with an open end, and towards that end.

    Cure: Correct its section, measure its offset from the left end, or remove the link that leads past it.
    """
    section = stop.line.find(Section, stop.node.section)
    if section is None:
        yield stop.line.confined if stop.line.has(SECTIONS) else stop.line.hidden(SECTIONS)
    elif all(section.links):
        yield stop.violation(
            "section", _("the track goes on at both ends of {section}", section=section.label), actual=section.id
        )
    elif any(section.links) and stop.node.offset <= section.length:
        behind = section.to_end(Way.DOWN if section.links[Way.UP] else Way.UP, stop.node.offset)
        before = section.length - behind
        if (behind > before and behind > _LONGEST_OVERRUN) or behind > 9 * before:
            problem = _(
                "it stands {before} m from the linked end of {section}, and {behind} m from the open end",
                before=metres(before),
                section=section.label,
                behind=metres(behind),
            )
            yield stop.violation("offset", problem, actual=stop.node.offset, unit="cm", extent=Extent(behind))
