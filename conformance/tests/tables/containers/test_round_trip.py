"""What the writers store, GDAL for the most part, the readers give back."""

import pyarrow as pa
import pytest

from mapcert.core.options import Options
from mapcert.support.errors import CannotRun
from mapcert.tables.containers import Container
from mapcert.tables.make.containers.writing import write_tables
from tests.tables.containers.loaded import loaded

VALUES = {
    "弧段号码": [4_000_000_001, 9_007_199_254_740_993, -3],
    "名称": ['长安街, "东"', None, "乗\\路"],
    "mesh": ["024967", "605602", None],
    "width": [5.5, 12.0, 0.00000012],
}
TEXTS = [
    ("4000000001", '长安街, "东"', "024967", "5.5"),
    ("9007199254740993", None, "605602", "12"),
    ("-3", "乗\\路", None, "0.00000012"),
]
# Wound as a Shapefile must have them.
SHELL, HOLE, ISLAND = "(0 0, 0 9, 9 9, 9 0, 0 0)", "(1 1, 8 1, 8 8, 1 8, 1 1)", "(3 3, 3 4, 4 4, 3 3)"
SHAPES = {
    "points": ["POINT (116.31167 40.02831)", None, "POINT (-1 0)"],
    "lines": ["LINESTRING (1 2, 3 4)", "MULTILINESTRING ((1 2, 3 4), (5 6, 7 8, 9 9))", "LINESTRING (1 2, 3 4, 5 6)"],
    "areas": [f"POLYGON ({SHELL}, {HOLE})", f"MULTIPOLYGON (({SHELL}, {HOLE}), ({ISLAND}))", None],
    "heights": ["LINESTRING Z (1 2 3, 4 5 6)", None, "LINESTRING Z (1 2 0, 4 5 -1)"],
    "signs": ["POLYGON Z ((1 1 5, 1 1 7, 2 2 7, 2 2 5, 1 1 5))", None, None],
    "nowhere": [None] * 3,
}


def write(folder, container, **tables):
    spatial = {name: "wkt" for name, table in tables.items() if "wkt" in table}
    encoding = "gb18030" if container in (Container.MIF, Container.SHAPEFILE) else "utf-8"
    arrow = {name: pa.table(table) for name, table in tables.items()}
    write_tables(arrow, folder, container, geometry=spatial, encoding=encoding)
    return folder


@pytest.fixture(scope="module", params=Container)
def delivery(request, tmp_path_factory):
    tables = {name: VALUES | {"wkt": shapes} for name, shapes in SHAPES.items()}
    empty = {"id": pa.array([], pa.int64()), "wkt": pa.array([], pa.string())}
    return request.param, write(tmp_path_factory.mktemp("map"), request.param, 属性=VALUES, empty=empty, **tables)


@pytest.mark.parametrize("name", ["属性", *SHAPES])
def test_values_and_shapes(delivery, name):
    container, folder = delivery
    table = loaded(folder, name=name)
    assert [(layer.container, layer.columns[:4]) for layer in table.layers] == [(container, tuple(VALUES))]
    assert (table.values, table["_row"], table["_problem"], table.problems) == (TEXTS, [1, 2, 3], [None] * 3, [])
    if container is Container.MIF and name in ("heights", "signs"):
        assert table.shapes[0] in ("LINESTRING (1 2, 4 5)", "POLYGON ((1 1, 1 1, 2 2, 2 2, 1 1))")
    elif name == "signs":
        # GDAL turns an upright ring round.
        assert table.shapes[0] in (SHAPES[name][0], "POLYGON Z ((1 1 5, 2 2 5, 2 2 7, 1 1 7, 1 1 5))")
    else:
        assert table.shapes == SHAPES.get(name, [None] * 3)


def test_a_table_without_rows(delivery):
    table = loaded(delivery[1], name="empty")
    assert (len(table.layers), table["_row"], table.problems) == (1, [], [])


# SpatiaLite logs the time of each change in the file.
@pytest.mark.parametrize("container", [each for each in Container if each is not Container.SPATIALITE])
def test_the_same_tables_give_the_same_bytes(tmp_path, container):
    first, second = (write(tmp_path / run, container, t=VALUES | {"wkt": SHAPES["lines"]}) for run in "ab")
    assert [path.read_bytes() for path in sorted(first.iterdir())] == [p.read_bytes() for p in sorted(second.iterdir())]


def test_a_shapefile_for_each_kind_of_geometry(tmp_path):
    shapes = ["LINESTRING (1 2, 3 4)", "POINT (1 2)", None]
    table = loaded(write(tmp_path, Container.SHAPEFILE, t={"id": [1, 2, 3], "wkt": shapes}))
    assert dict(zip(table["c0"], table.shapes, strict=True)) == dict(zip("123", shapes, strict=True))


@pytest.mark.parametrize(
    ("container", "table", "cause"),
    [(Container.SHAPEFILE, {"name": ["路" * 128]}, "254 bytes"), (Container.GPKG, {"wkt": ["POINT (1"]}, "not WKT")],
)
def test_what_a_container_cannot_hold_is_refused(tmp_path, container, table, cause):
    with pytest.raises(CannotRun, match=cause):
        write(tmp_path, container, t=table)


@pytest.mark.parametrize("container", Container)
def test_progress_moves_within_one_large_file(container, tmp_path):
    count, shares = 80_000, []
    write(tmp_path, container, large={"id": range(count), "name": ["x" * 100] * count, "wkt": ["POINT (1 2)"] * count})
    loaded(tmp_path, Options(progress=lambda _task, done, total: shares.append(done / total)))
    assert shares == sorted(shares)
    assert any(0.1 < share < 0.9 for share in shares)
    assert shares[-1] == 1
