"""Distances and projections on the CGCS2000 ellipsoid. pyproj is slow to import, and is loaded on first use."""

from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from pyproj import Geod, Proj

Floats = NDArray[np.float64]

_SEMI_MAJOR_AXIS = 6378137.0
_INVERSE_FLATTENING = 298.257222101
_FLATTENING = 1 / _INVERSE_FLATTENING
_E2 = _FLATTENING * (2 - _FLATTENING)
EQUATOR_DEGREE = _SEMI_MAJOR_AXIS * np.pi / 180
"""Metres: the most that a degree of longitude measures."""

# Up to this many degrees apart, the radii at the mean latitude give the geodesic to a part in a million.
_SHORT = 0.1

METRES_MACRO = f"""
    CREATE MACRO metres(x0, y0, x1, y1) AS {EQUATOR_DEGREE!r}::DOUBLE * sqrt(
        pow((x1 - x0) * cos(radians(y0 + y1) / 2), 2) / (1 - {_E2!r}::DOUBLE * pow(sin(radians(y0 + y1) / 2), 2))
        + pow((y1 - y0) * {1 - _E2!r}::DOUBLE, 2) / pow(1 - {_E2!r}::DOUBLE * pow(sin(radians(y0 + y1) / 2), 2), 3))
"""


@cache
def ellipsoid() -> "Geod":
    from pyproj import Geod

    return Geod(a=_SEMI_MAJOR_AXIS, rf=_INVERSE_FLATTENING)


def metres_per_degree(latitude: ArrayLike) -> tuple[Floats, Floats]:
    """Eastwards and northwards."""
    cosine = np.cos(np.radians(latitude))
    w2 = 1 - _E2 * (1 - cosine * cosine)
    across = EQUATOR_DEGREE / np.sqrt(w2)
    return across * cosine, across * (1 - _E2) / w2


def distance(a: tuple[float, float], b: tuple[float, float]) -> float:
    """Metres along the geodesic between two points of longitude and latitude."""
    return float(ellipsoid().inv(*a, *b)[2])


def distances(x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike) -> Floats:
    ax, ay, bx, by = np.broadcast_arrays(*(np.atleast_1d(np.asarray(each, float)) for each in (x0, y0, x1, y1)))
    dx, dy = bx - ax, by - ay
    east, north = metres_per_degree(ay + dy / 2)
    metres: Floats = np.sqrt((dx * east) ** 2 + (dy * north) ** 2)
    far = (np.abs(dx) > _SHORT) | (np.abs(dy) > _SHORT)
    if far.any():
        metres[far] = ellipsoid().inv(ax[far], ay[far], bx[far], by[far])[2]
    return metres


def mercator(longitudes: Floats, latitudes: Floats) -> tuple[Floats, Floats]:
    """Plane coordinates, and the plane's units to a metre at each point.

    The projection is conformal, so one plane serves for short distances anywhere in a delivery.
    """
    e2 = ellipsoid().es
    e = float(np.sqrt(e2))
    sine = np.sin(np.radians(np.clip(latitudes, -89.9, 89.9)))
    northings = np.arctanh(sine) - e * np.arctanh(e * sine)
    scale = np.sqrt((1 - e2 * sine**2) / (1 - sine**2))
    return _SEMI_MAJOR_AXIS * np.column_stack((np.radians(longitudes), northings)), scale


def from_mercator(eastings: Floats, northings: Floats) -> tuple[Floats, Floats]:
    """Longitudes and latitudes."""
    return _mercator()(eastings, northings, inverse=True)


@cache
def _mercator() -> "Proj":
    from pyproj import Proj

    return Proj(proj="merc", a=_SEMI_MAJOR_AXIS, f=_FLATTENING, over=True)


def equal_area(vertices: Floats) -> Floats:
    """Lambert's cylindrical projection of the ellipsoid."""
    sine, e = np.sin(np.radians(vertices[:, 1])), np.sqrt(_E2)
    q = (1 - _E2) * (sine / (1 - _E2 * sine**2) + np.arctanh(e * sine) / e)
    return np.column_stack([vertices[:, 0] * EQUATOR_DEGREE, _SEMI_MAJOR_AXIS * q / 2])
