"""Splits CSV and MID text into cells, a block at a time.

The CSV readers of DuckDB and Arrow drop a row that they cannot parse or call back for each, and lose count of lines.
So Arrow's takes only the blocks that are plainly regular. In the others a bad row costs what a good one does, keeps its
place, and never swallows the rows after it.
"""

import codecs
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from mapcert.tables.containers.arrays import Bytes, Indexes, Mask, as_mask, laid_out, ranges, split_at
from mapcert.tables.containers.batch import Batch, Flaw, Request
from mapcert.tables.containers.layer import Dialect
from mapcert.tables.containers.values import trimmed

QUOTE, LINE_FEED, RETURN = b'"\n\r'
_NOWHERE: Indexes = np.empty(0, np.int64)


@dataclass(frozen=True)
class _Records:
    cells: pa.Array
    firsts: Indexes
    """The index of each record's first cell."""
    counts: Indexes
    lines: Indexes
    """Where each starts, from 0 in the block."""
    misquoted: Mask
    size: int
    """The bytes and the lines that they take."""
    line_count: int


def read_delimited(request: Request, blocks: Iterable[bytes], *, keep_empty_rows: bool) -> Iterator[Batch]:
    dialect = request.layer.dialect
    assert dialect is not None
    line = dialect.header_lines + 1
    rest = b""
    for block in chain(blocks, [b""]):
        request.share_read += len(block) / max(request.layer.file.size, 1)
        if block and not rest and (batch := _regular(block, request, dialect, line)):
            yield batch
            line += batch.length
            continue
        text = rest + block
        # A quote that stays open for longer than any value may be is broken, whatever follows.
        patience = request.limits.string_length if block else 0
        records = _split(text, ord(dialect.separator), patience) if text else None
        rest = text[records.size :] if records else text
        if records:
            yield _batch(records, request, dialect, line, keep_empty_rows)
            line += records.line_count


def line_breaks(text: bytes) -> Mask:
    data = np.frombuffer(text, np.uint8)
    breaks: Mask = data == LINE_FEED
    if b"\r" in text:
        returns = np.flatnonzero(data == RETURN)
        breaks[returns[data.take(returns + 1, mode="clip") != LINE_FEED]] = True
    return breaks


def _regular(text: bytes, request: Request, dialect: Dialect, line: int) -> Batch | None:
    """The block's rows, if each takes one line, is filled, and has sound quotes and the right number of cells."""
    data = np.frombuffer(text, np.uint8)
    if text.startswith(codecs.BOM_UTF8) or not request.columns:
        return None
    if b'"' in text and not _well_quoted(data, np.flatnonzero(data == QUOTE), ord(dialect.separator), 0):
        return None
    names = list(map(str, range(len(request.layer.columns))))
    try:
        table = csv.read_csv(
            pa.BufferReader(text),
            csv.ReadOptions(use_threads=False, block_size=len(text) + 1, column_names=names),
            csv.ParseOptions(delimiter=dialect.separator, newlines_in_values=True),
            csv.ConvertOptions(
                check_utf8=False,
                include_columns=list(map(str, request.columns)),
                column_types=dict.fromkeys(names, pa.string()),
                null_values=[""],
                strings_can_be_null=True,
            ),
        )
    except pa.ArrowInvalid:
        return None
    if len(table) != np.count_nonzero(line_breaks(text)):
        return None
    columns = [trimmed(values.chunk(0) if values.num_chunks == 1 else values.combine_chunks()) for values in table]
    if all(values.null_count for values in columns):
        return None
    return Batch(len(table), dict(zip(request.columns, columns, strict=True)), lines=np.arange(len(table)) + line)


def _split(text: bytes, separator: int, patience: int) -> _Records | None:
    data = np.frombuffer(text, np.uint8)
    breaks = line_breaks(text)
    marked = breaks | (data == separator)
    broken = _NOWHERE
    has_quotes = b'"' in text
    if has_quotes:
        quotes = data == QUOTE
        if not _well_quoted(data, np.flatnonzero(quotes), separator, patience):
            literal, broken = _odd_cells(text, separator, patience)
            quotes[literal] = False
        marks = np.flatnonzero(marked | quotes)
        is_quote = data[marks] == QUOTE
        ends = marks[~(np.logical_xor.accumulate(is_quote) | is_quote)]
    else:
        ends = np.flatnonzero(marked)
    lasts = np.flatnonzero(breaks[ends])
    if not len(lasts):
        return None
    ends = ends[: lasts[-1] + 1]
    firsts = np.concatenate(([0], lasts[:-1] + 1))
    lines = np.searchsorted(np.flatnonzero(breaks), ends[lasts]) + 1 if has_quotes else np.arange(1, len(lasts) + 1)
    misquoted = np.zeros(len(lasts), bool)
    misquoted[np.searchsorted(ends[lasts], broken[broken < ends[-1]])] = True
    # With a blank in place of its separator, trimming cuts a cell out.
    spaced = data.copy()
    spaced[ends] = ord(" ")
    cells = pc.ascii_trim_whitespace(split_at(spaced, np.concatenate(([0], ends + 1))).view(pa.string()))
    cells = _unquoted(cells) if has_quotes else cells
    starts = np.concatenate(([0], lines[:-1]))
    return _Records(cells, firsts, lasts - firsts + 1, starts, misquoted, int(ends[-1]) + 1, int(lines[-1]))


def _well_quoted(data: Bytes, quotes: Indexes, separator: int, patience: int) -> bool:
    """Whether every quote opens a cell, closes one, or is doubled, so that counting them tells inside from outside."""
    if len(quotes) % 2 and len(data) > patience:
        return False
    may_adjoin = np.zeros(256, bool)
    may_adjoin[[separator, QUOTE, LINE_FEED, RETURN]] = True
    # Before the first byte comes, by wrapping round, the block's closing line break.
    return bool(may_adjoin[data[quotes[0::2] - 1]].all() and may_adjoin[data[quotes[1::2] + 1]].all())


def _odd_cells(text: bytes, separator: int, patience: int) -> tuple[Indexes, Indexes]:
    """The bytes of the cells whose quotes are only characters, and the starts of those that open like a quoted one."""
    end = re.escape(bytes([separator])) + rb"\r\n"
    quoted = rb' *+"(?:[^"]++|"")*+'
    sound = rb'(?:%s" *+[%s]|[^"%s]*+[%s])*+' % (quoted, end, end, end)
    unfinished = rb"(?!.{%d})%s\Z" % (min(patience, 2**31), quoted)
    pattern = re.compile(rb'%s(?:\Z|%s|(( *+")?[^%s]*+))' % (sound, unfinished, end), re.DOTALL)
    found = [(*cell.span(1), cell.start(2)) for cell in pattern.finditer(text) if cell.lastindex]
    starts, ends, openings = np.array(found, np.int64).reshape(-1, 3).T
    return ranges(starts, ends - starts), openings[openings >= 0]


def _unquoted(cells: pa.Array) -> pa.Array:
    data, bounds = laid_out(cells)
    long = np.flatnonzero(np.diff(bounds) > 1)
    quoted = long[(data[bounds[long]] == QUOTE) & (data[bounds[long + 1] - 1] == QUOTE)]
    data = data[: bounds[-1]].copy()
    data[bounds[quoted]] = data[bounds[quoted + 1] - 1] = ord(" ")
    cells = pc.ascii_trim_whitespace(split_at(data, bounds).view(pa.string()))
    if not (data == QUOTE).any():
        return cells
    was_quoted = np.zeros(len(cells), bool)
    was_quoted[quoted] = True
    doubled = was_quoted & as_mask(pc.match_substring(cells, '""'))
    return pc.replace_with_mask(cells, doubled, pc.replace_substring(cells.filter(doubled), '""', '"'))


def _batch(records: _Records, request: Request, dialect: Dialect, line: int, keep_empty_rows: bool) -> Batch:
    width = len(request.layer.columns)
    bounds = laid_out(records.cells)[1]
    firsts, counts = records.firsts, records.counts
    kept = bounds[firsts + counts] > bounds[firsts]
    if keep_empty_rows:
        kept |= (counts > 1) | (width == 1)
    firsts, counts = firsts[kept], counts[kept]
    batch = Batch(len(firsts), lines=records.lines[kept] + line)
    filled = bounds[1:] > bounds[:-1]
    cells = pa.Array.from_buffers(
        pa.string(), len(filled), [pa.array(filled).buffers()[1], *records.cells.buffers()[1:]]
    )
    fewest = counts.min(initial=width)
    for column in request.columns:
        batch.columns[column] = cells.take(
            pa.array(firsts + column, mask=None if column < fewest else counts <= column)
        )
    beyond = bounds[firsts + counts] > bounds[firsts + np.minimum(counts, width)]
    miscounted = (counts < width) | (counts > width + dialect.spare_cells) | beyond
    if miscounted.any():
        found = pa.array(counts[miscounted]).cast(pa.string())
        batch.flag(Flaw.CELLS, miscounted, pc.binary_join_element_wise(found, str(width), "/"))
    batch.flag(Flaw.QUOTE, records.misquoted[kept], pa.nulls(batch.length, pa.string()))
    return batch
