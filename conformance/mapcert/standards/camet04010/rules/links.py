"""Links between sections, and switches."""

from collections.abc import Iterator
from dataclasses import dataclass

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import WAYS, SectionBit, Way
from mapcert.standards.camet04010.read.files.tables import SECTIONS
from mapcert.standards.camet04010.read.model.layout import Layout
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import Section
from mapcert.standards.camet04010.read.model.topology import Heading, linked, way_after
from mapcert.standards.camet04010.rules import RULES
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.REFERENCE)


@dataclass(frozen=True, slots=True)
class Link:
    way: Way
    number: int
    is_reverse: bool

    @property
    def path(self) -> tuple[str | int, ...]:
        return ("reverse_legs", int(self.way)) if self.is_reverse else (f"{self.way.prefix}_link",)

    @property
    def label(self) -> Text:
        if self.is_reverse:
            return _("the reverse leg of its {way} switch", way=self.way.label)
        return _("its {way} link", way=self.way.label)


def links_of(section: Section) -> Iterator[Link]:
    for way in WAYS:
        if section.links[way]:
            yield Link(way, section.links[way], is_reverse=False)
        if section.reverse_legs[way]:
            yield Link(way, section.reverse_legs[way], is_reverse=True)


def _is_broken(section: Section, number: int) -> bool:
    return number == section.id or (linked(section, number) is None and not section.line.unseen(SECTIONS))


@rule("links-exist", clause="5.3.6", also=["5.3.7"], readings=[readings.OUTSIDE_IDS])
def links_exist(section: Section) -> Iterator[Outcome]:
    """Each link names another section, of this line or a connecting one.

    Cure: Name the adjoining section, or 0 where the track ends. At a line border, list the other line as connecting.
    """
    if not any(section.links) and not any(section.reverse_legs):
        yield NotApplicable()
    for link in links_of(section):
        if link.number == section.id:
            yield section.violation(link.path, _("{link} is the section itself", link=link.label), actual=link.number)
        elif _is_broken(section, link.number):
            problem = _("{link} is section {number}, which does not exist", link=link.label, number=link.number)
            yield section.violation(link.path, problem, actual=link.number)
        elif linked(section, link.number) is None:
            yield section.line.beyond(SECTIONS)


def unanswered(section: Section, link: Link, target: Section) -> Iterator[Outcome]:
    after = way_after(section, link.way, target)
    facing = link.way.opposite
    if after is None:
        if any(_is_broken(target, number) for number in target.exits(facing)):
            yield target.line.masked
            return
        if target.links[facing]:
            problem = _(
                "{link} is {other}, whose {way} link is section {back}",
                link=link.label,
                other=target.label,
                way=facing.label,
                back=target.links[facing],
            )
        else:
            problem = _(
                "{link} is {other}, which has no {way} link", link=link.label, other=target.label, way=facing.label
            )
        yield section.violation(link.path, problem, actual=link.number, related=target.at(f"{facing.prefix}_link"))
    elif _is_answer_taken(section, link, target, after):
        problem = _(
            "{link} is {other}, as its link at the other end is, but {other} links back only once",
            link=link.label,
            other=target.label,
        )
        yield section.violation(link.path, problem, actual=link.number, related=target.at(f"{facing.prefix}_link"))
    elif after is facing and link.is_reverse and not target.has(link.way.of(SectionBit.UP_BALLOON)):
        runs_back = section.ordinary_way is not target.ordinary_way
        if runs_back and _far_end_bears_out(target, facing) is not False:
            return
        problem = _(
            "{link} is {other}, which links back from its {way} end and is no balloon-loop boundary",
            link=link.label,
            other=target.label,
            way=link.way.label,
        )
        yield section.violation(link.path, problem, actual=link.number, related=target.at(f"{link.way.prefix}_link"))


def _is_answer_taken(section: Section, link: Link, target: Section, after: Way) -> bool:
    """Both ends name one section, of which one end answers. The answer goes to the end that it fits better."""
    if not section.names(link.way.opposite, target) or all(target.names(way, section) for way in WAYS):
        return False
    if target.exits(after.opposite).count(section.id) > 1:
        return False
    is_turned = section.has(after.opposite.of(SectionBit.UP_BALLOON))
    return (after is link.way) == is_turned


def _far_end_bears_out(leg: Section, end: Way) -> bool | None:
    """Whether the end away from the switch shows that the leg's links are not swapped. None where nothing tells."""
    if not leg.links[end]:
        stop = leg.line.derived(Layout).buffer_stops.get((leg, end))
        return None if stop is None else 2 * leg.to_end(end, stop.node.offset) < leg.length
    beyond = linked(leg, leg.links[end])
    return beyond is None or way_after(leg, end, beyond) is end or leg.has(end.of(SectionBit.UP_BALLOON))


@rule("links-mutual", clause="5.3.6", also=["5.3.7", "4.2.6"], readings=[readings.TURNING_LEG])
def links_mutual(section: Section) -> Iterator[Outcome]:
    """Each link is answered by the section that it names.

    The answer is a link from the facing end, or a switch link where the section is that switch's reverse leg. At a
    balloon-loop boundary it comes from the like end. One answer serves one end only.

    Cure: Compare the links of both sections with the signalling plan.
    """
    is_linked = False
    for link in links_of(section):
        target = section.line.find(Section, link.number)
        if target and link.number != section.id:
            is_linked = True
            yield from unanswered(section, link, target)
    if not is_linked:
        yield NotApplicable()


@rule("switch-links", clause="5.3.7", also=["5.3.8", "4.2.5"])
def switch_links(section: Section) -> Iterator[Outcome]:
    """A switch has an id, a normal leg and another section as its reverse leg.

    All three are given by the section before its toe, for the end at which the switch lies.

    Cure: Give all three, or set the switch id and the reverse leg to 0.
    """
    if not any(section.reverse_legs) and not any(section.node.switches):
        yield NotApplicable()
    for way in WAYS:
        switch, normal, reverse = section.node.switches[way], section.links[way], section.reverse_legs[way]
        if switch and not reverse:
            problem = _("its {way} switch {switch} has no reverse leg", way=way.label, switch=switch)
            yield section.violation(("reverse_legs", way), problem)
        elif reverse and not switch:
            yield section.violation(
                ("switches", way), _("its {way} switch has a reverse leg, but no id", way=way.label)
            )
        elif reverse and not normal:
            problem = _(
                "its {way} switch {switch} has no normal leg, since that link is 0", way=way.label, switch=switch
            )
            yield section.violation(f"{way.prefix}_link", problem)
        elif reverse and reverse == normal:
            problem = _(
                "both legs of its {way} switch {switch} are section {number}",
                way=way.label,
                switch=switch,
                number=normal,
            )
            yield section.violation(("reverse_legs", way), problem, actual=reverse)


def _first_toes(line: LineMap) -> dict[int, Heading]:
    return {s.node.switches[way]: (s, way) for s in reversed(line.distinct(Section)) for way in reversed(WAYS)}


def _form_a_crossover(section: Section, leg: int, other_leg: int) -> bool:
    middle = linked(section, leg)
    return middle is not None and (leg == other_leg or other_leg in middle.links)


@rule("switch-unique", clause="5.3.8", readings=[readings.UNLISTED_IDS])
def switch_unique(section: Section) -> Iterator[Outcome]:
    """A switch's id stands at one toe.

    One id for both switches of a crossover, which move together, gives a warning.

    Cure: Give each switch its own id, on the section before its toe only.
    """
    if not any(section.node.switches):
        yield NotApplicable()
    for way in WAYS:
        switch = section.node.switches[way]
        first, first_way = section.line.derived(_first_toes).get(switch, (section, way))
        if switch and (first.id, first_way) != (section.id, way):
            coupled = _form_a_crossover(section, section.reverse_legs[way], first.reverse_legs[first_way])
            yield section.violation(
                ("switches", way),
                _(
                    "switch {switch} is also the {way} switch of {other}",
                    switch=switch,
                    way=first_way.label,
                    other=first.label,
                ),
                actual=switch,
                severity=Severity.WARNING if coupled else None,
                related=first.at("switches", first_way),
            )
