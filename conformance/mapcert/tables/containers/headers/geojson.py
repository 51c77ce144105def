"""GeoJSON has no header, so its columns are the properties of all its features."""

import re
from dataclasses import replace
from typing import Any

from mapcert.tables.containers.codepages import UTF8, guess_codec, marked_codec, samples
from mapcert.tables.containers.headers import Search
from mapcert.tables.containers.layer import Damaged, Layer

HEAD = 1 << 16
_COLLECTION = re.compile('"(FeatureCollection|features)"')


def describe(layer: Layer, search: Search) -> list[Layer]:
    head = layer.file.head(HEAD)
    marked = marked_codec(head)
    if layer.file.suffix == ".json" and not _COLLECTION.search(head.decode(marked or UTF8, "replace")):
        # Most likely no table at all. Only if it has a table's name will a reader say what is wrong with it.
        return [replace(layer, encoding=marked or UTF8, lists_columns=False)]
    # Only here, so that no other standard's check pays for the imports.
    from mapcert.tables.containers.features import Features, has_shapes, property_names

    guess = marked or guess_codec(samples(layer.file), UTF8)
    layer = replace(layer, encoding=guess if marked or guess == UTF8 else search.encoding or guess or UTF8)
    features = Features(layer, search.limits)
    columns: dict[str, None] = {}
    empty, spatial = True, False
    try:
        for texts, _lines in features:
            empty = False
            columns |= dict.fromkeys(property_names(texts))
            spatial = spatial or has_shapes(texts)
    except Damaged:
        # Loading meets the same damage, and keeps the features before it.
        if empty:
            raise
    return [
        replace(
            layer,
            columns=tuple(columns),
            lists_columns=not empty,
            has_geometry=spatial or not any(name.lower() in ("wkt", "geometry") for name in columns),
            crs=_named_crs(features.members.get("crs")),
        )
    ]


def _named_crs(crs: Any) -> str | None:
    """A link to a reference system is not followed."""
    try:
        return str(crs["properties"]["name"])
    except (LookupError, TypeError):
        return None
