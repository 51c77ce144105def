"""Which of the binary forms a file's first bytes are in, even if it is damaged."""

import re
from collections.abc import Sequence

from mapcert.binary.layout import field_size, fixed_offset
from mapcert.standards.qhs1048.codes import DOUBLE, FIELD_KINDS, TAGS, WIDTHS, Form, Width
from mapcert.standards.qhs1048.read.characters import GB
from mapcert.standards.qhs1048.read.files.glimpse import DESCRIPTION, Glimpse, glimpses
from mapcert.standards.qhs1048.read.files.signatures.signature import Signature
from mapcert.standards.qhs1048.read.files.sizes import HEADER_ENDS, HEADER_LENGTHS
from mapcert.standards.qhs1048.read.files.variants import (
    are_degrees,
    is_on_earth,
    is_small,
    likely_attributes,
    likely_border,
)
from mapcert.standards.qhs1048.read.parsers.qhs1048_coordinates import Qhs1048Coordinates
from mapcert.standards.qhs1048.schema import column_named

_FIELD_NAME = re.compile(rb"[!-~\xa1-\xfe][ -~\x80-\xfe]*")
_KEYWORDS = tuple(word.encode(codec) for word in ("类型", "方向", "颜色", "填充方式") for codec in (GB, "utf-8"))

_Header = Qhs1048Coordinates.Header
_FIRST_TAG = fixed_offset(_Header, "lola") + fixed_offset(_Header.Code, "tag")
_FIRST_TAG_END = _FIRST_TAG + field_size(_Header.Code, "tag")
_FIRST_REAL = HEADER_ENDS["type"] + fixed_offset(_Header.Real, "value")
_TAG_REACH = 400
"""Well past the header, whose tags may have shifted."""


def binary_signature(head: bytes, size: int) -> Signature | None:
    if _has_tags(head):
        return Signature(Form.BINARY_COORDINATES, certain=True)
    views = glimpses(head)
    attributes = likely_attributes(views)
    fields = _count_fields(attributes)
    # One point with an unknown keyword also reads as one field.
    is_whole_border = any(_is_whole_border(view, width, size) for view in views for width in WIDTHS)
    if fields > 2 or (0 < fields == attributes.num_fields() and not is_whole_border):
        return Signature(Form.BINARY_ATTRIBUTES, certain=True)
    if is_whole_border or (head.startswith(_KEYWORDS, DESCRIPTION) and b"\0" in head[:DESCRIPTION]):
        return Signature(Form.BORDER, certain=True)
    if border := _damaged_border_signature(views, size):
        return border
    if fields or (1 < attributes.len_first_name() < 64 and column_named(attributes.first_name().decode("latin-1"))):
        return Signature(Form.BINARY_ATTRIBUTES)
    if size < _FIRST_TAG_END and any(view.coordinate_header().len_header in HEADER_LENGTHS for view in views):
        return Signature(Form.BINARY_COORDINATES)
    return None


def _has_tags(head: bytes) -> bool:
    """Among integers, since the text form has the same tags."""
    if b"\0\0" not in head[:_FIRST_REAL]:
        return False
    return head.startswith(b"LOLA", _FIRST_TAG) or sum(tag.encode() in head[:_TAG_REACH] for tag in TAGS) > 8


def _count_fields(view: Glimpse) -> int:
    """How many sound descriptions of fields follow the count, whatever that says."""
    count = 0
    for field in view.fields():
        name = field.name.text
        is_name = len(name) < 256 and _FIELD_NAME.fullmatch(name) and not name.startswith(_KEYWORDS)
        if not is_name or field.kind not in FIELD_KINDS:
            break
        count += 1
        if count == view.num_fields():
            break
    return count


def _is_whole_border(view: Glimpse, width: Width, size: int) -> bool:
    """Parts that begin at a place on earth lead exactly to the file's end."""
    part = 0
    while part < len(view.data):
        if view.num_points(part) <= 0 or not is_on_earth(view.point(width, 0, part)):
            return False
        part = view.end_of_part(width, part)
    return 0 < part == size


def _damaged_border_signature(views: Sequence[Glimpse], size: int) -> Signature | None:
    variant = likely_border(views)
    if variant is None:
        return None
    view, width = variant
    count, is_line = view.num_points(), _is_step(view.point(width), view.point(width, 1))
    if view.len_description() == 0 and (is_line or (width == DOUBLE and is_small(count))):
        return Signature(Form.BORDER, certain=is_line and count > 0 and view.end_of_part(width) < size)
    return None


def _is_step(first: Sequence[float], second: Sequence[float]) -> bool:
    """Two places near enough to follow each other on a line."""
    numbers = (*first, *second)
    if not (second and all(numbers) and are_degrees(numbers)):
        return False
    return all(abs(one - other) < 10 for one, other in zip(first, second, strict=True))
