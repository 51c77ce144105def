"""Metres on the CGCS2000 ellipsoid, for whole arrays of longitudes and latitudes at once."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Geometries = NDArray[Any]

SEMI_MAJOR_AXIS = 6378137.0
FLATTENING = 1 / 298.257222101
_E2 = FLATTENING * (2 - FLATTENING)
_DEGREE = SEMI_MAJOR_AXIS * np.pi / 180

# Up to this many degrees apart, the radii at the mean latitude give the geodesic to a part in a million.
_SHORT = 0.1

METRES_MACRO = f"""
    CREATE MACRO metres(x0, y0, x1, y1) AS {_DEGREE!r}::DOUBLE * sqrt(
        pow((x1 - x0) * cos(radians(y0 + y1) / 2), 2) / (1 - {_E2!r}::DOUBLE * pow(sin(radians(y0 + y1) / 2), 2))
        + pow((y1 - y0) * {1 - _E2!r}::DOUBLE, 2) / pow(1 - {_E2!r}::DOUBLE * pow(sin(radians(y0 + y1) / 2), 2), 3))
"""


def metres_per_degree(latitude: ArrayLike) -> tuple[Floats, Floats]:
    """Eastwards and northwards."""
    cosine = np.cos(np.radians(latitude))
    w2 = 1 - _E2 * (1 - cosine * cosine)
    across = _DEGREE / np.sqrt(w2)
    return across * cosine, across * (1 - _E2) / w2


def distances(x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike) -> Floats:
    ax, ay, bx, by = np.broadcast_arrays(*(np.atleast_1d(np.asarray(each, float)) for each in (x0, y0, x1, y1)))
    dx, dy = bx - ax, by - ay
    east, north = metres_per_degree(ay + dy / 2)
    metres: Floats = np.sqrt((dx * east) ** 2 + (dy * north) ** 2)
    far = (np.abs(dx) > _SHORT) | (np.abs(dy) > _SHORT)
    if far.any():
        from pyproj import Geod

        metres[far] = Geod(a=SEMI_MAJOR_AXIS, f=FLATTENING).inv(ax[far], ay[far], bx[far], by[far])[2]
    return metres


def path_lengths(vertices: Floats, path_of_vertex: NDArray[Any], paths: int) -> Floats:
    joined = path_of_vertex[1:] == path_of_vertex[:-1]
    x, y = vertices[:, 0], vertices[:, 1]
    steps = distances(x[:-1][joined], y[:-1][joined], x[1:][joined], y[1:][joined])
    return np.bincount(path_of_vertex[1:][joined], steps, paths).astype(float)


def lengths(geometries: Geometries) -> Floats:
    """Of lines, and the perimeters of areas with their holes. Heights do not count."""
    outlines = np.array(geometries, object)
    is_area = shapely.get_dimensions(outlines) == 2
    outlines[is_area] = shapely.boundary(outlines[is_area])
    paths, owners = shapely.get_parts(outlines, return_index=True)
    vertices, path_of_vertex = shapely.get_coordinates(paths, return_index=True)
    return np.bincount(owners, path_lengths(vertices, path_of_vertex, len(paths)), len(outlines)).astype(float)


def areas(geometries: Geometries) -> Floats:
    return np.asarray(shapely.area(shapely.transform(geometries, _equal_area)))


def _equal_area(vertices: Floats) -> Floats:
    """Lambert's cylindrical projection of the ellipsoid."""
    sine, e = np.sin(np.radians(vertices[:, 1])), np.sqrt(_E2)
    q = (1 - _E2) * (sine / (1 - _E2 * sine**2) + np.arctanh(e * sine) / e)
    return np.column_stack([vertices[:, 0] * _DEGREE, SEMI_MAJOR_AXIS * q / 2])


def local(geometries: Geometries, longitude: ArrayLike, latitude: ArrayLike) -> Geometries:
    """In metres east and north of an origin, which may differ for each geometry. True within a few kilometres."""
    moved = np.array(geometries, object)
    vertices, owners = shapely.get_coordinates(moved, include_z=True, return_index=True)
    x, y = (np.broadcast_to(np.asarray(origin, float), moved.shape)[owners] for origin in (longitude, latitude))
    east, north = metres_per_degree(y)
    vertices[:, 0] = (vertices[:, 0] - x) * east
    vertices[:, 1] = (vertices[:, 1] - y) * north
    return np.asarray(shapely.set_coordinates(moved, vertices))
