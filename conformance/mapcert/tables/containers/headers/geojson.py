"""GeoJSON, its sequences and Esri JSON have no header, so their columns are the values of all their features."""

import re
from dataclasses import replace
from typing import Any

from mapcert.tables.containers.codepages import UTF8, guess_codec, marked_codec, samples
from mapcert.tables.containers.headers import Search
from mapcert.tables.containers.layer import Container, Damaged, Layer, ReadOnly

HEAD = 1 << 16
_COLLECTION = re.compile('"(FeatureCollection|features)"')
_ESRI = re.compile(r'"(esriGeometry|esriFieldType)\w+"|"features"\s*:\s*\[\s*\{\s*"attributes"')
_FEATURE = re.compile(r'"type"\s*:\s*"Feature"')


def describe(layer: Layer, search: Search) -> list[Layer]:
    head = layer.file.head(HEAD)
    marked = marked_codec(head)
    container = _dialect(head.decode(marked or UTF8, "replace"))
    if container is None and not layer.file.suffix.startswith(".geojson"):
        # Most likely no table at all. Only if it has a table's name will a reader say what is wrong with it.
        return [replace(layer, encoding=marked or UTF8, lists_columns=False)]
    # Only here, so that no other standard's check pays for the imports.
    from mapcert.tables.containers.features import Features, outline, values_member

    guess = marked or guess_codec(samples(layer.file), UTF8)
    encoding = guess if marked or guess == UTF8 else search.encoding or guess or UTF8
    layer = replace(layer, container=container or Container.GEOJSON, encoding=encoding)
    features = Features(layer, search.limits)
    columns: dict[str, None] = {}
    empty, spatial, has_ids = True, False, False
    try:
        for texts, _lines in features:
            empty = empty and not len(texts)
            names, shapes, ids = outline(texts, values_member(layer))
            columns |= dict.fromkeys(names)
            spatial, has_ids = spatial or shapes, has_ids or ids
    except Damaged:
        # Loading meets the same damage, and keeps the features before it.
        if empty:
            raise
    members = features.members
    return [
        replace(
            layer,
            columns=(*columns, *[""] * has_ids),
            id_column=len(columns) if has_ids else None,
            omits_nulls=True,
            lists_columns=not empty,
            has_geometry=spatial or not any(name.lower() in ("wkt", "geometry") for name in columns),
            crs=_named_crs(members.get("crs")) or _esri_crs(members.get("spatialReference")),
            measured=members.get("hasM") is True and members.get("hasZ") is not True,
        )
    ]


def _dialect(head: str) -> Container | ReadOnly | None:
    first = head.lstrip().partition("\n")[0].rstrip()
    is_whole = first.endswith("}") or "\n" not in head.strip()
    if first.startswith("\x1e") or (first.startswith("{") and is_whole and not _COLLECTION.search(first)):
        return ReadOnly.GEOJSON_SEQUENCE if _FEATURE.search(head) else None
    if _ESRI.search(head) and not _FEATURE.search(head):
        return ReadOnly.ESRI_JSON
    return Container.GEOJSON if _COLLECTION.search(head) else None


def _named_crs(crs: Any) -> str | None:
    """A link to a reference system is not followed."""
    try:
        return str(crs["properties"]["name"])
    except (LookupError, TypeError):
        return None


def _esri_crs(reference: Any) -> str | None:
    if not isinstance(reference, dict):
        return None
    code = reference.get("latestWkid") or reference.get("wkid")
    # Esri's old number for Web Mercator.
    return f"EPSG:{3857 if code == 102100 else code}" if code else str(reference.get("wkt") or "")
