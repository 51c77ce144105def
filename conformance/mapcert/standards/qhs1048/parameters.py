"""The parameters in a coordinate file's header (table 7 and 5.3.2.3)."""

CODES = ("LOLA", "DEG", "ZONE", "ALIA", "TYPE")
REALS = (
    *("LR", "SR", "CUT1", "CUT2", "PAR1", "PAR2", "PAR3", "PAR4", "PAR5", "E1", "E2", "ELR", "ESR"),
    *("CLO", "CLA", "CLF", "CLS", "ANGL", "AREA", "FROM"),
)
TAGS = CODES + REALS

TEXT_KEYS = {"ALIA": "ALJA", "ANGL": "ANGLE_COEF", "AREA": "AREA_COEF", "FROM": "FROM_COEF"}
"""Where the text form spells a tag otherwise."""
SPELLINGS = {tag: tag for tag in TAGS} | {key: tag for tag, key in TEXT_KEYS.items()}

HEADER_LENGTHS = (284, 280)
"""With the 4 bytes of the length itself, and without."""


def tag_named(spelling: str) -> str | None:
    return SPELLINGS.get(spelling.rstrip(" \0"))
