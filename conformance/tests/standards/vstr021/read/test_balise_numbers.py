"""Table 9 packs region, sub-region, station and unit in 7, 3, 6 and 8 bits."""

import pytest

from mapcert.standards.vstr021.make.writer import balise_number
from mapcert.standards.vstr021.read.files.balise_numbers import balise_parts, unpacked
from mapcert.standards.vstr021.read.labels import parse_balise

NUMBER, PARTS = 0b1000001_101_100011_10000111, (65, 5, 35, 135)


def test_reader_and_writer_each_follow_the_table():
    assert balise_parts(NUMBER) == PARTS
    assert balise_number(*PARTS) == NUMBER
    assert (unpacked(NUMBER).nid_c, unpacked(NUMBER).nid_bg) == (0b1000001_101, 0b100011_10000111)


@pytest.mark.parametrize("text", ["065-5-35-135-2", f"{NUMBER}#2", f"{NUMBER:#x}-2"])
def test_a_label_gives_the_parts_or_the_packed_number(text):
    assert parse_balise(text) == (PARTS, 1)


@pytest.mark.parametrize("text", ["127-7-63-255", "16777215"])
def test_the_largest_number_is_a_label(text):
    assert parse_balise(text) == ((127, 7, 63, 255), 0)


@pytest.mark.parametrize("text", ["128-7-63-255", "127-8-63-255", "127-7-64-255", "127-7-63-256", "16777216"])
def test_what_does_not_fit_the_field_is_no_label(text):
    assert parse_balise(text) is None
