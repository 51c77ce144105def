"""One class of entities, in degrees, as each form delivers it."""

from collections.abc import Callable, Sequence
from copy import deepcopy

from mapcert.standards.qhs1048.codes import TEXT_KEYS
from mapcert.standards.qhs1048.make import drafts
from mapcert.standards.qhs1048.make.drafts import Entity, Field, File, Parameter

_MAJOR, _MINOR = 6378137.0, 6356752.314140356
_CGCS2000_DEGREES = {
    "LOLA": 1,
    "DEG": 1,
    "ZONE": 0,
    "ALIA": 0,
    "TYPE": 0,
    "LR": _MAJOR,
    "SR": _MINOR,
    **dict.fromkeys(("CUT1", "CUT2", "PAR1", "PAR2", "PAR3", "PAR4", "PAR5"), 0.0),
    "E1": 0.00669438002290,
    "E2": 0.00673949677548,
    "ELR": _MAJOR,
    "ESR": _MINOR,
    "CLO": 117.0,
    **dict.fromkeys(("CLA", "CLF", "CLS", "ANGL", "AREA", "FROM"), 0.0),
}
_EXTENT = ("RectLeftX", "RectRightX", "RectTopY", "RectBottomY", "CenterX", "CenterY")


def binary_files(name: str, entities: Sequence[Entity]) -> list[File]:
    header = [Parameter(tag, value) for tag, value in _CGCS2000_DEGREES.items()]
    return [
        drafts.BinaryAttributes(file_name=f"{name}.att", fields=_fields(), records=_records(name, entities)),
        drafts.BinaryCoordinates(file_name=f"{name}.crd", header=header, entities=deepcopy(list(entities))),
    ]


def comma_separated_files(name: str, entities: Sequence[Entity]) -> list[File]:
    attributes = drafts.TextAttributes(file_name=f"{name}.csv", fields=_fields(), records=_records(name, entities))
    return [attributes, _text_coordinates(name, entities)]


def fixed_width_files(name: str, entities: Sequence[Entity]) -> list[File]:
    attributes = drafts.TextAttributes(
        file_name=f"{name}.prn", fields=_fields(), records=_records(name, entities), is_fixed_width=True
    )
    return [attributes, _text_coordinates(name, entities)]


def database(name: str, entities: Sequence[Entity]) -> list[File]:
    return [drafts.Database(file_name=f"{name}.sqlite", tables=_tables(name, entities))]


def exports(name: str, entities: Sequence[Entity]) -> list[File]:
    return [
        drafts.Export(file_name=f"{table.name}.csv", encoding="utf-8", table=table) for table in _tables(name, entities)
    ]


def border_files(name: str, entities: Sequence[Entity]) -> list[File]:
    return [drafts.BorderFile(file_name=f"{name}-{entity.id}.bin", border=_border(entity)) for entity in entities]


FORMS: dict[str, Callable[[str, Sequence[Entity]], list[File]]] = {
    "binary-files": binary_files,
    "comma-separated-files": comma_separated_files,
    "fixed-width-files": fixed_width_files,
    "database": database,
    "exports": exports,
    "border-values": border_files,
}


def _text_coordinates(name: str, entities: Sequence[Entity]) -> File:
    header = [Parameter(TEXT_KEYS.get(tag, tag), value) for tag, value in _CGCS2000_DEGREES.items()]
    return drafts.TextCoordinates(file_name=f"{name}.txt", header=header, entities=deepcopy(list(entities)))


def _fields() -> list[Field]:
    labels = [Field("LAYERNAME", 0), Field("OBJID", 0), Field("NAME", 0), Field("TYPEID", 4), Field("GEOMETRYTYPE", 0)]
    return labels + [Field(name.upper(), 8) for name in _EXTENT]


def _records(name: str, entities: Sequence[Entity]) -> list[list[str | int | float]]:
    return [[name, entity.id, entity.name, 206, _geometry_type(entity), *_extent(entity)] for entity in entities]


def _tables(name: str, entities: Sequence[Entity]) -> list[drafts.Table]:
    attributes = drafts.Table(name=name, columns=["ID", "Name", *_EXTENT], rows=[])
    graphics = drafts.Table(name=f"{name}Append", columns=[], rows=[])
    for entity in entities:
        extent, is_area = _extent(entity), int(_is_area(entity))
        attributes.rows.append([entity.id, entity.name, *extent])
        values: dict[str, str | float | drafts.Border] = {
            "ID": entity.id,
            "BorderCoordinate": _border(entity),
            "BorderPoints": sum(len(part.points) for part in entity.parts),
            "EdgeLineStyleID": "1",
            "LineThickNess": 0.5,
            "FillSymbolID": "1",
            "FillColor": 65535,
            "IsFill": is_area,
            "IsClose": is_area,
            "Opacity": 40,
            "NamePosition": f"{entity.name},{extent[4]:.7f},{extent[5]:.7f}",
            "Namesize": 10,
            "Namecolor": 0,
            "Namefontstyle": "宋体",
            "Namefontescape": 0,
        }
        graphics.columns = list(values)
        graphics.rows.append([*values.values()])
    return [attributes, graphics]


def _border(entity: Entity) -> drafts.Border:
    return drafts.Border(parts=deepcopy(entity.parts))


def _extent(entity: Entity) -> list[float]:
    xs, ys = zip(*(point for part in entity.parts for point in part.points), strict=True)
    left, right, top, bottom = min(xs), max(xs), max(ys), min(ys)
    return [round(value, 7) for value in (left, right, top, bottom, (left + right) / 2, (top + bottom) / 2)]


def _is_area(entity: Entity) -> bool:
    return all(
        "填充方式" in part.description or (len(part.points) > 3 and part.points[0] == part.points[-1])
        for part in entity.parts
    )


def _geometry_type(entity: Entity) -> str:
    return "面" if _is_area(entity) else "点" if all(len(part.points) == 1 for part in entity.parts) else "线"
