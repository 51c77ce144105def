"""Writes the GIS containers through GDAL. No reader uses it, so agreement of the two is evidence."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.support.i18n import messages
from mapcert.tables.containers.arrays import Indexes, as_mask, content, laid_out, numbers_at
from mapcert.tables.containers.codepages import GB18030, UTF8
from mapcert.tables.containers.wkb import LINE, MULTI, POINT, POLYGON, WITH_Z
from mapcert.tables.make.containers import DATABASE, Sheet, written

_ = messages(__name__)

DBF_WIDTH = 254
CRS = "EPSG:4490"
_DATE = "2000-01-01"
"""In place of today's, so that the same tables give the same bytes."""
_KINDS = {POINT: "Point", LINE: "LineString", POLYGON: "Polygon"}
_MIF_CHARSETS = {GB18030: "CP936", UTF8: "UTF-8", "big5": "CP950", "windows-1252": "CP1252"}


def write_gpkg(sheet: Sheet) -> None:
    options = {"SPATIAL_INDEX": "NO", "GEOMETRY_NAME": sheet.spatial or "geom"}
    _write(sheet, sheet.folder / f"{DATABASE}.gpkg", "GPKG", options)


def write_spatialite(sheet: Sheet) -> None:
    options = {"SPATIAL_INDEX": "NO", "LAUNDER": "NO", "GEOMETRY_NAME": sheet.spatial or "geom"}
    settings = {"SPATIALITE": "YES", "INIT_WITH_EPSG": "NO"}
    _write(sheet, sheet.folder / f"{DATABASE}.sqlite", "SQLite", options, settings)


def write_geojson(sheet: Sheet) -> None:
    _write(sheet, sheet.path(".geojson"), "GeoJSON", {"SIGNIFICANT_FIGURES": "17"})


def write_mif(sheet: Sheet) -> None:
    """The format has no heights."""
    options = {"ENCODING": _MIF_CHARSETS[sheet.encoding], "STRICT_FIELDS_NAME_LAUNDERING": "NO"}
    _write(_as_characters(sheet), sheet.path(".mif"), "MapInfo File", options)


def write_shapefile(sheet: Sheet) -> None:
    """A file holds one kind of geometry, so a table with several becomes a file for each."""
    sheet = _as_characters(sheet)
    if any(int(field.metadata[b"GDAL:OGR:width"]) > DBF_WIDTH for field in sheet.table.schema if field.metadata):
        raise sheet.refusal(_("a value is longer than {width} bytes", width=DBF_WIDTH))
    options = {"DBF_DATE_LAST_UPDATE": _DATE}
    if not sheet.spatial:
        _write(sheet, sheet.path(".dbf"), "ESRI Shapefile", options)
        return
    codes = _type_codes(sheet.wkb())
    kinds = np.where(codes % WITH_Z > LINE + MULTI - 1, codes - MULTI, codes)
    distinct = np.unique(kinds[kinds > 0]).tolist() or [0]
    # Rows without geometry go with the first kind.
    kinds[kinds == 0] = distinct[0]
    for number, kind in enumerate(distinct):
        name = f"{sheet.name}_{number + 1}" if number else sheet.name
        part = replace(sheet, name=name, table=sheet.table.filter(kinds == kind))
        _write(part, part.path(".shp"), "ESRI Shapefile", options)


def _as_characters(sheet: Sheet) -> Sheet:
    """As vendors do. The numbers of MIF and DBF would clamp or round some values."""
    fields, columns = [], []
    for field, values in zip(sheet.table.schema, sheet.table.columns, strict=True):
        if field.name != sheet.spatial:
            values = written(values.combine_chunks())
            field = pa.field(field.name, pa.string(), metadata={"GDAL:OGR:width": str(_width(values, sheet.encoding))})
        fields.append(field)
        columns.append(values)
    return replace(sheet, table=pa.table(columns, schema=pa.schema(fields)))


def _width(text: pa.Array, encoding: str) -> int:
    if content(text).isascii():
        return int(pc.max(pc.binary_length(text)).as_py() or 1)
    return max(len(value.encode(encoding)) for value in text.unique().drop_null().to_pylist())


def _type_codes(shapes: pa.Array) -> Indexes:
    """0 where there is no geometry."""
    data, bounds = laid_out(shapes)
    return numbers_at(data, bounds[:-1] + 1, "<u4").astype(np.int64) * as_mask(shapes.is_valid())


def _geometry_type(shapes: pa.Array) -> str:
    codes = set(np.unique(_type_codes(shapes)).tolist()) - {0}
    heights, kind = divmod(codes.pop() if len(codes) == 1 else 0, WITH_Z)
    return _KINDS[kind] + " Z" * heights if kind in _KINDS and heights < 2 else "Unknown"


def _write(
    sheet: Sheet, path: Path, driver: str, options: Mapping[str, str], settings: Mapping[str, str] | None = None
) -> None:
    import pyogrio

    table, geometry = sheet.table, {}
    if sheet.spatial:
        shapes = sheet.wkb()
        table = table.set_column(table.column_names.index(sheet.spatial), sheet.spatial, shapes)
        geometry = {"geometry_name": sheet.spatial, "geometry_type": _geometry_type(shapes), "crs": CRS}
    configuration = {"OGR_CURRENT_DATE": f"{_DATE}T00:00:00.000Z", "OGR_SQLITE_SYNCHRONOUS": "OFF"}
    pyogrio.set_gdal_config_options(configuration)
    try:
        with warnings.catch_warnings():
            # Of names that are cut, and of the unsound geometry that faults are made of.
            warnings.simplefilter("ignore", RuntimeWarning)
            pyogrio.write_arrow(
                table,
                path.absolute(),
                layer=sheet.name,
                driver=driver,
                encoding=sheet.encoding.upper() if driver == "ESRI Shapefile" else None,
                layer_options=dict(options),
                dataset_options=dict(settings or {}),
                **geometry,
            )
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        raise sheet.refusal(str(error)) from error
    finally:
        pyogrio.set_gdal_config_options(dict.fromkeys(configuration))
