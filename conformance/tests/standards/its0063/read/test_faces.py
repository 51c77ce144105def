"""The outline of a face in its own plane."""

import numpy as np
import pytest

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.read.spatial.faces import outlines
from tests.tables.spatial.ground import area, assert_columns, batch

HEIGHT = 3**0.5
RECTANGLE = [0, 3, 3 + 2j, 2j]
TRIANGLE = [-1, 1, HEIGHT * 1j]
RHOMBUS = [-1, -2j, 1, 2j]
CIRCLE = list(np.exp(2j * np.pi * np.arange(64) / 64))


def face(corners, tilt=90, turn=0):
    """Corners are metres across and up the face, which is `tilt` degrees from level and looks south-east."""
    corners = np.array(corners) * np.exp(1j * np.radians(turn))
    plan = (corners.real + 1j * corners.imag * np.cos(np.radians(tilt))) * (0.8 + 0.6j)
    return area(*zip(plan.real, plan.imag, 50 + corners.imag * np.sin(np.radians(tilt)), strict=True))


def measured(shape, geometry, noise=0.1):
    found = outlines(batch(face(RECTANGLE), geometry, shape=[codes.RECTANGLE, shape]), noise)
    return {name: values[1:] for name, values in found.items()}


@pytest.mark.parametrize(
    ("shape", "corners", "size"),
    [
        (codes.RECTANGLE, RECTANGLE, 13**0.5),
        (codes.IRREGULAR, RECTANGLE[::-1], 13**0.5),
        (codes.TRIANGLE, TRIANGLE, 4 / HEIGHT),
        (codes.INVERTED_TRIANGLE, [-each for each in TRIANGLE], 4 / HEIGHT),
        (codes.RHOMBUS, RHOMBUS, 4),
        (codes.CIRCLE, CIRCLE, 2),
    ],
)
def test_each_figure_fits_itself(shape, corners, size):
    found = measured(shape, face(corners), noise=0)
    assert_columns(found, _id=[2], misfit=[0], warp=[0], flat=[False], on_corner=[False], size=[size])


@pytest.mark.parametrize(
    ("shape", "corners", "noise", "misfit"),
    [
        (codes.RECTANGLE, [0, 4, 4 + 2j, 2 + 1.5j, 2j], 0.47, 0.48 / 2),
        (codes.RECTANGLE, [0, 4, 4 + 2j, 2 + 1.5j, 2j], 0.49, 0),
        (codes.RECTANGLE, [0, 4, 4 + 0.5j, 2 + 0.3j, 0.5j], 0.1, 0.18 / 0.5),
        (codes.CIRCLE, [0, 2, 2 + 2j, 2j], 0.41, 0.5**0.5 - 0.5),
        (codes.CIRCLE, [0, 2, 2 + 2j, 2j], 0.42, 0),
        (codes.CIRCLE, [each.real * 2 + each.imag * 1j for each in CIRCLE], 1.3, np.log(2) / 2),
        (codes.CIRCLE, [each / 4 for each in CIRCLE], 0, 0),
        (codes.TRIANGLE, [-1, 1, 3j], 0.1, np.log(HEIGHT) / 2),
        (codes.INVERTED_TRIANGLE, [1, -1, -3j], 0.1, np.log(HEIGHT) / 2),
        (codes.TRIANGLE, [1, -1, -HEIGHT * 1j], 0.1, 0.2**0.5),
        (codes.RHOMBUS, RECTANGLE, 0.1, 0.125**0.5),
    ],
)
def test_a_departure_beyond_the_noise_is_a_share_of_the_size(shape, corners, noise, misfit):
    assert_columns(measured(shape, face(corners), noise), misfit=[misfit])


def test_a_face_without_breadth_is_no_rectangle():
    assert_columns(measured(codes.RECTANGLE, area((0, 0, 5), (1, 0, 5), (3, 0, 5))), misfit=[1], on_corner=[False])


@pytest.mark.parametrize(
    ("turn", "tilt", "on_corner"), [(22, 90, False), (23, 90, True), (67, 90, True), (68, 90, False), (45, 0, False)]
)
def test_an_upright_rectangle_stands_on_its_corner_from_a_sixteenth_of_a_turn(turn, tilt, on_corner):
    assert_columns(measured(codes.RECTANGLE, face(RECTANGLE, tilt, turn)), on_corner=[on_corner], misfit=[0])


@pytest.mark.parametrize(("tilt", "flat"), [(44.5, True), (45.5, False)])
def test_a_face_lies_flat_below_45_degrees(tilt, flat):
    assert_columns(measured(codes.RECTANGLE, face(RECTANGLE, tilt)), flat=[flat], size=[13**0.5])


@pytest.mark.parametrize("shape", [codes.TRIANGLE, codes.INVERTED_TRIANGLE])
def test_a_flat_triangle_may_point_anywhere(shape):
    found = measured(shape, face([-1, -0.9, -0.8, 1, 2j], tilt=0, turn=77), noise=0)
    assert_columns(found, misfit=[np.log(2 / HEIGHT) / 2], flat=[True])


@pytest.mark.parametrize(
    ("half", "noise", "warp"), [(1, 0.19, 0.2 / 2.04**0.5), (1, 0.21, 0), (0.3, 0, 0.2 / 0.22**0.5)]
)
def test_warp_is_the_depth_of_a_corner_over_its_distance_from_the_middle(half, noise, warp):
    saddle = area((-half, 0.2, 50 - half), (half, -0.2, 50 - half), (half, 0.2, 50 + half), (-half, -0.2, 50 + half))
    assert_columns(measured(codes.RECTANGLE, saddle, noise), warp=[warp])
