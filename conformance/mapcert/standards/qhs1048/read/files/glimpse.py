"""Single fields of binary data that may be cut short, damaged, or of another form altogether."""

from collections.abc import Iterator

from mapcert.binary.layout import fixed_offset, fixed_size
from mapcert.binary.source import Source, Unparsable
from mapcert.standards.qhs1048.codes import BIG, BYTE_ORDERS, ByteOrder, Width
from mapcert.standards.qhs1048.read.files.sizes import HEADER_ENDS, HEADER_SIZE, POINT_SIZES
from mapcert.standards.qhs1048.read.parsers.qhs1048_attributes import Qhs1048Attributes
from mapcert.standards.qhs1048.read.parsers.qhs1048_coordinates import Qhs1048Coordinates
from mapcert.standards.qhs1048.read.parsers.qhs1048_types import Qhs1048Types

_MISSING = -1
"""An integer that lies past the end. No count or length is negative."""

_FIRST_FIELD = fixed_offset(Qhs1048Attributes.Header, "fields")
DESCRIPTION = fixed_offset(Qhs1048Types.Part, "description")
"""From the start of a part."""

_FIRST_NAME = _FIRST_FIELD + fixed_offset(Qhs1048Attributes.Field, "name")


class Glimpse:
    """The bytes in one byte order. The parser of a whole structure would stop at the first count that is wrong."""

    def __init__(self, data: bytes, order: ByteOrder) -> None:
        self.data = data
        self.order = order
        self._is_big_endian = order == BIG
        self._source = Source("", data)
        self._integers: dict[int, int] = {}

    def coordinate_header(self) -> Qhs1048Coordinates.Header:
        """With zeros for the fields that are not all there."""
        whole = max((end for end in HEADER_ENDS.values() if end <= len(self.data)), default=0)
        filled = Source("", self.data[:whole].ljust(HEADER_SIZE, b"\0"))
        return filled.parse(Qhs1048Coordinates.Header, 0, self._is_big_endian)

    def num_fields(self) -> int:
        return self._integer(fixed_offset(Qhs1048Attributes.Header, "num_fields"))

    def len_first_name(self) -> int:
        return self._integer(_FIRST_NAME + fixed_offset(Qhs1048Types.CountedText, "len_text"))

    def first_name(self) -> bytes:
        """As much as there is of the first field's name."""
        start = _FIRST_NAME + fixed_offset(Qhs1048Types.CountedText, "text")
        return self.data[start : start + self.len_first_name()]

    def fields(self) -> Iterator[Qhs1048Attributes.Field]:
        """For as long as the bytes parse as such, whatever their count says."""
        start = _FIRST_FIELD
        while True:
            try:
                field = self._source.parse(Qhs1048Attributes.Field, start, self._is_big_endian)
            except Unparsable:
                return
            start = self._source.cursor
            yield field

    def num_points(self, part: int = 0) -> int:
        """`part` is where the part begins, here and below."""
        return self._integer(part + fixed_offset(Qhs1048Types.Part, "num_points"))

    def len_description(self, part: int = 0) -> int:
        return self._integer(part + fixed_offset(Qhs1048Types.Part, "len_description"))

    def point(self, width: Width, index: int = 0, part: int = 0) -> list[float]:
        """Empty where the bytes do not hold it. The part's count of points is not asked."""
        start, size = self._offset_of_point(width, index, part), POINT_SIZES[width]
        if self.len_description(part) < 0 or start + size > len(self.data):
            return []
        return numbers_of(self._source.parse(Qhs1048Types.Point, start, self._is_big_endian, size))

    def end_of_part(self, width: Width, part: int = 0) -> int:
        return self._offset_of_point(width, self.num_points(part), part)

    def _offset_of_point(self, width: Width, index: int, part: int) -> int:
        return part + DESCRIPTION + self.len_description(part) + index * POINT_SIZES[width]

    def _integer(self, offset: int) -> int:
        if offset + fixed_size(Qhs1048Types.Integer) > len(self.data):
            return _MISSING
        if offset not in self._integers:
            self._integers[offset] = self._source.parse(Qhs1048Types.Integer, offset, self._is_big_endian).value
        return self._integers[offset]


def glimpses(data: bytes) -> list[Glimpse]:
    return [Glimpse(data, order) for order in BYTE_ORDERS]


def numbers_of(node: Qhs1048Types.Part | Qhs1048Types.Point) -> list[float]:
    return node.doubles or node.floats or []
