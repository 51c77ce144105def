"""Geometry in degrees from metres east and north of one origin, so that a test can work out what it expects."""

import numpy as np
import pytest
import shapely
from pyproj import Geod, Proj

from mapcert.tables.spatial.plane import Shapes

LONGITUDE, LATITUDE = 116.0, 40.0
_GEOD, _MERCATOR = Geod(ellps="GRS80"), Proj(proj="merc", ellps="GRS80")
_EAST = _GEOD.inv(LONGITUDE, LATITUDE, LONGITUDE + 1e-3, LATITUDE)[2] * 1e3
_NORTH = _GEOD.inv(LONGITUDE, LATITUDE - 5e-4, LONGITUDE, LATITUDE + 5e-4)[2] * 1e3
UNITS = 6378137 * np.pi / 180 / _EAST
"""The plane's units to a metre."""
NAN = float("nan")


def degrees(east, north, *height):
    return (LONGITUDE + east / _EAST, LATITUDE + north / _NORTH, *height)


def point(*place):
    return shapely.Point(degrees(*place))


def line(*places):
    return shapely.LineString([degrees(*place) for place in places])


def area(*places):
    return shapely.Polygon([degrees(*place) for place in places])


def box(west, south, east, north, *height):
    return area((west, south, *height), (east, south, *height), (east, north, *height), (west, north, *height))


def eastwards(north, *height, start=0, end=100):
    return line((start, north, *height), (end, north, *height))


def helix(radius, start, end, climb=None):
    """Anticlockwise about the origin, between two numbers of turns, rising from 50 m by `climb` in each."""
    turns = np.linspace(start, end, round(abs(end - start) * 72) + 1)
    points = radius * np.exp(2j * np.pi * turns)
    return line(*zip(points.real, points.imag, *([] if climb is None else [50 + climb * turns]), strict=True))


def shapes(*geometries):
    return Shapes(np.array(geometries, object))


def on_plane(*places):
    return np.array([complex(*_MERCATOR(*degrees(*place))) for place in places])


def on_ground(points):
    x, y = _MERCATOR(points.real, points.imag, inverse=True)
    return marked({"x": x, "y": y})


def marked(columns, prefix=""):
    """The positions in a result, as complex metres."""
    return (columns[f"{prefix}x"] - LONGITUDE) * _EAST + 1j * (columns[f"{prefix}y"] - LATITUDE) * _NORTH


def batch(*geometries, **columns):
    """Rows numbered from 1. A column is a list, or one value for all."""
    ids = list(range(1, len(geometries) + 1))
    columns = {"_id": ids, "id": ids, "geometry": list(geometries)} | columns
    return {name: np.array(each if isinstance(each, list) else [each] * len(ids)) for name, each in columns.items()}


def about(expected, within=5e-3):
    return pytest.approx(expected, abs=within, nan_ok=True)


def assert_columns(found, within=5e-3, **expected):
    """`at` is the position, and `rise_at` that in `rise_x` and `rise_y`."""
    for name, values in expected.items():
        column = marked(found, name[:-2]) if name == "at" or name.endswith("_at") else found[name]
        assert column.tolist() == about(values, within), f"{name} is {column.round(4).tolist()}, not {values}"
