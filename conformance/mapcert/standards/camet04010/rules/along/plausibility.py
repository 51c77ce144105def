"""Values that the tables allow and no metro has. Most are in the wrong unit."""

import math
from collections.abc import Iterator
from statistics import median

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import STRAIGHT, WAYS, SectionBit
from mapcert.standards.camet04010.read.files.slots import CURVES, GRADIENTS, SPEED_LIMITS
from mapcert.standards.camet04010.read.model.layout import Layout
from mapcert.standards.camet04010.read.model.records import Section
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.along.stations import platform_runs
from mapcert.standards.camet04010.rules.arrays import slot_label
from mapcert.standards.camet04010.rules.vocabulary import metres
from mapcert.support.i18n import messages

_ = messages(__name__)

rule = RULES.topic(Topic.GEOMETRY)
_READINGS = [readings.PLAUSIBLE_VALUES]

_IMPOSSIBLE_RADIUS, _TIGHTEST_RADIUS, _WIDEST_RADIUS = 1000, 2500, 100_000_000
_FASTEST, _OVERTURNING = 5.2, 11.3
"""In km/h for each root of a metre of radius: sideways about 2 m/s², and about 1 g."""
_STEEPEST, _TIGHTEST_VERTICAL = 60, 30_000
_TOP_SPEEDS = range(45, 201)
_SHORTEST, _LONGEST, _SHORTEST_PLATFORM = 1000, 2_000_000, 2000
_USUAL_LENGTHS = (1000, 150_000)


@rule("curve-plausible", clause="5.3.15.3", also=["5.3.1"], readings=_READINGS)
def curve_plausible(layout: Layout) -> Iterator[Outcome]:
    """A train can take each curve at the speed that is allowed there.

    A curve that is possible, but tighter or faster than metros have, gives a warning.

    Cure: Give the radius in centimetres and without a sign, and 0xFFFFFFFF for straight track.
    """
    top, is_compared = layout.line.header.node.top_speed, False
    for section in layout.sections:
        curves, limits = section.slots[CURVES].used, section.slots[SPEED_LIMITS].used
        if curves is None or limits is None:
            yield layout.line.confined
            continue
        for index, (start, length, radius) in enumerate(curves):
            if radius in (0, STRAIGHT):
                continue
            is_compared = True
            allowed = (limit for at, reach, limit in limits if at < start + length and start < at + reach)
            speed, root = min(max(allowed, default=0), top), math.sqrt(radius / 100)
            if not _TIGHTEST_RADIUS <= radius <= _WIDEST_RADIUS or speed > _FASTEST * root:
                is_impossible = speed > _OVERTURNING * root or (speed > 0 and radius < _IMPOSSIBLE_RADIUS)
                problem = _(
                    "{slot} has a radius of {radius} m where {speed} km/h is allowed",
                    slot=slot_label(CURVES, index),
                    radius=metres(radius),
                    speed=speed,
                )
                severity = None if is_impossible else Severity.WARNING
                yield section.violation(
                    CURVES.path(index, 2), problem, actual=radius, unit="cm", severity=severity, extent=Extent(speed)
                )
    if not is_compared:
        yield NotApplicable()


@rule("gradient-plausible", clause="5.3.15.2", also=["5.3.1"], severity=Severity.WARNING, readings=_READINGS)
def gradient_plausible(layout: Layout) -> Iterator[Outcome]:
    """Gradients and vertical curves are such as a metro can have.

    Cure: Give gradients in whole per mille, and radii in centimetres.
    """
    for section in layout.sections:
        pieces = section.slots[GRADIENTS].used
        if pieces is None:
            yield layout.line.confined
        for index, (_start, length, slope, radius) in enumerate(pieces or ()):
            if _STEEPEST < abs(slope) < -GRADIENTS.filler[2]:
                problem = _("{slot} is {slope}‰ steep", slot=slot_label(GRADIENTS, index), slope=slope)
                yield section.violation(GRADIENTS.path(index, 2), problem, actual=slope, extent=Extent(length))
            if 0 < radius < _TIGHTEST_VERTICAL:
                problem = _(
                    "{slot} ends in a vertical curve with a radius of {radius} m",
                    slot=slot_label(GRADIENTS, index),
                    radius=metres(radius),
                )
                yield section.violation(GRADIENTS.path(index, 3), problem, actual=radius, unit="cm")


@rule("speed-plausible", clause="5.3.1", also=["5.2.1"], severity=Severity.WARNING, readings=_READINGS)
def speed_plausible(layout: Layout) -> Iterator[Outcome]:
    """The top speed is that of a metro, the speed limits come near it, and none closes a through track.

    Cure: Give speeds in km/h.
    """
    header, fastest = layout.line.header, 0
    top = header.node.top_speed
    for section in layout.sections:
        limits = section.slots[SPEED_LIMITS].used
        if limits is None:
            yield layout.line.confined
        for index, (_start, length, speed) in enumerate(limits or ()):
            fastest = max(fastest, speed)
            if not speed and all(section.links):
                problem = _("{slot} allows 0 km/h, so no train can pass", slot=slot_label(SPEED_LIMITS, index))
                yield section.violation(SPEED_LIMITS.path(index, 2), problem, actual=0, extent=Extent(length))
    if top and top not in _TOP_SPEEDS:
        yield header.violation("top_speed", _("its top speed is {speed} km/h", speed=top), actual=top)
    elif 0 < 3 * fastest <= top:
        problem = _("its top speed is {top} km/h, but no section allows more than {speed} km/h", top=top, speed=fastest)
        yield header.violation("top_speed", problem, actual=top)


def _is_at_a_switch(layout: Layout, section: Section) -> bool:
    steps = (step for way in WAYS for step in layout.steps[section][way])
    is_leg = section.has(SectionBit.SWITCH) or any(step.target.reverse_legs[step.after.opposite] for step in steps)
    return is_leg or any(section.reverse_legs)


@rule("length-plausible", clause="5.3.1", severity=Severity.WARNING, readings=_READINGS)
def length_plausible(layout: Layout) -> Iterator[Outcome]:
    """Sections and platforms have lengths such as a metro has.

    Cure: Give lengths and offsets in centimetres.
    """
    line, sections = layout.line, [section for section in layout.sections if section.length]
    if len(sections) < len(layout.sections):
        yield line.confined
    usual = round(median(section.length for section in sections)) if len(sections) > 2 else _SHORTEST
    if not _USUAL_LENGTHS[0] <= usual <= _USUAL_LENGTHS[1]:
        problem = _(
            "its sections are typically {length} m long, so lengths may not be in centimetres", length=metres(usual)
        )
        yield line.header.violation("num_sections", problem)
        return
    odd = {s for s in sections if s.length > _LONGEST or (s.length < _SHORTEST and not _is_at_a_switch(layout, s))}
    odd |= {
        run[0][0] for run in line.derived(platform_runs) if 0 < sum(s.length for s, _way in run) < _SHORTEST_PLATFORM
    }
    for section in (section for section in sections if section in odd) if odd else ():
        yield section.violation(
            "length", _("it is {length} m long", length=metres(section.length)), actual=section.length, unit="cm"
        )
