"""One table as one container holds it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import PurePosixPath
from typing import Literal

from mapcert.core.delivery import DeliveredFile
from mapcert.support.i18n import Text, messages
from mapcert.support.isolation import Failed

_ = messages(__name__)

EXPORT = _("Export it in a form that mapcert reads, or list it under leave-out in a profile.")
NULL_MARKERS = ("\\N", "NULL", "null", "Null", "(null)", "(NULL)", "<空>", "<Null>", "<NULL>", "<null>")
"""What database tools and ArcGIS write for an empty value."""


class Container(StrEnum):
    CSV = "csv"
    MIF = "mif"
    SHAPEFILE = "shapefile"
    SQLITE = "sqlite"
    SPATIALITE = "spatialite"
    GPKG = "gpkg"
    GEOJSON = "geojson"
    PARQUET = "parquet"


class ReadOnly(StrEnum):
    """The containers that mapcert reads and does not write."""

    GEODATABASE = "geodatabase"
    TAB = "tab"
    FLATGEOBUF = "flatgeobuf"
    ESRI_JSON = "esri-json"
    GEOJSON_SEQUENCE = "geojson-sequence"
    WORKBOOK = "workbook"


@dataclass(frozen=True, slots=True)
class Dialect:
    """How the rows of a CSV or MID file are written."""

    separator: str
    header_lines: int = 0
    spare_cells: int = 0
    """Empty cells that rows may carry after the last column."""


@dataclass(frozen=True, kw_only=True)
class Layer:
    container: Container | ReadOnly
    file: DeliveredFile
    """The one that findings name."""
    files: tuple[DeliveredFile, ...]
    name: str
    within: str | None = None
    """The name of the database or workbook that it is one table of."""
    columns: tuple[str, ...] = ()
    """As written. They may repeat, so a column is known by its index."""
    cut: frozenset[int] = frozenset()
    """The columns whose names may have been cut to fit the container."""
    id_column: int | None = None
    """A column without a heading, which holds each feature's own identifier."""
    omits_nulls: bool = False
    """A column that is empty throughout may be left out."""
    has_geometry: bool = False
    """The container has geometry of its own, which is not among the columns."""
    lists_columns: bool = True
    """False where the names cannot be known, as in GeoJSON without features: then no column is missing."""
    crs: str | None = None
    damage: Text | None = None
    """Why it cannot be read at all."""
    remedy: Text | None = None
    """With `damage`: the file may well be sound, so it is unread and not at fault. This would settle it."""
    derived: bool = False
    """A view that only shows rows of stored tables."""
    is_prose: bool = False
    """Text in which a line looks like a header, but has no rows below it."""
    rows_above: int = 0
    """Rows of data above the header."""

    encoding: str | None = None
    """The codec that a profile or a byte-order mark fixes."""
    declared_encoding: str | None = None
    """The codec that the files suggest, which the bytes may overrule."""
    dialect: Dialect | None = None
    geometry_column: str | None = None
    measured: bool = False
    """A third coordinate is a measure, and no height."""
    null_markers: tuple[str, ...] = ()
    """What the profile says stands for an empty value."""

    @property
    def label(self) -> str:
        """What reports and a profile's leave-out call it."""
        return self.file.name if self.within is None else f"{self.within}:{self.name}"

    def part(self, suffix: str) -> DeliveredFile | None:
        return next((file for file in self.files if file.name.lower().endswith(suffix)), None)


@dataclass(frozen=True, slots=True)
class Problem:
    """What is wrong with a file as a whole. A row's own problem stands in the row."""

    source: int
    file: str
    message: Text
    severity: Literal["error", "warning"] = "error"
    incomplete: bool = False
    """Rows may be missing."""
    mispaired: bool = False
    """No row of the source is sure to have its own geometry."""
    line: int | None = None
    remedy: Text | None = None
    """As in a layer."""
    cause: str | None = None
    """A word that tells it from the file's other problems."""
    row: int | None = None
    count: int = 1
    """Of the values that it stands for."""


class Damaged(Exception):
    """A file cannot be read, or not beyond some point."""

    def __init__(self, reason: Text, line: int | None = None, remedy: Text | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.line = line
        self.remedy = remedy


def unsupported(reason: Text) -> Damaged:
    """For a dialect that mapcert does not read, which is no fault of the map."""
    return Damaged(reason, remedy=EXPORT)


@contextmanager
def library_failures(format_: Text) -> Iterator[None]:
    try:
        yield
    except Failed as error:
        reason = _("it cannot be read as {format}: {cause}", format=format_, cause=error.cause)
        raise (unsupported(reason) if error.blameless else Damaged(reason)) from error


def stem(file: DeliveredFile) -> str:
    return PurePosixPath(file.name).stem
