"""What a row of the key-point table says of its object besides its place and type, beside what the map says."""

from collections.abc import Iterator
from typing import NamedTuple

from mapcert.standards.vstr021.codes import NO_BALISE
from mapcert.standards.vstr021.read.design import cells
from mapcert.standards.vstr021.read.design.pairs import Designed, Stored
from mapcert.standards.vstr021.read.design.plan import MAX_GROUP, MAX_STATION, MAX_TRACK, PlannedPoint
from mapcert.standards.vstr021.read.files.balise_numbers import balise_name
from mapcert.standards.vstr021.read.files.entries import Balise, Boundary, Orientation, Signal, StationTrack, Switch
from mapcert.standards.vstr021.read.labels import BALISE, parse_balise, plain_name


class Statement(NamedTuple):
    key: str
    """Of the table's column."""
    field: str
    planned: int | str | None
    """None if the cell is not understood."""
    actual: int | str


def statements(designed: Designed, stored: Stored, point: PlannedPoint) -> Iterator[Statement]:
    row, entry = point.row, stored.entry

    def numbers(most: int, **values: int) -> Iterator[Statement]:
        for key, value in values.items():
            if (planned := cells.whole_number(row, key, most)) is not None:
                yield Statement(key, key, planned, value)

    if isinstance(entry, Boundary):
        yield from numbers(MAX_STATION, neighbour_station=entry.body.neighbour_station)
        yield from numbers(MAX_TRACK, neighbour_track=entry.body.neighbour_track)
    elif isinstance(entry, Switch):
        yield from numbers(MAX_TRACK, reverse_track=entry.body.reverse_track)
    elif isinstance(entry, Signal) and (direction := cells.signal_direction(row)) is not None:
        yield Statement(
            "direction" if row.plain("direction") else "type", "direction", direction, int(entry.body.direction)
        )
    elif isinstance(entry, Balise):
        yield from numbers(MAX_GROUP, group_size=entry.body.group_last + 1)
        yield from _of_a_balise(designed, entry, point)
    elif isinstance(entry, StationTrack):
        for key, number in (("up_balise", entry.body.up_balise), ("down_balise", entry.body.down_balise)):
            if row[key]:
                yield Statement(key, key, _group_number(designed, row.plain(key)), balise_name(number))
    elif entry is None and row.plain("type").isdecimal():
        yield Statement("type", "entry_type", cells.whole_number(row, "type", 255), stored.type or 0)


def _of_a_balise(designed: Designed, entry: Balise, point: PlannedPoint) -> Iterator[Statement]:
    body, (group, index) = entry.body, point.group
    if (orientation := cells.orientation(point.row)) is not None:
        yield Statement("direction", "orientation", orientation, int(body.orientation))
    members = [each for each in designed.plan.points if index and each.kind == BALISE and each.group[0] == group]
    # Rows that list a group beyond its first balise give its size, unless a column does.
    is_last = bool(members) and all(each.group[1] <= index and not each.row.plain("group_size") for each in members)
    if index > body.group_last or is_last:
        yield Statement("name", "group_last", index + 1, body.group_last + 1)
    if index == body.group_index:
        # A physical balise need not be given its telegram.
        if (telegram := cells.telegram(point.row)) and (body.telegram or not body.kind):
            yield Statement("telegram", "telegram", telegram.hex(), body.telegram.hex())
        return
    first = next((each for each in members if not each.group[1]), None)
    if index == 1 and orientation is None and first and first.position is not None and point.position is not None:
        planned = Orientation.along if point.position >= first.position else Orientation.against
        yield Statement(
            "chainage" if point.is_by_chainage else "position", "orientation", int(planned), int(body.orientation)
        )


def _group_number(designed: Designed, text: str) -> str | None:
    """From the number itself, or from a name such as BX3 that a row of the table has."""
    if text in ("", "0xffffff", "0xffffffff"):
        return balise_name(NO_BALISE)
    if parse_balise(text):
        return plain_name(BALISE, text)
    for point, stored in designed.pairs:
        is_named = point.kind == BALISE and point.row.plain("name") in (text, f"{text}-1")
        if is_named and stored and isinstance(stored.entry, Balise):
            return balise_name(stored.entry.body.number)
    return None
