"""Reads the values of a DBF file."""

from collections.abc import Iterator, Sequence
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.core.delivery import DeliveredFile
from mapcert.tables.containers.arrays import Bytes, Mask, as_mask, split_at
from mapcert.tables.containers.batch import BATCH_BYTES
from mapcert.tables.containers.codepages import LOST
from mapcert.tables.containers.headers.shapefile import DbfHeader, Field
from mapcert.tables.containers.readers.memo import Memos
from mapcert.tables.containers.values import NO_TEXT, as_text, decoded, joined, logical, trimmed, without_zero_fraction

DELETED = ord("*")
_BINARY = {("I", 4): "<i4", ("B", 8): "<f8"}
"""Visual FoxPro's numbers, by type and width."""


def is_readable(field: Field) -> bool:
    return field.type in "CNFDLM" or (field.type, field.width) in _BINARY


def read_records(stream: BinaryIO, header: DbfHeader, count: int) -> Bytes:
    return np.frombuffer(stream.read(count * header.record_size), np.uint8).reshape(-1, header.record_size)


def text_samples(
    file: DeliveredFile, header: DbfHeader, count: int, memos: Memos | None, in_memos: Sequence[Field]
) -> Iterator[bytes]:
    """The text values, a line each."""
    step = BATCH_BYTES // 8 // header.record_size + 1
    with file.path.open("rb") as stream:
        stream.seek(header.size)
        for done in range(0, count, step):
            records = read_records(stream, header, min(step, count - done))
            if records.max(initial=0) > 0x7F:
                yield b"".join(joined(_cells(records, field), b"\n") for field in header.fields if field.type == "C")
            if memos:
                yield from (joined(memos.texts(records[records[:, 0] != DELETED], field), b"\n") for field in in_memos)


def values(records: Bytes, field: Field, codec: str) -> tuple[pa.Array, Mask]:
    """A field's text, and the rows where its width cut a character in two."""
    cut = np.zeros(len(records), bool)
    if number := _BINARY.get((field.type, field.width)):
        return as_text(pa.array(_bytes(records, field).view(number).ravel())), cut
    cells = _cells(records, field)
    text = decoded(cells, codec)
    if field.type == "C":
        if field.width:
            cut = (records[:, field.start + field.width - 1] > 0x7F) & as_mask(pc.ends_with(text, LOST))
        text = pc.if_else(cut, pc.utf8_slice_codeunits(text, 0, -1), text) if cut.any() else text
    elif field.type == "L":
        text = logical(text)
    elif field.type == "D":
        text = pc.if_else(pc.equal(text, "00000000"), NO_TEXT, text)
    else:
        text = _numbers(text)
    return trimmed(text), cut


def _bytes(records: Bytes, field: Field) -> Bytes:
    return records[:, field.start : field.start + field.width].copy()


def _cells(records: Bytes, field: Field) -> pa.Array:
    cells = _bytes(records, field)
    if not cells.all():
        # C programs end a value with NUL, and leave whatever was there behind it.
        cells[np.logical_or.accumulate(cells == 0, axis=1)] = ord(" ")
    padded = split_at(cells, np.arange(len(cells) + 1) * field.width)
    return pc.ascii_trim_whitespace(padded.view(pa.string())).view(pa.binary())


def _numbers(text: pa.Array) -> pa.Array:
    """Writers print a double to the field's full width, with digits that it never had."""
    # Asterisks are how GDAL and ArcGIS write NULL, and a lone point is how dBASE IV does.
    text = pc.if_else(pc.is_in(pc.ascii_trim(text, "*"), pa.array(["", "."])), NO_TEXT, text)
    if not pc.match_substring(text, ".").true_count:
        return text
    whole = pc.match_substring_regex(text, r"^-?\d+\.0*$")
    text = pc.if_else(whole, without_zero_fraction(text), text)
    real = pc.match_substring_regex(text, r"^-?(\d+\.\d*|\.\d+)([eE][-+]?\d+)?$").fill_null(False)
    return pc.replace_with_mask(text, real, as_text(text.filter(real).cast(pa.float64())))
