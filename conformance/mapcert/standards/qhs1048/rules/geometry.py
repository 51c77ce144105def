"""A shape's coordinates, and the areas that its parts enclose."""

import math
from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import Confined, Extent, NotApplicable, NotChecked, Outcome, Undecided, Violation
from mapcert.standards.qhs1048.read.model.enclosure import TooTangled, areas_of, crosses_itself, is_ring, widest_gap
from mapcert.standards.qhs1048.read.model.fill_groups import FillGroup, fill_groups
from mapcert.standards.qhs1048.read.model.shape import Point, Shape, System
from mapcert.standards.qhs1048.readings import CLOSING, UNITS
from mapcert.standards.qhs1048.rules import RULES
from mapcert.standards.qhs1048.rules.descriptions import about_part
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

in_range = RULES.topic(Topic.RANGE)
consistent = RULES.topic(Topic.CONSISTENCY)
geometric = RULES.topic(Topic.GEOMETRY)

UNSOUND = Confined(_("a shape has faulty coordinates or fill groups"))


def closing_gap(shape: Shape, run: Run) -> float:
    return shape.in_own_unit(run.option(CLOSING))


@in_range("coordinate-range", clause="3.3", readings=[UNITS])
def coordinate_range(shape: Shape) -> Iterator[Outcome]:
    """Coordinates are finite and lie on the earth, in degrees, in DDDMMSS.SS or on a plane as declared.

    Cure: Write the longitude or easting first, in the declared unit, with west and south negative.
    """
    if shape.system is None:
        yield NotChecked(
            _("a header does not say what kind of coordinates follow"), files=(shape.parts[0].locate(None).file,)
        )
    for index, part in enumerate(() if shape.is_placed else shape.parts):
        faulty = [number for number, point in enumerate(part.points) if not _is_place(point, shape.system)]
        if faulty:
            point = part.points[faulty[0]]
            actual = f"{point[0]:.12g}, {point[1]:.12g}"
            problem = _(
                "point {point} ({actual}) {problem} (faulty points in this part: {count})",
                point=faulty[0] + 1,
                actual=actual,
                problem=_why_no_place(point, shape.system),
                count=len(faulty),
            )
            yield about_part(shape, index, problem, point=faulty[0], actual=actual, extent=Extent(things=len(faulty)))


def _is_place(point: Point, system: System | None) -> bool:
    return system.decode(point) is not None if system else all(map(math.isfinite, point))


def _why_no_place(point: Point, system: System | None) -> Text:
    if system is None or not all(map(math.isfinite, point)):
        return _("is not finite")
    if not system.is_geographic:
        return _("is further from the origin than the earth allows")
    if system.decode((point[1], point[0])):
        return _("has a latitude beyond 90 degrees; longitude and latitude may be swapped")
    if system is System.DMS:
        return _("is not DDDMMSS.SS with minutes and seconds below 60, within 180 and 90 degrees")
    return _("is beyond 180 degrees of longitude or 90 of latitude")


@consistent("fill-group-order", clause="4.3.4")
def fill_group_order(shape: Shape) -> Iterator[Outcome]:
    """The parts of a fill group of n are all there, numbered from n,1 to n,n in their order.

    Cure: Number the parts that bound one area in the order in which they are stored, and state how many they are.
    """
    groups = fill_groups(shape)
    if not groups:
        yield UNSOUND if groups is None else NotApplicable()
    for group in groups or ():
        if not group.is_complete:
            ranks = ", ".join(map(str, group.ranks[:20]))
            problem = _(
                "a fill group of {size} parts begins here, but its parts are numbered {ranks}",
                size=group.size,
                ranks=ranks,
            )
            extent = Extent(things=sum(not each.is_complete for each in groups or ()))
            yield about_part(
                shape, group.members[0], problem, expected=f"1 … {group.size}", actual=ranks, extent=extent
            )
            return


@geometric("fill-group-area", clause="4.3.4", readings=[CLOSING])
def fill_group_area(shape: Shape, run: Run) -> Iterator[Outcome]:
    """The parts of a fill group together enclose one area, by meeting or by crossing.

    Each part bounds that area, or a hole in it.

    Cure: Extend the parts until they meet or cross. Write a part that stands alone without 填充方式.
    """
    groups = fill_groups(shape)
    if groups == []:
        yield NotApplicable()
    elif groups is None or not shape.is_placed or not all(group.is_complete for group in groups):
        yield UNSOUND
    else:
        for group in groups:
            try:
                yield from _group_faults(shape, group, list(map(shape.line, group.members)), closing_gap(shape, run))
            except TooTangled:
                yield too_tangled(shape)


def _group_faults(shape: Shape, group: FillGroup, lines: list[list[Point]], gap: float) -> Iterator[Violation]:
    areas = areas_of(lines, gap)
    idle = sorted(set(range(group.size)).difference(*areas))
    if not areas:
        problem = _("the fill group that begins here (parts: {size}) encloses no area", size=group.size)
        yield about_part(shape, group.members[0], problem, extent=Extent(widest_gap(lines), group.size))
    elif idle:
        problem = _("it does not bound the area of its fill group")
        yield about_part(shape, group.members[idle[0]], problem, extent=Extent(things=len(idle)))
    elif len(areas) > 1:
        problem = _(
            "it bounds another area than the first part of its fill group (separate areas: {count})", count=len(areas)
        )
        yield about_part(shape, group.members[min(areas[1])], problem, extent=Extent(things=len(areas)))
    else:
        first: dict[tuple[Point, ...], int] = {}
        for index, line in zip(group.members, lines, strict=True):
            if (earlier := first.setdefault(tuple(min(line, line[::-1])), index)) != index:
                yield about_part(shape, index, _("it repeats part {part} of its fill group", part=earlier + 1))


def too_tangled(shape: Shape) -> Undecided:
    return Undecided(_("the lines of {entity} cross too often for their areas to be found", entity=shape.title))


@geometric("ring-order", clause="4.3.1", severity=Severity.WARNING, readings=[CLOSING])
def ring_order(shape: Shape, run: Run) -> Iterator[Outcome]:
    """The points of a closed part follow its outline, so that it does not cross itself.

    Cure: Store the points in their order along the outline, and each separate loop as a part of its own.
    """
    if not shape.is_placed:
        yield UNSOUND
        return
    gap = closing_gap(shape, run)
    rings = {index: line for index, line in enumerate(shape.lines) if len(line) > 4 and is_ring(line, gap)}
    for index, ring in rings.items():
        if crosses_itself(ring):
            yield about_part(shape, index, _("the closed outline crosses itself"), point=0)
    if not rings:
        yield NotApplicable()
