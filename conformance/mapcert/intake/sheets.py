"""Finds the header, separator and columns of a table as people save it from a spreadsheet."""

import csv
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from mapcert.support.encodings import read_text
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

SEPARATORS = ",\t;|"
MAX_TITLE_ROWS = 30

Columns = Mapping[str, Collection[str]]
"""The names that each wanted column may go by besides its key, or a string for the only heading that it may have."""


@dataclass(frozen=True)
class Header:
    separator: str
    line: int
    """The line on which the header ends, from 1."""
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Row:
    line: int
    values: dict[str, str]
    """Trimmed, by the keys of the columns that the header has."""
    headings: Mapping[str, str]
    """Of those columns, as written, since one may give a unit."""
    others: tuple[str, ...]
    """The cells under every other heading."""


def folded(text: str) -> str:
    """Without what people vary. Full-width letters and Roman numerals become ASCII."""
    return re.sub(r"[\s_]", "", unicodedata.normalize("NFKC", text)).casefold()


def fold_name(name: str) -> str:
    """A heading without what people vary: case, width, spaces, underscores and a unit in brackets."""
    return re.sub(r"[(\[].*?[)\]]$|[\s_\ufeff]", "", unicodedata.normalize("NFKC", name).strip().casefold())


def find_header(text: str, is_column: Callable[[str], bool]) -> Header | None:
    """The row near the top, under any separator, that names the most known columns."""
    best, best_score = None, 0
    for separator in SEPARATORS:
        try:
            for line, cells in islice(records(text, separator), MAX_TITLE_ROWS):
                score = sum(is_column(cell) for cell in set(cells) if cell.strip())
                if score > best_score:
                    best, best_score = Header(separator, line, tuple(cells)), score
        except csv.Error:
            continue
    return best


_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
"""A StringIO would take four more bytes for each character."""


def records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each record, with the line on which it ends."""
    # The module's limit of 131,072 characters is shorter than real geometry.
    csv.field_size_limit(2**31 - 1)
    reader = csv.reader((line[0] for line in _LINE.finditer(text)), delimiter=separator, skipinitialspace=True)
    for cells in reader:
        yield reader.line_num, cells


def column_keys(columns: Columns) -> dict[str, str]:
    in_order = sorted(columns, key=lambda key: isinstance(columns[key], str))
    return {fold_name(name): key for key in in_order for name in _headings(columns, key)}


def _headings(columns: Columns, key: str) -> tuple[str, ...]:
    names = columns[key]
    return (names,) if isinstance(names, str) else tuple(dict.fromkeys((key, *names)))


def match_columns(path: Path, cells: Sequence[str], columns: Columns, required: Iterable[str]) -> dict[str, int]:
    """The index of each wanted column in a header."""
    keys = column_keys(columns)
    indexes: dict[str, int] = {}
    for index, cell in enumerate(cells):
        key = keys.get(fold_name(cell))
        if key and indexes.setdefault(key, index) != index:
            raise CannotRun(
                _(
                    "{path} has two columns for {column}: {first} and {second}. Rename one.",
                    path=path,
                    column=key,
                    first=cells[indexes[key]],
                    second=cell,
                )
            )
    for key in required:
        if key not in indexes:
            names = ", ".join(_headings(columns, key))
            raise CannotRun(_("{path} has no column headed any of: {names}.", path=path, names=names))
    return indexes


def read_rows(path: Path, columns: Columns, required: Iterable[str]) -> Iterator[Row]:
    """The rows of a CSV file that fits in memory, without its title and its empty rows."""
    text = read_text(path)
    keys = column_keys(columns)
    header = find_header(text, lambda cell: fold_name(cell) in keys) or Header(",", 0, ())
    indexes = match_columns(path, header.cells, columns, required)
    headings = {key: header.cells[index] for key, index in indexes.items()}
    spare = [index for index in range(len(header.cells)) if index not in indexes.values()]
    try:
        for line, cells in records(text, header.separator):
            if line <= header.line or not "".join(cells).strip():
                continue
            if "".join(cells[len(header.cells) :]).strip():
                raise CannotRun(_("{path}, line {line}, has more values than the header.", path=path, line=line))
            cells = [cell.strip() for cell in cells] + [""] * len(header.cells)
            values = {key: cells[index] for key, index in indexes.items()}
            yield Row(line, values, headings, tuple(cells[index] for index in spare))
    except csv.Error as error:
        raise CannotRun(_("{path} is not valid CSV: {cause}.", path=path, cause=error)) from error
