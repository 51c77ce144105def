"""Tells the title above a header, and a note around one, from rows of data."""

import re
from collections.abc import Iterable, Sequence

_NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*")
_GEOMETRY = re.compile(r"(POINT|LINESTRING|POLYGON)[\sZM]*\(|^0[01][0-9A-F]{40}", re.IGNORECASE)
_ID = re.compile(r"\s*[A-Za-z_{-]*\d[A-Za-z\d_}-]*\s*")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def count_data(rows: Iterable[Sequence[str]], width: int) -> int:
    """Of rows above a header with `width` columns. A title, a date or the headings in another language are no data."""
    return sum(_is_data([cell for cell in row if cell.strip()], len(row), width) for row in rows)


def is_prose(above: Sequence[Sequence[str]], below: Sequence[Sequence[str]], width: int) -> bool:
    """Of the filled rows around a header. A covering note may list a table's headings."""
    sentences = sum(len(cells) < width and not is_number(cells[0]) for cells in below or above)
    return 2 * sentences > len(below or above)


def _is_data(filled: Sequence[str], cells: int, width: int) -> bool:
    if not filled or any(map(_GEOMETRY.search, filled)):
        return bool(filled)
    if is_number(filled[0]):
        return len(filled) > 1 or cells >= width
    if _ID.fullmatch(filled[0]) and len(filled) >= max(width / 2, min(width, 2)):
        return True
    return len(filled) >= max(3, width / 2) and any(map(is_number, filled))
