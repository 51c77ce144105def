"""The geometry of Esri JSON. GDAL would read the file, but rounds or drops the values that do not fit its fields."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import shapely

from mapcert.support.i18n import messages
from mapcert.tables.containers.arrays import Mask, as_mask, scatter
from mapcert.tables.containers.layer import unsupported
from mapcert.tables.containers.readers.parts import Parts
from mapcert.tables.containers.scalars import evaluate
from mapcert.tables.containers.wkb import POLYGON

_ = messages(__name__)

_AS_GEOJSON = """[
    CASE
        WHEN value = '{}' OR part[1] IN ('null', '"NaN"') OR '[]' IN (part[4], part[5], part[6]) THEN NULL
        WHEN part[1] IS NOT NULL THEN
            '{"type":"Point","coordinates":[' || concat_ws(',', part[1], part[2], nullif(part[3], 'null')) || ']}'
        WHEN part[4] IS NOT NULL THEN '{"type":"MultiPoint","coordinates":' || part[4] || '}'
        ELSE coalesce('{"type":"MultiLineString","coordinates":' || coalesce(part[5], part[6]) || '}', value)
    END
    FOR part IN [json_extract(value, ['x', 'y', 'z', 'points', 'paths', 'rings'])::VARCHAR[]]
][1]"""


def as_geojson(shapes: pa.Array, *, measured: bool) -> tuple[pa.Array, Mask]:
    """Rings become lines, in the rows that the mask marks."""
    if pc.match_substring_regex(shapes, '"curve(Paths|Rings)"').true_count:
        raise unsupported(_("it has true curves; densify them"))
    number = r"[^\[\],]+"
    kept = ",".join([number] * (2 if measured else 3))
    json = pc.replace_substring_regex(evaluate(shapes, _AS_GEOJSON), rf"(\[{kept}),{number}\]", r"\1]")
    return json, as_mask(pc.match_substring(shapes, '"rings":'))


def with_areas(shapes: pa.Array, areas: Mask) -> pa.Array:
    """Which ring is a hole of which is not said."""
    rows = np.flatnonzero(areas & as_mask(shapes.is_valid()))
    if not len(rows):
        return shapes
    lines = shapely.from_wkb(shapes.take(rows).to_numpy(zero_copy_only=False), on_invalid="ignore")
    parts = [(np.arange(len(shapes)), shapes)]
    for has_z in (False, True):
        chosen = ~shapely.is_missing(lines) & (shapely.has_z(lines) == has_z)
        if chosen.any():
            rings = shapely.get_num_geometries(lines[chosen]).astype(np.int64)
            counts = shapely.get_num_coordinates(shapely.get_parts(lines[chosen])).astype(np.int64)
            points = shapely.get_coordinates(lines[chosen], include_z=has_z)
            parts.append((rows[chosen], Parts(POLYGON, rings, counts, points).wkb()))
    return scatter(len(shapes), parts, pa.binary())
