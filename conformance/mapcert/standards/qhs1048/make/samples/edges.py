"""Each form alone, and the valid deliveries that a reader is most likely to get wrong."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random

from mapcert.standards.qhs1048.make.drafts import BinaryCoordinates, DeliveryDraft, Entity, Part
from mapcert.standards.qhs1048.make.samples.entities import areas
from mapcert.standards.qhs1048.make.samples.forms import lay_out
from mapcert.standards.qhs1048.make.samples.plans import FORMS, Layer


def _traps() -> list[Entity]:
    return areas(Random(0), 4, "T", "圈闭")


def _one_form(form: str) -> DeliveryDraft:
    return lay_out([Layer("Trap", form, _traps())])


def _as_files(entities: list[Entity], **header: float) -> list[Layer]:
    return [
        Layer("Trap", "binary-files", entities, header=header),
        Layer("TrapText", "comma-separated-files", entities, header=header),
    ]


def degrees_minutes_seconds() -> DeliveryDraft:
    return lay_out(_as_files(_traps(), DEG=0))


def plane_coordinates() -> DeliveryDraft:
    """In zone 20 of the 6-degree zones."""
    return lay_out(_as_files(_traps(), LOLA=0, ZONE=1, ALIA=1))


def big_endian() -> DeliveryDraft:
    forms = {"Trap": "binary-files", "Field": "database"}
    return lay_out(Layer(name, form, _traps(), byte_order="big") for name, form in forms.items())


def float_coordinates() -> DeliveryDraft:
    return lay_out([Layer("Trap", "database", _traps(), width="float")])


def header_variants() -> DeliveryDraft:
    """Tags padded with zeros, a length that leaves itself out, flattenings as E1 and E2, and lines that end in CR."""
    layers = _as_files(_traps(), E1=1 / 298.257222101, E2=1 / 297.257222101)
    draft = lay_out(replace(layer, length_counts_itself=False, line_end="\r") for layer in layers)
    for file in draft.files:
        for parameter in file.header if isinstance(file, BinaryCoordinates) else ():
            parameter.tag = parameter.tag.ljust(4, "\0")
    return draft


def west_and_south() -> DeliveryDraft:
    traps = _traps()
    for part in (part for trap in traps for part in trap.parts):
        part.points = [(-x, -y) for x, y in part.points]
    return lay_out([*_as_files(traps), Layer("Field", "database", traps)])


def crossing_parts() -> DeliveryDraft:
    """A fault that runs past both ends of the contour that it closes."""
    contour = Part([(120.0, 38.0), (120.02, 38.1), (120.08, 38.12), (120.1, 38.0)], "填充方式:2,1")
    fault = Part([(120.15, 38.03), (119.95, 38.02)], "类型:逆断层;填充方式:2,2")
    return lay_out([Layer("Trap", "database", [Entity(id="1", name="断鼻", parts=[contour, fault])])])


EDGE_CASES: dict[str, Callable[[], DeliveryDraft]] = {form: partial(_one_form, form) for form in FORMS} | {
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
