"""Each form alone, and the valid deliveries that a reader is most likely to get wrong."""

import math
from collections.abc import Callable
from functools import partial
from random import Random

from mapcert.standards.qhs1048.make import drafts
from mapcert.standards.qhs1048.make.drafts import DeliveryDraft, Entity, Part
from mapcert.standards.qhs1048.make.samples import forms
from mapcert.standards.qhs1048.make.samples.entities import areas
from mapcert.standards.qhs1048.read.model.shape import Point


def _traps() -> list[Entity]:
    return areas(Random(0), 4, "T", "圈闭")


def _one_form(form: str) -> DeliveryDraft:
    return DeliveryDraft(forms.FORMS[form]("Trap", _traps()))


def _as_files(entities: list[Entity]) -> DeliveryDraft:
    return DeliveryDraft([*forms.binary_files("Trap", entities), *forms.comma_separated_files("TrapText", entities)])


def _converted(convert: Callable[[Point], Point], **header: float) -> DeliveryDraft:
    draft = _as_files(_traps())
    for file in draft.files:
        if isinstance(file, drafts.Coordinates):
            for tag, value in header.items():
                file.parameter(tag).value = value
            for part in (part for entity in file.entities for part in entity.parts):
                part.points = list(map(convert, part.points))
    return draft


def to_dms(degrees: float) -> float:
    """As DDDMMSS.SS."""
    whole, hundredths = divmod(round(abs(degrees) * 360_000), 360_000)
    minutes, hundredths = divmod(hundredths, 6_000)
    return math.copysign((whole * 1_000_000 + minutes * 10_000 + hundredths) / 100, degrees)


def degrees_minutes_seconds() -> DeliveryDraft:
    return _converted(lambda point: (to_dms(point[0]), to_dms(point[1])), DEG=0)


def plane_coordinates() -> DeliveryDraft:
    """Roughly zone 20 of the 6-degree zones, in the even metres that a float holds there."""

    def project(point: Point) -> Point:
        return 20_500_000 + 2.0 * round((point[0] - 117) * 43_500), 2.0 * round(point[1] * 55_400)

    return _converted(project, LOLA=0, ZONE=1, ALIA=1)


def big_endian() -> DeliveryDraft:
    draft = DeliveryDraft([*forms.binary_files("Trap", _traps()), *forms.database("Field", _traps())])
    for each in (*draft.files, *draft.borders()):
        if isinstance(each, drafts.BinaryAttributes | drafts.BinaryCoordinates | drafts.Border):
            each.byte_order = "big"
    return draft


def float_coordinates() -> DeliveryDraft:
    draft = _one_form("database")
    for border in draft.borders():
        border.width = "float"
    return draft


def header_variants() -> DeliveryDraft:
    """Tags padded with zeros, a length that leaves itself out, flattenings as E1 and E2, and lines that end in CR."""
    draft = _as_files(_traps())
    for file in draft.files:
        if isinstance(file, drafts.Coordinates):
            file.parameter("E1").value, file.parameter("E2").value = 1 / 298.257222101, 1 / 297.257222101
        if isinstance(file, drafts.BinaryCoordinates):
            file.length_counts_itself = False
            for parameter in file.header:
                parameter.tag = parameter.tag.ljust(4, "\0")
        if isinstance(file, drafts.TextCoordinates | drafts.TextAttributes):
            file.line_end = "\r"
    return draft


def west_and_south() -> DeliveryDraft:
    traps = _traps()
    for part in (part for trap in traps for part in trap.parts):
        part.points = [(-x, -y) for x, y in part.points]
    return DeliveryDraft([*_as_files(traps).files, *forms.database("Field", traps)])


def crossing_parts() -> DeliveryDraft:
    """A fault that runs past both ends of the contour that it closes."""
    contour = Part([(120.0, 38.0), (120.02, 38.1), (120.08, 38.12), (120.1, 38.0)], "填充方式:2,1")
    fault = Part([(120.15, 38.03), (119.95, 38.02)], "类型:逆断层;填充方式:2,2")
    return DeliveryDraft(forms.database("Trap", [Entity(id="1", name="断鼻", parts=[contour, fault])]))


EDGE_CASES: dict[str, Callable[[], DeliveryDraft]] = {form: partial(_one_form, form) for form in forms.FORMS} | {
    build.__name__.replace("_", "-"): build
    for build in (
        degrees_minutes_seconds,
        plane_coordinates,
        big_endian,
        float_coordinates,
        header_variants,
        west_and_south,
        crossing_parts,
    )
}
