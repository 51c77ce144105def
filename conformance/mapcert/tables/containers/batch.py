"""What a reader is asked for, and the rows that it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.core.delivery import DeliveredFile
from mapcert.support.i18n import Text, messages
from mapcert.support.limits import Limits
from mapcert.tables.containers.arrays import Indexes, Mask, scatter
from mapcert.tables.containers.layer import Layer, Problem

_ = messages(__name__)

BATCH_BYTES = 1 << 22
BATCH_ROWS = 1 << 16
DETAIL_LENGTH = 80


class Flaw(IntEnum):
    """Why a row cannot be read. Of several, the highest is the cause of the others."""

    NONE = 0
    GEOMETRY = 1
    LENGTH = 2
    ENCODING = 3
    CELLS = 4
    QUOTE = 5
    FEATURE = 6


def row_problem(code: str, detail: str | None) -> Text:
    """The finding's text for a row's `_problem` and `_detail`."""
    detail = detail or ""
    match Flaw[code.upper()]:
        case Flaw.FEATURE:
            return _("this is no sound GeoJSON feature with each property once: {text}", text=detail)
        case Flaw.QUOTE:
            return _("a quotation mark opens a value and does not close it; inside quotes, write it twice")
        case Flaw.CELLS:
            found, _slash, wanted = detail.partition("/")
            return _(
                "the row has {found} values for {wanted} columns; a value that holds the separator needs quotes",
                found=found,
                wanted=wanted,
            )
        case Flaw.ENCODING:
            return _(
                "{value} has bytes that are not text in the file's encoding; if the whole file is in another, "
                "set text-encoding in the profile",
                value=detail,
            )
        case Flaw.LENGTH:
            return _(
                "a value of {length} characters is past the limit string-length; if it is sound, raise the limit "
                "with --limit string-length=N",
                length=detail,
            )
        case _:
            return _("the geometry cannot be read: {text}", text=detail)


@dataclass
class Request:
    layer: Layer
    source: int
    columns: Sequence[int]
    limits: Limits
    scratch: Path
    raw_columns: Sequence[int] = ()
    """Those that hold geometry, whose bytes are wanted as they are."""
    problems: list[Problem] = field(default_factory=list)
    share_read: float = 0
    """A reader's estimate, for the progress bar alone."""

    def lose(self, file: DeliveredFile, message: Text, line: int | None = None, *, mispaired: bool = False) -> None:
        self.problems.append(Problem(self.source, file.name, message, incomplete=True, mispaired=mispaired, line=line))

    def leave_unread(self, what: Text, remedy: Text) -> None:
        self.problems.append(Problem(self.source, self.layer.label, what, incomplete=True, remedy=remedy))

    def warn(self, file: DeliveredFile, message: Text) -> None:
        self.problems.append(Problem(self.source, file.name, message, "warning"))

    def overruled(self, file: DeliveredFile, declared: str, codec: str) -> None:
        message = _(
            "the text is declared as {declared} but is in {codec}, and was read so", declared=declared, codec=codec
        )
        self.warn(file, message)


@dataclass
class Batch:
    length: int
    columns: dict[int, pa.Array] = field(default_factory=dict)
    """Trimmed text, by the index in the layer. NULL where empty."""
    geometry: pa.Array | None = None
    """WKB or WKT, not yet known to be sound."""
    rows: Indexes | None = None
    """Where they do not simply count on."""
    lines: Indexes | None = None
    flags: list[tuple[Flaw, Indexes, pa.Array]] = field(default_factory=list)

    def flag(self, flaw: Flaw, where: Mask, details: pa.Array) -> None:
        """`details` has a text for each row, or only for each row that is flagged."""
        rows = np.flatnonzero(where)
        if len(rows):
            details = details.take(rows) if len(details) == self.length else details
            self.flags.append((flaw, rows, pc.utf8_slice_codeunits(details, 0, DETAIL_LENGTH)))

    def flaws(self) -> tuple[pa.Array, pa.Array]:
        """The code and the detail of each row's problem."""
        if not self.flags:
            return (pa.nulls(self.length, pa.string()),) * 2
        flags = sorted(self.flags, key=lambda flag: flag[0])
        codes = [(rows, pa.repeat(flaw.name.lower(), len(rows))) for flaw, rows, _details in flags]
        details = [(rows, details) for _flaw, rows, details in flags]
        return scatter(self.length, codes, pa.string()), scatter(self.length, details, pa.string())
