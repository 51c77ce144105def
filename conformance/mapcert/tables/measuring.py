"""Lengths, areas and local metres of whole arrays of geometries in degrees, on the CGCS2000 ellipsoid."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from mapcert.support.geodesy import Floats, distances, equal_area, metres_per_degree

Geometries = NDArray[Any]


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
    return np.asarray(shapely.area(shapely.transform(geometries, equal_area)))


def local(geometries: Geometries, longitude: ArrayLike, latitude: ArrayLike) -> Geometries:
    """In metres east and north of an origin, which may differ for each geometry. True within a few kilometres."""
    moved = np.array(geometries, object)
    vertices, owners = shapely.get_coordinates(moved, include_z=True, return_index=True)
    x, y = (np.broadcast_to(np.asarray(origin, float), moved.shape)[owners] for origin in (longitude, latitude))
    east, north = metres_per_degree(y)
    vertices[:, 0] = (vertices[:, 0] - x) * east
    vertices[:, 1] = (vertices[:, 1] - y) * north
    return np.asarray(shapely.set_coordinates(moved, vertices))
