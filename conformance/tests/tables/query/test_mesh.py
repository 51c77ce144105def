import duckdb
import pytest

from mapcert.tables.query.mesh import mesh_of, sql_mesh_meets, sql_mesh_of, sql_restored


def evaluate(expression):
    return duckdb.sql(f"SELECT {expression}").fetchall()[0][0]


def doubles(*numbers):
    return [f"'{number}'::DOUBLE" for number in numbers]


@pytest.mark.parametrize(
    ("longitude", "latitude", "mesh"),
    [
        (116.31167, 40.02831, "605602"),
        # 22.7° is 34 large rows (22°40′) and 2′; 114.26° is 54 large columns and two of 7.5′.
        (114.26, 22.7, "345402"),
        (60.0, 0.0, "000000"),
        (159.99, 66.66, "999977"),
        (59.99, 30.0, None),
        (160.0, 30.0, None),
        (116.0, -0.01, None),
        (float("nan"), 30.0, None),
        (1e300, 30.0, None),
    ],
)
def test_mesh_of_a_point(longitude, latitude, mesh):
    assert mesh_of(longitude, latitude) == mesh
    assert evaluate(sql_mesh_of(*doubles(longitude, latitude))) == mesh


# 605602 runs from 116.25° to 116.375° E, and from 40° to 40°5′ N.
@pytest.mark.parametrize(
    ("mesh", "box", "meets"),
    [
        ("605602", (116.3, 40.01, 116.31, 40.02), True),
        ("605602", (116.249995, 39.999995, 116.375005, 40.083338), True),
        ("605601", (116.25, 40.01, 116.25, 40.01), True),
        ("595672", (116.3, 40.0, 116.3, 40.0), True),
        ("605602", (116.3, 40.01, 116.4, 40.02), True),
        ("605602", (116.3, 39.9, 116.31, 40.02), True),
        ("605602", (116.37502, 40.01, 116.4, 40.02), False),
        ("605602", (116.3, 40.08336, 116.3, 40.09), False),
        ("595682", (116.3, 40.01, 116.3, 40.01), False),
        ("J50F", (116.3, 40.01, 116.3, 40.01), False),
        ("2147483647", (116.3, 40.01, 116.3, 40.01), False),
    ],
)
def test_a_box_against_a_mesh(mesh, box, meets):
    assert evaluate(sql_mesh_meets(f"'{mesh}'", *doubles(*box))) is meets


@pytest.mark.parametrize(
    ("written", "mesh"), [("24967", "024967"), ("24967.00", "024967"), ("605602.0", "605602"), ("J50F001", "J50F001")]
)
def test_what_a_spreadsheet_did_to_a_number_is_undone(written, mesh):
    assert evaluate(sql_restored(f"'{written}'")) == mesh
