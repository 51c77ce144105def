"""Functions that take a table, its spatial column, a path without extension, and an encoding."""

from pathlib import Path

import pyarrow as pa

from mapcert.tables.containers.values import as_text, is_binary
from mapcert.tables.containers.wkb import query


def beside(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)


def written(values: pa.Array) -> pa.Array:
    """The text of values. Strings stay as they are, padded or empty."""
    return values if values.type == pa.string() else as_text(values)


def as_wkt(shapes: pa.Array) -> pa.Array:
    return query(shapes, "ST_AsText(ST_GeomFromWKB(shape))") if is_binary(shapes.type) else written(shapes)
