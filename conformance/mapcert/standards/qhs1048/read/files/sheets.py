"""Finds the tables X and XAppend among the sheets of a workbook."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from mapcert.core.delivery import DeliveredFile
from mapcert.intake.sheets import MAX_TITLE_ROWS
from mapcert.intake.workbooks import Grid, read_workbook
from mapcert.standards.qhs1048.read.files.headings import titles_of
from mapcert.standards.qhs1048.schema import index_columns
from mapcert.support.limits import Limits

_UNNAMED = re.compile(r"(sheet|工作表|table|tabelle) ?\d*", re.IGNORECASE)


@dataclass(frozen=True)
class Sheet:
    name: str
    title_line: int
    titles: Sequence[str]
    rows: Grid


def read_sheets(file: DeliveredFile, limits: Limits) -> list[Sheet]:
    """Those that are not blank. An only sheet that was given no name has the file's."""
    filled = [(name, rows) for name, rows in read_workbook(file.path, limits) if any(any(row) for _line, row in rows)]
    sheets = []
    for name, rows in filled:
        top = [row for row in rows if any(row[1])][:MAX_TITLE_ROWS]
        line, cells = max(top, key=lambda row: len(index_columns(row[1])))
        is_unnamed = len(filled) == 1 and _UNNAMED.fullmatch(name)
        sheets.append(
            Sheet(PurePosixPath(file.name).stem if is_unnamed else name.strip(), line, titles_of(cells), rows)
        )
    return sheets
