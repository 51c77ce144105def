"""Heights round a closed circuit of track."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import Extent, NotApplicable, Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import WAYS, SectionBit, Way
from mapcert.standards.camet04010.read.files.slots import GRADIENTS
from mapcert.standards.camet04010.read.files.tables import SECTIONS
from mapcert.standards.camet04010.read.model.layout import Layout
from mapcert.standards.camet04010.read.model.lines import Network
from mapcert.standards.camet04010.read.model.records import Section
from mapcert.standards.camet04010.read.model.topology import Heading
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.vocabulary import metres
from mapcert.support.i18n import messages

_ = messages(__name__)

_SLACK = 50
"""In centimetres, for vertical curves and cant."""
_GROSS = 5
"""How many times the tolerance no rounding can explain."""


class _Sets:
    """Disjoint sets of whole numbers."""

    def __init__(self, size: int) -> None:
        self._parents = list(range(size))

    def find(self, member: int) -> int:
        parents = self._parents
        while parents[member] != member:
            parents[member] = parents[parents[member]]
            member = parents[member]
        return member

    def join(self, one: int, other: int) -> bool:
        """False if they were in one set already."""
        one, other = self.find(one), self.find(other)
        self._parents[one] = other
        return one != other


class _Branch(NamedTuple):
    """How a point is reached from the root of its tree."""

    depth: int
    parent: int
    heading: Heading | None


def _rise(section: Section) -> float | None:
    """Going up, in centimetres. None unless the gradients are sound."""
    reached = rise = 0
    for start, length, slope, _radius in section.slots[GRADIENTS].used or ():
        if start != reached or slope == GRADIENTS.filler[2]:
            return None
        reached, rise = reached + length, rise + length * slope
    return rise / 1000 if reached == section.length > 0 else None


def _circuits(layouts: list[Layout], sections: list[Section]) -> Iterator[list[Heading]]:
    """Enough to make up every other. Crossovers are laid first, so that each runs only between two of them."""
    index = {section: 2 * place for place, section in enumerate(sections)}
    points = _Sets(2 * len(sections))
    for layout in layouts:
        for section, ends in layout.steps.items():
            for way in WAYS if section in index else ():
                for target, after, _is_reverse in ends[way]:
                    if target in index:
                        points.join(index[section] + way, index[target] + after.opposite)
    forest, closing = _Sets(2 * len(sections)), []
    leaving: dict[int, list[tuple[int, Heading]]] = defaultdict(list)
    for section in sorted(sections, key=lambda each: (not each.has(SectionBit.SWITCH), each.length, each.id)):
        right, left = points.find(index[section]), points.find(index[section] + 1)
        if forest.join(left, right):
            leaving[left].append((right, (section, Way.UP)))
            leaving[right].append((left, (section, Way.DOWN)))
        else:
            closing.append((section, left, right))
    tree: dict[int, _Branch] = {}
    for section, left, right in closing:
        queue = [] if left in tree else [left]
        tree.setdefault(left, _Branch(0, left, None))
        for point in queue:
            for other, heading in leaving[point]:
                if other not in tree:
                    tree[other] = _Branch(tree[point].depth + 1, point, heading)
                    queue.append(other)
        circuit = [(section, Way.UP)]
        while left != right:
            if tree[left].depth >= tree[right].depth:
                _depth, left, step = tree[left]
            else:
                _depth, right, step = tree[right]
                step = step and (step[0], step[1].opposite)
            circuit += [step] if step else []
        yield circuit


@RULES.topic(Topic.GEOMETRY)("heights-close", clause="5.3.1", also=["5.3.15.1"], readings=[readings.HEIGHT_CLOSURE])
def heights_close(network: Network, run: Run) -> Iterator[Outcome]:
    """The gradients round a closed circuit of track bring a train back to the height at which it set out.

    Two tracks between two crossovers make such a circuit. A small difference gives a warning.

    Cure: Sign every gradient as seen going up on the map, on the down track too, and give it in per mille.
    """
    lines = list(network.by_number.values())
    yield from (line.hidden(SECTIONS) for line in lines if not line.has(SECTIONS))
    layouts = [line.derived(Layout) for line in lines]
    rises = {section: rise for layout in layouts for section in layout.sections if (rise := _rise(section)) is not None}
    for layout in layouts:
        if layout.has_faulty_links or not all(section in rises for section in layout.sections):
            yield layout.line.masked
    per_mille, blamed, is_compared = run.option(readings.HEIGHT_CLOSURE), dict[Section, bool](), False
    for circuit in _circuits(layouts, list(rises)):
        is_compared = True
        climbs = {section: rises[section] * (1 if way is Way.UP else -1) for section, way in circuit}
        misclosure, length = sum(climbs.values()), sum(section.length for section in climbs)
        allowed = _SLACK + length * per_mille / 1000
        if abs(misclosure) <= allowed:
            continue
        suspect = max(climbs, key=lambda section: (climbs[section] * misclosure, -section.id))
        # Where the slots are full, the standard lets gradients be merged towards the safe side.
        is_merged = any(section.slots[GRADIENTS].count == section.slots[GRADIENTS].capacity for section in climbs)
        is_gross = abs(misclosure) > _GROSS * allowed and not is_merged
        if suspect not in blamed or is_gross > blamed[suspect]:
            blamed[suspect] = is_gross
            problem = _(
                "round a circuit of {length} m through sections {sections}, the gradients give one place two heights "
                "{height} m apart; this section adds most to that",
                length=metres(length),
                sections=", ".join(map(str, sorted(section.id for section in climbs)[:12])) + "…" * (len(climbs) > 12),
                height=metres(round(abs(misclosure))),
            )
            yield suspect.violation(
                GRADIENTS.path(0),
                problem,
                expected=_("at most {height} m", height=metres(round(allowed))),
                severity=None if is_gross else Severity.WARNING,
                extent=Extent(abs(misclosure)),
            )
    if not is_compared:
        yield NotApplicable()
