"""What a record says of its shape, against the shape."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import Confined, Extent, NotApplicable, NotGiven, Outcome
from mapcert.standards.qhs1048.read.model.enclosure import TooTangled, widest_gap
from mapcert.standards.qhs1048.read.model.feature import Feature, sides_of
from mapcert.standards.qhs1048.read.model.fill_groups import fill_groups
from mapcert.standards.qhs1048.read.model.geometry_types import GeometryType, parts_unlike, stated_type
from mapcert.standards.qhs1048.read.model.shape import Box, Point
from mapcert.standards.qhs1048.readings import CLOSING, GEOMETRY_TYPES, LABEL_DISTANCE, RECTANGLE_TOLERANCE
from mapcert.standards.qhs1048.rules import RULES
from mapcert.standards.qhs1048.rules.geometry import UNSOUND, closing_gap, too_tangled
from mapcert.standards.qhs1048.rules.records import about_record, extent_fault, is_not, label_point
from mapcert.standards.qhs1048.schema import (
    CENTRE,
    RECTANGLE,
    as_bit,
    as_int,
    is_empty,
)
from mapcert.support.i18n import messages

_ = messages(__name__)

consistent = RULES.topic(Topic.CONSISTENCY)
geometric = RULES.topic(Topic.GEOMETRY)

_FAULTY = Confined(_("a value that the rule needs is faulty"))
_UNLIKE = {
    GeometryType.POINT: _("has several points"),
    GeometryType.LINE: _("is a single point"),
    GeometryType.AREA: _("is no closed outline"),
}


@geometric("rectangle-fits", clause="4.2", readings=[RECTANGLE_TOLERANCE])
def rectangle_fits(feature: Feature, run: Run) -> Iterator[Outcome]:
    """The rectangle is the bounding box of the shape.

    Cure: Compute the rectangle again from all points of all parts.
    """
    record, box = feature.record, feature.box
    if feature.extent.keys().isdisjoint(RECTANGLE):
        yield NotApplicable()
    elif box is None:
        yield feature.no_shape
    elif not (sides := sides_of(feature.extent)):
        yield _FAULTY
    elif wrong := _sides_off(sides, box, run.option(RECTANGLE_TOLERANCE)):
        side = min(wrong)
        name, bound = RECTANGLE[side], box[side]
        problem = _(
            "{column} is {value:.7f}, but the shape reaches {bound:.7f}", column=name, value=sides[side], bound=bound
        )
        extent = Extent(max(wrong.values()), len(wrong))
        is_faulty = extent_fault(feature, *RECTANGLE)
        yield _FAULTY if is_faulty else about_record(record, name, problem, expected=round(bound, 7), extent=extent)


def _sides_off(sides: dict[int, float], box: Box, tolerance: float) -> dict[int, float]:
    return {side: off for side, value in sides.items() if (off := abs(value - box[side])) > tolerance}


@geometric("centre-fits", clause="4.2", readings=[RECTANGLE_TOLERANCE])
def centre_fits(feature: Feature, run: Run) -> Iterator[Outcome]:
    """The centre lies within the bounding box of the shape.

    Cure: Compute the centre again from the shape.
    """
    record, box = feature.record, feature.box
    if feature.extent.keys().isdisjoint(CENTRE):
        yield NotApplicable()
    elif box is None:
        yield feature.no_shape
    elif extent_fault(feature, *CENTRE) or all(feature.extent.get(name) is None for name in CENTRE):
        yield _FAULTY
    else:
        margin = run.option(RECTANGLE_TOLERANCE)
        for name, (low, high) in zip(CENTRE, ((box.left, box.right), (box.bottom, box.top)), strict=True):
            value = feature.extent.get(name)
            if value is not None and not low - margin <= value <= high + margin:
                expected = _("within the shape, from {low:.7f} to {high:.7f}", low=low, high=high)
                yield is_not(record, name, expected, Extent(max(low - value, value - high)))
                break


@consistent("border-points", clause="4.2")
def border_points(feature: Feature) -> Iterator[Outcome]:
    """BorderPoints is the number of points in all parts of the shape.

    Cure: Add up the points of the parts, counting a point again wherever it is stored again.
    """
    stated = as_int(feature.record.get("BorderPoints"))
    if stated is None:
        yield NotApplicable()
    elif feature.shape is None:
        yield feature.no_shape
    elif stated != (count := feature.shape.point_count):
        problem = _("BorderPoints is {stated}, but the shape has {count} points", stated=stated, count=count)
        yield about_record(feature.record, "BorderPoints", problem, expected=count, extent=Extent(abs(stated - count)))


@geometric("closed-flags", clause="4.2", readings=[CLOSING])
def closed_flags(feature: Feature, run: Run) -> Iterator[Outcome]:
    """IsClose and IsFill agree with the shape.

    If either is 1, every part outside a fill group is a closed outline. IsClose 0 on a shape whose parts are all
    closed is a warning.

    Cure: End each outline on its first point, join open parts with 填充方式, or correct the flag.
    """
    record, shape = feature.record, feature.shape
    is_close = as_bit(record.get("IsClose"))
    raised = "IsClose" if is_close else "IsFill" if as_bit(record.get("IsFill")) else None
    if not raised and is_close is None:
        yield NotApplicable()
        return
    if shape is None or not shape.is_placed or fill_groups(shape) is None:
        yield UNSOUND if shape else feature.no_shape
        return
    try:
        open_ = parts_unlike(shape, GeometryType.AREA, closing_gap(shape, run))
    except TooTangled:
        yield too_tangled(shape)
        return
    if raised and open_:
        problem = _("{column} is 1, but part {part} is no closed outline", column=raised, part=open_[0] + 1)
        yield about_record(record, raised, problem, expected=0, extent=_extent(shape.lines, open_))
    elif is_close == 0 and not open_:
        problem = _("IsClose is 0, but the shape is closed")
        yield about_record(record, "IsClose", problem, expected=1, severity=Severity.WARNING)


@geometric("geometry-type", clause="5.2", readings=[GEOMETRY_TYPES, CLOSING])
def geometry_type(feature: Feature, run: Run) -> Iterator[Outcome]:
    """The shape is the point, line or area that GEOMETRYTYPE states.

    It is an error if no part is of that type, and a warning if only some are.

    Cure: Correct GEOMETRYTYPE, or restore the shape. End an area's outline on its first point.
    """
    record, shape = feature.record, feature.shape
    if is_empty(record.get("GEOMETRYTYPE")):
        yield NotApplicable()
    elif (stated := stated_type(record)) is None:
        yield NotGiven(_("{file} has a GEOMETRYTYPE that is none of 点, 线 and 面", file=record.table.label))
    elif shape is None or not shape.is_placed or shape.is_tiny or fill_groups(shape) is None:
        yield UNSOUND if shape else feature.no_shape
    else:
        try:
            unlike = parts_unlike(shape, stated, closing_gap(shape, run))
        except TooTangled:
            yield too_tangled(shape)
            return
        if unlike:
            problem = _(
                "GEOMETRYTYPE is {stated}, but part {part} {fault}",
                stated=stated.value,
                part=unlike[0] + 1,
                fault=_UNLIKE[stated],
            )
            severity = None if len(unlike) == len(shape.parts) else Severity.WARNING
            yield about_record(record, "GEOMETRYTYPE", problem, severity=severity, extent=_extent(shape.lines, unlike))


def _extent(lines: list[list[Point]], faulty: list[int]) -> Extent:
    return Extent(max(widest_gap([lines[index]]) for index in faulty), len(faulty))


@geometric("label-near", clause="4.2", severity=Severity.WARNING, readings=[LABEL_DISTANCE])
def label_near(feature: Feature, run: Run) -> Iterator[Outcome]:
    """The label stands at or near its shape.

    Cure: Move the label to its shape.
    """
    record, box = feature.record, feature.box
    if not feature.label:
        yield NotApplicable()
    elif box is None or (point := label_point(feature.label)) is None:
        yield _FAULTY if box else feature.no_shape
    elif (distance := box.distance(point)) > max(box.right - box.left, box.top - box.bottom) + run.option(
        LABEL_DISTANCE
    ):
        problem = _("the label is {distance:.3f} degrees away from the shape", distance=distance)
        yield about_record(record, "NamePosition", problem, extent=Extent(distance))
