"""A T/VSTR file whose header repeats its name leaves no doubt, so other standards need not look at it."""

from mapcert.core.delivery import DeliveredFile
from mapcert.standards.vstr021.files.framing import HEADER_SIZE
from mapcert.standards.vstr021.naming import FILE_TYPES, parse_name
from mapcert.standards.vstr021.parsers.vstr021_header import Vstr021Header


def proves(file: DeliveredFile) -> bool:
    name = parse_name(file.basename)
    if name is None or name.file_type not in FILE_TYPES or file.size < HEADER_SIZE:
        return False
    header = Vstr021Header.from_bytes(file.head(HEADER_SIZE))
    return bool(name == (header.station, header.file_type))
