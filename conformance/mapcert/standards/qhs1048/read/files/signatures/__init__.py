"""What a file's first bytes say of its form. Nothing here is read as data."""

import re

from mapcert.core.delivery import DeliveredFile
from mapcert.standards.qhs1048.read.characters import codec_of_file
from mapcert.standards.qhs1048.read.files.signatures.binary import binary_signature
from mapcert.standards.qhs1048.read.files.signatures.signature import Signature
from mapcert.standards.qhs1048.read.files.signatures.sqlite import damaged_sqlite_signature, sqlite_signature
from mapcert.standards.qhs1048.read.files.signatures.text import text_signature
from mapcert.standards.qhs1048.read.files.signatures.workbook import workbook_signature
from mapcert.standards.qhs1048.read.files.sizes import HEAD_SIZE
from mapcert.support.formats import Format, format_of

_JOURNAL_MARKS = (b"\x37\x7f\x06\x82", b"\x37\x7f\x06\x83", b"\xd9\xd5\x05\xf9", bytes(28))
"""SQLite's logs, which hold pages of a database without being one."""
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x0c\x0e-\x19\x1b-\x1f]")


def signature_of(file: DeliveredFile) -> Signature:
    return file.recall(file, lambda: _signature(file))


def _signature(file: DeliveredFile) -> Signature:
    head = file.head(HEAD_SIZE)
    format_ = format_of(head)
    if format_ is Format.SQLITE:
        return sqlite_signature(file, head)
    if format_ in (Format.ZIP, Format.OLE):
        return workbook_signature(file, format_)
    # A shapefile's mark is also a count that a value may start with, and Parquet's is a parameter of the header.
    if format_ not in (None, Format.SHP) and not re.match(rb"PAR1[ \t:]", head):
        return Signature(is_foreign=True)
    if head.startswith(_JOURNAL_MARKS) and file.basename.endswith(("-wal", "-journal")):
        return Signature(is_foreign=True)
    if binary := binary_signature(head, file.size):
        return binary
    text = head.decode(codec_of_file(head), "replace").removeprefix("\ufeff")
    if text and not _CONTROL.search(text[:4]) and len(_CONTROL.findall(text[:256])) < 4:
        return text_signature(file, text)
    return damaged_sqlite_signature(head)
