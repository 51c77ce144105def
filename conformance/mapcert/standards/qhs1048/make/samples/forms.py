"""Lays each layer out in its form."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import replace

from mapcert.standards.qhs1048.codes import TEXT_KEYS
from mapcert.standards.qhs1048.make import drafts
from mapcert.standards.qhs1048.make.drafts import DeliveryDraft, Entity, Field, File, Parameter, Part
from mapcert.standards.qhs1048.make.samples.plans import EXTENT, Layer, Value, stored

_FIELDS = {"LAYERNAME": 0, "OBJID": 0, "NAME": 0, "TYPEID": 4, "GEOMETRYTYPE": 0} | {name.upper(): 8 for name in EXTENT}
_GRAPHICS = (
    *("ID", "BorderCoordinate", "BorderPoints", "EdgeLineStyleID", "LineThickNess", "FillSymbolID", "FillColor"),
    *("IsFill", "IsClose", "Opacity", "NamePosition", "Namesize", "Namecolor", "Namefontstyle", "Namefontescape"),
)


def lay_out(layers: Iterable[Layer]) -> DeliveryDraft:
    return DeliveryDraft([file for layer in layers for file in _files(layer)])


def _files(layer: Layer) -> list[File]:
    name = layer.name
    match layer.form:
        case "database":
            return [drafts.Database(file_name=f"{name}.sqlite", tables=_tables(layer))]
        case "exports":
            return [
                drafts.Export(file_name=f"{each.name}.csv", encoding="utf-8", table=each) for each in _tables(layer)
            ]
        case "border-values":
            return [
                drafts.BorderFile(file_name=f"{name}-{entity.id}.bin", border=_border(layer, entity))
                for entity in layer.entities
            ]
    if layer.attributes_stem is None:
        return [_coordinates(layer)]
    return [_attributes(layer, layer.attributes_stem.format(name=name)), _coordinates(layer)]


def _attributes(layer: Layer, stem: str) -> File:
    fields = [Field(name, kind) for name, kind in _FIELDS.items() if name not in layer.omitted]
    fields += deepcopy(layer.own_fields)
    rows = ({key.upper(): value for key, value in _values(layer, entity).items()} for entity in layer.entities)
    records = [[row[field.name.upper()] for field in fields] for row in rows]
    if layer.form == "binary-files":
        return drafts.BinaryAttributes(
            file_name=f"{stem}.att", fields=fields, records=records, byte_order=layer.byte_order
        )
    is_fixed_width = layer.form == "fixed-width-files"
    return drafts.TextAttributes(
        file_name=f"{stem}.prn" if is_fixed_width else f"{stem}.csv",
        fields=fields,
        records=records,
        is_fixed_width=is_fixed_width,
        line_end=layer.line_end,
    )


def _coordinates(layer: Layer) -> File:
    parameters = layer.parameters
    entities = [
        replace(
            entity,
            parts=[Part([stored(at, parameters) for at in part.points], part.description) for part in entity.parts],
        )
        for entity in layer.entities
    ]
    if layer.form == "binary-files":
        return drafts.BinaryCoordinates(
            file_name=f"{layer.name}.crd",
            header=[Parameter(tag, value) for tag, value in parameters.items()],
            entities=entities,
            byte_order=layer.byte_order,
            length_counts_itself=layer.length_counts_itself,
        )
    header = [Parameter(TEXT_KEYS.get(tag, tag), parameters[tag]) for tag in layer.header_order]
    return drafts.TextCoordinates(
        file_name=f"{layer.name}.txt", header=header, entities=entities, line_end=layer.line_end
    )


def _tables(layer: Layer) -> list[drafts.Table]:
    columns = ["ID", "Name", *EXTENT, *(field.name for field in layer.own_fields)]
    attributes = drafts.Table(name=layer.name, columns=columns, rows=[])
    graphics = drafts.Table(name=f"{layer.name}Append", columns=list(_GRAPHICS), rows=[])
    for entity in layer.entities:
        values: Mapping[str, Value | drafts.Border] = {
            **_values(layer, entity),
            "BorderCoordinate": _border(layer, entity),
        }
        for table in (attributes, graphics):
            table.rows.append([values[column] for column in table.columns])
    return [attributes, graphics]


def _values(layer: Layer, entity: Entity) -> dict[str, Value]:
    extent, is_area = _extent(entity), all(map(_bounds_an_area, entity.parts))
    is_point = all(len(part.points) == 1 for part in entity.parts)
    return {
        "LAYERNAME": layer.name,
        "OBJID": entity.id,
        "ID": entity.id,
        "Name": entity.name,
        "TYPEID": 206,
        "GEOMETRYTYPE": "面" if is_area else "点" if is_point else "线",
        **dict(zip(EXTENT, extent, strict=True)),
        "BorderPoints": sum(len(part.points) for part in entity.parts),
        "EdgeLineStyleID": "1",
        "LineThickNess": 0.5,
        "FillSymbolID": "1",
        "FillColor": 65535,
        "IsFill": int(is_area),
        "IsClose": int(is_area),
        "Opacity": 40,
        "NamePosition": f"{entity.name},{extent[4]:.7f},{extent[5]:.7f}",
        "Namesize": 10,
        "Namecolor": 0,
        "Namefontstyle": "宋体",
        "Namefontescape": 0,
        **layer.values.get(entity.id, {}),
    }


def _border(layer: Layer, entity: Entity) -> drafts.Border:
    parts = [Part(list(part.points), part.description) for part in entity.parts]
    return drafts.Border(parts=parts, byte_order=layer.byte_order, width=layer.width)


def _extent(entity: Entity) -> list[float]:
    xs, ys = zip(*(point for part in entity.parts for point in part.points), strict=True)
    left, right, top, bottom = min(xs), max(xs), max(ys), min(ys)
    return [round(value, 7) for value in (left, right, top, bottom, (left + right) / 2, (top + bottom) / 2)]


def _bounds_an_area(part: Part) -> bool:
    is_grouped = "填充方式" in part.description and "填充方式:1,1" not in part.description
    return is_grouped or (len(part.points) > 3 and part.points[0] == part.points[-1])
