import shutil

import pytest

from mapcert.tables.containers.crs import is_geographic
from tests.tables.containers.loaded import loaded


@pytest.fixture
def real(real_data, tmp_path):
    def load(stem):
        for path in (real_data / "encodings").glob(f"{stem}.*"):
            shutil.copyfile(path, tmp_path / path.name)
        table = loaded(tmp_path)
        assert table.problems == []
        return table

    return load


@pytest.mark.parametrize(("stem", "name"), [("chinese", "简体"), ("gbk", "简体国语"), ("gb2312", "简体国语")])
def test_chinese_dbf(real, stem, name):
    assert real(stem).values == [(name,)]


def test_mif_in_a_declared_code_page(real):
    table = real("win1251")
    assert table.layers[0].columns[:2] == ("Поле_А", "Поле_Б")
    assert table["c0"] == ["Значение А", "Значение 1", "Полигон"]
    assert [shape.split()[0] for shape in table.shapes] == ["POINT", "LINESTRING", "POLYGON"]
    assert is_geographic(table.layers[0].crs) is False


def test_mid_with_quotes(real):
    table = real("small")
    assert table.values[1] == ("S. 11th St.", "4", 'Guarino "Chucky" Sandra', "62480.53", "710.01", "10", "232")
    assert table.shapes[0].startswith("POLYGON ((407131.721 155322.441, 407134.468 155329.616")


def test_mid_with_tabs_and_an_empty_first_value(real):
    assert real("empty_first_field_with_tab_delimiter").values == [(None, "foo")]


def test_csv_with_a_mark_and_a_value_too_many(real):
    table = real("csv_with_utf8_bom")
    assert table.layers[0].columns == ("id", "name", "WKT")
    assert (table["c1"], table["_problem"]) == (["Colac Bay/Ōraka"] * 2, ["cells"] * 2)


def test_prj_with_a_mark(real):
    table = real("prjwithutf8bom")
    assert (table.layers[0].crs[:6], table.shapes) == ("GEOGCS", ["POINT (-100 50)"])
