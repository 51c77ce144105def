"""Writes the text containers."""

from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from mapcert.tables.containers.arrays import content
from mapcert.tables.containers.batch import BATCH_ROWS
from mapcert.tables.containers.writers import as_wkt, beside, written


def write_csv(table: pa.Table, spatial: str | None, path: Path, encoding: str) -> None:
    names = table.column_names
    with beside(path, ".csv").open("w", encoding=encoding, newline="") as stream:
        stream.write(",".join(_quoted(pa.array(names, pa.string())).to_pylist()) + "\n")
        for batch in table.to_batches(BATCH_ROWS):
            columns = zip(names, batch.columns, strict=True)
            stream.write(_lines([_quoted(as_wkt(v) if name == spatial else written(v)) for name, v in columns]))


def _quoted(text: pa.Array, *, always: bool = False) -> pa.Array:
    data = content(text)
    if not always and not any(special in data for special in b',"\r\n'):
        return text
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(text, '"', '""'), '"', "")
    return quoted if always else pc.if_else(pc.match_substring_regex(text, '[,"\r\n]'), quoted, text)


def _lines(columns: Sequence[pa.Array]) -> str:
    rows = pc.binary_join_element_wise(*columns, ",", null_handling="replace")
    return content(pc.binary_join_element_wise(rows, "", "\n")).decode()
