"""Which of the text forms a file's first lines are in."""

import re

from mapcert.core.delivery import DeliveredFile
from mapcert.intake.sheets import find_header, fold_name
from mapcert.standards.qhs1048.codes import SPELLINGS, Form
from mapcert.standards.qhs1048.read.characters import LINE_END
from mapcert.standards.qhs1048.read.files import database
from mapcert.standards.qhs1048.read.files.headings import SPACE, find_headings
from mapcert.standards.qhs1048.read.files.signatures.signature import Signature
from mapcert.standards.qhs1048.schema import (
    BORDER,
    CENTRE,
    FILE_FIELDS,
    ID,
    NAME,
    RECTANGLE,
    column_named,
    index_columns,
)

_KEYED_LINE = re.compile(rf"\s*({'|'.join(SPELLINGS)}|NAME|OBJID|NSEG|NP|ND)\s*[:：]", re.IGNORECASE)
_DATA_LINE = re.compile(r"DATA|[-+0-9.,， ]+")
_SURVEY_COLUMNS = {"lon", "lng", "lat", "longitude", "latitude", "经度", "纬度"}


def text_signature(file: DeliveredFile, text: str) -> Signature:
    lines = LINE_END.split(text, 100)[:100]
    filled = [line for line in lines if line.strip()][:40]
    keys = [match[1].upper() for line in filled if (match := _KEYED_LINE.match(line))]
    regular = len(keys) + sum(bool(_DATA_LINE.fullmatch(line)) for line in filled)
    if (filled and filled[0].startswith("LOLA")) or (len(set(keys)) > 3 and 2 * regular > len(filled)):
        return Signature(Form.TEXT_COORDINATES, certain=True, is_text=True)
    if BORDER.lower() in text.lower() or "边界坐标" in text or "append." in file.basename.lower():
        header = find_header(text, lambda cell: bool(column_named(cell)))
        if header and len(header.cells) > 1 and database.is_graphics_table(file.basename.split(".")[0], header.cells):
            return Signature(Form.CSV_EXPORT, certain=True, is_text=True)
    headings = find_headings(lines)
    if headings is None:
        return Signature(is_text=True)
    known = index_columns(headings.titles).keys()
    is_prose = headings.separator == SPACE and not headings.is_regular and 3 * len(known) < len(headings.titles)
    if is_prose or not (known or (headings.is_regular and len(headings.titles) > 1)):
        return Signature(is_text=True)
    is_survey = any(fold_name(title) in _SURVEY_COLUMNS for title in headings.titles)
    return Signature(
        Form.TEXT_ATTRIBUTES,
        certain=len(known & {*RECTANGLE, *CENTRE, *FILE_FIELDS}) > 1 and len(known) > 2,
        is_text=True,
        is_keyed=bool(known & {ID, NAME, "OBJID"}) and not is_survey,
    )
