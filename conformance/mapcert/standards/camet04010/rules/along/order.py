"""What a train must come to before what: balises and stop points before their signals, and all before a buffer stop."""

import heapq
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome, Violation
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import NOWHERE, WAY_OF_CODE, WAYS, BaliseBit, SectionBit, SignalBit, Way
from mapcert.standards.camet04010.read.files.slots import FieldPath
from mapcert.standards.camet04010.read.files.tables import BALISES, BUFFER_STOPS, SECTIONS, SIGNALS
from mapcert.standards.camet04010.read.model.layout import Layout
from mapcert.standards.camet04010.read.model.lines import AnyRecord
from mapcert.standards.camet04010.read.model.records import Balise, Section, Signal, point_slots
from mapcert.standards.camet04010.read.model.topology import Heading, onward
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.lineside import facing_away, signalling_ways
from mapcert.standards.camet04010.rules.vocabulary import metres
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.GEOMETRY)

_FARTHEST_SIGNAL = 1_000_000
_MOST_SECTIONS = 500
_FARTHEST_FROM_MAIN = 50_000


class _Search(NamedTuple):
    distance: int | None
    route: list[Heading]
    """To the goal if it was found."""
    leaves_the_map: bool


def _search(start: Heading, offset: int, goal: Heading, goal_offset: int, within: int) -> _Search:
    """The shortest run from one place to another."""
    section, way = start
    if start == goal and (distance := section.to_end(way, offset) - section.to_end(way, goal_offset)) >= 0:
        return _Search(distance, [start], False)
    order, leaves_the_map = count(1), False
    queue = [(section.to_end(way, offset), 0, [start])]
    seen: set[Heading] = set()
    while queue and len(seen) < _MOST_SECTIONS and queue[0][0] <= within:
        run, _order, route = heapq.heappop(queue)
        ahead = list(onward(*route[-1]))
        leaves_the_map |= len(ahead) < len(route[-1][0].exits(route[-1][1]))
        for heading in ahead:
            if heading == goal:
                distance = run + goal[0].to_end(goal[1].opposite, goal_offset)
                return _Search(distance, [*route, goal], False)
            if heading not in seen:
                seen.add(heading)
                heapq.heappush(queue, (run + heading[0].length, next(order), [*route, heading]))
    return _Search(None, [], leaves_the_map)


def _passed(route: list[Heading], balise: Balise, signal: Signal) -> Signal | None:
    """A running signal between the two. One within a metre of either stands beside it."""
    for index, (section, way) in enumerate(route):
        for other in section.line.derived(Layout).signals.get((section, way), ()):
            if other is not signal and other.node.properties != SignalBit.SHUNTING:
                left = section.to_end(way, other.node.offset)
                is_after = index > 0 or left < section.to_end(way, balise.node.offset) - 100
                if is_after and (index < len(route) - 1 or left > section.to_end(way, signal.node.offset) + 100):
                    return other
    return None


def _reach(balise: Balise, here: Section, way: Way, signal: Signal) -> list[Outcome]:
    there, facing = signal.line.find(Section, signal.node.section), WAY_OF_CODE.get(signal.node.direction)
    if there is None or facing is None or signal.node.offset > there.length:
        return [signal.line.masked]
    offset, goal = balise.node.offset, signal.node.offset
    ahead = _search((here, way), offset, (there, facing), goal, _FARTHEST_SIGNAL)
    is_main = bool(balise.node.properties & way.of(BaliseBit.UP_MAIN))
    passed = _passed(ahead.route, balise, signal)
    if ahead.distance is not None and not passed and not (is_main and ahead.distance > _FARTHEST_FROM_MAIN):
        return []
    # On a ring, what lies behind lies ahead too.
    back = _search((here, way.opposite), offset, (there, facing.opposite), goal, ahead.distance or _FARTHEST_SIGNAL)
    severity, size = Severity.ERROR, back.distance or 0
    if back.distance is not None and (ahead.distance is None or back.distance < ahead.distance):
        problem = _(
            "it is for trains going {way}, but its {signal} stands {distance} m behind it",
            way=way.label,
            signal=signal.label,
            distance=metres(back.distance),
        )
    elif ahead.distance is not None:
        severity, size = Severity.WARNING, ahead.distance
        problem = _("its {signal} stands {distance} m ahead", signal=signal.label, distance=metres(ahead.distance))
        if passed:
            problem = _("{problem}, beyond {other}", problem=problem, other=passed.label)
    elif here.line.derived(Layout).has_faulty_links:
        return [here.line.masked]
    elif ahead.leaves_the_map and _may_come_back(there, facing, goal):
        return [here.line.beyond(SECTIONS) if here.line.unseen(SECTIONS) else signal.line.masked]
    else:
        problem = _("no train that reads it going {way} comes to its {signal}", way=way.label, signal=signal.label)
    related, extent = signal.at("section"), Extent(size)
    return [
        balise.violation("signal", problem, actual=signal.node.id, severity=severity, related=related, extent=extent)
    ]


def _may_come_back(section: Section, facing: Way, offset: int) -> bool:
    """Whether trains come to this place from a line whose map is not at hand."""
    start = (section, facing.opposite)
    return _search(start, offset, (section, facing), offset, _FARTHEST_SIGNAL).leaves_the_map


def _gravity(outcomes: list[Outcome]) -> int:
    return max(
        (2 + (each.severity is Severity.ERROR) if isinstance(each, Violation) else 1 for each in outcomes), default=0
    )


@rule("balise-before-signal", clause="5.5.1", also=["5.5.2"], readings=[readings.SIGNAL_REACH])
def balise_before_signal(layout: Layout) -> Iterator[Outcome]:
    """A train that reads a main or infill balise comes to the balise's signal.

    A warning is given if it passes another signal first, or if a main balise stands far from its signal.

    Cure: Name the next signal in the balise's direction, or correct the place of either.
    """
    line, is_compared = layout.line, False
    yield from (line.hidden(table) for table in (BALISES, SIGNALS) if not line.has(table))
    for balise in line.all(Balise):
        ways = signalling_ways(balise) if balise.node.signal else []
        # Signals are numbered within their line, so one that a connecting line manages may share its id with ours.
        holders = (line, *line.neighbours) if ways else ()
        signals = [signal for holder in holders if (signal := holder.find(Signal, balise.node.signal))]
        here = line.find(Section, balise.node.section)
        if ways and (not signals or balise.node.line != line.number) and line.unseen(SIGNALS):
            yield line.beyond(SIGNALS)
        elif signals and here and balise.node.offset <= here.length and not any(facing_away(balise, signals[0])):
            is_compared = True
            yield from min((_reach(balise, here, way, signal) for way in ways for signal in signals), key=_gravity)
        elif ways:
            yield line.confined
    if not is_compared:
        yield NotApplicable()


def _points(section: Section, way: Way) -> Iterator[tuple[FieldPath, int, Text]]:
    """Those of a direction that lie within the section."""
    for field, offsets, name in (
        ("stop_points", section.node.stop_points, _("stop point")),
        ("reference_points", section.node.reference_points, _("reference stop point")),
    ):
        for number, slot in enumerate(point_slots(offsets, way), 1):
            if NOWHERE != offsets[slot] <= section.length:
                yield (field, slot), offsets[slot], _("{way} {name} {number}", way=way.label, name=name, number=number)


def _starter_before(layout: Layout, section: Section, way: Way) -> tuple[Signal, int] | None:
    """One on the section before, along the same platform, and how far before this section it stands."""
    if section.has(SectionBit.PLATFORM) and (behind := layout.straight_on(section, way.opposite)):
        before, facing = behind[0], behind[1].opposite
        for signal in layout.signals.get((before, facing), ()) if before.platform_ids & section.platform_ids else ():
            if signal.node.properties & SignalBit.STARTER:
                return signal, before.to_end(facing, signal.node.offset)
    return None


@rule("stop-before-signal", clause="5.3.12", also=["5.3.10"], readings=[readings.STOP_PLACEMENT])
def stop_before_signal(layout: Layout) -> Iterator[Outcome]:
    """A reference stop point lies before the signal of its section, and a stop point before its starter.

    A stop point past any other signal but a home signal gives a warning.

    Cure: Measure both offsets from the section's left end, and move the point back before the signal.
    """
    if not layout.line.has(SIGNALS):
        yield layout.line.hidden(SIGNALS)
    is_compared = False
    for section, way in layout.stopping:
        standing = [(s, section.to_end(way, s.node.offset)) for s in layout.signals.get((section, way), ())]
        if not standing and (earlier := _starter_before(layout, section, way)):
            standing = [(earlier[0], section.length + earlier[1])]
        if not standing:
            continue
        is_compared = True
        signal, left = min(standing, key=lambda each: each[1])
        for path, offset, name in _points(section, way):
            past, is_reference = left - section.to_end(way, offset), path[0] == "reference_points"
            if past > 0 and (is_reference or not signal.node.properties & SignalBit.HOME):
                is_its_own = is_reference or (signal.node.properties & SignalBit.STARTER and section.platform_ids)
                yield section.violation(
                    path,
                    _(
                        "{point} lies {distance} m past {signal}",
                        point=name,
                        distance=metres(past),
                        signal=signal.label,
                    ),
                    actual=offset,
                    unit="cm",
                    severity=None if is_its_own else Severity.WARNING,
                    related=signal.at("offset"),
                    extent=Extent(past),
                )
    if not is_compared:
        yield NotApplicable()


@rule("before-buffer-stop", clause="5.7", also=["5.3.10", "5.3.12"])
def before_buffer_stop(layout: Layout) -> Iterator[Outcome]:
    """No stop point, reference stop point or balise lies behind a buffer stop.

    A signal there gives a warning.

    Cure: Measure every offset from the section's left end, and correct the one that is wrong.
    """
    line, stops = layout.line, layout.buffer_stops
    yield from (line.hidden(table) for table in (BUFFER_STOPS, BALISES, SIGNALS) if not line.has(table))
    if not stops:
        yield NotApplicable()
    things: dict[int, list[tuple[AnyRecord, FieldPath, int, Text]]] = {
        section.id: [(section, *point) for way in WAYS for point in _points(section, way)] for section, _end in stops
    }
    lineside: list[Balise | Signal] = [*line.all(Balise), *line.all(Signal)]
    for record in lineside:
        if record.node.section in things:
            things[record.node.section].append((record, ("offset",), record.node.offset, _("it")))
    for (section, end), stop in stops.items():
        for holder, path, offset, name in things[section.id]:
            past = section.to_end(end, stop.node.offset) - section.to_end(end, offset)
            if past > 0 and offset <= section.length:
                problem = _(
                    "{point} lies {distance} m behind {stop} on {section}",
                    point=name,
                    distance=metres(past),
                    stop=stop.label,
                    section=section.label,
                )
                severity = Severity.WARNING if isinstance(holder, Signal) else None
                yield holder.violation(
                    path,
                    problem,
                    actual=offset,
                    unit="cm",
                    severity=severity,
                    related=stop.at("offset"),
                    extent=Extent(past),
                )
