"""Lengths and local distances on the CGCS2000 ellipsoid."""

import numpy as np
from numpy.typing import NDArray
from pyproj import Geod

from mapcert.core.picture import Point

Floats = NDArray[np.float64]

CGCS2000 = Geod(a=6378137.0, rf=298.257222101)
MAS_PER_DEGREE = 3_600_000
MAX_LATITUDE = 90 * MAS_PER_DEGREE
MAX_LONGITUDE = 180 * MAS_PER_DEGREE
CM_PER_METRE = 100

_ECCENTRICITY = float(np.sqrt(CGCS2000.es))


def distance(a: Point, b: Point) -> float:
    return float(CGCS2000.inv(*a, *b)[2])


def mercator(longitudes: Floats, latitudes: Floats) -> tuple[Floats, Floats]:
    """Plane coordinates, and the plane's units to a metre at each point.

    The projection is conformal, so one plane serves for short distances anywhere in a delivery.
    """
    sine = np.sin(np.radians(np.clip(latitudes, -89.9, 89.9)))
    northings = np.arctanh(sine) - _ECCENTRICITY * np.arctanh(_ECCENTRICITY * sine)
    scale = np.sqrt((1 - CGCS2000.es * sine**2) / (1 - sine**2))
    return CGCS2000.a * np.column_stack((np.radians(longitudes), northings)), scale
