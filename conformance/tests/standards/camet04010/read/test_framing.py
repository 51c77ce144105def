"""Where damage is taken to lie, and what a map's first bytes must look like."""

import pytest

from mapcert.standards.camet04010.make.writer import encode
from mapcert.standards.camet04010.read.files.framing import Damage, Flaw, locate
from mapcert.standards.camet04010.read.files.tables import SECTIONS, SIGNALS, TURN_BACKS
from mapcert.standards.camet04010.read.recognition import _begins_like_a_map, _is_text
from tests.standards.camet04010.sketching import header, signal, sketch

# The line record takes 38 bytes with its CRC, the section 1847, the signal 23 and the closing CRC 4.
DATA = encode(sketch("1", signal(1, 0)))
SIGNAL, CLOSING, SIZE = 1885, 1908, 1912


@pytest.mark.parametrize(
    ("data", "damage", "closing"),
    [
        (DATA + b"\1", Damage(Flaw.TRAILING, None, SIZE, 1), CLOSING),
        (DATA[:CLOSING] + b"\1" * 5, Damage(Flaw.TRAILING, None, SIZE, 1), CLOSING),
        (DATA[:-1], Damage(Flaw.CUT, None, SIZE - 2, 1), None),
        (DATA[:CLOSING], Damage(Flaw.CUT, None, CLOSING - 1, 1), None),
        (DATA[: CLOSING - 1], Damage(Flaw.CUT, SIGNALS, CLOSING - 2, 1), None),
        (DATA[:SIGNAL], Damage(Flaw.CUT, SIGNALS, SIGNAL - 1, 1), None),
        (DATA[:38], Damage(Flaw.CUT, SECTIONS, 37, 1), None),
        (DATA[:38] + b"\1" + DATA[38:], Damage(Flaw.INSERTED, SECTIONS, 38, 1), CLOSING + 1),
        (DATA[:SIGNAL] + b"\1" * 3 + DATA[SIGNAL:], Damage(Flaw.INSERTED, SIGNALS, SIGNAL, 3), CLOSING + 3),
        (DATA[:SIGNAL] + b"\1" * 4 + DATA[SIGNAL:], Damage(Flaw.STRAY_CRC, TURN_BACKS, SIGNAL, 4), CLOSING + 4),
        (DATA[:40] + DATA[41:], Damage(Flaw.MISFIT, SECTIONS, 38, 1846), CLOSING - 1),
        (DATA[:38] + DATA[SIGNAL:], Damage(Flaw.MISCOUNTED, SECTIONS, 38, 0), 61),
    ],
    ids=lambda value: str(len(value)) if isinstance(value, bytes) else "",
)
def test_damage_is_placed_between_the_tables_that_verify(data, damage, closing):
    frame = locate(data)
    assert (frame.damage, frame.closing) == ([damage], closing)


@pytest.mark.parametrize(
    ("fields", "is_plausible"),
    [
        ({"top_speed": 19}, False),
        ({"top_speed": 20}, True),
        ({"top_speed": 200}, True),
        ({"top_speed": 201}, False),
        ({"control_level": 4}, False),
        ({"stop_window": 0}, False),
        ({"connecting_lines": [2, 3, 4, 5]}, True),
        ({"connecting_lines": [2, 3, 4, 5, 6]}, False),
        ({"connecting_lines": [0, 2]}, False),
        ({"connecting_lines": [2, 2]}, False),
        ({"connecting_lines": [1]}, False),
    ],
)
def test_sixteen_plausible_bytes_begin_a_map(fields, is_plausible):
    data = encode(sketch("1", header(**fields)))
    assert (_begins_like_a_map(data[:16]), _begins_like_a_map(data[:15])) == (is_plausible, False)


def test_text_is_no_ruined_map():
    assert all(map(_is_text, (b" \t\r\n", b"\xfea\xff", "说明 a".encode("utf-16"))))
    assert not any(map(_is_text, (b"", b"a\x1f", b"\xffa")))
