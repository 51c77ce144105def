"""Whether a database holds the standard's tables."""

from mapcert.core.delivery import DeliveredFile
from mapcert.standards.qhs1048.codes import Form
from mapcert.standards.qhs1048.read.files import database
from mapcert.standards.qhs1048.read.files.signatures.signature import Signature
from mapcert.standards.qhs1048.schema import BORDER


def sqlite_signature(file: DeliveredFile, head: bytes) -> Signature:
    try:
        with database.open_database(file.path) as connection:
            tables = database.stored_tables(connection)
    except database.FAILURES:
        return damaged_sqlite_signature(head)
    if database.entity_tables(tables):
        return Signature(Form.SQLITE, certain=True)
    return Signature(is_foreign=bool(tables))


def damaged_sqlite_signature(head: bytes) -> Signature:
    """The schema is stored as text, so it can be seen in a database that no longer opens."""
    names_border = b"CREATE TABLE" in head and BORDER.lower().encode() in head.lower()
    return Signature(Form.SQLITE, certain=True) if names_border else Signature()
