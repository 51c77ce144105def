"""What every writer is given."""

from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages
from mapcert.tables.containers.scalars import evaluate
from mapcert.tables.containers.values import as_text, is_binary
from mapcert.tables.containers.wkb import from_wkt

_ = messages(__name__)

DATABASE = "map"
"""The stem of the file that holds all the tables of a folder."""


@dataclass(frozen=True)
class Sheet:
    """A table to be written."""

    folder: Path
    name: str
    table: pa.Table
    spatial: str | None
    """The column with WKT or WKB."""
    encoding: str

    def path(self, suffix: str) -> Path:
        return self.folder / (self.name + suffix)

    def wkb(self) -> pa.Array:
        given = self.table[self.spatial].combine_chunks()
        if is_binary(given.type):
            return given
        text = as_text(given)
        shapes = from_wkt(text)
        if shapes.null_count > text.null_count:
            raise self.refusal(_("it has geometry that is not WKT"))
        return shapes

    def refusal(self, cause: Text) -> CannotRun:
        return CannotRun(
            _("This container cannot hold {table}: {cause}. Write it as CSV.", table=self.name, cause=cause)
        )


def written(values: pa.Array) -> pa.Array:
    """The text of values. Strings stay as they are, padded or empty."""
    return values if values.type == pa.string() else as_text(values)


def as_wkt(shapes: pa.Array) -> pa.Array:
    return evaluate(shapes, "ST_AsText(ST_GeomFromWKB(value))") if is_binary(shapes.type) else written(shapes)
