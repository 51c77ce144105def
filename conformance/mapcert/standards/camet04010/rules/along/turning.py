"""Turn-back areas against the track around them, and against the stop points that serve them."""

from collections import defaultdict
from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import WAYS, SectionBit, TurnBackBit, Way, either_way
from mapcert.standards.camet04010.read.files.tables import SECTIONS, TURN_BACKS, CametMap
from mapcert.standards.camet04010.read.model.layout import Layout
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import Section, TurnBack
from mapcert.standards.camet04010.read.model.topology import Heading
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.stops import stopping_areas
from mapcert.standards.camet04010.rules.vocabulary import bits
from mapcert.support.i18n import messages

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)

_PROPERTIES = bits(TurnBackBit)
_LEADS_OFF_THE_MAP = either_way(SectionBit.UP_TRANSFER) | SectionBit.CONNECTING_TRACK
_ARRIVAL = TurnBackBit.UP_CHANGE_ENDS | TurnBackBit.UP_STOP


def _runs_off_the_map(layout: Layout, section: Section, way: Way) -> bool:
    """Into a depot, say."""
    return not section.exits(way) and section.has(_LEADS_OFF_THE_MAP) and (section, way) not in layout.buffer_stops


def _has_way_out(layout: Layout, sections: list[Section], way: Way) -> bool:
    inside = {section.id for section in sections}
    return any(set(s.exits(way)) - inside or _runs_off_the_map(layout, s, way) for s in sections)


def _turns_over(layout: Layout, area: TurnBack) -> bool:
    """Up and down then mean one thing in one part of the area, and the other in the rest."""
    numbers = area.section_ids
    sections = (section for number in numbers if (section := layout.line.find(Section, number)))
    steps = ((way, step) for section in sections for way in WAYS for step in layout.steps[section][way])
    return any(step.after is not way and step.target.id in numbers for way, step in steps)


def _towards_a_stop(line: LineMap) -> set[Heading]:
    """The headings from which a train can come to a stop point, or leave the map."""
    layout = line.derived(Layout)
    behind, goals = defaultdict(list), []
    for section, ends in layout.steps.items():
        for way in WAYS:
            own = [step for step in ends[way] if step.target.line is line]
            if len(own) < len(section.exits(way)) or _runs_off_the_map(layout, section, way):
                goals.append((section, way))
            for target, after, _is_reverse in own:
                behind[target, after].append((section, way))
    goals += [
        earlier for heading in layout.stopping if heading[0].stop_points(heading[1]) for earlier in behind[heading]
    ]
    found = set(goals)
    for heading in goals:
        for earlier in behind.get(heading, ()):
            if earlier not in found:
                found.add(earlier)
                goals.append(earlier)
    return found


@rule("turn-back-reach", clause="5.4.3")
def turn_back_reach(area: TurnBack) -> Iterator[Outcome]:
    """Trains can enter and leave a turn-back area in the directions that it states.

    A departure that leads to no stop point gives a warning.

    Cure: Give the stop and change-of-ends bits the direction of arrival, and the departure bit that of departure.
    """
    line, properties = area.line, area.node.properties
    sections = [section for number in area.section_ids if (section := line.find(Section, number))]
    if len(sections) != area.slots.count or not sections or not _PROPERTIES.accepts(properties):
        yield line.confined if line.has(SECTIONS) else line.hidden(SECTIONS)
        return
    layout = line.derived(Layout)
    if _turns_over(layout, area) or layout.on_track[sections[0]][0].is_ring:
        return
    ways_out = [way for way in WAYS if _has_way_out(layout, sections, way)]
    if len(ways_out) < len(WAYS) and layout.has_faulty_links:
        yield line.masked
        return
    for way in WAYS:
        severity = None if ways_out else Severity.WARNING
        if properties & way.of(_ARRIVAL) and way.opposite not in ways_out:
            problem = _("trains are to arrive going {way}, but no track leads into it that way", way=way.label)
        elif not properties & way.of(TurnBackBit.UP_DEPARTURE):
            continue
        elif way not in ways_out:
            problem = _("trains are to depart going {way}, but no track leads out of it that way", way=way.label)
        elif not any((section, way) in line.derived(_towards_a_stop) for section in sections):
            problem = _("trains are to depart going {way}, but no stop point lies that way", way=way.label)
            severity = Severity.WARNING
        else:
            continue
        related = sections[0].at("up_link")
        yield area.violation("properties", problem, actual=way.prefix, severity=severity, related=related)


def turns_back_outside_an_area(layout: Layout, section: Section, way: Way) -> bool:
    """Whether it has a turn-back stop point for trains that no area lets arrive here that way."""
    if section.stop_kind(way) not in (CametMap.StopKind.turn_back, CametMap.StopKind.both):
        return False
    areas = layout.areas.get(section.id, ())
    return bool(section.stop_points(way)) and not any(
        area.node.properties & way.of(_ARRIVAL)
        or not _PROPERTIES.accepts(area.node.properties)
        or _turns_over(layout, area)
        for area in areas
    )


@rule(
    "turn-back-stop-in-area",
    clause="5.3.11",
    also=["5.4.3"],
    severity=Severity.WARNING,
    readings=[readings.STOP_PLACEMENT],
)
def turn_back_stop_in_area(layout: Layout) -> Iterator[Outcome]:
    """A turn-back stop point lies in an area where trains arrive that way to stop or to change ends.

    Cure: Make it a service stop point, or add the turn-back area or its property.
    """
    line = layout.line
    turning = [(s, way) for s, way in layout.stopping if s.stop_kind(way) & CametMap.StopKind.turn_back]
    if not turning:
        yield NotApplicable()
    elif not line.has(TURN_BACKS):
        yield line.hidden(TURN_BACKS)
    elif not all(
        area.slots.used and all(line.find(Section, n) for n in area.section_ids) for area in line.all(TurnBack)
    ):
        yield line.masked
    else:
        for section, way in turning:
            # Away from platforms and areas, the stop point itself is reported.
            is_placed = section.has_platform_data or section.id in line.derived(stopping_areas)
            if is_placed and turns_back_outside_an_area(layout, section, way):
                problem = _(
                    "its {way} stop point is for turning back, but no turn-back area lets trains arrive here that way",
                    way=way.label,
                )
                yield section.violation(f"{way.prefix}_stop_kind", problem, actual=section.stop_kind(way))
