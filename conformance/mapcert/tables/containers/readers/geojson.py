"""Reads GeoJSON."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.tables.containers.arrays import as_mask
from mapcert.tables.containers.batch import BATCH_BYTES, Batch, Flaw, Request
from mapcert.tables.containers.headers.geojson import Features
from mapcert.tables.containers.layer import Damaged
from mapcert.tables.containers.values import python_text
from mapcert.tables.containers.wkb import convert, query

_NUMBER = "[-+.0-9eE]+"


def read(request: Request) -> Iterator[Batch]:
    held: list[tuple[int, Any, str]] = []
    size = 0
    try:
        for feature in Features(request.layer, request.limits):
            held.append(feature)
            size += len(feature[2])
            if size > BATCH_BYTES:
                yield _batch(held, request)
                held, size = [], 0
    except Damaged as damage:
        request.lose(request.layer.file, damage.reason)
    if held:
        yield _batch(held, request)


def _batch(features: list[tuple[int, Any, str]], request: Request) -> Batch:
    lines, values, texts = zip(*features, strict=True)
    batch = Batch(len(features), lines=np.array(lines))
    properties = [_properties(value) for value in values]
    text = pa.array(texts, pa.string())
    batch.flag(Flaw.FEATURE, np.array([found is None for found in properties]), text)
    rows = [found or {} for found in properties]
    for column in request.columns:
        name = request.layer.columns[column]
        batch.columns[column] = python_text([row.get(name) for row in rows])
    shapes = query(
        text,
        "coalesce(TRY(nullif(json_extract(shape, '$.geometry')::VARCHAR, 'null')), if(json_valid(shape), NULL, shape))",
    )
    # DuckDB would give a height of 0 to the points that lack one.
    flat, high = (pc.match_substring_regex(shapes, rf"\[{_NUMBER},{_NUMBER}{end}") for end in (r"\]", ","))
    mixed = pc.and_(flat, pc.and_(high, pc.invert(pc.match_substring(shapes, '"bbox"'))))
    batch.geometry = convert(pc.if_else(mixed, None, shapes), "TRY(ST_GeomFromGeoJSON(shape))")
    batch.flag(Flaw.GEOMETRY, as_mask(batch.geometry.is_null()) & as_mask(shapes.is_valid()), shapes)
    return batch


def _properties(feature: object) -> dict[str, Any] | None:
    if not isinstance(feature, dict) or not feature.keys() & {"properties", "geometry"}:
        return None
    properties = feature.get("properties")
    return {} if properties is None else properties if isinstance(properties, dict) else None
