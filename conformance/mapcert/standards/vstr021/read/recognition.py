"""T/VSTR files are known by their names or, when misnamed, by their CRC."""

from mapcert.core.delivery import Claim, DeliveredFile, Delivery
from mapcert.core.profile import Profile
from mapcert.standards.vstr021.codes import FILE_TYPES
from mapcert.standards.vstr021.read.checksums import find_seal
from mapcert.standards.vstr021.read.files.framing import HEADER_SIZE
from mapcert.standards.vstr021.read.files.names import parse_name
from mapcert.standards.vstr021.read.parsers.vstr021_header import Vstr021Header

# Offsets have 16 bits, so no sound file is much longer than 64 KiB.
MAX_MISNAMED_SIZE = 1 << 17


def recognise(delivery: Delivery, profile: Profile, asked: bool) -> Claim:
    certain, possible = [], []
    for file in delivery.files:
        name = parse_name(file.basename)
        if (name and name.file_type in FILE_TYPES) or _is_sealed(file):
            certain.append(file)
        elif name:
            possible.append(file)
    if asked and not certain:
        possible = [file for file in delivery.files if file.named or file in possible]
    return Claim(tuple(certain), tuple(possible))


def proves(file: DeliveredFile) -> bool:
    """A header that repeats the file's name leaves no doubt."""
    name = parse_name(file.basename)
    if name is None or name.file_type not in FILE_TYPES or file.size < HEADER_SIZE:
        return False
    header = Vstr021Header.from_bytes(file.head(HEADER_SIZE))
    return name == (header.station, header.file_type)


def _is_sealed(file: DeliveredFile) -> bool:
    if not 0 < file.size <= MAX_MISNAMED_SIZE:
        return False
    header = Vstr021Header.from_bytes(file.head(HEADER_SIZE).ljust(HEADER_SIZE, b"\0"))
    return header.file_type in FILE_TYPES and find_seal(file.path.read_bytes()) is not None
