"""Reads GeoJSON."""

from collections.abc import Iterator, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from mapcert.tables.containers.arrays import as_mask
from mapcert.tables.containers.batch import Batch, Flaw, Request
from mapcert.tables.containers.features import NAMES_SQL, SHAPE_SQL, Features, sound_features
from mapcert.tables.containers.scalars import evaluate
from mapcert.tables.containers.values import NO_TEXT, as_text, trimmed
from mapcert.tables.containers.wkb import convert

_NUMBER = "[-+.0-9eE]+"


def read(request: Request) -> Iterator[Batch]:
    names = [request.layer.columns[column] for column in request.columns]
    for texts, lines in Features(request.layer, request.limits):
        batch = Batch(len(texts), lines=lines)
        features = sound_features(texts)
        repeats = evaluate(features, f"[len(names) > list_unique(names) FOR names IN [{NAMES_SQL}]][1]")
        batch.flag(Flaw.FEATURE, as_mask(features.is_null()) | as_mask(repeats), texts)
        batch.columns = dict(zip(request.columns, _properties(features, names), strict=True))
        batch.geometry = _shapes(batch, evaluate(features, SHAPE_SQL))
        request.share_read += texts.nbytes / request.layer.file.size
        yield batch


def _properties(features: pa.Array, names: Sequence[str]) -> Iterator[pa.Array]:
    if not names:
        return
    pointers = ["/properties/" + name.replace("~", "~0").replace("/", "~1") for name in names]
    lists = evaluate(features, "json_extract(value, $1::VARCHAR[])::VARCHAR[]", pointers)
    for index in range(len(names)):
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
