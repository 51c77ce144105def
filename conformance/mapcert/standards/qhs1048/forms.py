"""The forms that the data takes, and the variants of the binary ones."""

from enum import StrEnum


class Form(StrEnum):
    BORDER = "border"
    BINARY_ATTRIBUTES = "binary-attributes"
    TEXT_ATTRIBUTES = "text-attributes"
    BINARY_COORDINATES = "binary-coordinates"
    TEXT_COORDINATES = "text-coordinates"
    SQLITE = "sqlite"
    CSV_EXPORT = "csv-export"


LITTLE, BIG = BYTE_ORDERS = ("little", "big")
DOUBLE, FLOAT = WIDTHS = ("double", "float")
POINT_SIZES = {DOUBLE: 16, FLOAT: 8}

STRING, INTEGER, REAL = FIELD_KINDS = (0, 4, 8)
"""The codes of 5.2.1.1."""
