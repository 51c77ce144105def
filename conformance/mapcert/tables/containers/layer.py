"""One table as one container holds it."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import PurePosixPath
from typing import Literal

from mapcert.core.delivery import DeliveredFile
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

EXPORT = _("Export it in a form that mapcert reads, or list it under leave-out in a profile.")


class Container(StrEnum):
    CSV = "csv"
    MIF = "mif"
    SHAPEFILE = "shapefile"
    SQLITE = "sqlite"
    SPATIALITE = "spatialite"
    GPKG = "gpkg"
    GEOJSON = "geojson"
    PARQUET = "parquet"


@dataclass(frozen=True, slots=True)
class Dialect:
    """How the rows of a CSV or MID file are written."""

    separator: str
    header_lines: int = 0
    spare_cells: int = 0
    """Empty cells that rows may carry after the last column."""


@dataclass(frozen=True, kw_only=True)
class Layer:
    container: Container
    file: DeliveredFile
    """The one that findings name."""
    files: tuple[DeliveredFile, ...]
    name: str
    inner: bool = False
    """It is one table of a database or workbook."""
    columns: tuple[str, ...] = ()
    """As written. They may repeat, so a column is known by its index."""
    cut: frozenset[int] = frozenset()
    """The columns whose names may have been cut to fit the container."""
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

    @property
    def label(self) -> str:
        """What reports and a profile's leave-out call it."""
        whole = self.file.name
        return f"{whole}:{self.name}" if self.inner else whole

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


def stem(file: DeliveredFile) -> str:
    return PurePosixPath(file.name).stem
