"""Layers that are none of the standard's tables: whether they hold data, and whose part they may be."""

import csv
from collections import Counter
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from itertools import islice

from mapcert.core.options import Options
from mapcert.intake import prose
from mapcert.intake.contents import content_of
from mapcert.intake.sheet_rows import sheet_tops
from mapcert.intake.sheets import records
from mapcert.support.errors import CannotRun, MachineFailed
from mapcert.support.i18n import messages
from mapcert.tables.containers import Container, Layer, Problem, ReadOnly
from mapcert.tables.containers.codepages import marked_codec
from mapcert.tables.containers.headers.titles import count_data, is_number
from mapcert.tables.load.naming import Match, Names
from mapcert.tables.schema.model import Table

_ = messages(__name__)

_HEAD = 1 << 16
_TELLING_WIDTH = 3
_NO_HEADER = _("it seems to be a part of a table, but has no header")
_ADD_HEADER = _("Repeat the header at the top of each part.")


@dataclass(frozen=True)
class Stray:
    """A layer that is none of the standard's tables, or not surely one."""

    layer: Layer
    resembles: tuple[Table, ...] = ()
    """By its columns."""
    sounds_like: Table | None = None


def as_part(layer: Layer, matches: Sequence[Match], names: Names) -> Match | None:
    """Rows without their header, as a part of the table that they are named after or are alone as wide as."""
    if layer.container is Container.MIF and layer.file.suffix == ".mid" and not layer.part(".mif"):
        peers = [match for match in matches if match.layer.container is Container.MIF]
        widths = [(match, _width(layer, match.layer)) for match in _one_of_each(peers)]
    elif rows := headless(layer):
        width = len(layer.columns) + (layer.dialect.spare_cells if layer.dialect else 0)
        widths = [(match, width) for match in _one_of_each(matches)]
        layer = rows
    else:
        return None
    fitting = {match.table for match, width in widths if len(match.layer.columns) == width >= _TELLING_WIDTH}
    table = names.named_in_path(layer) or (fitting.pop() if len(fitting) == 1 else None)
    return Match(layer, table, {}, ()) if table else None


def headless(layer: Layer) -> Layer | None:
    """The layer as unread, if what was taken for its header is a row of data."""
    if layer.container in (Container.CSV, ReadOnly.WORKBOOK) and count_data([layer.columns], len(layer.columns)):
        return replace(layer, columns=(), damage=_NO_HEADER, remedy=_ADD_HEADER)
    return None


def _one_of_each(matches: Sequence[Match]) -> list[Match]:
    return list({(match.table, len(match.layer.columns)): match for match in matches}.values())


def _width(layer: Layer, peer: Layer) -> int:
    """The commonest, if the file is written as its peer is."""
    head = layer.file.head(_HEAD)
    text = head.decode(marked_codec(head) or peer.declared_encoding or "latin-1", "replace")
    with suppress(csv.Error, IndexError):
        rows = islice(records(text, peer.dialect.separator if peer.dialect else ","), prose.MAX_ROWS)
        return Counter(len(cells) for _line, cells in rows).most_common(1)[0][0]
    return 0


def holds_data(layer: Layer, listing: prose.Names, options: Options) -> bool:
    """It does unless its content shows it to be blank, a note, a packing list or a view of other tables."""
    if layer.damage:
        return not layer.derived
    if layer.container is Container.CSV:
        return content_of(layer.file, listing) is not None
    if layer.container is ReadOnly.WORKBOOK:
        [top] = (top for top in sheet_tops(layer.file) if top.name == layer.name)
        return prose.rows_hold_data((cells for _number, cells in top.rows), listing)
    from mapcert.tables.containers.loading import Source, Target, read_rows

    columns = {f"c{index}": index for index in range(len(layer.columns))}
    problems: list[Problem] = []
    try:
        with closing(read_rows(Target("", list(columns), [Source(layer, columns)]), options, problems)) as tables:
            table = next(tables)
    except MachineFailed:
        raise
    except CannotRun:
        # Such as text in an encoding that cannot be told, which should not end the check of the rest.
        return True
    if any(problem.incomplete for problem in problems) or table["_geometry"].null_count < len(table):
        return True
    if table["_problem"].null_count < len(table):
        return True
    rows = [[row[name] or "" for name in columns] for row in table.slice(0, prose.MAX_ROWS).to_pylist()]
    only_numbers = all(is_number(cell) for row in rows for cell in row if cell)
    return any(map(any, rows)) and (only_numbers or prose.rows_hold_data([layer.columns, *rows], listing))
