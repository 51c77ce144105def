"""One value, as written, against its column."""

import pyarrow as pa
import pytest
import shapely
from pyproj import Geod

from mapcert.tables.load.shapes import JudgedShapes
from mapcert.tables.load.values import judge_column
from mapcert.tables.schema.flaws import Flaw
from mapcert.tables.schema.model import Column
from tests.tables.toy import SCHEMAS

CGCS2000 = Geod(a=6378137, rf=298.257222101)


@pytest.mark.parametrize(
    ("column", "cases"),
    [
        ("link.lanes", {"0": 0, "99": 99, "07": 7, "+7": 7, "12.0": 12, "10.": 10, "0.00": 0, None: None}),
        ("link.lanes", {"100": Flaw.LENGTH, "100.0": Flaw.LENGTH, "9" * 30: Flaw.LENGTH, "-1": Flaw.RANGE}),
        ("link.lanes", dict.fromkeys(["1.5", "1.01", "1..0", ".0", "1e1", "0x1", "１", "1 2", "-", "NULL"], Flaw.TYPE)),
        ("link.kind", {"11": 11, "3.0": 3, "4": Flaw.CODE, "267": Flaw.CODE}),
        ("link.id", {"1": 1, "2147483648": 2**31, "2147483649": Flaw.PERMANENT_ID, "0": Flaw.PERMANENT_ID}),
        ("link.id", {None: Flaw.EMPTY, "4E+09": Flaw.TYPE, str(2**64 + 1): Flaw.PERMANENT_ID}),
        ("link.width", {"999.99": 999.99, "1.2300": 1.23, "-1e1": -10.0, "0.30000000000000004": 0.1 + 0.2}),
        ("link.width", {"1000": Flaw.LENGTH, "1.234": Flaw.PRECISION, "1e-9": Flaw.PRECISION}),
        # The first is 0.85 as a 32-bit float.
        ("link.width", {"0.8500000238418579": 0.8500000238418579, "0.85000001": Flaw.PRECISION}),
        ("link.width", dict.fromkeys(["nan", "inf", "1e999", "1,5"], Flaw.TYPE)),
        ("limit_row.speed", {"5": 5, "200": 200, "-1": -1, "4": Flaw.RANGE, "201": Flaw.RANGE}),
        ("limit_row.vehicles", {"0": 0, "23": 23, "8": Flaw.BITS, "32": Flaw.BITS, "-1": Flaw.BITS}),
        ("limit_row.weather", {"1": "1", "1, 3|2": "1, 3|2", "1;2": Flaw.CODE, "1,": Flaw.CODE, "12": Flaw.CODE}),
        ("limit_row.mark", {"01": "1", "2.0": "2", "001": Flaw.CODE, "3": Flaw.CODE}),
        ("node.postcode", {"024967": 24967, "100080.0": 100080, "24967": Flaw.PATTERN}),
        ("node.label", {"北京市区": "北京市区", "1.0": "1.0", "北京市区内": Flaw.LENGTH}),
    ],
)
def test_value_is_judged_by_what_it_says(column, cases):
    table, name = column.split(".")
    # Together and apart, since a column without an odd value takes a faster way.
    for texts in (list(cases), *([text] for text in cases)):
        values, flaws = judge_column(SCHEMAS[table].columns[name], pa.array(texts, pa.string()))
        expected = [(None, each) if isinstance(each, Flaw) else (each, 0) for each in map(cases.get, texts)]
        assert list(zip(values.to_pylist(), flaws, strict=True)) == expected


def judged(*texts, z=False):
    column = Column(id="geometry", name="", kind="geometry", shapes=("point", "line", "area"), z=z)
    wkb = pa.array(shapely.to_wkb(shapely.from_wkt(texts), flavor="iso"), pa.binary())
    shapes = JudgedShapes(column, wkb)
    return list(shapes.flaws), pa.table(shapes.columns(shapes.flaws != 0)).to_pylist()


def test_measures_agree_with_the_geodesic():
    texts = [
        "LINESTRING (116.3 40, 116.31 40.02, 116.28 40.03)",
        "POINT (87.6 43.8)",
        "LINESTRING Z (116 40 0, 121.5 31.2 9000)",
        "POLYGON ((114 22, 114.01 22, 114.01 22.01, 114 22.01, 114 22), "
        "(114.002 22.002, 114.002 22.004, 114.004 22.004, 114.002 22.002))",
    ]
    flaws, (short, point, long, area) = judged(*texts)
    shapes = shapely.from_wkt(texts)
    assert flaws == [0] * 4
    assert [short[name] for name in ("_x0", "_y1", "_xmin", "_xmax", "_points")] == [116.3, 40.03, 116.28, 116.31, 3]
    assert (point["_x1"], point["_length"], long["_z1"]) == (87.6, 0, 9000)
    assert short["_length"] == pytest.approx(CGCS2000.geometry_length(shapes[0]), rel=1e-6)
    assert long["_length"] == pytest.approx(CGCS2000.geometry_length(shapes[2]), rel=1e-6)
    assert area["_length"] == pytest.approx(CGCS2000.geometry_length(shapes[3].boundary), rel=1e-6)
    assert area["_area"] == pytest.approx(CGCS2000.geometry_area_perimeter(shapes[3])[0], rel=1e-5)


def test_each_geometry_keeps_its_own_flaw_among_others():
    cases = {
        "LINESTRING (1 1, 1 1)": Flaw.INVALID_SHAPE,
        "LINESTRING (0 0, 1 1, 1 0, 0 1)": 0,
        "LINESTRING (116 40, 40 116)": Flaw.COORDINATES,
        "POINT (-180 90)": 0,
        "POINT (180.1 0)": Flaw.COORDINATES,
        "MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))": Flaw.SHAPE_KIND,
        "POLYGON ((0 0, 1 1, 1 0, 0 1, 0 0))": Flaw.INVALID_SHAPE,
        "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)), ((2 2, 3 2, 3 3, 2 2)))": 0,
        "POLYGON Z ((0 0 0, 1e-5 0 0, 1e-5 0 1, 0 0 1, 0 0 0))": 0,
        "POLYGON Z ((0 0 0, 1e-5 0 1, 1e-5 0 0, 0 0 1, 0 0 0))": Flaw.INVALID_SHAPE,
    }
    assert judged(*cases)[0] == list(cases.values())


def test_heights_are_needed_at_every_point():
    flaws, _rows = judged("POINT Z (1 1 0)", "POINT (1 1)", "LINESTRING Z (0 0 0, 1 1 NaN)", z=True)
    assert flaws == [0, Flaw.HEIGHT, Flaw.HEIGHT]
