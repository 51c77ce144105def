"""What a file's first bytes say of its form. Nothing here is read as data."""

import re

from mapcert.core.delivery import DeliveredFile
from mapcert.standards.qhs1048.read.characters import codec_of_file
from mapcert.standards.qhs1048.read.files.signatures.binary import binary_signature
from mapcert.standards.qhs1048.read.files.signatures.signature import Signature
from mapcert.standards.qhs1048.read.files.signatures.sqlite import damaged_sqlite_signature, sqlite_signature
from mapcert.standards.qhs1048.read.files.signatures.text import text_signature
from mapcert.standards.qhs1048.read.files.sizes import HEAD_SIZE
from mapcert.support.formats import Format, format_of

_DOCUMENT_NAME = re.compile(
    r"^(read.?me|licen[cs]e|change.?log)\b|说明\.txt$|-(wal|shm|journal)$|\.(md|rst|pdf|docx?|xlsx?|pptx?|wps|html?|xml"
    r"|json|geojson|toml|ini|sql|log|png|jpe?g|tiff?|bmp|dwg|shp|shx|dbf|prj|cpg|sbn|sbx|mif|mid|parquet|gpx|nmea"
    r"|md5|sha256|sig|zip|rar|7z|gz)$",
    re.IGNORECASE,
)
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x0c\x0e-\x19\x1b-\x1f]")


def signature_of(file: DeliveredFile) -> Signature:
    head = file.head(HEAD_SIZE)
    if format_of(head) is Format.SQLITE:
        return sqlite_signature(file, head)
    # A shapefile's mark is also a count that a value may start with.
    if format_of(head) not in (None, Format.SHP) or _DOCUMENT_NAME.search(file.basename):
        return Signature(is_foreign=True)
    if binary := binary_signature(head, file.size):
        return binary
    text = head.decode(codec_of_file(head), "replace").removeprefix("\ufeff")
    if text and not _CONTROL.search(text[:4]) and len(_CONTROL.findall(text[:256])) < 4:
        return text_signature(file, text)
    return damaged_sqlite_signature(head)
