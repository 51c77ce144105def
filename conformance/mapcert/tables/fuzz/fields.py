"""The cells of a table as `write_draft` writes it in CSV, for the fuzzers."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from mapcert.core.delivery import DeliveredFile
from mapcert.core.interface.anatomy import Anatomy, Value, nudged, text_boundaries
from mapcert.core.profile import Profile
from mapcert.support.encodings import detect_encoding
from mapcert.tables.fuzz.cells import Cell, cells
from mapcert.tables.make.drafts import TablesDraft
from mapcert.tables.schema.flaws import bounds, whole_digits
from mapcert.tables.schema.model import Column
from mapcert.tables.schema.schemas import Schemas

_FIRST_NUMBER = re.compile(r"(?<=[(,]) ?-?[0-9]+(?:\.[0-9]+)?")
SHIFTS = (1e-4, 0.1)
"""Degrees east: some 10 m, and some 10 km."""


@dataclass(frozen=True, slots=True, kw_only=True)
class ColumnCell(Cell):
    column: Column

    def boundary_values(self) -> Sequence[Value]:
        """Those within the column's limits, and none at all. Values past the limits are among the faults."""
        return [*map(str, self._within_limits()), ""]

    def _within_limits(self) -> Iterator[object]:
        column = self.column
        if column.kind == "geometry":
            yield from (_shifted(self.value, shift) for shift in SHIFTS)
        elif column.codes:
            yield from (column.codes[0], column.codes[-1])
        elif column.kind == "text":
            yield from (text_boundaries(self.value)[0], "9" * min(column.length or 300, 300))
        else:
            low, high = bounds(column)
            largest = 10 ** min(whole_digits(column), 18) - 1
            yield from (nudged(self.value) or 1, math.ceil(max(low, -largest)), math.floor(min(high, largest)))


def dissect_table(schemas: Schemas, file: DeliveredFile, profile: Profile) -> Anatomy:
    stem = PurePosixPath(file.name).stem
    table = next((table for table in schemas if stem in table.names), None)
    if table is None or file.suffix != ".csv":
        return Anatomy()
    data, columns = file.path.read_bytes(), {name: column for column in table.columns.values() for name in column.names}
    encoding = (detect_encoding(data, whole=True) or "utf-8").removesuffix("-sig")
    return Anatomy(
        [
            ColumnCell(
                name=f"{table.id}.{column.id}",
                original_name=f"{table.name}.{column.name}",
                value=text,
                offset=offset,
                length=length,
                encoding=encoding,
                column=column,
            )
            for heading, text, offset, length in cells(data, encoding)
            if (column := columns.get(heading))
        ]
    )


def as_csv(draft: TablesDraft) -> None:
    """Neither standard names a container, so a reader is asked to know only this one."""
    draft.container = "csv"


def _shifted(wkt: str, degrees: float) -> str:
    return _FIRST_NUMBER.sub(lambda match: f" {float(match[0]) + degrees:.9f}", wkt)
