"""The fields of a file, and its CRCs, for the fuzzers."""

from functools import partial

from mapcert.binary.fields import fields_under
from mapcert.core.delivery import DeliveredFile
from mapcert.core.interface.anatomy import Anatomy
from mapcert.core.profile import Profile
from mapcert.standards.camet04010.read.checksums import Scheme
from mapcert.standards.camet04010.read.files.framing import HEADER, Block, locate, stated_counts
from mapcert.standards.camet04010.read.files.tables import CLOSING_SIZE, CametMap, parse
from mapcert.standards.camet04010.readings import CRC16


def dissect(file: DeliveredFile, profile: Profile) -> Anatomy:
    data = file.path.read_bytes()
    frame = locate(data)
    fields = [
        field
        for block in frame.filled
        for offset in block.offsets
        for field in fields_under(parse(block.table.structure, data, offset), offset, "big")
    ]
    wide = frame.prevailing_scheme(32)
    narrow = frame.prevailing_scheme(16) or Scheme(next(iter(CRC16.values())))
    return Anatomy(fields, partial(_sealed, wide, narrow) if wide else bytes)


def root(file: DeliveredFile) -> tuple[type, tuple[object, ...]]:
    return CametMap, ()


def _sealed(wide: Scheme, narrow: Scheme, data: bytes) -> bytes:
    """The tables lie where the counts, which may have changed, put them."""
    if len(data) < HEADER.end + CLOSING_SIZE:
        return data
    sealed, offset = bytearray(data), 0
    for table, count in {HEADER.table: 1, **stated_counts(data)}.items():
        block = Block(table, offset, count)
        if count and block.end <= len(data) - CLOSING_SIZE:
            sealed[block.crc_offset : block.end] = (narrow if table.has_narrow_crc else wide)(
                data[offset : block.crc_offset]
            )
        offset = block.end
    body = bytes(sealed[:-CLOSING_SIZE])
    return body + wide(body)
