"""Sections, speed limits, gradients and curves against the design."""

import math
from collections.abc import Iterator, Sequence

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import Extent, NotApplicable, NotGiven, Outcome, Undecided, Violation
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import STRAIGHT, Way
from mapcert.standards.camet04010.read.design.comparison import Designed, Overlap, track_of
from mapcert.standards.camet04010.read.design.examination import TITLES, Account
from mapcert.standards.camet04010.read.design.placing import gap_between, listed_section
from mapcert.standards.camet04010.read.files.slots import CURVES, GRADIENTS, SPEED_LIMITS, Array
from mapcert.standards.camet04010.read.model.layout import Layout
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.vocabulary import metres
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.EVIDENCE)

MOST_PIECES = 32
_READINGS = (readings.DESIGN_PLACE, readings.DESIGN_TOLERANCE)


@rule("design-placed", clause="5.3.1", readings=(readings.DESIGN_PLACE, readings.DESIGN_COLUMNS))
def design_placed(account: Account) -> Iterator[Outcome]:
    """The design tables can be understood, and laid over the map.

    Otherwise the verdict stays open. It is no fault of the map.

    Cure: Give each table its header, and add a table of sections with their chainages.
    """
    yield from map(Undecided, account.doubts)
    for array, share in account.shares.items():
        if share < 1 - 1e-6:
            percent = int(100 * share)
            yield NotGiven(
                _("The design's {table} cover {percent}% of the track.", table=TITLES[array], percent=percent)
            )


@rule("design-sections", clause="5.3.1", readings=_READINGS)
def design_sections(designed: Designed, run: Run) -> Iterator[Outcome]:
    """Each section of the design is in the map, is as long as its chainages say, and adjoins its neighbours there.

    Cure: Correct whichever of the map and the table is out of date. List the chain breaks too.
    """
    plan, tolerance = designed.plan, 100 * run.option(readings.DESIGN_TOLERANCE)
    if not plan.sections:
        yield NotApplicable()
    listed = {section: each for each in plan.sections if (section := listed_section(designed.lines, each))}
    found = {section.id for section in listed}
    for each in plan.sections:
        if (number := int(each.value)) not in found:
            yield Violation(
                each.row.at(f"section {number}"),
                _("section {number} of the design is missing from the map", number=number),
            )
    for section, each in listed.items():
        length, row = abs(each.end - each.start), each.row.at(section.name)
        if math.isfinite(length) and abs(length - section.length) > tolerance:
            problem = _(
                "it is {actual} m long, but {expected} m in the design",
                actual=metres(section.length),
                expected=metres(round(length)),
            )
            yield section.violation(
                "length", problem, expected=round(length), actual=section.length, unit="cm", related=row
            )
        beyond = section.line.derived(Layout).straight_on(section, Way.UP)
        if beyond and beyond[1] is Way.UP and (other := listed.get(beyond[0])):
            gap = gap_between(each, other)
            if gap > tolerance and not track_of(section).is_ring:
                problem = _(
                    "it adjoins {other}, which the design puts {gap} m away",
                    other=beyond[0].label,
                    gap=metres(round(gap)),
                )
                yield section.violation("up_link", problem, actual=beyond[0].id, related=row, extent=Extent(gap))


@rule("design-speeds", clause="5.3.15.1", readings=_READINGS)
def design_speeds(designed: Designed, run: Run) -> Iterator[Outcome]:
    """Every speed limit is that of the design.

    Cure: Correct whichever of the map and the table is out of date.
    """
    yield from _differences(designed, SPEED_LIMITS, run)


@rule("design-gradients", clause="5.3.15.1", readings=_READINGS)
def design_gradients(designed: Designed, run: Run) -> Iterator[Outcome]:
    """Every gradient is that of the design, rounded either way.

    Where a section has used all its 32 pieces, gradients may have been merged, so a difference is a warning.

    Cure: Correct whichever is out of date. In the map, a gradient is positive if it rises going up.
    """
    yield from _differences(designed, GRADIENTS, run)


@rule("design-curves", clause="5.3.15.3", readings=_READINGS)
def design_curves(designed: Designed, run: Run) -> Iterator[Outcome]:
    """Every curve has the radius of the design, and the track between two curves is straight.

    Cure: Correct whichever is out of date. In the map, a radius is in centimetres.
    """
    yield from _differences(designed, CURVES, run)


def _differences(designed: Designed, array: Array, run: Run) -> Iterator[Outcome]:
    if array not in designed.plan.profiles:
        yield NotApplicable()
        return
    yield from (section.line.confined for section in designed.placement if section.slots[array].used is None)
    overlaps, name = list(designed.overlaps(array)), designed.plan.chain.name
    tolerance = 100 * run.option(readings.DESIGN_TOLERANCE)
    is_open = False
    for first, end in _stretches([o for o in overlaps if not o.agrees and o.section not in designed.sidings]):
        # A boundary may lie a little off, but not a short piece of its own.
        if end - first.start <= tolerance and _is_at_a_change(designed, array, first, tolerance):
            continue
        problem = _(
            "from {start} to {end} it has {actual}, but the design has {expected}",
            start=name(first.start),
            end=name(end),
            actual=_shown(array, first.stored),
            expected=_shown(array, first.planned),
        )
        middle = (first.start + end) / 2
        is_another_tracks = designed.is_guessed and any(o.agrees and o.start <= middle <= o.end for o in overlaps)
        is_open |= is_another_tracks
        is_merged = array is GRADIENTS and first.section.slots[array].count == MOST_PIECES
        yield first.section.violation(
            array.path(first.slot, 2),
            problem,
            expected=f"{first.planned:.10g}",
            actual=first.stored,
            unit="cm" if array is CURVES and STRAIGHT not in (first.stored, first.planned) else None,
            severity=Severity.WARNING if is_another_tracks or is_merged else None,
            related=first.stretch.row.at(first.section.name),
            extent=Extent(end - first.start),
        )
    if is_open:
        yield Undecided(
            _(
                "The design's {table} fit one track and not another. Say under 线别 which they are for: 上行, 下行 or "
                "上下行.",
                table=TITLES[array],
            )
        )
    low, high = (pick(pick(designed.extent(section)) for section in designed.placement) for pick in (min, max))
    stretches = designed.plan.profiles[array]
    beyond = [each for each in stretches if each.end <= low + 1 or each.start >= high - 1]
    if len(beyond) == len(stretches):
        yield Undecided(_("No row of a table in {file} lies on the map's track.", file=beyond[0].row.file))
    for file in dict.fromkeys(each.row.file for each in beyond if math.isfinite(each.end)):
        yield NotGiven(_("Some rows of {file} lie beyond the map's track.", file=file))


def _stretches(differing: Sequence[Overlap]) -> list[tuple[Overlap, float]]:
    """One that runs on over several sections is one finding. Each is its first part, and its end."""
    open_: dict[tuple[object, ...], int] = {}
    found: list[tuple[Overlap, float]] = []
    for each in sorted(differing, key=lambda each: each.start):
        key = (track_of(each.section), each.stored, each.planned)
        if key in open_ and each.start <= found[open_[key]][1] + 1:
            found[open_[key]] = (found[open_[key]][0], each.end)
        else:
            open_[key] = len(found)
            found.append((each, each.end))
    return found


def _is_at_a_change(designed: Designed, array: Array, overlap: Overlap, tolerance: float) -> bool:
    sign = designed.placement[overlap.section].sign if array is GRADIENTS else 1
    near = (
        s
        for s in designed.plan.profiles[array]
        if s.start - tolerance <= overlap.end and overlap.start <= s.end + tolerance
    )
    return any(abs(each.value * sign - overlap.stored) < (100 if array is CURVES else 1) for each in near)


def _shown(array: Array, value: float) -> Text:
    if array is not CURVES:
        return f"{value + 0:g} km/h" if array is SPEED_LIMITS else f"{value + 0:g}‰"
    return _("straight track") if value == STRAIGHT else _("a radius of {radius} m", radius=metres(round(value)))
