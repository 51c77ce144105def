"""Faults in a shape's coordinates and descriptions."""

import math
from itertools import pairwise

from mapcert.core.interface.fault import first
from mapcert.core.report import Severity
from mapcert.standards.qhs1048.make.drafts import BinaryCoordinates, Coordinates, DeliveryDraft, Part
from mapcert.standards.qhs1048.make.faults import witness
from mapcert.standards.qhs1048.make.faults.picking import file_of, free_part, is_in_degrees, shapes
from mapcert.standards.qhs1048.read.model.description import parse_description
from mapcert.standards.qhs1048.read.model.enclosure import crosses_itself, is_ring
from mapcert.standards.qhs1048.rules import descriptions, geometry


@witness(descriptions.description_syntax)
def full_width_semicolon(draft: DeliveryDraft) -> None:
    free_part(draft).description = "类型:正断层；方向:负"


@witness(descriptions.description_syntax)
def keyword_without_a_value(draft: DeliveryDraft) -> None:
    free_part(draft).description = "类型:正断层;方向"


@witness(descriptions.description_syntax, severity=Severity.WARNING)
def spaces_in_a_description(draft: DeliveryDraft) -> None:
    free_part(draft).description = "类型: 正断层; 方向: 负"


@witness(descriptions.description_keyword)
def keyword_unknown(draft: DeliveryDraft) -> None:
    free_part(draft).description = "线宽:2"


@witness(descriptions.description_value)
def colour_above_255(draft: DeliveryDraft) -> None:
    free_part(draft).description = "颜色:256,0,0"


@witness(descriptions.description_value, severity=Severity.WARNING)
def line_type_unknown(draft: DeliveryDraft) -> None:
    free_part(draft).description = "类型:走滑断层"


@witness(descriptions.description_value)
def line_type_as_a_number(draft: DeliveryDraft) -> None:
    free_part(draft).description = "类型:3"


@witness(geometry.coordinate_range)
def latitude_beyond_the_pole(draft: DeliveryDraft) -> None:
    points = file_of(draft, Coordinates, is_in_degrees).entities[0].parts[0].points
    points[0] = (points[0][1], 120.5)


@witness(geometry.coordinate_range)
def coordinate_not_a_number(draft: DeliveryDraft) -> None:
    points = file_of(draft, BinaryCoordinates).entities[0].parts[0].points
    points[-1] = (math.nan, points[-1][1])


@witness(geometry.coordinate_range, sample="degrees-minutes-seconds")
def sixty_minutes(draft: DeliveryDraft) -> None:
    file = file_of(
        draft, Coordinates, lambda file: (file.parameter("LOLA").value, file.parameter("DEG").value) == (1, 0)
    )
    points = file.entities[0].parts[0].points
    points[0] = (1196000.0, points[0][1])


@witness(geometry.fill_group_order)
def fill_group_incomplete(draft: DeliveryDraft) -> None:
    free_part(draft).description = "填充方式:9,1"


@witness(geometry.fill_group_order)
def fill_group_out_of_order(draft: DeliveryDraft) -> None:
    parts = first(
        parts for parts in shapes(draft) if len(parts) > 1 and parse_description(parts[1].description).fill == (2, 2)
    )
    parts[0], parts[1] = parts[1], parts[0]


@witness(geometry.fill_group_area)
def fill_group_without_an_area(draft: DeliveryDraft) -> None:
    parts = first(shapes(draft))
    line = [parts[0].points[0], parts[0].points[len(parts[0].points) // 3]]
    parts += [Part(line, "填充方式:2,1"), Part(line[::-1], "填充方式:2,2")]


@witness(geometry.fill_group_area)
def fill_group_of_separate_outlines(draft: DeliveryDraft) -> None:
    def are_apart(one: Part, other: Part) -> bool:
        is_plain = all(
            parse_description(part.description).stands_alone and is_ring(part.points, 0) for part in (one, other)
        )
        return is_plain and max(one.points)[0] < min(other.points)[0]

    one, other = first(two for parts in shapes(draft) for two in pairwise(parts) if are_apart(*two))
    one.description, other.description = "填充方式:2,1", "填充方式:2,2"


def _twisted(part: Part) -> list[tuple[float, float]]:
    points = part.points
    return [points[0], points[2], points[1], *points[3:]]


@witness(geometry.ring_order)
def outline_crosses_itself(draft: DeliveryDraft) -> None:
    part = free_part(
        draft,
        lambda part: len(part.points) > 5 and part.points[0] == part.points[-1] and crosses_itself(_twisted(part)),
    )
    part.points = _twisted(part)
