"""The ZC, CI and ATS that a section belongs to, and those that take over from them."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import WAY_OF_CODE, WAYS
from mapcert.standards.camet04010.read.files.tables import SECTIONS
from mapcert.standards.camet04010.read.model.lines import AnyRecord, LineMap, R
from mapcert.standards.camet04010.read.model.records import Ats, Ci, Device, Dsu, Section, Zc
from mapcert.standards.camet04010.read.model.topology import Heading, onward
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.vocabulary import hexadecimal
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.REFERENCE)


@dataclass(frozen=True, eq=False)
class Ownership(Generic[R]):
    """A field by which one kind of record names the device that it belongs to."""

    dependant: type[R]
    field: str
    kind: type[Device]
    number: Callable[[R], int]


ZC = Ownership(Section, "zc", Zc, lambda section: section.node.zc)
CI = Ownership(Section, "ci", Ci, lambda section: section.node.ci)
ATS = Ownership(Section, "ats", Ats, lambda section: section.node.ats)
_DSU = Ownership(Zc, "dsu", Dsu, lambda zc: zc.node.dsu)
OWNERSHIPS = (ZC, CI, ATS)
_OUT_OF_SIGHT = -1
"""Stands for the owner of a section that no delivered map holds."""


def _dependants(line: LineMap, ownership: Ownership[R]) -> dict[int, list[AnyRecord]]:
    found: dict[int, list[AnyRecord]] = defaultdict(list)
    for record in line.all(ownership.dependant):
        found[ownership.number(record)].append(record)
    return found


def _own_device(record: R, ownership: Ownership[R]) -> Iterator[Outcome]:
    number, kind, line = ownership.number(record), ownership.kind, record.line
    if not number:
        yield NotApplicable()
    if not number or line.find(kind, number):
        return
    dependants = line.derived(_dependants, ownership)[number]
    if not line.has(kind.table):
        yield line.hidden(kind.table)
    elif record is dependants[0]:
        # One missing device is one finding, however many records name it.
        unseen = line.unseen(kind.table)
        if found := line.find_nearby(kind, number):
            problem = _(
                "its {device} is in the map of line {line}, not in this one", device=found.label, line=found.line.number
            )
        elif unseen:
            yield line.beyond(kind.table)
            problem = _(
                "its {kind} {number} is not in this map, and must be a connecting line's",
                kind=kind.table.label,
                number=number,
            )
        else:
            problem = _("its {kind} {number} is not in this map", kind=kind.table.label, number=number)
        if len(dependants) > 1:
            problem = _("{problem}; {count} records name it", problem=problem, count=len(dependants))
        severity, extent = Severity.WARNING if found or unseen else None, Extent(things=len(dependants))
        yield record.violation(ownership.field, problem, actual=number, severity=severity, extent=extent)


@rule("section-owners", clause="5.3.1", readings=[readings.OUTSIDE_IDS])
def section_owners(section: Section) -> Iterator[Outcome]:
    """The ZC, CI and ATS of a section are in the map.

    Cure: Correct the id or add the device's record. If it is a connecting line's, check both maps together.
    """
    named = [ownership for ownership in OWNERSHIPS if ownership.number(section)]
    if not named:
        yield NotApplicable()
    for ownership in named:
        yield from _own_device(section, ownership)


@rule("zc-dsu", clause="5.8", readings=[readings.OUTSIDE_IDS])
def zc_dsu(zc: Zc) -> Iterator[Outcome]:
    """The DSU of a ZC is in the map.

    Cure: Correct the id or add the device's record. If it is a connecting line's, check both maps together.
    """
    return _own_device(zc, _DSU)


@dataclass(frozen=True, slots=True)
class Takeover:
    ownership: Ownership[Section]
    index: int
    number: int
    code: int

    @property
    def kind(self) -> type[Device]:
        return self.ownership.kind

    @property
    def label(self) -> Text:
        return _("take-over {kind} {number}", kind=self.kind.table.label, number=self.number)

    @property
    def path(self) -> tuple[str, int]:
        return f"takeover_{self.ownership.field}s", self.index

    @property
    def direction_path(self) -> tuple[str, int]:
        return f"takeover_{self.ownership.field}_directions", self.index


def takeovers_of(section: Section) -> list[Takeover]:
    node = section.node
    if not any(node.takeover_zcs + node.takeover_zc_directions + node.takeover_atss + node.takeover_ats_directions):
        return []
    lists = (
        (ZC, node.takeover_zcs, node.takeover_zc_directions),
        (ATS, node.takeover_atss, node.takeover_ats_directions),
    )
    return [
        Takeover(ownership, index, number, code)
        for ownership, numbers, codes in lists
        if any(numbers) or any(codes)
        for index, (number, code) in enumerate(zip(numbers, codes, strict=True))
        if number or code
    ]


@rule("takeover-lists", clause="5.3.2")
def takeover_lists(section: Section) -> Iterator[Outcome]:
    """Each take-over ZC or ATS has a direction, is listed once, and is not the section's own.

    Cure: Put each id and its direction in slots of the same number, and 0 in both where there is none.
    """
    takeovers = takeovers_of(section)
    if not takeovers:
        yield NotApplicable()
    seen = set()
    for entry in takeovers:
        if not entry.number:
            if entry.code in WAY_OF_CODE:
                problem = _(
                    "take-over {kind} slot {slot} has a direction, but no id",
                    kind=entry.kind.table.label,
                    slot=entry.index + 1,
                )
                yield section.violation(entry.direction_path, problem, expected=0, actual=hexadecimal(entry.code))
        elif not entry.code:
            yield section.violation(
                entry.direction_path, _("{takeover} has no direction", takeover=entry.label), actual=0
            )
        elif entry.number == entry.ownership.number(section):
            yield section.violation(
                entry.path,
                _("{takeover} is the one that the section belongs to", takeover=entry.label),
                actual=entry.number,
            )
        elif (entry.ownership, entry.number, entry.code) in seen:
            yield section.violation(
                entry.path,
                _("{takeover} is listed twice", takeover=entry.label),
                actual=entry.number,
                severity=Severity.WARNING,
            )
        seen.add((entry.ownership, entry.number, entry.code))


@rule("takeover-exists", clause="5.3.2", readings=[readings.OUTSIDE_IDS])
def takeover_exists(section: Section) -> Iterator[Outcome]:
    """Each take-over ZC or ATS is in this map or in a connecting line's.

    Cure: Correct the id, or list the device's line as connecting.
    """
    takeovers, line = takeovers_of(section), section.line
    if not takeovers:
        yield NotApplicable()
    for entry in takeovers:
        table = entry.kind.table
        if not entry.number or line.find_nearby(entry.kind, entry.number):
            continue
        if not line.has(table):
            yield line.hidden(table)
        elif line.unseen(table):
            yield line.beyond(table)
        else:
            yield section.violation(
                entry.path, _("{takeover} does not exist", takeover=entry.label), actual=entry.number
            )


def next_owners(line: LineMap, ownership: Ownership[Section]) -> dict[Heading, set[int]]:
    """For each heading, the take-over devices whose areas a train can come to first on leaving the section's own."""
    wanted = {entry.number for section in line.distinct(Section) for entry in takeovers_of(section)} | {_OUT_OF_SIGHT}
    behind: dict[Heading, list[Heading]] = defaultdict(list)
    arrivals: list[tuple[Heading, int]] = []
    for section in line.distinct(Section):
        own = ownership.number(section)
        for way in WAYS:
            ahead = list(onward(section, way))
            if len(ahead) < len(section.exits(way)):
                arrivals.append(((section, way), _OUT_OF_SIGHT))
            for target, after in ahead:
                if (owner := ownership.number(target)) in (own, 0) and target.line is line:
                    behind[target, after].append((section, way))
                elif owner in wanted:
                    arrivals.append(((section, way), owner))
    found: dict[Heading, set[int]] = defaultdict(set)
    while arrivals:
        heading, owner = arrivals.pop()
        if owner not in found[heading]:
            found[heading].add(owner)
            arrivals += [(earlier, owner) for earlier in behind.get(heading, ())]
    return found


@rule("takeover-direction", clause="5.3.3", readings=[readings.TAKEOVER_REACH])
def takeover_direction(section: Section) -> Iterator[Outcome]:
    """A train that goes in a take-over direction comes to that ZC's or ATS's area.

    Cure: Give 0x55 if the device's area lies to the right of the section on the plan, else 0xAA.
    """
    takeovers, line = takeovers_of(section), section.line
    if not takeovers:
        yield NotApplicable()
    for entry in takeovers:
        way, table = WAY_OF_CODE.get(entry.code), entry.kind.table
        is_known = line.find_nearby(entry.kind, entry.number) is not None
        is_faulty = entry.number in (0, entry.ownership.number(section)) or not (is_known or line.unseen(table))
        if way is None or is_faulty or line.find(Section, section.id) is not section:
            yield line.confined
            continue
        owners = line.derived(next_owners, entry.ownership)
        ahead, behind = owners.get((section, way), set()), owners.get((section, way.opposite), set())
        if entry.number in ahead:
            continue
        if _OUT_OF_SIGHT in ahead and not (is_known and entry.number in behind):
            yield line.beyond(SECTIONS) if line.unseen(SECTIONS) else line.masked
        elif entry.number in behind or (not is_known and _OUT_OF_SIGHT in behind):
            problem = _(
                "{takeover} is given as {way}, but a train comes to its area going {other}",
                takeover=entry.label,
                way=way.label,
                other=way.opposite.label,
            )
            yield section.violation(
                entry.direction_path, problem, expected=hexadecimal(way.opposite.code), actual=hexadecimal(way.code)
            )
        else:
            problem = _(
                "the area of {takeover} does not adjoin this section's own in either direction", takeover=entry.label
            )
            yield section.violation(entry.path, problem, actual=entry.number, severity=Severity.WARNING)
