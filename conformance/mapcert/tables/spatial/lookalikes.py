"""The rows of a table whose geometries have the same bounding box, and so may be one feature."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.plane import Batch
from mapcert.tables.spatial.sweep import Near, Sweep, joined, portions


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


def alike_boxes(sweep: Sweep, reach: float, rows: Batch) -> Iterator[Near]:
    """Takes rows with `sort`, `front` and their bounds, and pairs some of them at a time."""
    corner, opposite = rows.pop("_xmin") + 1j * rows.pop("_ymin"), rows.pop("_xmax") + 1j * rows.pop("_ymax")
    rows |= {"start": corner, "end": corner, "opposite": opposite}
    for part in portions(np.ones(len(corner), int)):
        items, a, b, crowded = sweep.advance({name: values[part] for name, values in rows.items()})
        alike = items["sort"][a] == items["sort"][b]
        for offset in (items[place][a] - items[place][b] for place in ("start", "opposite")):
            alike &= (np.abs(offset.real) <= reach) & (np.abs(offset.imag) <= reach)
        yield Near(items, a[alike], b[alike], crowded)


def _pairs(sweep: Sweep, reach: float, rows: Batch) -> Batch:
    ids = ((items["_id"][a], items["_id"][b]) for items, a, b, _crowded in alike_boxes(sweep, reach, rows))
    return joined([{"_id": np.maximum(*pair), "related": np.minimum(*pair)} for pair in ids])
