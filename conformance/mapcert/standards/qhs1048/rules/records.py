"""The values of tables 2 and 3, alone and against the shape. Attribute files may have the same fields."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import NotApplicable, NotChecked, Outcome, Value, Violation
from mapcert.standards.qhs1048.read.characters import shown
from mapcert.standards.qhs1048.read.model.containers import Record, Table
from mapcert.standards.qhs1048.read.model.enclosure import TooTangled, idle_lines, is_ring
from mapcert.standards.qhs1048.read.model.feature import Feature
from mapcert.standards.qhs1048.read.model.fill_groups import fill_groups
from mapcert.standards.qhs1048.read.model.shape import Point, System
from mapcert.standards.qhs1048.readings import CLOSING, CONTAINERS, LABEL_DISTANCE, RECTANGLE_TOLERANCE
from mapcert.standards.qhs1048.rules import RULES
from mapcert.standards.qhs1048.rules.geometry import UNSOUND, closing_gap, too_tangled
from mapcert.standards.qhs1048.schema import (
    CENTRE,
    COLUMNS,
    RECTANGLE,
    as_bit,
    as_float,
    as_int,
    as_text,
    is_empty,
    parse_number,
)
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

in_range = RULES.topic(Topic.RANGE)
consistent = RULES.topic(Topic.CONSISTENCY)
geometric = RULES.topic(Topic.GEOMETRY)

_TYPES = {
    "int": (as_int, _("a 4-byte integer")),
    "float": (as_float, _("a finite number")),
    "bit": (as_bit, _("0 or 1")),
    "char": (lambda cell: None if isinstance(cell, bytes) else cell, _("text")),
}
_TYPES["varchar"] = _TYPES["char"]
_DEGREES = dict(zip((*RECTANGLE, *CENTRE), (180, 180, 90, 90, 180, 90), strict=True))
_RANGES = {"Opacity": (0, 100), "LineThickNess": (0, None), "Namesize": (0, None)}
_FAULTY = NotChecked(_("a value that the rule needs is faulty"))


def _about(
    record: Record,
    column: str,
    problem: Text,
    *,
    expected: Value = None,
    severity: Severity | None = None,
) -> Violation:
    message = _("{entity}: {problem}", entity=record.title, problem=problem)
    cell = record.get(column)
    actual = cell if isinstance(cell, int | float) else shown(cell)
    return Violation(record.at(column), message, expected=expected, actual=actual, severity=severity)


def _is_not(record: Record, column: str, expected: Text) -> Violation:
    problem = _(
        "{column} is {value}, not {expected}", column=column, value=shown(record.get(column)), expected=expected
    )
    return _about(record, column, problem, expected=expected)


def _scope(table: Table, *columns: str) -> Iterator[Outcome]:
    if not table.is_whole:
        yield table.hidden
    elif not table.indexes.keys() & set(columns):
        yield NotApplicable()


@in_range("value-type", clause="4.1", readings=[CONTAINERS])
def value_type(table: Table) -> Iterator[Outcome]:
    """Each value in a column of tables 2 and 3 is of the column's type, or empty.

    Cure: Store an integer, a number, 0 or 1, or text, as the column asks.
    """
    for name in table.indexes:
        if name in COLUMNS and COLUMNS[name].type in _TYPES:
            convert, expected = _TYPES[COLUMNS[name].type]
            for record in table.records:
                if not is_empty(cell := record.get(name)) and convert(cell) is None:
                    yield _is_not(record, name, expected)
    yield from _scope(table, *COLUMNS)


@in_range("style-range", clause="4.2")
def style_range(table: Table) -> Iterator[Outcome]:
    """Opacity lies between 0 and 100, and neither LineThickNess nor Namesize is negative.

    Cure: Correct the value. An Opacity of 0 is opaque, and 100 is fully transparent.
    """
    for name, (low, high) in _RANGES.items():
        for record in table.records if name in table.indexes else ():
            value = as_float(record.get(name))
            if value is not None and (value < low or (high and value > high)):
                expected = _("from {low} to {high}", low=low, high=high) if high else _("0 or more")
                yield _is_not(record, name, expected)
    yield from _scope(table, *_RANGES)


@in_range("extent-range", clause="4.2")
def extent_range(feature: Feature) -> Iterator[Outcome]:
    """The rectangle and the centre are in degrees, with left not east of right and bottom not north of top.

    Cure: Write longitudes in the X columns and latitudes in the Y columns, in degrees.
    """
    record = feature.record
    if all(is_empty(record.get(name)) for name in _DEGREES):
        yield NotApplicable()
    elif fault := _extent_fault(feature, *_DEGREES):
        yield fault


def _extent_fault(feature: Feature, *columns: str) -> Violation | None:
    record = feature.record
    values = {name: value for name in columns if (value := as_float(record.get(name))) is not None}
    for name, value in values.items():
        # Beside plane coordinates, the standard does not say which unit these fields of a file have.
        if abs(value) > _DEGREES[name] and not feature.is_on_plane:
            return _is_not(record, name, _("from {low} to {high}", low=-_DEGREES[name], high=_DEGREES[name]))
    for low, high in (("RectLeftX", "RectRightX"), ("RectBottomY", "RectTopY")):
        if low in values and high in values and values[low] > values[high]:
            problem = _("{low} is greater than {high}", low=low, high=high)
            return _about(record, low, problem, expected=_("at most {limit}", limit=values[high]))
    return None


@geometric("rectangle-fits", clause="4.2", readings=[RECTANGLE_TOLERANCE])
def rectangle_fits(feature: Feature, run: Run) -> Iterator[Outcome]:
    """The rectangle is the bounding box of the shape.

    Cure: Compute the rectangle again from all points of all parts.
    """
    record, box = feature.record, feature.box
    if all(is_empty(record.get(name)) for name in RECTANGLE):
        yield NotApplicable()
    elif box is None:
        yield feature.no_shape
    elif _extent_fault(feature, *RECTANGLE):
        yield _FAULTY
    else:
        for name, bound in zip(RECTANGLE, box, strict=True):
            value = as_float(record.get(name))
            if value is not None and abs(value - bound) > run.option(RECTANGLE_TOLERANCE):
                problem = _(
                    "{column} is {value:.7f}, but the shape reaches {bound:.7f}", column=name, value=value, bound=bound
                )
                yield _about(record, name, problem, expected=round(bound, 7))
                break


@geometric("centre-fits", clause="4.2", readings=[RECTANGLE_TOLERANCE])
def centre_fits(feature: Feature, run: Run) -> Iterator[Outcome]:
    """The centre lies within the bounding box of the shape.

    Cure: Compute the centre again from the shape.
    """
    record, box = feature.record, feature.box
    if all(is_empty(record.get(name)) for name in CENTRE):
        yield NotApplicable()
    elif box is None:
        yield feature.no_shape
    elif _extent_fault(feature, *CENTRE):
        yield _FAULTY
    else:
        margin = run.option(RECTANGLE_TOLERANCE)
        for name, (low, high) in zip(CENTRE, ((box.left, box.right), (box.bottom, box.top)), strict=True):
            value = as_float(record.get(name))
            if value is not None and not low - margin <= value <= high + margin:
                yield _is_not(record, name, _("within the shape, from {low:.7f} to {high:.7f}", low=low, high=high))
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
        yield _about(feature.record, "BorderPoints", problem, expected=count)


@geometric("closed-flags", clause="4.2", readings=[CLOSING])
def closed_flags(feature: Feature, run: Run) -> Iterator[Outcome]:
    """IsClose and IsFill agree with the shape.

    If either is 1, every part outside a fill group is a closed outline. IsClose 0 on a shape whose parts are all
    closed is a warning.

    Cure: End each outline on its first point, join open parts with 填充方式, or correct the flag.
    """
    record, shape = feature.record, feature.shape
    flags = {name: as_bit(record.get(name)) for name in ("IsClose", "IsFill")}
    raised = next((name for name, flag in flags.items() if flag), None)
    if not raised and flags["IsClose"] is None:
        yield NotApplicable()
        return
    if shape is None or shape.lines is None or fill_groups(shape) is None:
        yield UNSOUND if shape else feature.no_shape
        return
    gap = closing_gap(shape, run)
    free = {index: line for index, line in enumerate(shape.lines) if shape.parts[index].parsed.fill is None}
    try:
        open_ = [index for index, line in free.items() if not is_ring(line, gap) or idle_lines([line], gap)]
    except TooTangled:
        yield too_tangled(shape)
        return
    if raised and open_:
        problem = _("{column} is 1, but part {part} is no closed outline", column=raised, part=open_[0] + 1)
        yield _about(record, raised, problem, expected=0)
    elif flags["IsClose"] == 0 and not open_:
        problem = _("IsClose is 0, but the shape is closed")
        yield _about(record, "IsClose", problem, expected=1, severity=Severity.WARNING)


@in_range("label-format", clause="4.2", readings=[LABEL_DISTANCE])
def label_format(feature: Feature) -> Iterator[Outcome]:
    """NamePosition holds the label's text, its longitude and its latitude, with single-byte commas between them.

    Cure: Write it like 渤中凹陷,119.85,38.62, or leave it empty.
    """
    record = feature.record
    if not as_text(record.get("NamePosition")):
        yield NotApplicable()
    elif _label_point(record) is None:
        yield _is_not(record, "NamePosition", _("a name, a longitude and a latitude with single-byte commas"))


@geometric("label-near", clause="4.2", severity=Severity.WARNING, readings=[LABEL_DISTANCE])
def label_near(feature: Feature, run: Run) -> Iterator[Outcome]:
    """The label stands at or near its shape.

    Cure: Move the label to its shape.
    """
    record, box = feature.record, feature.box
    if not as_text(record.get("NamePosition")):
        yield NotApplicable()
    elif box is None or (point := _label_point(record)) is None:
        yield _FAULTY if box else feature.no_shape
    elif (distance := box.distance(point)) > max(box.right - box.left, box.top - box.bottom) + run.option(
        LABEL_DISTANCE
    ):
        problem = _("the label is {distance:.3f} degrees away from the shape", distance=distance)
        yield _about(record, "NamePosition", problem)


def _label_point(record: Record) -> Point | None:
    _name, *texts = as_text(record.get("NamePosition")).rsplit(",", 2)
    numbers = [number for number in map(parse_number, texts) if number is not None]
    return System.DEGREES.decode((numbers[0], numbers[1])) if len(numbers) == 2 else None
