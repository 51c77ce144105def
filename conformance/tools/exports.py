"""Writes tables in the containers that mapcert only reads, and packs archives, for tests and the fuzz harness."""

import io
import json
import struct
import tarfile
import warnings
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa
import shapely

from mapcert.tables.containers.wkb import from_wkt

_DRIVERS: dict[str, tuple[str, dict[str, str]]] = {
    "gdb": ("OpenFileGDB", {}),
    "tab": ("MapInfo File", {"ENCODING": "CP936", "STRICT_FIELDS_NAME_LAUNDERING": "NO"}),
    # The index would sort the rows.
    "fgb": ("FlatGeobuf", {"SPATIAL_INDEX": "NO"}),
    "geojsonl": ("GeoJSONSeq", {}),
    "geojsons": ("GeoJSONSeq", {"RS": "YES"}),
    "ods": ("ODS", {}),
}
KINDS = (*_DRIVERS, "xlsx", "json")
"""By their endings. The last is Esri JSON."""


def export(tables: Mapping[str, pa.Table], spatial: Mapping[str, str], folder: Path, kind: str) -> None:
    """`spatial` names each table's column of WKT."""
    folder.mkdir(parents=True, exist_ok=True)
    if kind == "xlsx":
        rows = {name: [t.column_names, *(list(row.values()) for row in t.to_pylist())] for name, t in tables.items()}
        write_workbook(rows, folder / "map.xlsx")
        return
    for name, table in tables.items():
        path = folder / f"{'map' if kind in ('gdb', 'ods') else name}.{kind}"
        if kind == "json":
            features = [_esri_feature(row, spatial.get(name)) for row in table.to_pylist()]
            fields = [{"name": column, "type": "esriFieldTypeString"} for column in table.column_names]
            path.write_text(json.dumps({"fields": fields, "features": features}, ensure_ascii=False), "utf-8")
        else:
            _through_gdal(table, name, None if kind == "ods" else spatial.get(name), path, kind)


def write_workbook(sheets: Mapping[str, list[Any]], path: Path) -> None:
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def _through_gdal(table: pa.Table, name: str, spatial: str | None, path: Path, kind: str) -> None:
    import pyogrio

    driver, options = _DRIVERS[kind]
    geometry = {}
    if spatial:
        shapes = from_wkt(table[spatial].combine_chunks())
        first = shapely.from_wkb(shapes.drop_null()[0].as_py())
        table = table.set_column(table.column_names.index(spatial), spatial, shapes)
        type_ = first.geom_type + " Z" * first.has_z if kind == "gdb" else "Unknown"
        geometry = {"geometry_name": spatial, "geometry_type": type_, "crs": "EPSG:4326"}
    with warnings.catch_warnings(action="ignore"):
        append = path.exists()
        pyogrio.write_arrow(table, path, layer=name, driver=driver, layer_options=options, append=append, **geometry)


def _esri_feature(row: dict[str, Any], spatial: str | None) -> dict[str, Any]:
    shape = shapely.from_wkt(row.pop(spatial)) if spatial else None
    if shape is None:
        return {"attributes": row}
    if shape.geom_type == "Point":
        return {"attributes": row, "geometry": dict(zip("xyz", shape.coords[0], strict=False))}
    is_area = shapely.get_dimensions(shape) == 2
    parts = shapely.get_rings(shapely.get_parts(shape)) if is_area else shapely.get_parts(shape)
    return {"attributes": row, "geometry": {"rings" if is_area else "paths": [list(part.coords) for part in parts]}}


def packed(files: Mapping[str, bytes], kind: str) -> bytes:
    """As `7z`, `tar`, `tar.gz`, `tar.bz2`, `tar.xz`, or a `zip` in Deflate64."""
    if kind == "zip":
        return _in_deflate64(files)
    stream = io.BytesIO()
    if kind == "7z":
        import py7zr

        with py7zr.SevenZipFile(stream, "w", filters=[{"id": py7zr.FILTER_LZMA2, "preset": 0}]) as seven:
            for name, content in files.items():
                seven.writestr(content, name)
    else:
        mode: Any = f"w:{kind.partition('.')[2]}"
        with tarfile.open(fileobj=stream, mode=mode) as archive:
            for name, content in files.items():
                member = tarfile.TarInfo(name)
                member.size = len(content)
                archive.addfile(member, io.BytesIO(content))
    return stream.getvalue()


def _in_deflate64(files: Mapping[str, bytes]) -> bytes:
    from inflate64 import Deflater

    body = directory = b""
    for name, content in files.items():
        deflater, raw = Deflater(), name.encode()
        data = deflater.deflate(content) + deflater.flush()
        header = struct.pack("<5H3I2H", 21, 0x800, 9, 0, 33, zlib.crc32(content), len(data), len(content), len(raw), 0)
        directory += b"PK\1\2\x15\0" + header + struct.pack("<3H2I", 0, 0, 0, 0, len(body)) + raw
        body += b"PK\3\4" + header + raw + data
    end = struct.pack("<4H2IH", 0, 0, len(files), len(files), len(directory), len(body), 0)
    return body + directory + b"PK\5\6" + end
