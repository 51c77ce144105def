"""Whose each row of a design table is: by its cells, or else by its caption, its sheet or its file."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

from mapcert.intake.grids import Layout, Row, read_grids
from mapcert.intake.sheets import fold_name, folded
from mapcert.standards.camet04010.codes import Way
from mapcert.support.i18n import Text, messages
from mapcert.support.limits import Limits

_ = messages(__name__)

UP, DOWN, LEFT, RIGHT, BOTH = "上行", "下行", "左线", "右线", "上下行"
MAIN_TRACKS = (UP, DOWN, LEFT, RIGHT)
EVERY_TRACK = (BOTH, "双向", "双线", "左右线", "全线", "both", "all")
_IN_CELLS = {UP: "上行|up", DOWN: "下行|down", LEFT: "左|left", RIGHT: "右|right"}
_IN_TITLES = {
    UP: "上行(?!方向|为)|(?<![a-z])up(?![a-z])",
    DOWN: "下行(?!方向|为)|(?<![a-z])down(?![a-z])",
    LEFT: "左正?线|left.?track",
    RIGHT: "右正?线|right.?track",
}
"""上行方向 is left out, since a note such as 坡度以上行方向为正 names no track."""
_VALUES = re.compile("限速|速度|坡度|半径|停车|里程|speed|gradient|radius|stop|chainage")

Captions = dict[tuple[str | None, int], str]
"""What stands above the header of each row's table, by sheet and row."""


class Owner(NamedTuple):
    line: int | None
    track: str
    """Empty where none is named."""


def way_in(text: str) -> Way | None:
    return Way.UP if text.startswith((UP, "up")) else Way.DOWN if text.startswith((DOWN, "down")) else None


def survey(path: Path, layout: Layout, limits: Limits) -> tuple[Captions, list[Text]]:
    """The captions, and the columns that hold design and are not read: one table is read from each header."""
    captions: Captions = {}
    doubts: list[Text] = []
    for sheet, grid in read_grids(path, layout, limits):
        caption, pending, headings = "", "", list[str]()
        for number, row in grid:
            cells = [cell.strip() for cell in row if cell.strip()]
            keys = [layout.keys.get(fold_name(cell)) for cell in cells]
            if layout.is_table(set(filter(None, keys))):
                # A header that is repeated on each printed page stays under its caption.
                caption, pending, headings = pending or (caption if cells == headings else ""), "", cells
                doubts += (
                    _(
                        "Column {column} in row {row} of {file} was not read. Give each track its own rows or sheet.",
                        column=column,
                        row=number,
                        file=f"{path.name} [{sheet}]" if sheet else path.name,
                    )
                    for column in list(_unread(cells, keys))[:1]
                )
            elif len(set(cells)) == 1:
                pending += " " + cells[0]
            elif cells:
                pending = ""
            captions[sheet, number] = caption
    return captions, doubts


def _unread(cells: Sequence[str], keys: Sequence[str | None]) -> Iterator[str]:
    for index, (cell, key) in enumerate(zip(cells, keys, strict=True)):
        is_again = key is not None and key in keys[:index]
        if _VALUES.search(folded(cell)) and (is_again or (key is None and _track_in_title(cell))):
            yield cell


def owners(rows: Sequence[tuple[Row, str]], delivered: Collection[int]) -> Iterator[Owner]:
    """Of rows with their captions. A title's 2号线 need not be the map's number, so it counts only if one is."""
    titles = [(caption, row.sheet or "", row.file) for row, caption in rows]
    named = {
        each: Owner(_line_in_titles(each), next(filter(None, map(_track_in_title, each)), "")) for each in {*titles}
    }
    has_lines = any(owner.line in delivered for owner in named.values())
    tracks = (track for _table, table in groupby((row for row, _caption in rows), table_of) for track in _tracks(table))
    for (row, _caption), title, track in zip(rows, titles, tracks, strict=True):
        number = re.fullmatch(r"\D*(\d{1,3})(?:\.0)?\D*", row.plain("line"))
        yield Owner(int(number[1]) if number else named[title].line if has_lines else None, track or named[title].track)


def table_of(row: Row) -> tuple[object, ...]:
    return row.file, row.sheet, tuple(row.headings)


def _tracks(table: Iterator[Row]) -> list[str]:
    """Merged cells leave a name on the first of its rows only."""
    tracks = [_track_in_cells(row) for row in table]
    names = list(filter(None, tracks))
    if tracks[0] and len(set(names)) == len(names) and not tracks[-1] and not any(map(all, pairwise(tracks))):
        for index in range(1, len(tracks)):
            tracks[index] = tracks[index] or tracks[index - 1]
    return tracks


def _track_in_cells(row: Row) -> str:
    if track := row.plain("track"):
        return _usual(track) or track
    # A signal's direction is the way that it faces, and a curve's is its hand.
    direction = _usual(row.plain("direction")) if "start" in row.headings or "speed" in row.headings else ""
    return _usual(row.plain("line")) or ("" if direction in (LEFT, RIGHT) else direction)


def _usual(name: str) -> str:
    found = (track for track, words in _IN_CELLS.items() if re.fullmatch(rf"({words})(正?线|line|track|main)?", name))
    return BOTH if name in EVERY_TRACK else next(found, "")


def _track_in_title(title: str) -> str:
    if re.search("上、?下行|左、?右线", title):
        return BOTH
    found = [track for track, words in _IN_TITLES.items() if re.search(words, title.casefold())]
    return "" if not found or {UP, DOWN} <= {*found} or {LEFT, RIGHT} <= {*found} else found[0]


def _line_in_titles(titles: Sequence[str]) -> int | None:
    found = (re.search(r"(?<!\d)(\d{1,3})号线|line(\d{1,3})(?!\d)", folded(title)) for title in titles)
    return next((int(match[1] or match[2]) for match in found if match), None)
