"""The schemas against the standard's text. Every departure from the letter is listed here, and is a reading."""

import re

import pytest

from mapcert.standards.gbt35645.schema import SCHEMAS, code_list
from tests.standards.gbt35645.printed import printed_tables

KINDS = {"integer": "整数", "decimal": "浮点数", "text": "字符", "geometry": "空间数据"}
GROUP_TABLES = {"49", "50", "51", "57", "58", "65", "71"}
MISPRINTED = {(number, "交通路径指引号码"): ("24", "交通路径指引号码") for number in ("27", "28", "30", "31", "32")} | {
    (number, "详细交通限制"): ("34", "详细交通限制") for number in ("35", "36")
}


@pytest.fixture(scope="module")
def text(standard_texts):
    return (standard_texts / "gbt-35645-2017.txt").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def printed(text):
    return printed_tables(text)


@pytest.fixture(scope="module")
def pairs(printed):
    """Each column of the schemas with the printed one, by table number and name."""
    return {
        (table.number, column.name): (column, printed[table.number].columns[column.name])
        for table in SCHEMAS
        for column in table.columns.values()
    }


def test_the_tables_are_2_to_101_and_c1_to_c4():
    assert [table.number for table in SCHEMAS] == [*map(str, range(2, 102)), "C.1", "C.2", "C.3", "C.4"]


def test_names_clauses_and_columns_in_their_order(printed):
    ours = {each.number: (each.name, each.clause, [c.name for c in each.columns.values()]) for each in SCHEMAS}
    assert ours == {n: (each.name.removesuffix("表"), each.clause, list(each.columns)) for n, each in printed.items()}


def test_no_printed_row_escapes_the_parser(text, printed):
    """Counts the type words by themselves. Six columns run over a page break, and are printed twice."""
    rows = re.findall(r"(?m)(?:^| )(?:整数|浮点数|字符|空间数据)(?: |$)", text[text.index("\n5 道路\n") :])
    assert len(rows) == sum(len(table.columns) for table in printed.values()) + 6


def test_types_and_lengths(pairs):
    for place, (column, theirs) in pairs.items():
        length = ",".join(str(part) for part in (column.length, column.scale) if part) or None
        assert (KINDS[column.kind], length) == (theirs.kind, theirs.length), place


def test_codes(pairs):
    types_of_region = {*pairs["69", "行政类型"][1].codes, "2.5"}
    otherwise = {
        ("33", "限制信息"): set(),  # The codes of a string's items, which a rule checks.
        ("49", "高度层次"): set(),  # A numbered list of cases.
        ("69", "行政类型"): types_of_region,
        ("72", "种别"): types_of_region - {"6"},
    }
    for place, (column, theirs) in pairs.items():
        assert set(map(str, column.codes)) == otherwise.get(place, set(theirs.codes)), place


def test_defaults(pairs):
    for place, (column, theirs) in pairs.items():
        defaults = [int(code) for code, meaning in theirs.codes.items() if "默认值" in meaning]
        assert column.default == next(iter(defaults), 0 if "默认为0" in theirs.note else None), place


def test_keys(printed):
    for table in SCHEMAS:
        marked = [name for name, column in printed[table.number].columns.items() if column.note.startswith("主键")]
        key = [table.columns[column].name for column in table.key]
        assert (key[:1] if table.number in GROUP_TABLES else key) == marked, table.number
        permanent = [column.name for column in table.columns.values() if column.permanent]
        assert permanent == ([] if table.number.startswith("C") else marked), table.number


def test_references(pairs):
    for place, (column, theirs) in pairs.items():
        reference = column.reference
        targets = [(SCHEMAS[t].number, SCHEMAS[t].columns[c].name) for t, c in (reference.targets if reference else ())]
        cited = re.search(r"“表(\d+|C\.\d)[^”]*”(?:“[^”]*”等表)?(?:中的?“([^”]*)”)?", theirs.note)
        if "作为组号" in theirs.note:
            assert targets == [(place[0], "名称号码")], place
        elif place == ("59", "POI号码"):
            # The note names no table, but the column has the name of the key of table 52.
            assert (targets, reference.hard) == ([("52", "POI号码")], False)
        elif not cited or place in (("2", "供用信息"), ("72", "种别")):
            assert not reference, place
        else:
            assert targets[0] == MISPRINTED.get(place, (cited[1], cited[2] or "区划号码")), place
            # Table C.3 is informative, and table D.1 stands in for it.
            assert reference.hard == ("外键" in theirs.note and cited[1] != "C.3"), place
            assert bool(reference.chosen_by) == ("等表" in theirs.note), place


def test_stated_ranges(pairs):
    stated = {
        place: tuple(map(int, match.groups()))
        for place, (_column, theirs) in pairs.items()
        if (match := re.search(r"(?:值域:|值域范围:|夹角,)(\d+)~(\d+)", theirs.note))
    }
    # The limit of table 46 holds only for speed cameras, so a rule checks it.
    assert stated.pop(("46", "限速值")) == (1, 9999)
    assert len(stated) == 4
    assert {place: pairs[place][0].range for place in stated} == stated


def test_bit_masks(pairs):
    for place, (column, theirs) in pairs.items():
        named = [int(bit) for bit in re.findall(r"第(\d+)bit:(?!均为0)", theirs.note)]
        of_lanes = "采用16bit" in theirs.note or "同“进入车道信息”" in theirs.note
        assert list(column.bits) == (list(range(16)) if of_lanes else named), place


def test_kinds_of_geometry(pairs):
    for place, (column, theirs) in pairs.items():
        if theirs.kind == "空间数据":
            assert column.shapes == ({"弧段坐标": "line", "面坐标": "area"}.get(place[1], "point"),), place


@pytest.mark.parametrize(
    ("tag", "phrase"),
    [
        ("time-domain", "附录A"),
        ("vehicle-mask", "附录B"),
        ("language", "GB/T4880"),
        ("file-name", "不带后缀|同箭头图代码"),
    ],
)
def test_columns_that_a_rule_finds_by_their_tag(pairs, tag, phrase):
    tagged = {(table.number, column.name) for table, column in SCHEMAS.tagged(tag)}
    assert tagged == {place for place, (_column, theirs) in pairs.items() if re.search(phrase, theirs.note)}


def test_columns_that_count_from_1(pairs):
    ours = {place for place, (column, _theirs) in pairs.items() if column.id in ("sequence", "path")}
    assert ours == {place for place, (_column, theirs) in pairs.items() if "从1开始递增" in theirs.note}


def test_sign_codes_are_those_of_table_d1(text):
    appendix = text[text.index("\n附 录 D") : text.index("\n附 录 E")]
    assert code_list("sign_codes") == set(re.findall(r"(?m)\b\d{5}$", appendix))
