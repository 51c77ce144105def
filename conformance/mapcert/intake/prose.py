"""Tells rows of data from the notes and packing lists that travel with a map."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import PurePosixPath

from mapcert.intake.sheets import SEPARATORS, records

MAX_ROWS = 500

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_GEOMETRY = re.compile(r"\b(POINT|LINESTRING|POLYGON)\s*(Z|M|ZM)?\s*\(+\s*[-+]?\d|^\s*INSERT\s+INTO\b.*\d", re.I)
_SQL_ROWS = re.compile(r"^[ \t]*(INSERT[ \t]+INTO\b.*\bVALUES\b|COPY\b.*\bFROM stdin\b)", re.I | re.M)
_SHAPE = re.compile(r"(POINT|LINESTRING|POLYGON) ?Z?M? ?\(+ ?-?\d")
_WORD = re.compile(r"""[^\s,;|:="'()\[\]{}<>，；：、（）*]+""")
_SENTENCE = re.compile(r"[。！？]|[a-z][.!?](\s|$)")


class Names:
    """What a packing list would call the parts of a delivery."""

    def __init__(self, names: Iterable[str]) -> None:
        paths = [PurePosixPath(name.casefold()) for name in names]
        words = {word for path in paths for word in (*path.parts, path.stem)}
        # Q/HS and T/CAMET files may be called 1.txt, and T/VSTR files always look like numbers.
        self._words = {word for word in words if len(word) > 1 and not word.isdecimal()}
        self._layers = {path.with_suffix("") for path in paths if path.suffix == ".dbf"}

    def has_layer_of(self, name: str) -> bool:
        """Whether a DBF beside the file has its stem, to which ArcGIS may add the name of a column."""
        stem = PurePosixPath(name.casefold()).with_suffix("")
        return stem in self._layers or stem.with_suffix("") in self._layers

    def among(self, cells: Sequence[str]) -> frozenset[str]:
        words = (word for cell in cells for word in (cell.strip(), *_WORD.findall(cell)))
        return frozenset(re.split(r"[/\\]", word.casefold())[-1] for word in words) & self._words


def rows_hold_data(rows: Iterable[Sequence[str]], names: Names) -> bool:
    """Of a sheet or table, its header included. It does unless it is blank, a note or a packing list."""
    filled = [cells for row in islice(rows, MAX_ROWS) if (cells := [cell for cell in row if cell.strip()])]
    if any(_GEOMETRY.search(cell) for cells in filled for cell in cells):
        return True
    wide = [cells for cells in filled if len(cells) > 1 and not _is_sentence(cells)]
    if _is_packing_list(wide or filled, names):
        return False
    return len(wide) >= max(2, len(filled) / 2) or _are_records([" ".join(cells) for cells in filled])


def text_holds_data(text: str, names: Names, *, called_a_table: bool = False) -> bool:
    lines = [line for line in text.splitlines()[:MAX_ROWS] if line.strip()]
    if any(_GEOMETRY.search(line) for line in lines):
        return True
    if _is_packing_list([[line] for line in lines], names):
        return False
    for separator in SEPARATORS:
        try:
            rows = [cells for _line, cells in islice(records(text, separator), MAX_ROWS) if "".join(cells).strip()]
        except csv.Error:
            continue
        if rows_hold_data(rows, names) and (called_a_table or _is_regular(rows)):
            return True
    return _are_records(lines)


def states_data(text: str) -> bool:
    """Whether it has geometry or SQL's rows anywhere."""
    return bool(_SHAPE.search(text) or _SQL_ROWS.search(text))


def _is_sentence(cells: Sequence[str]) -> bool:
    """Prose with commas in it splits into cells too."""
    return bool(_SENTENCE.search(cells[-1])) and not any(_NUMBER.fullmatch(cell.strip()) for cell in cells)


def _is_regular(rows: Sequence[Sequence[str]]) -> bool:
    """Most rows are of one width, and one column of theirs holds numbers."""
    width, count = Counter(map(len, rows)).most_common(1)[0]
    body = [row for row in rows if len(row) == width][1:]
    numbers = (sum(bool(_NUMBER.fullmatch(cell.strip())) for cell in column) for column in zip(*body, strict=True))
    return width > 1 and count >= 0.7 * len(rows) and any(found > len(body) / 2 for found in numbers)


def _is_packing_list(rows: Sequence[Sequence[str]], names: Names) -> bool:
    """Most rows below a header name a part of the delivery, and not all the same one."""
    naming = [named for row in rows if (named := names.among(row))]
    return bool(naming) and len(naming) >= 0.6 * (len(rows) - 1) and len(set(naming)) > len(naming) / 2


def _are_records(lines: Sequence[str]) -> bool:
    """Lines that are mostly numbers."""
    count = 0
    for line in lines:
        words = _WORD.findall(line)
        numbers = sum(bool(_NUMBER.fullmatch(word)) for word in words)
        count += numbers >= max(2, len(words) / 2) or numbers >= 12
    return count >= 20 or (count > 0 and count >= len(lines) / 3)
