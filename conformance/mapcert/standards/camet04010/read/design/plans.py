"""What the design tables say of each track, in centimetres that run on over chain breaks."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

from mapcert.intake.chainages import NUMBER, UNITS, chainage_in, decimal, stated_unit
from mapcert.intake.grids import Row, read_tables
from mapcert.intake.sheets import folded
from mapcert.standards.camet04010.codes import STRAIGHT, Way
from mapcert.standards.camet04010.read.design.chain import Chain
from mapcert.standards.camet04010.read.design.layout import layout_with
from mapcert.standards.camet04010.read.design.owners import (
    BOTH,
    EVERY_TRACK,
    MAIN_TRACKS,
    Owner,
    owners,
    survey,
    table_of,
    way_in,
)
from mapcert.standards.camet04010.read.files.slots import CURVES, GRADIENTS, SPEED_LIMITS, Array
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages
from mapcert.support.limits import Limits

_ = messages(__name__)

PROFILES = {"speed": SPEED_LIMITS, "gradient": GRADIENTS, "radius": CURVES}
_THINGS = {"signal": ("信号", "signal"), "balise": ("应答", "balise"), "station": ("站", "停车", "stop", "station")}
"""What a table of names and chainages is of, by its columns or else by the name of its sheet or file."""
_TOTALS = ("合计", "总计", "小计", "total")
_SLOPES = {"上坡": 1, "下坡": -1}


class Stretch(NamedTuple):
    start: float
    end: float
    value: float
    """A speed, a gradient towards higher chainage, a radius, or a section's id."""
    row: Row


class Spot(NamedTuple):
    name: str
    places: list[int]
    """Two where a long chain leaves it open."""
    way: Way | None
    """As the operator calls it."""
    key: str
    """Of the column with its chainage."""
    row: Row


@dataclass(eq=False)
class Plan:
    line: int | None
    track: str
    """Empty where the rows name none."""
    chain: Chain
    sections: list[Stretch] = field(default_factory=list)
    profiles: dict[Array, list[Stretch]] = field(default_factory=dict)
    """In order, and without overlaps."""
    spots: dict[str, list[Spot]] = field(default_factory=lambda: defaultdict(list))

    @property
    def way(self) -> Way | None:
        return way_in(self.track)


class Design(NamedTuple):
    plans: list[Plan]
    doubts: list[Text]
    """What was given and not understood."""


def read_design(
    paths: Sequence[Path], own_headings: Mapping[str, str], limits: Limits, lines: Collection[int]
) -> Design:
    layout, rows, doubts = layout_with(own_headings), list[tuple[Row, str]](), list[Text]()
    for path in paths:
        tables = read_tables(path, layout, limits)
        if not tables.has_header:
            raise CannotRun(
                _(
                    "{path} has no header that mapcert knows. `mapcert templates camet04010` writes blank tables, and "
                    "design-columns in a profile names other headings.",
                    path=path,
                )
            )
        captions, unread = survey(path, layout, limits)
        rows += ((row, captions[row.sheet, row.number]) for row in tables.rows if not _is_a_total(row))
        doubts += unread
        doubts += (
            _(
                "{count} rows of {file}, from row {row}, stand under no known header.",
                count=len(at),
                file=name,
                row=at[0],
            )
            for name, at in tables.strays.items()
        )
    owned = [(owner, row) for owner, (row, _caption) in zip(owners(rows, lines), rows, strict=True)]
    breaks = [(owner, row) for owner, row in owned if "before" in row.headings]
    groups = _grouped([(owner, row) for owner, row in owned if "before" not in row.headings])
    plans = [Plan(*owner, _chain(breaks, owner)) for owner in groups]
    for plan, own in zip(plans, groups.values(), strict=True):
        doubts += _fill(plan, own)
    return Design(plans, list(dict.fromkeys(doubts)) if plans else [*doubts, _("The design tables have no rows.")])


def _is_a_total(row: Row) -> bool:
    return any(row.plain(key) in _TOTALS for key in row.cells)


def _grouped(owned: Sequence[tuple[Owner, Row]]) -> dict[Owner, list[Row]]:
    """A main track with limits, gradients or curves of its own takes in the like rows that are for every track."""
    groups: dict[Owner, list[Row]] = {owner: [] for owner, _row in owned}
    kinds = {(owner, key) for owner, row in owned if owner.track in MAIN_TRACKS for key in PROFILES if row[key]}
    for owner, row in owned:
        groups[owner].append(row)
        for track in MAIN_TRACKS if owner.track in ("", BOTH) else ():
            if any(row[key] and (Owner(owner.line, track), key) in kinds for key in PROFILES):
                groups[Owner(owner.line, track)].append(row)
    return groups


def _thing(row: Row) -> str | None:
    if not PROFILES.keys().isdisjoint(row.headings):
        return None
    if named := next((thing for thing in _THINGS if thing in row.headings), None):
        return None if named == "station" and "section" in row.headings and "start" in row.headings else named
    title = folded(row.sheet or "") + "/" + folded(row.file)
    found = [(title.find(word), thing) for thing, words in _THINGS.items() for word in words if word in title]
    return "station" if "stop" in row.headings else min(found)[1] if found and "start" not in row.headings else None


def _chain(breaks: Sequence[tuple[Owner, Row]], of: Owner) -> Chain:
    own = (row for (line, track), row in breaks if line in (None, of.line) and track in ("", BOTH, of.track))
    return Chain({(_chainage(row, "before"), _chainage(row, "after")) for row in own})


def _chainage(row: Row, key: str) -> int:
    if (chainage := chainage_in(row, key)) is None:
        raise row.refusal(key, _("the chainage is missing"))
    return chainage


def _distances(plan: Plan, row: Row, key: str) -> list[int]:
    if not (distances := plan.chain.distances(_chainage(row, key))):
        raise row.refusal(key, _("{text} lies inside a chain break", text=row[key]))
    return distances


def _fill(plan: Plan, rows: Sequence[Row]) -> Iterator[Text]:
    found: dict[Array, list[Stretch]] = defaultdict(list)
    for _table, group in groupby(rows, table_of):
        table = list(group)
        first = table[0]
        if thing := _thing(first):
            plan.spots[thing] += (_spot(plan, row, thing) for row in table)
        elif keys := [key for key in PROFILES if key in first.headings]:
            # Beside gradients, a bare 半径 may be that of the vertical curve.
            if "gradient" in keys and folded(first.headings.get("radius", "")).startswith("半径"):
                keys.remove("radius")
                yield _(
                    "It is not clear whether the radii at row {row} of {file} are those of horizontal curves. "
                    "If so, head them 曲线半径.",
                    row=first.number,
                    file=first.file,
                )
            if _falls_without_ends(table):
                keys.clear()
                yield _(
                    "The chainages from row {row} of {file} fall, so it is not clear which way each row "
                    "reaches. Give the rows their ends.",
                    row=first.number,
                    file=first.file,
                )
            for key in keys:
                found[PROFILES[key]] += (
                    Stretch(*ends, _value(row, key), row)
                    for ends, row in _ends(plan, table)
                    if row[key] or key == "radius"
                )
        elif "start" in first.headings and (key := "section" if "section" in first.headings else "name"):
            plan.sections += (Stretch(*ends, _section_id(row, key), row) for ends, row in _ends(plan, table))
        else:
            yield _("It is not clear what the table at row {row} of {file} lists.", row=first.number, file=first.file)
    for array, stretches in found.items():
        if flat := _flattened(array, stretches):
            plan.profiles[array] = flat
        elif stretches:
            yield _("No row of a table in {file} lies on the map's track.", file=stretches[0].row.file)


def _spot(plan: Plan, row: Row, thing: str) -> Spot:
    key = next((key for key in ("stop", "chainage", "centre", "start") if row.plain(key)), "chainage")
    way = way_in(direction := row.plain("direction"))
    if way is None and direction and direction not in EVERY_TRACK:
        raise row.refusal("direction", _("{text} is neither 上行 nor 下行", text=row["direction"]))
    is_a_stop = key == "chainage" and re.search("停车|stop", folded(row.sheet or row.file))
    name = (row.plain(thing) or row.plain("name")).removesuffix(".0")
    return Spot(name, _distances(plan, row, key), way, "stop" if is_a_stop else key, row)


def _start_key(row: Row) -> str:
    return "start" if "start" in row.headings else "chainage"


def _falls_without_ends(table: Sequence[Row]) -> bool:
    starts = [_chainage(row, _start_key(row)) for row in table]
    is_open = not any(row.plain("end") or row.plain("length") for row in table)
    return is_open and len(starts) > 1 and all(one > other for one, other in pairwise(starts))


def _length(row: Row) -> int | None:
    return round(_number(row, "length") * UNITS[stated_unit(row, "length") or "m"]) if row.plain("length") else None


def _lengths_fall(table: Sequence[Row]) -> bool:
    """Whether most lengths lead from their own row's start down to the next one's."""
    steps = [(_chainage(a, _start_key(a)) - _chainage(b, _start_key(b)), a, b) for a, b in pairwise(table)]
    return sum((step == _length(a)) - (step == _length(b)) for step, a, b in steps if step > 0) > 0


def _ends(plan: Plan, table: Sequence[Row]) -> Iterator[tuple[tuple[float, float], Row]]:
    """A row without an end or a length lasts until the next. Inside a long chain, the order of the rows decides."""
    starts: list[int] = []
    ends: list[int | None] = []
    sign = -1 if _lengths_fall(table) else 1
    for row in table:
        reached = (ends[-1] if ends[-1] is not None else starts[-1] + 1) if starts else -math.inf
        starts.append(_first_from(_distances(plan, row, _start_key(row)), reached))
        length = _length(row)
        if row.plain("end"):
            ends.append(_first_from(_distances(plan, row, "end"), starts[-1] + (length or 1)))
        else:
            ends.append(None if length is None else starts[-1] + sign * length)
    following = dict(pairwise([*sorted(set(starts)), math.inf]))
    for row, start, end in zip(table, starts, ends, strict=True):
        yield (start, following[start] if end is None else end), row


def _first_from(distances: Sequence[int], least: float) -> int:
    return next((each for each in distances if each >= least), distances[-1])


def _number(row: Row, key: str) -> float:
    match = re.fullmatch(rf"(?:r=?)?([-+−]?){NUMBER}(?:km/h|‰|%|cm|厘米|m|米)?", row.plain(key)[:40])
    if not match:
        raise row.refusal(key, _("{text} is not a number", text=row[key]))
    return decimal(match[2]) * (1 if match[1] in "+" else -1)


def _value(row: Row, key: str) -> float:
    if key != "radius":
        is_per_cent = key == "gradient" and "%" in folded(row.headings[key] + row[key])
        value = _number(row, key) * (10 if is_per_cent else 1)
        sign = _SLOPES.get(row.plain("direction")) if key == "gradient" else None
        return sign * abs(value) if sign else value
    if row.plain(key) in ("", "0", "∞", "inf", "直线", "straight"):
        return STRAIGHT
    return abs(_number(row, key)) * UNITS[stated_unit(row, key) or "m"]


def _section_id(row: Row, key: str) -> int:
    if not (match := re.fullmatch(r"(0x[0-9a-f]{1,8})|(\d{1,10})(?:\.0+)?", row.plain(key))):
        raise row.refusal(key, _("{text} is not a section's id in the map", text=row[key]))
    return int(match[1], 16) if match[1] else int(match[2])


def _flattened(array: Array, stretches: Sequence[Stretch]) -> list[Stretch]:
    """Of speed limits that overlap, the lowest holds. Between two curves the track is straight."""
    rising = sorted(
        (
            each
            if each.start <= each.end
            else each._replace(start=each.end, end=each.start, value=each.value * (-1 if array is GRADIENTS else 1))
            for each in stretches
        ),
        key=lambda each: each.start,
    )
    flat, active, waiting = [], list[Stretch](), rising[::-1]
    for start, end in pairwise(sorted({place for each in rising for place in (each.start, each.end)})):
        while waiting and waiting[-1].start <= start:
            active.append(waiting.pop())
        active = [each for each in active if each.end > start]
        if array is GRADIENTS and len({each.value for each in active}) > 1:
            raise active[-1].row.refusal(
                "start", _("it overlaps row {row}; give each track's name under 线别", row=active[0].row.number)
            )
        if active:
            flat.append(min(active, key=lambda each: each.value)._replace(start=start, end=end))
        elif array is CURVES:
            flat.append(Stretch(start, end, STRAIGHT, waiting[-1].row))
    return flat
