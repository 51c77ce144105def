"""Puts a sketch of a line to one rule, so that a map need hold only what that rule looks at.

A plan names sections by their ids. Each is 100 m long, level, straight and run upwards unless a step changes it.

    1-2   2 follows 1 going up
    1>5   5 is the reverse leg of the up switch of 1, and 3<5 of the down switch of 3
    2)4   their up ends meet at a balloon loop, and 2(4 their down ends
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from mapcert.core.violation import Confined, Extent, NotApplicable, Undecided, Violation
from mapcert.standards.camet04010 import STANDARD
from mapcert.standards.camet04010.codes import BaliseBit, SectionBit, SignalBit, Way
from mapcert.standards.camet04010.make import builder, drafts
from mapcert.standards.camet04010.make.writer import encode
from mapcert.standards.camet04010.read.files.tables import SECTIONS, parse
from mapcert.standards.camet04010.read.model.layout import Layout
from mapcert.standards.camet04010.read.model.lines import LineMap, Network
from mapcert.standards.camet04010.read.model.records import RECORD_TYPES, Platform, platforms_of

UP, DOWN = Way.UP, Way.DOWN
NOT_APPLICABLE, CONFINED, MASKED, HIDDEN, BEYOND = "not applicable", "confined", "masked", "hidden", "beyond"
UNDECIDED, ELSEWHERE = "undecided", "elsewhere"
_ENTRIES = {
    "takeover_zcs": drafts.Takeover,
    "takeover_atss": drafts.Takeover,
    "balises": drafts.ListedBalise,
    "flood_gates": drafts.FloodGate,
    "speed_limits": drafts.SpeedLimit,
    "gradients": drafts.Gradient,
    "curves": drafts.Curve,
    "tunnels": drafts.Tunnel,
    "neutral_zones": drafts.NeutralZone,
}


@dataclass(kw_only=True, eq=False)
class Sketch(drafts.Line):
    others: list = field(default_factory=list)
    lost: list = field(default_factory=list)
    counts: dict = field(default_factory=dict)

    def __getitem__(self, number):
        return next(section for section in self.sections if section.id == number)


def sketch(plan, *steps, number=1):
    line = Sketch(id=number)
    for id_ in sorted(set(map(int, re.findall(r"\d+", plan)))):
        builder.add_section(line, 10_000).id = id_
    for word in plan.split():
        sections = [line[int(id_)] for id_ in re.findall(r"\d+", word)]
        for (one, other), sign in zip(pairwise(sections), re.findall(r"\D", word), strict=True):
            if sign == "-":
                builder.join(one, other)
            elif sign in "><":
                builder.add_switch(one, UP if sign == ">" else DOWN, other, one.id)
            else:
                builder.close_loop(one, other, UP if sign == ")" else DOWN)
    for step in steps:
        step(line)
    return line


def on(*numbers, **fields):
    """Sets fields of sections. The pieces follow a new length, unless they are given after it."""

    def step(line):
        for section in map(line.__getitem__, numbers):
            for name, value in fields.items():
                way, _, member = name.partition("_")
                holder, key = (getattr(section, way), member) if way in ("up", "down") else (section, name)
                assert hasattr(holder, key)
                setattr(holder, key, [_ENTRIES[name](*entry) for entry in value] if name in _ENTRIES else value)
                if name == "length":
                    for pieces in (section.speed_limits, section.gradients, section.curves, section.tunnels):
                        pieces[0].length = value

    return step


def header(**fields):
    return lambda line: vars(line).update(fields)


def miscounted(**counts):
    """In the first section."""
    return header(counts=counts)


def lost(table):
    return lambda line: line.lost.append(table)


def beside(plan, *steps, number=2):
    """Another line of the delivery, which connects with line 1."""

    def step(line):
        line.connecting_lines = [*line.connecting_lines, number]
        line.others.append(sketch(plan, header(connecting_lines=[1]), *steps, number=number))

    return step


UNSEEN = header(connecting_lines=[9])


def signal(section, offset, way=UP, properties=SignalBit.BLOCK, **fields):
    def step(line):
        added = builder.add_signal(line, line.sections[0], way, properties)
        vars(added).update({"id": len(line.signals), "section": section, "offset": offset} | fields)

    return step


def balise(section, offset, properties=BaliseBit.FIXED, names=0, **fields):
    """No section lists it."""

    def step(line):
        own = {"id": len(line.balises) + 1, "line": line.id, "properties": int(properties), "signal": names}
        line.balises.append(drafts.Balise(section=section, offset=offset, **own | fields))

    return step


def buffer_stop(section, offset):
    return lambda line: line.buffer_stops.append(
        drafts.BufferStop(id=len(line.buffer_stops) + 1, line=line.id, section=section, offset=offset)
    )


def area(properties, *sections):
    return lambda line: line.turn_backs.append(
        drafts.TurnBack(id=len(line.turn_backs) + 1, line=line.id, sections=list(sections), properties=properties)
    )


def platform(*numbers, **fields):
    """Platform 7 of station A, on the left."""

    def step(line):
        for number in numbers:
            line[number].properties |= SectionBit.PLATFORM
            line[number].platform = drafts.Platform(**{"left_id": 7, "station_name": "A", "door_side": 1} | fields)

    return step


def devices(*numbers):
    """A ZC and a CI for each id. The ATS, MSS and DSU have the first."""

    def step(line):
        builder.add_devices(line, len(numbers))
        for table in (line.zcs, line.cis, line.atss, line.msss, line.dsus):
            for device, number in zip(table, numbers, strict=False):
                device.id = number
        for zc in line.zcs:
            zc.dsu = numbers[0]

    return step


def under(digits):
    """The ZC of each section."""

    def step(line):
        for section, digit in zip(line.sections, digits, strict=True):
            section.zc = int(digit)

    return step


def read(line):
    network = Network()
    for draft in (line, *line.others):
        model = LineMap(network, f"line{draft.id}.bin", encode(draft))
        for table, block in model.frame.blocks.items():
            nodes = [parse(table.structure, model.frame.data[at : at + table.record_size]) for at in block.offsets]
            if table is SECTIONS:
                vars(nodes[0]).update(draft.counts)
            if table not in draft.lost:
                model.add(table, [RECORD_TYPES[table](model, *each) for each in zip(block.offsets, nodes, strict=True)])
        network.lines.append(model)
    return network


class Phrase(str):
    """Equals a message that holds it, but not as part of a longer number."""

    __hash__ = str.__hash__

    def __eq__(self, message):
        return bool(re.search(rf"(?<![\d.-]){re.escape(self)}(?!\.?\d)", message))


class Found(NamedTuple):
    severity: str
    at: str
    """The object's number, then the field with its slots."""
    message: str
    actual: object = None
    expected: object = None
    related: str | None = None
    extent: Extent | None = None


def error(at, phrase, actual=None, expected=None, related=None, size=None, things=None):
    extent = None if size is things is None else Extent(size or 0, things or 1)
    return Found("error", at, Phrase(phrase), actual, expected, related, extent)


def warning(*arguments, **details):
    return error(*arguments, **details)._replace(severity="warning")


def _place(place):
    if place.region is None:
        return f"{place.object} of the design"
    path = place.region.args[-1]
    steps = ".".join(map(str, path)) if isinstance(path, tuple) else place.field
    return f"{place.object.rpartition(' ')[2]} {steps}".strip()


def _found(rule, violation):
    values = (violation.actual, violation.expected)
    return Found(
        (violation.severity or rule.severity).value,
        _place(violation.place),
        str(violation.message),
        *(value if value is None or isinstance(value, int) else str(value) for value in values),
        ", ".join(map(_place, violation.related)) or None,
        violation.extent,
    )


def _status(outcome):
    if isinstance(outcome, Confined):
        return CONFINED
    if isinstance(outcome, Undecided):
        return UNDECIDED
    reasons = {"have a fault": MASKED, "could not be read": HIDDEN, "connecting line": BEYOND, "Some rows": ELSEWHERE}
    return next(status for words, status in reasons.items() if words in str(outcome.reason))


class _Defaults:
    @staticmethod
    def option(reading):
        return reading.default


class Judge:
    """Gives the rule's findings on the first line, then why anything was not checked."""

    def __init__(self, name, plan="1", *steps):
        self.rule = next(rule for rule in STANDARD.rules if rule.id == f"camet04010.{name}")
        self.plan, self.steps = plan, steps

    def __call__(self, *steps):
        """A string among the steps is another plan."""
        plan = next((step for step in steps if isinstance(step, str)), self.plan)
        network = read(sketch(plan, *self.steps, *filter(callable, steps)))
        rule, line = self.rule, network.lines[0]
        wholes = {Network: lambda: [network], Layout: lambda: [line.derived(Layout)]}
        wholes[Platform] = lambda: platforms_of(line)
        return self.outcomes(wholes.get(rule.subject, lambda: line.all(rule.subject))())

    def outcomes(self, subjects):
        rule = self.rule
        each = [list(rule.check(subject, *[_Defaults] * rule.takes_run)) for subject in subjects]
        outcomes = [outcome for own in each for outcome in own]
        statuses = {_status(one) for one in outcomes if not isinstance(one, Violation | NotApplicable)}
        if all(any(isinstance(one, NotApplicable) for one in own) for own in each):
            statuses.add(NOT_APPLICABLE)
        return [_found(rule, one) for one in outcomes if isinstance(one, Violation)] + sorted(statuses)
