"""Reads the footer of a Parquet or GeoParquet file."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from mapcert.core.delivery import DeliveredFile
from mapcert.support.formats import Format
from mapcert.support.i18n import messages
from mapcert.tables.containers.headers import Search
from mapcert.tables.containers.layer import Damaged, Layer, unsupported

_ = messages(__name__)


def describe(layer: Layer, search: Search) -> list[Layer]:
    with opened(layer.file) as file:
        metadata = file.metadata
        unpacked = sum(metadata.row_group(group).total_byte_size for group in range(metadata.num_row_groups))
        # A run of equal values takes no room, however long it is.
        search.limits.enforce("unpacked-size", max(unpacked, metadata.num_rows * metadata.num_columns), layer.file.name)
        names = file.schema_arrow.names
        geometry, crs, bounds = _geoparquet((metadata.metadata or {}).get(b"geo"))
        if geometry not in names:
            leaves = (file.schema.column(index) for index in range(metadata.num_columns))
            native = (leaf.path for leaf in leaves if leaf.logical_type.type in ("GEOMETRY", "GEOGRAPHY"))
            geometry = next((name for name in native if name in names), None)
    if len(set(names)) < len(names):
        raise Damaged(_("two columns have the same name"))
    columns = tuple(name for name in names if name not in (geometry, bounds))
    return [replace(layer, columns=columns, has_geometry=geometry is not None, geometry_column=geometry, crs=crs)]


@contextmanager
def opened(file: DeliveredFile) -> Iterator[Any]:
    if file.head(4) == b"PARE":
        raise unsupported(_("it is an encrypted Parquet file"))
    if file.format() is not Format.PARQUET:
        raise Damaged(_("the file is not in the Parquet format"))
    # Only here, so that no other standard's check pays for the import.
    import pyarrow as pa
    import pyarrow.parquet as pq

    # A stream, since a path would be taken for a URL or a folder of files if it looked like one.
    with file.path.open("rb") as stream:
        try:
            yield pq.ParquetFile(stream, page_checksum_verification=True, buffer_size=1 << 20, pre_buffer=False)
        except MemoryError:
            raise
        except (pa.ArrowException, OSError, UnicodeError) as error:
            if getattr(error, "errno", None):
                raise
            reason = _("the Parquet file cannot be read: {cause}", cause=str(error).strip()[:200])
            raise (unsupported(reason) if isinstance(error, NotImplementedError) else Damaged(reason)) from error


def _geoparquet(metadata: bytes | None) -> tuple[str | None, str | None, str | None]:
    """The geometry's column, its reference system, and the column that only holds its bounds."""
    if metadata is None:
        return None, None, None
    try:
        geo = json.loads(metadata)
        column = geo["columns"][geo["primary_column"]]
        encoding, crs = column["encoding"], column.get("crs", "OGC:CRS84")
        bounds = column.get("covering", {}).get("bbox", {}).get("xmin", [None])[0]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise Damaged(_("the GeoParquet metadata cannot be read")) from None
    if encoding != "WKB":
        raise unsupported(_("the geometry is encoded as {encoding}; only WKB is read", encoding=encoding))
    return geo["primary_column"], crs if crs is None or isinstance(crs, str) else json.dumps(crs), bounds
