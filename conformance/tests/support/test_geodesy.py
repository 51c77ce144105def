import subprocess
import sys

import numpy as np
import pytest
from pyproj import Proj

from mapcert.support.geodesy import distance, from_mercator, mercator

LONGITUDES, LATITUDES = np.array([73.5, 114.06, 135.1, -70.0]), np.array([39.5, 22.54, 53.5, -33.0])


def test_from_the_equator_to_the_pole_is_the_meridian_quadrant_of_grs80():
    assert distance((116, 0), (116, 90)) == pytest.approx(10_001_965.7293, abs=1e-3)


def test_the_plane_and_its_scale_are_those_of_proj():
    proj = Proj(proj="merc", ellps="GRS80")
    points, scales = mercator(LONGITUDES, LATITUDES)
    assert points == pytest.approx(np.column_stack(proj(LONGITUDES, LATITUDES)), abs=1e-6)
    assert scales == pytest.approx(proj.get_factors(LONGITUDES, LATITUDES).parallel_scale, rel=1e-8)


def test_points_come_back_from_the_plane():
    points, _scales = mercator(LONGITUDES, LATITUDES)
    assert np.array(from_mercator(*points.T)) == pytest.approx(np.array([LONGITUDES, LATITUDES]), abs=1e-11)


def test_importing_loads_neither_pyproj_nor_shapely():
    code = "import sys, mapcert.support.geodesy; print({'pyproj', 'shapely'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
