"""The areas of the ZCs, CIs and ATSs, and how a train is handed from one to the next."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome, Violation
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import WAYS, SectionBit, Way
from mapcert.standards.camet04010.read.files.tables import CametMap
from mapcert.standards.camet04010.read.model.layout import Layout, Track
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import Section
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.along.wholeness import holes
from mapcert.standards.camet04010.rules.authorities import ATS, OWNERSHIPS, ZC, Ownership, next_owners, takeovers_of
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)

Island = tuple[list[Section], Section]
"""Its sections, and one of the area around it."""


@dataclass(eq=False)
class _Stretch:
    """Of one track, under one device."""

    owner: int
    way: Way
    sections: list[Section]
    before: "_Stretch | None" = None
    after: "_Stretch | None" = None


def _stretches(track: Track, ownership: Ownership[Section]) -> list[_Stretch]:
    stretches = [
        _Stretch(owner, way, [section for section, _way in run])
        for (owner, way), run in groupby(track.headings, key=lambda heading: (ownership.number(heading[0]), heading[1]))
    ]
    if track.is_ring and len(stretches) > 1 and stretches[0].owner == stretches[-1].owner:
        stretches[0].sections[:0] = stretches.pop().sections
    for before, after in pairwise(stretches + stretches[: track.is_ring]):
        before.after, after.before = after, before
    return stretches


def _islands_on(line: LineMap, stretches: list[_Stretch], ownership: Ownership[Section]) -> Iterator[Island]:
    """A train that has left an area does not come back to it. The shortest stretch is blamed first, and taken out."""
    count = Counter((stretch.owner, stretch.way) for stretch in stretches)
    queue = [(len(each.sections), index) for index, each in enumerate(stretches)]
    order = {stretch: index for index, stretch in enumerate(stretches)}
    heapq.heapify(queue)
    while queue:
        size, index = heapq.heappop(queue)
        stretch = stretches[index]
        before, after, key = stretch.before, stretch.after, (stretch.owner, stretch.way)
        around = {(each.owner, each.way) for each in (before, after) if each}
        is_between = bool(before and after and before is not after and len(around) == 1)
        is_enclosed = is_between and all(owner and way is stretch.way for owner, way in around)
        is_own = not stretch.owner or line.find(ownership.kind, stretch.owner)
        # The area of another line may lie within this line's, and what it parts is not apart.
        if not is_own:
            count.subtract(around if is_between else ())
        beside = before or after
        if size != len(stretch.sections) or not is_own or not beside:
            continue
        if not any(line.find(ownership.kind, owner) or not owner for owner, _way in around):
            continue
        is_hole_in_a_ring = before is after and not stretch.owner
        if is_enclosed or is_hole_in_a_ring or (stretch.owner and count[key] > 1):
            yield stretch.sections, beside.sections[-1 if before else 0]
            count[key] -= 1
            stretch.sections = []
            if is_between and before and after:
                count[before.owner, before.way] -= 1
                before.sections, after.sections = before.sections + after.sections, []
                heapq.heappush(queue, (len(before.sections), order[before]))
                after = after.after
            if before:
                before.after = after
            if after:
                after.before = before


def _stray_branch(
    layout: Layout, track: Track, ownership: Ownership[Section], owners: dict[Track, set[int]]
) -> Section | None:
    """The toe of a crossover or siding whose device has its area elsewhere."""
    toes = [step.target for end in track.ends if (step := layout.toe_beyond(*end)) and step.target.line is layout.line]
    if len(owners[track]) > 1 or not toes:
        return None
    [owner] = owners[track]
    near = {
        ownership.number(each)
        for toe in toes
        for each in (toe, *layout.beside(toe))
        if layout.on_track[each][0] is not track
    }
    is_elsewhere = owner in owners[layout.on_track[toes[0]][0]] if owner else len(toes) == 2
    is_stray = owner not in near and is_elsewhere and (not owner or layout.line.find(ownership.kind, owner))
    return toes[0] if is_stray else None


def _islands(line: LineMap, ownership: Ownership[Section]) -> list[Island]:
    layout = line.derived(Layout)
    owners = {track: {ownership.number(section) for section, _way in track.headings} for track in layout.tracks}
    found: list[Island] = []
    for track in layout.tracks:
        if len(owners[track]) > 1:
            found += _islands_on(line, _stretches(track, ownership), ownership)
    astray = {section for sections, _beside in found for section in sections}
    for track in layout.tracks if len(set().union(*owners.values())) > 1 else ():
        if (toe := _stray_branch(layout, track, ownership, owners)) and toe not in astray:
            found.append(([section for section, _way in track.headings], toe))
    return found


def _device(ownership: Ownership[Section], section: Section) -> Text:
    number, kind = ownership.number(section), ownership.kind.table.label
    return _("{kind} {number}", kind=kind, number=number) if number else _("no {kind}", kind=kind)


@rule("area-islands", clause="5.3.1", severity=Severity.WARNING, readings=[readings.AREAS])
def area_islands(layout: Layout) -> Iterator[Outcome]:
    """Along a track, the area of each ZC, CI and ATS is in one piece.

    Cure: Give the sections the device of the area that they lie in.
    """
    if not any(ownership.number(section) for section in layout.sections for ownership in OWNERSHIPS):
        yield NotApplicable()
    for ownership in OWNERSHIPS:
        if not layout.line.has(ownership.kind.table):
            yield layout.line.hidden(ownership.kind.table)
            continue
        for sections, beside in layout.line.derived(_islands, ownership):
            first = min(sections, key=lambda section: section.id)
            problem = _(
                "{count} section(s) here belong to {device}, as an island beside {other}, which belongs to {around}",
                count=len(sections),
                device=_device(ownership, first),
                other=beside.label,
                around=_device(ownership, beside),
            )
            yield first.violation(
                ownership.field,
                problem,
                actual=ownership.number(first),
                related=beside.at(ownership.field),
                extent=Extent(things=len(sections)),
            )


@rule("owners-needed", clause="5.3.1", also=["5.2.1", "5.3.5.9"], severity=Severity.WARNING)
def owners_needed(layout: Layout) -> Iterator[Outcome]:
    """A line that offers CBTC has sections under a ZC, and a section that is reported to the CI has a CI.

    Cure: Name the device, or correct the control level or the property.
    """
    header = layout.line.header
    reported = [s for s in layout.sections if s.properties_are_valid and s.has(SectionBit.REPORTED_TO_CI)]
    if header.node.control_level != CametMap.ControlLevel.cbtc:
        yield from [] if reported else [NotApplicable()]
    elif layout.sections and not any(section.node.zc for section in layout.sections):
        yield header.violation("control_level", _("it offers CBTC, but no section belongs to a ZC"), actual=1)
    for section in reported:
        if not section.node.ci:
            yield section.violation("ci", _("trains report it to the CI, but it belongs to none"), actual=0)


def _unannounced(layout: Layout, ownership: Ownership[Section]) -> Iterator[Outcome]:
    line, kind, field = layout.line, ownership.kind, f"takeover_{ownership.field}s"
    astray = {section for sections, _beside in line.derived(_islands, ownership) for section in sections}
    leaving = defaultdict(list)
    for section, way, number in layout.loose:
        if number not in line.derived(holes):
            leaving[section].append(way)

    def lacks(section: Section, way: Way, beyond: Text, actual: int | str) -> Violation:
        problem = _(
            "going {way} trains come to {beyond}, but it lists no such take-over {kind}",
            way=way.label,
            beyond=beyond,
            kind=kind.table.label,
        )
        return section.violation(field, problem, actual=actual)

    for section in layout.sections:
        own, steps = ownership.number(section), layout.steps[section]
        borders = {
            (way, other): step.target
            for way in WAYS
            for step in steps[way]
            if (other := ownership.number(step.target)) != own
        }
        if not (borders or section in leaving) or section in astray or not line.find(kind, own):
            continue
        entries = [entry for entry in takeovers_of(section) if entry.ownership is ownership]
        listed = {entry.number for entry in entries}
        if not listed.isdisjoint((0, own)) or not (
            line.unseen(kind.table) or all(line.find_nearby(kind, n) for n in listed)
        ):
            yield line.confined
            continue
        for (way, other), target in borders.items():
            if other not in listed and target not in astray and line.find_nearby(kind, other):
                yield lacks(section, way, _device(ownership, target), other)
        for way in dict.fromkeys(leaving.get(section, ())):
            if all(line.find(kind, number) for number in listed):
                yield lacks(section, way, _("another line"), way.prefix)


def _interrupted(layout: Layout, ownership: Ownership[Section]) -> Iterator[Outcome]:
    """An overlap reaches up to its border."""
    lists = {
        section: entries
        for section in layout.sections
        if (entries := {(each.number, each.code) for each in takeovers_of(section) if each.ownership is ownership})
    }
    for section, entries in lists.items():
        for number, way in sorted((number, way) for number, code in entries for way in WAYS if code == way.code):
            steps = layout.steps[section][way]
            inside = [
                step
                for step in steps
                if step.target in layout.steps and ownership.number(step.target) == ownership.number(section)
            ]
            if len(inside) < len(section.exits(way)) or any(step.target in lists for step in inside):
                continue
            ahead = layout.line.derived(next_owners, ownership)
            for target, after, _is_reverse in [s for s in inside if number in ahead.get((s.target, s.after), ())][:1]:
                if all(ownership.number(step.target) != number for step in layout.steps[target][after]):
                    problem = _(
                        "it lies between {other}, which lists take-over {kind} {number}, and that area, but does not "
                        "list it",
                        other=section.label,
                        kind=ownership.kind.table.label,
                        number=number,
                    )
                    yield target.violation(f"takeover_{ownership.field}s", problem, actual=number)


@rule("takeover-at-border", clause="5.3.2", also=["5.3.3"], severity=Severity.WARNING, readings=[readings.AREAS])
def takeover_at_border(layout: Layout) -> Iterator[Outcome]:
    """The sections on both sides of a ZC, ATS or line border list the device beyond it as taking over.

    Without that overlap no train is handed over.

    Cure: List the device and its direction on every section from the start of the overlap up to the border.
    """
    line, has_border = layout.line, False
    for ownership in (ZC, ATS):
        owners = {ownership.number(section) for section in layout.sections} - {0}
        if not line.has(ownership.kind.table):
            yield line.hidden(ownership.kind.table)
        elif len(owners) > 1 or (owners and line.connecting):
            has_border = True
            yield from _unannounced(layout, ownership)
            yield from _interrupted(layout, ownership)
    if not has_border:
        yield NotApplicable()
