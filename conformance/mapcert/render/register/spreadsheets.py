"""The list for Excel, in which no text of a delivery may become a formula."""

import csv
import io
import re
import unicodedata
from itertools import islice
from typing import Any

from mapcert.core.report import Report
from mapcert.render.register.rows import COLUMNS, Cell, rows
from mapcert.support.i18n import messages, speaking

_ = messages(__name__)

ROWS_OF_A_SHEET = 1_000_000


def as_csv(report: Report) -> bytes:
    """With a byte order mark, or Excel reads it in the machine's code page."""
    text = io.StringIO()
    # Quoted throughout, since an Excel that splits at semicolons would start a cell in the middle of a text.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    with speaking(report.language):
        writer.writerow(str(column.heading) for column in COLUMNS)
        writer.writerows(map(_disarmed, row) for row in rows(report))
    return text.getvalue().encode("utf-8-sig")


def _disarmed(cell: Cell) -> Cell:
    if not isinstance(cell, str) or re.fullmatch(r"-[0-9]+(\.[0-9]+)?", cell):
        return cell
    # A Chinese Excel takes the full-width signs too.
    start = unicodedata.normalize("NFKC", cell.lstrip()[:1])
    return f"'{cell}" if start in ("=", "+", "-", "@") else cell


def as_xlsx(report: Report) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def text(sheet: Any, value: str) -> Any:
        cell = WriteOnlyCell(sheet, value)
        cell.data_type, cell.number_format = "s", "@"
        return cell

    book, content = Workbook(write_only=True), io.BytesIO()
    with speaking(report.language):
        pending = rows(report)
        for number, start in enumerate(range(0, len(report.register) or 1, ROWS_OF_A_SHEET), 1):
            sheet = book.create_sheet(f"{_('Findings')} {number}" if start else str(_("Findings")))
            for place, column in enumerate(COLUMNS, 1):
                sheet.column_dimensions[get_column_letter(place)].width = column.width
            count = min(len(report.register) - start, ROWS_OF_A_SHEET)
            sheet.freeze_panes, sheet.auto_filter.ref = "A2", f"A1:{get_column_letter(len(COLUMNS))}{count + 1}"
            headings = [text(sheet, str(column.heading)) for column in COLUMNS]
            for heading in headings:
                heading.font = Font(bold=True)
            sheet.append(headings)
            for row in islice(pending, count):
                sheet.append([text(sheet, cell) if isinstance(cell, str) else cell for cell in row])
    book.save(content)
    return content.getvalue()
