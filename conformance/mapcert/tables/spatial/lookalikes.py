"""The rows of a table whose geometries have the same bounding box, and so may be one feature."""

from functools import partial

import numpy as np

from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.plane import Batch
from mapcert.tables.spatial.sweep import Sweep, joined, portions


def define_lookalikes(tables: Tables, table: str, reach: float, sort: str = "0") -> str:
    """Pairs of one `sort`, within `reach` degrees on each side: `_id` is the later row, and `related` the earlier."""
    sweep = Sweep(tables, table, reach)
    tables.compute(
        f"{table}_lookalike",
        f"""SELECT _id, coalesce({sort}, 0) AS sort, _xmin, _ymin, _xmax, _ymax, {sweep.front} AS front
        FROM {table} WHERE _points > 0 ORDER BY front, _id""",
        partial(_pairs, sweep, reach),
    )
    return f"{table}_lookalike"


def _pairs(sweep: Sweep, reach: float, rows: Batch) -> Batch:
    corner, opposite = rows.pop("_xmin") + 1j * rows.pop("_ymin"), rows.pop("_xmax") + 1j * rows.pop("_ymax")
    rows |= {"start": corner, "end": corner, "opposite": opposite}
    found = []
    for part in portions(np.ones(len(corner), int)):
        items, a, b, _crowded = sweep.advance({name: values[part] for name, values in rows.items()})
        alike = items["sort"][a] == items["sort"][b]
        for offset in (items[place][a] - items[place][b] for place in ("start", "opposite")):
            alike &= (np.abs(offset.real) <= reach) & (np.abs(offset.imag) <= reach)
        ids = items["_id"][a[alike]], items["_id"][b[alike]]
        found.append({"_id": np.maximum(*ids), "related": np.minimum(*ids)})
    return joined(found)
