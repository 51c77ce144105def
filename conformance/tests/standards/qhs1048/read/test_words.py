"""Encodings, characters and lines of titles."""

import pytest

from mapcert.standards.qhs1048.read.characters import GB, codec_of_file, codec_of_strings, likely_codec, shown
from mapcert.standards.qhs1048.read.files.database import entity_tables
from mapcert.standards.qhs1048.read.files.headings import (
    Headings,
    are_titles,
    find_headings,
    is_row_of,
    split_line,
    titles_of,
)
from mapcert.standards.qhs1048.read.files.text import decode_lines


@pytest.mark.parametrize(
    ("data", "codec"),
    [
        ("渤海".encode("gbk"), GB),
        ("圣毛".encode("gbk"), GB),
        ("é".encode(), GB),
        ("渤海".encode(), "utf-8"),
        ("娴嬭瘯".encode("gbk"), "utf-8"),
        ("€".encode(), "utf-8"),
        (b"ascii", GB),
    ],
)
def test_gb_2312_is_preferred_where_the_bytes_allow_both(data, codec):
    assert (codec_of_strings(data), codec_of_file(data)) == (codec, codec)


@pytest.mark.parametrize(("sound", "broken", "codec"), [(6, 1, GB), (7, 1, "utf-8"), (9, 2, GB), (10, 2, "utf-8")])
def test_utf8_needs_more_than_three_characters_and_three_for_each_broken_byte(sound, broken, codec):
    assert likely_codec(("海" * sound).encode() + b"\xff," * broken) == codec


def test_what_is_shown_is_at_most_eighty_characters():
    assert [shown("x" * 80), shown("x" * 81), shown(1.5)] == ["x" * 80, "x" * 79 + "…", "1.5"]
    assert [shown(b"\xab" * 39), shown(b"\xab" * 40)] == ["0x" + "ab" * 39, "0x" + "ab" * 38 + "a…"]


def test_the_first_line_end_is_the_files():
    assert decode_lines(b"a\rb\r\nc\n") == (GB, "\r", ["a", "b", "c", ""])
    assert decode_lines(b"a") == (GB, "\r\n", ["a"])


def test_only_quotes_around_a_whole_value_are_dropped():
    assert split_line(' "ab" ,"",","a,b",a"b",aba', ",") == ["ab", "", '"', '"a', 'b"', 'a"b"', "aba"]


def test_empty_titles_are_dropped_only_at_the_end():
    assert [titles_of(["", " a ", "", "b", " ", ""]), titles_of([""])] == [["", "a", "", "b"], []]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [("ID", False), ("ID,Name", True), ("ID,Name,a,,", True), ("ID,Name,a,b", False), ("ID,Name,IsFill,a,b", True)],
)
def test_most_titles_are_known_and_at_least_two(cells, expected):
    assert are_titles(cells.split(",")) == expected


@pytest.mark.parametrize(
    ("cells", "width", "expected"),
    [
        ("a,", 2, False),
        ("a,b", 4, True),
        ("a,b,", 5, False),
        ("ID,Name", 2, False),
        ("f" * 32, 9, True),
        ("f" * 31, 9, False),
    ],
)
def test_a_row_fills_half_of_the_columns_or_holds_a_border(cells, width, expected):
    assert is_row_of(cells.split(","), ["title"] * width) == expected


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["", " "], None),
        (["", "a,b", "", "1,2"], Headings(1, ",", ["a", "b"], True)),
        (["a,b", "1,2,3", "1,2"], Headings(0, ",", ["a", "b"], False)),
        (["a;b c"], Headings(0, ";", ["a", "b c"], False)),
        ([" a ", "1"], Headings(0, ",", ["a"], True)),
        (["甲 b", "1  2"], Headings(0, " ", ["甲", "b"], True)),
        (["甲 b", "1 2"], Headings(0, " ", ["甲", "b"], False)),
        (["a b"], Headings(0, " ", ["a", "b"], False)),
        (["a b!", "1 2 "], Headings(0, " ", ["a", "b!"], False)),
        (["caption", "ID,Name", "1,2"], Headings(1, ",", ["ID", "Name"], True)),
        (["caption", "ID,a", "1,2"], Headings(0, ",", ["caption"], False)),
        (["caption", "ID,Name", "1"], Headings(0, ",", ["caption"], False)),
        (["Name", "ID,Name", "1,2"], Headings(0, ",", ["Name"], False)),
        (["x"] * 29 + ["ID,Name", "1,2"], Headings(29, ",", ["ID", "Name"], True)),
        (["x"] * 30 + ["ID,Name", "1,2"], Headings(0, ",", ["x"], True)),
        ([""] * 59 + ["a"], Headings(59, ",", ["a"], False)),
        ([""] * 60 + ["a"], None),
    ],
)
def test_the_titles_are_the_first_line_unless_that_is_a_caption(lines, expected):
    assert find_headings(lines) == expected


def test_a_table_belongs_to_the_map_through_its_partner():
    tables = {
        "A": [],
        "aAppend": ["BorderCoordinate"],
        "B": ["RectLeftX", "CenterX", "CenterY"],
        "BAPPEND": [],
        "C": [],
    }
    assert entity_tables(tables | {"D": ["Opacity"]}) == ["A", "aAppend", "B", "BAPPEND"]
