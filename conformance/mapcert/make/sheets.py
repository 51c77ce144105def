"""Tables as a spreadsheet program opens them."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path


def as_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """With a byte-order mark, without which Excel takes Chinese for another code page."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def write_templates(tables: Mapping[str, Sequence[Sequence[str]]], folder: Path, *, in_chinese: bool) -> None:
    """Each table as CSV, and all as the sheets of one workbook."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for name, columns in tables.items():
        header = [chinese if in_chinese else english for chinese, english in columns]
        (folder / f"{name}.csv").write_bytes(as_csv([header]))
        book.create_sheet(name).append(header)
    book.save(folder / "design.xlsx")
