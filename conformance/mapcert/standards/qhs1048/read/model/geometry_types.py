"""Point, line and area (3.1): what the field GEOMETRYTYPE states, and what each part of a shape is."""

from enum import StrEnum

from mapcert.standards.qhs1048.read.model.containers import Record
from mapcert.standards.qhs1048.read.model.enclosure import is_outline
from mapcert.standards.qhs1048.read.model.shape import Shape
from mapcert.standards.qhs1048.schema import as_text


class GeometryType(StrEnum):
    POINT = "点"
    LINE = "线"
    AREA = "面"


_WORDS = {
    **dict.fromkeys(("点", "多点", "point", "multipoint"), GeometryType.POINT),
    **dict.fromkeys(("线", "折线", "多线", "line", "polyline", "linestring", "multilinestring"), GeometryType.LINE),
    **dict.fromkeys(("面", "多边形", "多面", "area", "region", "polygon", "multipolygon"), GeometryType.AREA),
}


def stated_type(record: Record) -> GeometryType | None:
    return _WORDS.get(as_text(record.get("GEOMETRYTYPE")).casefold())


def parts_unlike(shape: Shape, stated: GeometryType, gap: float) -> list[int]:
    """The indexes of the parts that are not of this type. A line may be closed, as a contour is."""
    lines = enumerate(shape.lines)
    if stated is GeometryType.AREA:
        return [index for index, line in lines if shape.parts[index].parsed.stands_alone and not is_outline(line, gap)]
    return [index for index, line in lines if (line.count(line[0]) == len(line)) != (stated is GeometryType.POINT)]
