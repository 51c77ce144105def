"""Common file formats, known by their first bytes."""

from enum import Enum

HEAD_SIZE = 265
"""Enough to tell every format."""


class Format(Enum):
    """Each is its mark, and where that stands."""

    PDF = (b"%PDF",)
    PNG = (b"\x89PNG",)
    JPEG = (b"\xff\xd8\xff",)
    GIF = (b"GIF8",)
    TIFF = ((b"II*\0", b"MM\0*"),)
    RIFF = ((b"WEBP", b"WAVE", b"AVI "), 8)
    MP4 = (b"ftyp", 4)
    RTF = (b"{\\rtf",)
    OLE = (b"\xd0\xcf\x11\xe0",)
    """Word and Excel before 2007."""
    ZIP = (b"PK\x03\x04",)
    GZIP = (b"\x1f\x8b\x08",)
    SEVEN_ZIP = (b"7z\xbc\xaf",)
    BZIP2 = (b"1AY&SY", 4)
    XZ = (b"\xfd7zXZ\0",)
    ZSTANDARD = (b"\x28\xb5\x2f\xfd",)
    CAB = (b"MSCF\0\0\0\0",)
    RAR = (b"Rar!",)
    TAR = ((b"ustar\0", b"ustar  \0"), 257)
    SQLITE = (b"SQLite format 3\0",)
    PARQUET = (b"PAR1",)
    SHP = (b"\x00\x00\x27\x0a",)
    FLATGEOBUF = (b"fgb\x03fgb",)
    ACCESS = ((b"Standard Jet DB", b"Standard ACE DB"), 4)
    DWG = ((b"AC101", b"AC102", b"AC103"),)
    ELF = (b"\x7fELF",)

    def __init__(self, mark: bytes | tuple[bytes, ...], offset: int = 0) -> None:
        self.mark, self.offset = mark, offset


def format_of(head: bytes) -> Format | None:
    return next((each for each in Format if head.startswith(each.mark, each.offset)), None)
