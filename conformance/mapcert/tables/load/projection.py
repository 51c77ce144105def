"""Turns projected coordinates into degrees on the same datum."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa
import shapely

from mapcert.support.geodesy import Floats
from mapcert.tables.containers.crs import is_geographic
from mapcert.tables.load.shapes import Indexes


@cache
def projected_crs(declared: str | None) -> str | None:
    if is_geographic(declared) is not False:
        return None
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        return declared if CRS(declared).is_projected else None
    except CRSError:
        return None


def in_degrees(wkb: pa.Array, sources: Indexes, projections: Sequence[str | None]) -> pa.Array:
    if not any(projections) or not len(wkb):
        return wkb
    values = wkb.to_numpy(zero_copy_only=False)
    for source in np.unique(sources).tolist():
        if crs := projections[source]:
            rows = np.flatnonzero(sources == source)
            shapes = shapely.from_wkb(values[rows], on_invalid="ignore")
            # What cannot be built stays as it is, to be found fault with.
            rows, shapes = rows[~shapely.is_missing(shapes)], shapes[~shapely.is_missing(shapes)]
            moved = shapely.set_coordinates(shapes, _unprojected(shapely.get_coordinates(shapes, include_z=True), crs))
            values[rows] = shapely.to_wkb(moved, flavor="iso", byte_order=1)
    return pa.array(values, pa.binary())


def _unprojected(vertices: Floats, crs: str) -> Floats:
    vertices[:, 0], vertices[:, 1] = _transformer(crs).transform(vertices[:, 0], vertices[:, 1])
    return vertices


@cache
def _transformer(crs: str) -> Any:
    from pyproj import CRS, Transformer

    return Transformer.from_crs(crs, CRS(crs).geodetic_crs, always_xy=True)
