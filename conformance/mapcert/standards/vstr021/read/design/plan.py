"""What the design tables say of each station."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from mapcert.intake.chainages import NUMBER, UNITS, chainage_in, decimal, stated_unit
from mapcert.intake.grids import Row
from mapcert.intake.sheets import folded
from mapcert.standards.vstr021.read.design.cells import BALISE_KINDS, SIGNAL_KINDS, code_in, orientation, whole_number
from mapcert.standards.vstr021.read.design.layout import is_track, read_design
from mapcert.standards.vstr021.read.files.balise_numbers import parts_name
from mapcert.standards.vstr021.read.files.entries import Orientation
from mapcert.standards.vstr021.read.files.geometry import TrackHeader
from mapcert.standards.vstr021.read.labels import (
    BALISE,
    BOUNDARY,
    END,
    SIGNAL,
    START,
    STATION_TRACK,
    kind_in,
    parse_balise,
    plain_name,
)
from mapcert.standards.vstr021.read.parsers.vstr021_header import Vstr021Header
from mapcert.standards.vstr021.read.widths import largest
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)

ELEMENT = "element"
MAX_STATION = largest(Vstr021Header, "station")
MAX_TRACK = largest(TrackHeader, "number")
MAX_GROUP = 8
UNIT_ADVICE = _('positions seem to be in metres. Add (m) to the heading, or set design-unit = "m" in the profile.')
_TYPES = {SIGNAL: SIGNAL_KINDS, BALISE: BALISE_KINDS}


@dataclass(frozen=True)
class PlannedTrack:
    row: Row
    number: int
    start: str | None
    """What the track starts at: a kind of labels.py."""
    end: str | None
    length: int | None
    """Centimetres."""
    chainages: tuple[int | None, int | None]

    @property
    def is_by_chainage(self) -> bool:
        return not self.row.plain("end_position")


@dataclass(frozen=True)
class PlannedPoint:
    row: Row
    kind: str
    name: str
    track: int
    position: int | None
    type: int | None
    """The code of a signal's or a balise's kind."""

    @property
    def is_by_chainage(self) -> bool:
        return not self.row.plain("position")

    @property
    def group(self) -> tuple[str, int]:
        """Of a balise: its group's number or name, such as BX3, and its place in the group from 0."""
        if (parsed := parse_balise(self.name)) is not None:
            return parts_name(parsed[0]), parsed[1]
        match = re.fullmatch(r"(.+)[-#]([1-8])", self.name)
        return (match[1], int(match[2]) - 1) if match else (self.name or f"{self.row.sheet} {self.row.number}", 0)


@dataclass(eq=False)
class Plan:
    station: str
    """Its name, or else its number, as written."""
    number: int | None = None
    tracks: dict[int, PlannedTrack] = field(default_factory=dict)
    points: list[PlannedPoint] = field(default_factory=list)


class Design(NamedTuple):
    plans: list[Plan]
    strays: dict[str, list[int]]
    """The numbers of rows that look like data and stand under no known header, by file and sheet."""


def read_plans(paths: Iterable[Path], unit: str, limits: Limits) -> Design:
    """`unit` holds where neither a cell nor its heading gives one."""
    tables = [read_design(path, limits) for path in paths]
    rows = [row for each in tables for row in each.rows]
    plans: dict[str, Plan] = {}
    for row in sorted(rows, key=lambda row: not is_track(row)):
        station = row["station"] or row["station_number"]
        plan = plans.setdefault(folded(station).removesuffix("站"), Plan(station))
        number = whole_number(row, "station_number", MAX_STATION)
        plan.number = plan.number or number
        if number and number != plan.number:
            raise row.refusal(
                "station_number", _("another row gives this station the number {number}", number=plan.number)
            )
        if not is_track(row):
            plan.points.append(_point(row, plan, unit))
        elif plan.tracks.setdefault((track := _track(row, unit)).number, track) is not track:
            raise row.refusal("track", _("track {track} is listed twice", track=track.number))
    for plan in plans.values():
        _number_members(plan.points)
    return Design(list(plans.values()), {name: lines for each in tables for name, lines in each.strays.items()})


def _number_members(points: list[PlannedPoint]) -> None:
    """Rows that give one name to balises in several places list a group: in its direction, else from balise 1."""
    groups = defaultdict(list)
    for index, point in enumerate(points):
        if point.kind == BALISE and point.name:
            groups[point.group[0], point.track].append(index)
    for (name, _track), rows in groups.items():
        members = [points[index] for index in rows]
        is_unnumbered = not any(each.group[1] for each in members)
        if is_unnumbered and 1 < len({each.position for each in members}) == len(rows) <= MAX_GROUP:
            if way := orientation(members[0].row):
                rows.sort(key=lambda index: points[index].position or 0, reverse=way == Orientation.against)
            for place, index in enumerate(rows[1:], 2):
                points[index] = replace(points[index], name=plain_name(BALISE, f"{name}-{place}"))


def _track_number(row: Row) -> int:
    if not (number := whole_number(row, "track", MAX_TRACK)):
        raise row.refusal("track", _("the track number is missing"))
    return number


def _track(row: Row, unit: str) -> PlannedTrack:
    start, end = _position(row, "start_position", unit), _position(row, "end_position", unit)
    low, high = chainages = chainage_in(row, "start_chainage"), chainage_in(row, "end_chainage")
    length = end - (start or 0) if end is not None else None if low is None or high is None else abs(high - low)
    ends = [kind_in(row[f"{side}_attribute"]) for side in ("start", "end")]
    ends = [own if kind == BOUNDARY else kind for kind, own in zip(ends, (START, END), strict=True)]
    return PlannedTrack(row, _track_number(row), ends[0], ends[1], length, chainages)


def _point(row: Row, plan: Plan, unit: str) -> PlannedPoint:
    if not row["kind"]:
        raise row.refusal("kind", _("the key point's type is missing"))
    kind, track = kind_in(row["kind"]) or ELEMENT, _track_number(row)
    if kind == BOUNDARY:
        words = folded(row["type"] + row["name"])
        kind = START if re.search("起始|start", words) else END if re.search("结束|end", words) else BOUNDARY
    position, chainage = _position(row, "position", unit), chainage_in(row, "chainage")
    low, high = plan.tracks[track].chainages if track in plan.tracks else (None, None)
    if position is None and chainage is not None and low is not None:
        position = low - chainage if high is not None and high < low else chainage - low
    if position is None and chainage is None and kind not in (STATION_TRACK, START, END, BOUNDARY):
        raise row.refusal("position", _("neither a position nor a chainage is given"))
    name = str(track) if kind in (START, END, BOUNDARY) else plain_name(kind, row.plain("name"))
    if kind == BALISE and (numbered := parse_balise(row.plain("balise_number"))):
        # BX3-2 is the second of the group that the number names.
        place = "" if numbered[1] else "".join(re.findall(r"[-#][1-8]$", name)[: not parse_balise(name)])
        name = plain_name(BALISE, row.plain("balise_number") + place)
    return PlannedPoint(row, kind, name, track, position, code_in(row["type"] + row["kind"], _TYPES.get(kind, {})))


def _position(row: Row, key: str, unit: str) -> int | None:
    text = row.plain(key)
    if not text:
        return None
    match = re.fullmatch(rf"{NUMBER}(?:cm|厘米|m|米)?", text)
    scale = UNITS[stated_unit(row, key) or unit]
    # In centimetres, 181.318 is either metres or has a thousands point.
    if not match or len(text) > 24 or (scale == 1 and re.fullmatch(r"\d{1,3}\.\d{3}", text)):
        raise row.refusal(
            key, UNIT_ADVICE if match else _("{text} is not a distance from the track's start", text=row[key])
        )
    return round(decimal(match[1]) * scale)
