"""The schemas against the text of the standard, and every constraint that they declare."""

import re

import pytest

from mapcert.standards.its0063 import STANDARD, codes
from mapcert.standards.its0063.schema import SCHEMAS
from tests.tables.declared_faults import assert_all_are_found

PRINTED = [table for table in SCHEMAS if table.theme != "relations"]
REQUIRED_BY_RULES = {"facility.material", "facility.texture"}


@pytest.fixture(scope="module")
def rows(standard_texts):
    """The cells of each table, by its number."""
    tables, number = {}, None
    for line in (standard_texts / "its-0063-2016.txt").read_text(encoding="utf-8").splitlines():
        if caption := re.match(r"表 ?(\d+)", line):
            number = caption[1]
        elif "\t" in line and number:
            tables.setdefault(number, []).append(line.split("\t"))
    return tables


@pytest.fixture(scope="module")
def printed(rows):
    """Type, description and default of each column, for the tables that define storage."""
    tables = {number: {} for number, cells in rows.items() if cells[0][:2] == ["名称", "代码"]}
    for number, columns in tables.items():
        for _, code, kind, description, *default in (cells for cells in rows[number] if cells[1] != "代码"):
            earlier = columns.get(code.replace(" ", ""), ("", ""))[1]
            columns[code.replace(" ", "")] = (kind.replace(" ", ""), f"{earlier} {description}", "".join(default))
    return tables


def each_column(table, printed):
    return [(column, *printed[table.number][column.name]) for column in table.columns.values() if not column.shapes]


def test_every_table_and_column_is_there_in_its_order(printed):
    ours = {table.number: [column.name for column in table.columns.values() if not column.shapes] for table in PRINTED}
    assert ours == {number: list(columns) for number, columns in printed.items()}
    assert len({table.clause.split(".")[1] for table in PRINTED if table.clause.startswith("5.")}) == 15


@pytest.mark.parametrize("table", PRINTED, ids=lambda table: table.id)
def test_types_and_lengths(table, printed):
    for column, kind, description, _ in each_column(table, printed):
        name, length, scale = re.fullmatch(r"(\w*)(?:\((\d+)(?:,(\d+))?\))?", kind).groups()
        if name in ("Decimal", "Float"):
            assert column.kind == "decimal", column.id
            assert column.scale == (2 if re.search("小数点后 ?2", description) else int(scale)), column.id
            assert not length or column.length - column.scale == int(length) - int(scale), column.id
        else:
            is_number = name in ("NUMBER", "Integer") or (column.codes and not column.separators)
            assert (column.kind, column.length) == ("integer" if is_number else "text", length and int(length)), (
                column.id
            )


@pytest.mark.parametrize("table", PRINTED, ids=lambda table: table.id)
def test_codes_ranges_and_defaults(table, printed):
    for column, _, description, default in each_column(table, printed):
        if span := re.search(r"(-?\d+)~([\d.]+)", description):
            low = -99 if span[0] == "99~99" else int(span[1])
            assert column.range == (low, float(span[2])), column.id
            assert list(column.none) == [int(none) for none in re.findall(r"(-?\d): 空值", description)], column.id
        elif column.kind != "decimal" and column.id != "time_domain":
            listed = re.findall(r"(?<![(\d])(?<=\s)(\d+)(?=[:： ])", description)
            assert [str(code) for code in column.codes] == listed, column.id
        assert not default.isdigit() or column.default == int(default), column.id


@pytest.mark.parametrize("table", PRINTED, ids=lambda table: table.id)
def test_keys_references_and_required_values(table, printed):
    for column, _, description, default in each_column(table, printed):
        if re.search("主键|唯一", description):
            assert table.key[0] == column.id
        assert ("外键" in description) == bool(column.reference and column.reference.hard), column.id
        assert column.reference or not re.search("关联.*(?<!图幅)编号", description), column.id
        if default and f"{table.id}.{column.id}" not in REQUIRED_BY_RULES:
            assert bool(column.required) == (default == "非空"), column.id


def test_widths_are_those_of_table_8(rows):
    _, *ranged, ramp = rows["8"]
    assert {int(cells[0]): tuple(map(int, re.findall(r"\d+", cells[3]))) for cells in ranged} == codes.WIDTHS
    assert int(ramp[2]) == codes.RAMP_LINE_WIDTH


def test_every_declared_constraint_is_enforced(tmp_path):
    assert_all_are_found(STANDARD, SCHEMAS, tmp_path)
