"""The forms that the data takes, the variants of the binary ones, and the parameters of a coordinate file."""

from enum import StrEnum
from typing import Final, Literal


class Form(StrEnum):
    BORDER = "border"
    BINARY_ATTRIBUTES = "binary-attributes"
    TEXT_ATTRIBUTES = "text-attributes"
    BINARY_COORDINATES = "binary-coordinates"
    TEXT_COORDINATES = "text-coordinates"
    SQLITE = "sqlite"
    CSV_EXPORT = "csv-export"
    WORKBOOK = "workbook"


COORDINATE_FORMS = (Form.BINARY_COORDINATES, Form.TEXT_COORDINATES)
DATABASE_FORMS = (Form.SQLITE, Form.WORKBOOK)
"""Those that hold several tables."""


ByteOrder = Literal["little", "big"]
LITTLE: Final = "little"
BIG: Final = "big"
BYTE_ORDERS: tuple[ByteOrder, ...] = (LITTLE, BIG)

Width = Literal["double", "float"]
DOUBLE: Final = "double"
FLOAT: Final = "float"
WIDTHS: tuple[Width, ...] = (DOUBLE, FLOAT)

STRING, INTEGER, REAL = FIELD_KINDS = (0, 4, 8)
"""The codes of 5.2.1.1."""

# The header of a coordinate file (table 7 and 5.3.2.3).
CODES = ("LOLA", "DEG", "ZONE", "ALIA", "TYPE")
REALS = (
    *("LR", "SR", "CUT1", "CUT2", "PAR1", "PAR2", "PAR3", "PAR4", "PAR5", "E1", "E2", "ELR", "ESR"),
    *("CLO", "CLA", "CLF", "CLS", "ANGL", "AREA", "FROM"),
)
TAGS = CODES + REALS

TEXT_KEYS = {"ALIA": "ALJA", "ANGL": "ANGLE_COEF", "AREA": "AREA_COEF", "FROM": "FROM_COEF"}
"""Where the text form spells a tag otherwise."""
SPELLINGS = {tag: tag for tag in TAGS} | {key: tag for tag, key in TEXT_KEYS.items()}


def tag_named(spelling: str) -> str | None:
    return SPELLINGS.get(spelling.rstrip(" \0"))
