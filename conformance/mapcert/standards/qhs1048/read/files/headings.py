"""Finds the line of titles in a text attribute file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from mapcert.intake.sheets import MAX_TITLE_ROWS
from mapcert.standards.qhs1048.read.characters import GB
from mapcert.standards.qhs1048.schema import index_columns

COMMA, SPACE = ",", " "
_SEPARATORS = (COMMA, "\t", ";", "，", "|")
_WORD = re.compile(r"[\w()（）/%.#-]+")
_HEXADECIMAL = re.compile(r"[0-9A-Fa-f]{32}")


@dataclass(frozen=True)
class Headings:
    index: int
    """Of the line, from 0."""
    separator: str
    titles: list[str]
    is_regular: bool
    """The next line is laid out alike."""


def split_line(line: str, separator: str) -> list[str]:
    """The standard knows no quoting. Quotes around a whole value are dropped, and protect nothing."""
    cells = (cell.strip(" \t") for cell in line.split(separator))
    return [cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell for cell in cells]


def titles_of(cells: Sequence[str]) -> list[str]:
    titles = [cell.strip() for cell in cells]
    while titles and not titles[-1]:
        titles.pop()
    return titles


def is_row_of(cells: Sequence[str], titles: Sequence[str]) -> bool:
    """Whether these may be a table's values, and are no caption or second line of titles."""
    filled = [cell for cell in cells if cell.strip()]
    is_wide = len(filled) > 1 and 2 * len(filled) >= len(titles)
    return (is_wide and not are_titles(filled)) or any(map(_HEXADECIMAL.search, filled))


def are_titles(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell.strip()]
    return len(index_columns(filled)) > max(1, len(filled) / 2)


def find_headings(lines: Sequence[str]) -> Headings | None:
    """The first line that is not blank, unless it is a caption above a line of known titles."""
    filled = [index for index, line in enumerate(lines[: 2 * MAX_TITLE_ROWS]) if line.strip()]
    candidates = [
        _headings(index, lines[index], lines[filled[rank + 1]] if rank + 1 < len(filled) else None)
        for rank, index in enumerate(filled[:MAX_TITLE_ROWS])
    ]
    if candidates and not index_columns(candidates[0].titles):
        for candidate in candidates[1:]:
            if candidate.is_regular and len(index_columns(candidate.titles)) > 1:
                return candidate
    return candidates[0] if candidates else None


def _headings(index: int, line: str, following: str | None) -> Headings:
    separator = next((mark for mark in _SEPARATORS if mark in line), SPACE if SPACE in line.strip() else COMMA)
    if separator == SPACE:
        titles = [title for title in line.split(SPACE) if title]
        is_regular = following is not None and len(following.encode(GB)) == len(line.encode(GB))
        return Headings(index, separator, titles, is_regular and all(map(_WORD.fullmatch, titles)))
    titles = split_line(line, separator)
    return Headings(index, separator, titles, following is not None and following.count(separator) == len(titles) - 1)
