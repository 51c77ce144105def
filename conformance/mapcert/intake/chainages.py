"""Chainages and distances in design tables, read to the centimetre."""

import re

from mapcert.intake.grids import Row
from mapcert.intake.sheets import folded
from mapcert.support.i18n import messages

_ = messages(__name__)

NUMBER = r"(\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:[.,]\d+)?)"
UNITS = {"cm": 1, "厘米": 1, "m": 100, "米": 100}
"""In centimetres."""

_LONGEST = 32


def decimal(text: str) -> float:
    """Of what NUMBER matches: commas between thousands, or a decimal comma."""
    return float(text.replace(",", "") if re.fullmatch(r"\d{1,3}(,\d{3})+(\.\d+)?", text) else text.replace(",", "."))


def parse_chainage(text: str, *, in_kilometres: bool = False) -> int | None:
    """Centimetres from `K12+345.6`, with any prefix such as DK or 右ZDK; or from a plain number. K0-114 is -114 m.

    A spreadsheet keeps plain metres behind what it shows as K12+345.6.
    """
    match = re.fullmatch(
        rf"(?:(?:\w*?k)?(\d{{1,5}})(?:\+|(?<=k0)(?=-)))?-?{NUMBER}(?:m|米)?", folded(text)[: _LONGEST + 1]
    )
    if not match or len(match[0]) > _LONGEST:
        return None
    scale = (1000 if in_kilometres and not match[1] else 1) * (-1 if "-" in match[0] else 1)
    return round((1000 * int(match[1] or 0) + scale * decimal(match[2])) * UNITS["m"])


def chainage_in(row: Row, key: str) -> int | None:
    """Centimetres, or None for an empty cell."""
    if not (text := row.plain(key)):
        return None
    chainage = parse_chainage(text, in_kilometres=bool(re.search("km|公里(?!标)|千米", folded(row.headings[key]))))
    if chainage is None:
        raise row.refusal(key, _("{text} is not a chainage such as K12+345", text=row[key]))
    return chainage


def stated_unit(row: Row, key: str) -> str | None:
    """The unit of length that a cell or its heading gives: a key of UNITS."""
    match = re.search(r"(cm|厘米|m|米)$", row.plain(key)) or re.search(
        r"[(\[/](cm|厘米|m|米)", folded(row.headings.get(key, ""))
    )
    return match[1] if match else None
