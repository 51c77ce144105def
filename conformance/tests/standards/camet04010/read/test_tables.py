"""What the reader derives from the specification."""

from typing import get_args

import pytest

from mapcert.binary.layout import fields_of
from mapcert.standards.camet04010.read.files import slots, tables
from mapcert.standards.camet04010.read.model import records


def test_the_tables_and_their_crcs_are_all_the_parts_of_a_file():
    parts = [part for table in tables.TABLES for part in (table.name, f"{table.name}_crc")]
    assert [*parts, "file_crc"] == [field.name for field in fields_of(tables.CametMap)]
    assert (tables.LINE, *tables.COUNTED) == tables.TABLES


def test_only_the_protocol_stacks_have_a_16_bit_crc():
    assert [table.crc_size for table in tables.TABLES] == [4] * 11 + [2]
    assert tables.CLOSING_SIZE == 4


@pytest.mark.parametrize(("kinds", "derived"), [(records.Numbered, tables.NUMBERED), (records.Device, tables.DEVICES)])
def test_a_rule_for_several_tables_is_typed_for_just_those(kinds, derived):
    assert {kind.table for kind in get_args(kinds)} == set(derived)


@pytest.mark.parametrize(
    ("array", "unused"),
    [
        (slots.SPEED_LIMITS, "ffffffff 00000000 ff"),
        (slots.GRADIENTS, "ffffffff 00000000 80 00000000"),
        (slots.TUNNELS, "00 ffffffff 00000000"),
    ],
)
def test_an_unused_slot_is_as_table_3_gives_it(array, unused):
    assert array.filler_bytes(tables.CametMap.Section) == bytes.fromhex(unused)
