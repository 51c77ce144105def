"""Reads GeoJSON, its sequences and Esri JSON."""

from collections.abc import Iterator, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from mapcert.tables.containers.arrays import as_mask
from mapcert.tables.containers.batch import Batch, Flaw, Request
from mapcert.tables.containers.features import NAMES_SQL, SHAPE_SQL, Features, sound_features, values_member
from mapcert.tables.containers.layer import ReadOnly
from mapcert.tables.containers.readers import esri
from mapcert.tables.containers.scalars import evaluate
from mapcert.tables.containers.values import NO_TEXT, as_text, trimmed
from mapcert.tables.containers.wkb import convert

_NUMBER = "[-+.0-9eE]+"


def read(request: Request) -> Iterator[Batch]:
    layer = request.layer
    member = values_member(layer)
    escaped = [name.replace("~", "~0").replace("/", "~1") for name in layer.columns]
    pointers = ["/id" if column == layer.id_column else f"/{member}/{escaped[column]}" for column in request.columns]
    repeats_sql = f"[len(names) > list_unique(names) FOR names IN [{NAMES_SQL.format(member=member)}]][1]"
    for texts, lines in Features(layer, request.limits):
        batch = Batch(len(texts), lines=lines)
        features = sound_features(texts, member)
        batch.flag(Flaw.FEATURE, as_mask(features.is_null()) | as_mask(evaluate(features, repeats_sql)), texts)
        batch.columns = dict(zip(request.columns, _properties(features, pointers), strict=True))
        shapes = evaluate(features, SHAPE_SQL)
        if layer.container is ReadOnly.ESRI_JSON:
            shapes, areas = esri.as_geojson(shapes, measured=layer.measured)
            batch.geometry = esri.with_areas(_shapes(batch, shapes), areas)
        else:
            batch.geometry = _shapes(batch, shapes)
        request.share_read += texts.nbytes / layer.file.size
        yield batch


def _properties(features: pa.Array, pointers: Sequence[str]) -> Iterator[pa.Array]:
    if not pointers:
        return
    lists = evaluate(features, "json_extract(value, $1::VARCHAR[])::VARCHAR[]", pointers)
    for index in range(len(pointers)):
        yield _text(pc.list_element(lists, index))


def _text(json: pa.Array) -> pa.Array:
    """Values in JSON's spelling, as other containers give them."""
    text = pc.if_else(pc.equal(json, "null"), NO_TEXT, json)
    quoted = pc.starts_with(text, '"').fill_null(False)
    truth = pc.index_in(text, pa.array(["false", "true"]))
    if truth.null_count < len(text):
        text = pc.coalesce(truth.cast(pa.string()), text)
    real = pc.match_substring_regex(text, r"^-?\d+[.eE]").fill_null(False)
    if real.true_count:
        text = pc.replace_with_mask(text, real, as_text(text.filter(real).cast(pa.float64())))
    if quoted.true_count:
        text = pc.replace_with_mask(text, quoted, evaluate(text.filter(quoted), "json_extract_string(value, '$')"))
    return trimmed(text)


def _shapes(batch: Batch, json: pa.Array) -> pa.Array:
    # DuckDB would give a height of 0 to the points that lack one.
    coordinates = pc.replace_substring_regex(json, r'"bbox":\[[^\]]*\]', "")
    flat, high = (pc.match_substring_regex(coordinates, rf"\[{_NUMBER},{_NUMBER}{end}") for end in (r"\]", ","))
    shapes = convert(pc.if_else(pc.and_(flat, high), NO_TEXT, json), "TRY(ST_GeomFromGeoJSON(value))")
    batch.flag(Flaw.GEOMETRY, as_mask(shapes.is_null()) & as_mask(json.is_valid()), json)
    return shapes
