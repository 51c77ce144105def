"""Sizes and offsets in the binary forms, all worked out from the generated layouts."""

from mapcert.binary.layout import field_size, slots
from mapcert.binary.source import Source
from mapcert.standards.qhs1048.codes import DOUBLE, FLOAT, Width
from mapcert.standards.qhs1048.read.parsers.qhs1048_coordinates import Qhs1048Coordinates
from mapcert.standards.qhs1048.read.parsers.qhs1048_types import Qhs1048Types

HEAD_SIZE = 1 << 15
"""How much of a file is looked at to tell its form."""

POINT_SIZES: dict[Width, int] = {
    DOUBLE: 2 * field_size(Qhs1048Types.Part, "doubles"),
    FLOAT: 2 * field_size(Qhs1048Types.Part, "floats"),
}

HEADER_ENDS = {
    slot.name: slot.offset + slot.length
    for slot in slots(Source("", bytes(HEAD_SIZE)).parse(Qhs1048Coordinates.Header, 0, False), 0)
}
"""Where each field of a coordinate file's header ends. No value moves them, so they are measured on zeros."""
HEADER_SIZE = max(HEADER_ENDS.values())
HEADER_LENGTHS = (HEADER_SIZE, HEADER_SIZE - field_size(Qhs1048Coordinates.Header, "len_header"))
"""What a header may state: with the bytes of the length itself, and without."""
