"""Between query results and the arrays that numpy and shapely work on."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import shapely
from numpy.typing import NDArray

Arrays = dict[str, NDArray[Any]]


def to_arrays(rows: pa.Table | pa.RecordBatch) -> Arrays:
    """WKB becomes geometries. NULL becomes None, or NaN among numbers."""
    arrays = {}
    for name, column in zip(rows.column_names, rows.columns, strict=True):
        if pa.types.is_decimal(column.type):
            column = column.cast(pa.float64())
        values = column.to_numpy(zero_copy_only=False)
        arrays[name] = shapely.from_wkb(values) if pa.types.is_binary(column.type) else values
    return arrays


def from_arrays(arrays: Mapping[str, Any]) -> pa.Table:
    columns = {}
    for name, values in arrays.items():
        values = np.asarray(values)
        if values.dtype == object and shapely.is_geometry(values).any():
            values = shapely.to_wkb(values, flavor="iso")
        # NaN must become NULL: in SQL it is greater than every number.
        columns[name] = pa.array(values, from_pandas=True)
    return pa.table(columns)
