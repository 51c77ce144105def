"""Faults in the values of a coordinate file's header."""

import math

from mapcert.core.interface.fault import first
from mapcert.standards.qhs1048.make.drafts import BinaryCoordinates, Coordinates, DeliveryDraft
from mapcert.standards.qhs1048.make.faults import witness
from mapcert.standards.qhs1048.make.faults.picking import file_of, is_in_degrees, parts_of
from mapcert.standards.qhs1048.rules import header, systems


@witness(header.header_values)
def code_neither_0_nor_1(draft: DeliveryDraft) -> None:
    file_of(draft, Coordinates).parameter("ZONE").value = 20


@witness(header.header_values)
def parameter_not_finite(draft: DeliveryDraft) -> None:
    file_of(draft, BinaryCoordinates).parameter("PAR1").value = math.inf


@witness(header.header_angles)
def central_latitude_beyond_the_pole(draft: DeliveryDraft) -> None:
    file_of(draft, Coordinates).parameter("CLA").value = 117


@witness(header.ellipsoid_axes)
def minor_axis_longer(draft: DeliveryDraft) -> None:
    file = file_of(draft, Coordinates)
    file.parameter("SR").value = file.parameter("LR").value + 21_385


@witness(header.ellipsoid_agrees)
def eccentricity_not_squared(draft: DeliveryDraft) -> None:
    file_of(draft, Coordinates, lambda file: file.parameter("SR").value > 6.3e6).parameter("E1").value = 0.0818191910428


def _zoned(draft: DeliveryDraft) -> Coordinates:
    return file_of(draft, Coordinates, lambda file: file.is_on_plane and file.parameter("ZONE").value == 1)


@witness(systems.easting_prefix, sample="plane-coordinates")
def zone_number_missing(draft: DeliveryDraft) -> None:
    file = _zoned(draft)
    zone = (file.entities[0].parts[0].points[0][0] + 5e5 * (not file.parameter("ALIA").value)) // 1e6
    for part in parts_of(file):
        part.points = [(x - zone * 1e6, y) for x, y in part.points]


@witness(systems.zone_meridian, sample="plane-coordinates")
def meridian_of_another_zone(draft: DeliveryDraft) -> None:
    _zoned(draft).parameter("CLO").value += 18


@witness(systems.axis_order, sample="plane-coordinates")
def northing_first(draft: DeliveryDraft) -> None:
    """From zone 41 on, the northing would not even be on the earth."""
    file = first(file for file in [_zoned(draft)] if 1.1e7 < file.entities[0].parts[0].points[0][0] < 4e7)
    for part in parts_of(file):
        part.points = [(y, x) for x, y in part.points]


@witness(systems.coordinate_unit)
def degrees_declared_as_dms(draft: DeliveryDraft) -> None:
    """Numbers that would be 60 seconds or more have a finding of their own."""
    file = file_of(
        draft,
        Coordinates,
        lambda file: (
            is_in_degrees(file) and all(abs(n) % 100 < 60 for part in parts_of(file) for at in part.points for n in at)
        ),
    )
    file.parameter("DEG").value = 0
