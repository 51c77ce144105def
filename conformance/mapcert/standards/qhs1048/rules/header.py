"""The values in a coordinate file's header, binary or text."""

import math
from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Confined, Extent, Outcome, Violation
from mapcert.standards.qhs1048.codes import CODES, TAGS
from mapcert.standards.qhs1048.read.model.containers import CoordinateFile
from mapcert.standards.qhs1048.readings import ECCENTRICITIES
from mapcert.standards.qhs1048.rules import RULES
from mapcert.standards.qhs1048.schema import as_int
from mapcert.support.i18n import messages

_ = messages(__name__)

in_range = RULES.topic(Topic.RANGE)
consistent = RULES.topic(Topic.CONSISTENCY)

_ANGLES = {"CUT1": 90, "CUT2": 90, "CLA": 90, "CLO": 360}
_EARTH_RADII = (6_300_000, 6_400_000)
_ECCENTRICITY_TOLERANCE = 2e-7
"""What rounding SR to whole metres does."""


@in_range("header-values", clause="5.3.1.2")
def header_values(file: CoordinateFile) -> Iterator[Outcome]:
    """LOLA, DEG, ZONE and ALIA are 0 or 1, TYPE is an integer, and the other parameters are finite numbers.

    Cure: Correct the value, and write 0 for a parameter that the projection does not use.
    """
    for tag, parameter in file.parameters.items():
        value = parameter.value
        if tag == "TYPE":
            expected = _("a 4-byte integer") if as_int(value) is None else None
        elif tag in CODES:
            expected = None if value in (0, 1) else _("0 or 1")
        else:
            expected = None if math.isfinite(value) else _("a finite number")
        if expected:
            message = _("{tag} is {value:g}; it must be {expected}", tag=tag, value=value, expected=expected)
            yield Violation(parameter.place, message, expected=expected, actual=value)
    if len(file.parameters) < len(TAGS):
        yield file.spoilt


@in_range("header-angles", clause="5.3.1.2", severity=Severity.WARNING)
def header_angles(file: CoordinateFile) -> Iterator[Outcome]:
    """The central longitude and latitude, and the standard parallels, are angles in degrees.

    Cure: Write CLO, CLA, CUT1 and CUT2 in degrees, as the standard's example does even under DEG 0.
    """
    for tag, limit in _ANGLES.items():
        value = file.value(tag)
        if value is None:
            yield file.spoilt
        elif limit < abs(value) < math.inf:
            message = _("{tag} is {value:.12g}, which is beyond {limit} degrees", tag=tag, value=value, limit=limit)
            yield Violation(file.parameters[tag].place, message, actual=value)


@consistent("ellipsoid-axes", clause="5.3.1.2")
def ellipsoid_axes(file: CoordinateFile) -> Iterator[Outcome]:
    """LR and SR are the earth's semi-major and semi-minor axes in metres.

    It is an error if they make no ellipsoid, and a warning if that is not the size of the earth.

    Cure: Write the axes of the datum's ellipsoid, the longer as LR: for CGCS2000, 6378137 and 6356752.314.
    """
    axes = _finite(file, "LR", "SR")
    if axes is None:
        yield _no_ellipsoid(file)
        return
    major, minor = axes
    place = file.parameters["SR" if _EARTH_RADII[0] < major < _EARTH_RADII[1] and major > minor else "LR"].place
    actual = f"{major:.12g}, {minor:.12g}"
    if not 0 < minor <= major:
        yield Violation(place, _("LR and SR are {axes}; SR must be above 0 and at most LR", axes=actual), actual=actual)
    elif not _is_earth(major, minor):
        message = _("LR and SR are {axes}, which are not the earth's radii in metres", axes=actual)
        yield Violation(place, message, actual=actual, severity=Severity.WARNING)


@consistent("ellipsoid-agrees", clause="5.3.1.2", severity=Severity.WARNING, readings=[ECCENTRICITIES])
def ellipsoid_agrees(file: CoordinateFile) -> Iterator[Outcome]:
    """E1, E2, ELR and ESR describe the same ellipsoid as LR and SR.

    ELR and ESR are not explained by the standard, so they may also be 0.

    Cure: Compute E1 and E2 from LR and SR, and repeat LR and SR as ELR and ESR.
    """
    values = _finite(file, "LR", "SR", "E1", "E2", "ELR", "ESR")
    if values is None or not _is_earth(*values[:2]):
        yield _no_ellipsoid(file)
        return
    major, minor, first, second = values[:4]
    squared = (1 - (minor / major) ** 2, (major / minor) ** 2 - 1)
    flattenings = (1 - minor / major, major / minor - 1)
    errors = min(([abs(first - pair[0]), abs(second - pair[1])] for pair in (squared, flattenings)), key=sum)
    if max(errors) > _ECCENTRICITY_TOLERANCE:
        message = _("E1 and E2 are neither the squared eccentricities nor the flattenings of LR and SR")
        place = file.parameters["E1" if errors[0] > _ECCENTRICITY_TOLERANCE else "E2"].place
        expected = f"{squared[0]:.12g}, {squared[1]:.12g}"
        yield Violation(
            place, message, expected=expected, actual=f"{first:.12g}, {second:.12g}", extent=Extent(max(errors))
        )
    for tag, value, axis in zip(("ELR", "ESR"), values[4:], (major, minor), strict=True):
        if value and abs(value - axis) > 0.5:
            message = _("{tag} is {value:.12g}, which differs from {other}", tag=tag, value=value, other=tag[1:])
            yield Violation(
                file.parameters[tag].place, message, expected=axis, actual=value, extent=Extent(abs(value - axis))
            )


def _finite(file: CoordinateFile, *tags: str) -> list[float] | None:
    values = [value for value in map(file.value, tags) if value is not None and math.isfinite(value)]
    return values if len(values) == len(tags) else None


def _is_earth(major: float, minor: float) -> bool:
    return _EARTH_RADII[0] < minor <= major < _EARTH_RADII[1]


def _no_ellipsoid(file: CoordinateFile) -> Confined:
    return Confined(_("the header of {file} gives no sound ellipsoid", file=file.label))
