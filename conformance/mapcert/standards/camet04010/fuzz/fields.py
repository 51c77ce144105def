"""The fields of a file, and its CRCs, for the fuzzers."""

from functools import partial

from mapcert.binary.fields import fields_under
from mapcert.core.delivery import DeliveredFile
from mapcert.core.interface.anatomy import Anatomy, Checksum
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
    return Anatomy(fields, partial(_checksums, wide, narrow)) if wide else Anatomy(fields)


def root(file: DeliveredFile) -> tuple[type, tuple[object, ...]]:
    return CametMap, ()


def _checksums(wide: Scheme, narrow: Scheme, data: bytes) -> list[Checksum]:
    """The tables lie where the counts, which may have changed, put them."""
    if len(data) < HEADER.end + CLOSING_SIZE:
        return []
    checksums, offset, end = [], 0, len(data) - CLOSING_SIZE
    for table, count in {HEADER.table: 1, **stated_counts(data)}.items():
        block = Block(table, offset, count)
        if count and block.end <= end:
            checksums.append(
                Checksum(offset, block.crc_offset, table.crc_size, narrow if table.has_narrow_crc else wide)
            )
        offset = block.end
    return [*checksums, Checksum(0, end, CLOSING_SIZE, wide)]
