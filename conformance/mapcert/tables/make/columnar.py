"""A draft that stays in Arrow columns, since millions of rows would not fit in memory as dictionaries."""

from functools import cached_property

import pyarrow as pa
import shapely

from mapcert.tables.make.drafts import Row, TablesDraft
from mapcert.tables.schema.model import GEOMETRY


class ColumnarDraft(TablesDraft):
    def __init__(self, columns: dict[str, pa.Table], container: str = "csv") -> None:
        super().__init__(container=container)
        del self.tables
        self.columns = columns
        """By English names, with geometry as WKB. Empty once someone has asked for the rows."""

    @cached_property
    def tables(self) -> dict[str, list[Row]]:  # type: ignore[override]
        columns, self.columns = self.columns, {}
        return {name: _with_wkt(table).to_pylist() for name, table in columns.items()}


def _with_wkt(table: pa.Table) -> pa.Table:
    if GEOMETRY not in table.column_names:
        return table
    shapes = shapely.from_wkb(table[GEOMETRY].to_numpy())
    return table.set_column(table.column_names.index(GEOMETRY), GEOMETRY, pa.array(shapely.to_wkt(shapes)))
