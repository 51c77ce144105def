"""Faults in the values of a coordinate file's header."""

import math

from mapcert.standards.qhs1048.make.drafts import BinaryCoordinates, Coordinates, DeliveryDraft
from mapcert.standards.qhs1048.make.faults import witness
from mapcert.standards.qhs1048.make.faults.picking import file_of
from mapcert.standards.qhs1048.rules import header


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


@witness(header.easting_prefix, sample="plane-coordinates")
def zone_number_missing(draft: DeliveryDraft) -> None:
    file = file_of(
        draft, Coordinates, lambda file: (file.parameter("LOLA").value, file.parameter("ZONE").value) == (0, 1)
    )
    for part in (part for entity in file.entities for part in entity.parts):
        zone = part.points[0][0] // 1e6
        part.points = [(x - zone * 1e6, y) for x, y in part.points]
