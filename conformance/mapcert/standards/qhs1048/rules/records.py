"""The values of tables 2 and 3, each by itself. Attribute files may have the same fields."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome, Value, Violation
from mapcert.standards.qhs1048.read.characters import shown
from mapcert.standards.qhs1048.read.model.containers import Record, Table
from mapcert.standards.qhs1048.read.model.feature import Feature
from mapcert.standards.qhs1048.read.model.shape import Point, System
from mapcert.standards.qhs1048.readings import CONTAINERS, LABEL_DISTANCE
from mapcert.standards.qhs1048.rules import RULES
from mapcert.standards.qhs1048.schema import (
    CENTRE,
    COLUMNS,
    RECTANGLE,
    as_bit,
    as_float,
    as_int,
    is_empty,
    parse_number,
)
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

in_range = RULES.topic(Topic.RANGE)
consistent = RULES.topic(Topic.CONSISTENCY)

_TYPES = {
    "int": (as_int, _("a 4-byte integer")),
    "float": (as_float, _("a finite number")),
    "bit": (as_bit, _("0 or 1")),
    "char": (lambda cell: None if isinstance(cell, bytes) else cell, _("text")),
}
_TYPES["varchar"] = _TYPES["char"]
_DEGREES = dict(zip((*RECTANGLE, *CENTRE), (180, 180, 90, 90, 180, 90), strict=True))
_RANGES = {"Opacity": (0, 100), "LineThickNess": (0, None), "Namesize": (0, None)}


def about_record(
    record: Record,
    column: str,
    problem: Text,
    *,
    expected: Value = None,
    severity: Severity | None = None,
    extent: Extent | None = None,
) -> Violation:
    message = _("{entity}: {problem}", entity=record.title, problem=problem)
    cell = record.get(column)
    actual = cell if isinstance(cell, int | float) else shown(cell)
    return Violation(record.at(column), message, expected=expected, actual=actual, severity=severity, extent=extent)


def is_not(record: Record, column: str, expected: Text, extent: Extent | None = None) -> Violation:
    problem = _(
        "{column} is {value}, not {expected}", column=column, value=shown(record.get(column)), expected=expected
    )
    return about_record(record, column, problem, expected=expected, extent=extent)


def _scope(table: Table, *columns: str) -> Iterator[Outcome]:
    if not table.is_whole:
        yield table.hidden
    elif all(is_empty(record.get(name)) for name in table.indexes.keys() & set(columns) for record in table.records):
        yield NotApplicable()


@in_range("value-type", clause="4.1", readings=[CONTAINERS])
def value_type(table: Table) -> Iterator[Outcome]:
    """Each value in a column of tables 2 and 3 is of the column's type, or empty.

    Cure: Store an integer, a number, 0 or 1, or text, as the column asks.
    """
    for name in table.indexes:
        if name in COLUMNS and COLUMNS[name].type in _TYPES:
            convert, expected = _TYPES[COLUMNS[name].type]
            cells = table.column(name)
            if wrong := {cell for cell in set(cells) if convert(cell) is None and not is_empty(cell)}:
                for record, cell in zip(table.records, cells, strict=True):
                    if cell in wrong:
                        yield is_not(record, name, expected)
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
                yield is_not(record, name, expected)
    yield from _scope(table, *_RANGES)


@in_range("extent-range", clause="4.2")
def extent_range(feature: Feature) -> Iterator[Outcome]:
    """The rectangle and the centre are in degrees, with left not east of right and bottom not north of top.

    Cure: Write longitudes in the X columns and latitudes in the Y columns, in degrees.
    """
    if not feature.extent:
        yield NotApplicable()
    elif fault := extent_fault(feature, *_DEGREES):
        yield fault


def extent_fault(feature: Feature, *columns: str) -> Violation | None:
    record = feature.record
    values = {name: value for name in columns if (value := feature.extent.get(name)) is not None}
    for name, value in values.items():
        # Beside plane coordinates, the standard does not say which unit these fields of a file have.
        if abs(value) > _DEGREES[name] and not feature.is_on_plane:
            return is_not(record, name, _("from {low} to {high}", low=-_DEGREES[name], high=_DEGREES[name]))
    for low, high in (("RectLeftX", "RectRightX"), ("RectBottomY", "RectTopY")):
        if low in values and high in values and values[low] > values[high]:
            problem = _("{low} is greater than {high}", low=low, high=high)
            return about_record(record, low, problem, expected=_("at most {limit}", limit=values[high]))
    return None


@consistent("values-whole", clause="4.2", severity=Severity.WARNING)
def values_whole(feature: Feature) -> Iterator[Outcome]:
    """The rectangle, the centre and the label are each given whole, or not at all.

    Cure: Fill in the missing side, coordinate or text.
    """
    record, filled = feature.record, feature.extent
    for names in (RECTANGLE, CENTRE) if filled else ():
        empty = [name for name in names if name not in filled and name in record.table.indexes]
        if empty and (given := next((name for name in names if name in filled), None)):
            problem = _("{given} has a value, but not {empty}", given=given, empty=", ".join(empty))
            yield about_record(record, empty[0], problem, extent=Extent(things=len(empty)))
    if label := feature.label:
        if label.startswith(",") and label.count(",") == 2:
            yield about_record(record, "NamePosition", _("the label has a place, but no text"))
    elif not filled:
        yield NotApplicable()


@in_range("label-format", clause="4.2", readings=[LABEL_DISTANCE])
def label_format(feature: Feature) -> Iterator[Outcome]:
    """NamePosition holds the label's text, its longitude and its latitude, with single-byte commas between them.

    Cure: Write it like 渤中凹陷,119.85,38.62, or leave it empty.
    """
    if not feature.label:
        yield NotApplicable()
    elif label_point(feature.label) is None:
        yield is_not(feature.record, "NamePosition", _("a name, a longitude and a latitude with single-byte commas"))


def label_point(label: str) -> Point | None:
    _name, *texts = label.rsplit(",", 2)
    numbers = [number for number in map(parse_number, texts) if number is not None]
    return System.DEGREES.decode((numbers[0], numbers[1])) if len(numbers) == 2 else None
