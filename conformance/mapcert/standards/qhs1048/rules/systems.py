"""The header of a coordinate file against the numbers that follow it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, NotChecked, Outcome, Place, Violation
from mapcert.standards.qhs1048.read.model.containers import Aspect, CoordinateFile
from mapcert.standards.qhs1048.read.model.shape import Box, Point, Shape, System
from mapcert.standards.qhs1048.readings import UNITS, ZONES
from mapcert.standards.qhs1048.rules import RULES
from mapcert.standards.qhs1048.schema import as_int
from mapcert.support.i18n import messages

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)

_ZONE_PLACE = 1_000_000
_FALSE_EASTING = 500_000
_POLE = 10_002_138
"""Metres from the equator, on the largest ellipsoid in use: Krasovsky's."""
_FARTHEST_EASTING = 1_000_000
"""Metres from the meridian of a transverse projection, at which lengths are over 1% wrong."""
_CHINA = Box(left=70, right=140, top=55, bottom=0)


class _Spot(NamedTuple):
    shape: Shape
    place: Place
    x: float
    y: float


@rule("coordinate-unit", clause="5.3.1.2", readings=[UNITS])
def coordinate_unit(file: CoordinateFile) -> Iterator[Outcome]:
    """Coordinates are not in degrees where the header declares DDDMMSS.SS or a plane.

    Read as declared, such a shape would lie within 3 km of 0° N 0° E, or within 180 m of the plane's origin. A plane
    without a zone or false easting may have its origin in the map, so there it is a warning, unless the whole file
    lies in China when read as degrees.

    Cure: Set LOLA and DEG to 1, or convert the coordinates to the unit that the header declares.
    """
    if any(isinstance(outcome, Violation) for outcome in file.found[Aspect.ELEMENT_SIZE]):
        yield file.spoilt
        return
    if file.system in (None, System.DEGREES) or not (shapes := _shapes(file)):
        yield from _nothing_compared(file)
        return
    tiny = [shape for shape in shapes if shape.is_tiny]
    severity = None
    if file.is_on_plane and not (file.value("ZONE") or file.value("ALIA")):
        in_china = [
            shape for shape in tiny if not any(_CHINA.distance(at) for part in shape.parts for at in part.points)
        ]
        severity = None if len(in_china) == len(shapes) else Severity.WARNING
        tiny = tiny if len(tiny) == len(shapes) else in_china
    tag, unit = ("LOLA", _("plane coordinates")) if file.is_on_plane else ("DEG", "DDDMMSS.SS")
    found = []
    for shape in tiny:
        part = shape.parts[0]
        message = _(
            "{entity} seems to be in degrees ({x:.12g}, {y:.12g}), but {tag} 0 declares {unit}",
            entity=shape.title,
            x=part.numbers[0],
            y=part.numbers[1],
            tag=tag,
            unit=unit,
        )
        found.append(Violation(part.locate(0), message, severity=severity, related=(file.parameters[tag].place,)))
    yield from _folded(found, len(shapes), file.parameters[tag].place)


@rule("axis-order", clause="5.3.1.2", also=["5.3.1.4", "5.3.2.6"])
def axis_order(file: CoordinateFile) -> Iterator[Outcome]:
    """Plane coordinates give the easting first, and the northing lies between the poles.

    Surveyors write the northing first. Without a zone or false easting the projection may be of any kind, so there it
    is a warning.

    Cure: Write each point as easting, northing.
    """
    if not file.is_on_plane or not (shapes := _placed_shapes(file)):
        yield from _nothing_compared(file)
        return
    severity = None if file.value("ZONE") == 1 or file.value("ALIA") == 1 else Severity.WARNING
    found = []
    for spot in _spots(shapes, _is_swapped(file)):
        message = _(
            "{entity} has the easting {x:.12g} and the northing {y:.12g}; they seem to be swapped",
            entity=spot.shape.title,
            x=spot.x,
            y=spot.y,
        )
        if abs(spot.y) > _POLE:
            message = _("{problem}, as that northing lies beyond the pole", problem=message)
        found.append(Violation(spot.place, message, severity=severity))
    yield from _folded(found, len(shapes), file.parameters["LOLA"].place)


def _is_swapped(file: CoordinateFile) -> Callable[[Point], bool]:
    """Without a zone, only a transverse projection says how far east a place can be."""
    meridian, east = file.value("CLO") or 0, _FALSE_EASTING * (file.value("ALIA") == 1)
    is_transverse = (
        file.value("ZONE") == 0 and bool(east or meridian) and not any(map(file.value, ("CUT1", "CUT2", "CLA")))
    )

    def is_swapped(point: Point) -> bool:
        x, y = point
        if is_transverse and abs(x - east) > _FARTHEST_EASTING and abs(y - east) < _FALSE_EASTING:
            # Near the equator, an undeclared zone number looks the same.
            return abs(x) <= _POLE and not _is_zone_of(int(x // _ZONE_PLACE), meridian)
        return abs(y) > _POLE

    return is_swapped


@rule("easting-prefix", clause="5.3.1.2", severity=Severity.WARNING)
def easting_prefix(file: CoordinateFile) -> Iterator[Outcome]:
    """Plane coordinates carry the zone number and the false easting that ZONE and ALIA declare.

    With the zone number, X is at least 1,000,000. With only the false easting, it lies between 0 and 1,000,000.

    Cure: Set ZONE and ALIA to what the coordinates hold, and write the easting first.
    """
    has_zone = file.value("ZONE") == 1
    is_declared = has_zone or (file.value("ZONE"), file.value("ALIA")) == (0, 1)
    if not file.is_on_plane or not is_declared or not (shapes := _ordered_shapes(file)):
        yield from _nothing_compared(file)
        return
    # Without the false easting, a place west of zone 1's meridian falls below the zone's million.
    low, high = (_ZONE_PLACE * (1 if file.value("ALIA") else 0.5), math.inf) if has_zone else (0, _ZONE_PLACE)
    if spots := list(_spots(shapes, lambda point: not low <= point[0] < high)):
        message = _(
            "{entity} has the easting {x:.12g}, which does not suit ZONE {zone} and ALIA {alia}",
            entity=spots[0].shape.title,
            x=spots[0].x,
            zone=int(has_zone),
            alia=as_int(file.value("ALIA")),
        )
        related = (file.parameters["ZONE"].place,)
        yield Violation(spots[0].place, message, actual=spots[0].x, related=related, extent=Extent(things=len(spots)))


@rule("zone-meridian", clause="5.3.1.2", readings=[ZONES])
def zone_meridian(file: CoordinateFile) -> Iterator[Outcome]:
    """The zone number in the eastings is that of the central meridian CLO.

    A file may reach into the zones beside it. An entity further away is a warning.

    Cure: Set CLO to the zone's meridian, such as 117 for zone 20 or 39, or correct the zone number.
    """
    meridian, offset = file.value("CLO"), 0 if file.value("ALIA") else _FALSE_EASTING

    def zone(point: Point) -> int:
        return int((point[0] + offset) // _ZONE_PLACE)

    shapes = _ordered_shapes(file) if file.is_on_plane and file.value("ZONE") == 1 else []
    zones = {zone(point) for shape in shapes for part in shape.parts for point in part.points}
    zones = {each for each in zones if each > 0}
    if not zones or not meridian or not math.isfinite(meridian):
        yield from _nothing_compared(file)
        return
    # Beyond a full turn it can only be DDDMMSS, and a zone's meridian is a whole degree.
    degrees = meridian / 10_000 if abs(meridian) > 360 else meridian
    place, own = file.parameters["CLO"].place, [each for each in zones if _is_zone_of(each, degrees)]
    if not own:
        least = min(zones)
        message = _(
            "CLO is {meridian:.12g}, which is not the meridian of zone {zone} in the eastings",
            meridian=meridian,
            zone=least,
        )
        expected = f"{6 * least - 3}, {3 * least}" if least <= 60 else 3 * least
        yield Violation(
            place, message, expected=expected, actual=f"{meridian:.12g}, {least}", extent=Extent(things=len(shapes))
        )
        return
    far = {each for each in zones if all(abs(each - one) > 1 for one in own)}
    for spot in _spots(shapes, lambda point: zone(point) in far) if far else ():
        number = zone((spot.x, spot.y))
        message = _(
            "{entity} lies in zone {zone}, far from CLO {meridian:.12g}",
            entity=spot.shape.title,
            zone=number,
            meridian=meridian,
        )
        yield Violation(
            spot.place, message, expected=own[0], actual=number, severity=Severity.WARNING, related=(place,)
        )


def _is_zone_of(zone: int, meridian: float) -> bool:
    meridians = (3 * zone, 6 * zone - 3, 6 * zone - 183) if zone <= 60 else (3 * zone,)
    return 0 < zone <= 120 and any((meridian - each) % 360 == 0 for each in meridians)


def _shapes(file: CoordinateFile) -> list[Shape]:
    return [entity.shape for entity in file.entities if entity.shape]


def _placed_shapes(file: CoordinateFile) -> list[Shape]:
    """Without those that have a finding of their own, here and below."""
    return [shape for shape in _shapes(file) if shape.is_placed and not shape.is_tiny]


def _ordered_shapes(file: CoordinateFile) -> list[Shape]:
    is_swapped = _is_swapped(file)
    return [shape for shape in _placed_shapes(file) if not is_swapped(shape.point())]


def _spots(shapes: Sequence[Shape], is_faulty: Callable[[Point], bool]) -> Iterator[_Spot]:
    """The first faulty point of each shape."""
    for shape in shapes:
        faulty = ((part, index) for part in shape.parts for index, point in enumerate(part.points) if is_faulty(point))
        for part, index in faulty:
            yield _Spot(shape, part.locate(index), *part.points[index])
            break


def _folded(found: list[Violation], out_of: int, header: Place) -> list[Violation]:
    """Where every entity has the fault, it is the header's."""
    if not len(found) == out_of > 1:
        return found
    message = _("{problem} (all {count} are faulty in this way)", problem=found[0].message, count=out_of)
    return [replace(found[0], place=header, message=message, related=(found[0].place,), extent=Extent(things=out_of))]


def _nothing_compared(file: CoordinateFile) -> Iterator[NotApplicable | NotChecked]:
    is_declared = not file.is_on_plane or {file.value("ZONE"), file.value("ALIA")} <= {0, 1}
    yield NotApplicable() if file.system and file.is_whole and is_declared else file.hidden
