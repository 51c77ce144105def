"""Lays the tracks of a plan."""

from copy import deepcopy
from dataclasses import dataclass, field, replace
from itertools import pairwise

from mapcert.make.generation import Details
from mapcert.standards.camet04010.codes import WAYS, BaliseBit, SectionBit, SignalBit, Way
from mapcert.standards.camet04010.make import builder, drafts
from mapcert.standards.camet04010.make.drafts import DeliveryDraft, Line, Section
from mapcert.standards.camet04010.make.generators import fitting, plans
from mapcert.standards.camet04010.make.numbering import renumber

_MOST_AREAS = 200


@dataclass
class _Site:
    """A line while it is being built."""

    plan: plans.Line
    line: Line
    room: int
    tracks: list[list[Section]] = field(default_factory=list)
    columns: dict[int, plans.Column] = field(default_factory=dict)
    areas: dict[int, int] = field(default_factory=dict)
    """Both by the section's id."""

    def fits(self, count: int) -> bool:
        return len(self.line.sections) + count <= self.room

    def add(self, column: plans.Column, way: Way, area: int, *, is_level_overall: bool = False) -> Section:
        section = builder.add_section(self.line, column.length, way)
        section.operating_direction = self.plan.operating_direction
        fitting.shape(self.line, section, column, is_level_overall=is_level_overall)
        self.columns[section.id], self.areas[section.id] = column, area
        return section

    def add_beside(self, model: Section, way: Way) -> Section:
        """One with the same profile, so that the heights at its ends agree."""
        section = self.add(replace(self.columns[model.id], station=None), way, self.areas[model.id])
        section.gradients = deepcopy(model.gradients)
        return section

    def add_switch(self, toe: Section, way: Way, leg: Section, *, runs_back: bool = False) -> None:
        builder.add_switch(toe, way, leg, 2 * toe.id + way, runs_back=runs_back)


def lay_out(plan: plans.Delivery, details: Details) -> DeliveryDraft:
    sites: list[_Site] = []
    room = plan.most_sections
    wanted = list({line.header.id: line for line in plan.lines}.values())[:room]
    for index, line in enumerate(wanted):
        site = _Site(line, deepcopy(line.header), min(room // (len(wanted) - index), 0xFFFF))
        borders = [way for way, is_border in zip(WAYS, (index + 1 < len(wanted), index > 0), strict=True) if is_border]
        _lay_line(site, borders)
        room -= len(site.line.sections)
        sites.append(site)
    for west, east in pairwise(sites):
        west.line.connecting_lines.append(east.line.id)
        east.line.connecting_lines.append(west.line.id)
        for left, right in zip(west.tracks, east.tracks, strict=False):
            builder.join(left[-1], right[0])
    lines = [site.line for site in sites]
    for site in sites:
        site.columns = {id_: _with_details(column, details) for id_, column in site.columns.items()}
        fitting.put_under_devices(site.line, site.plan.devices, site.areas)
        fitting.equip(site.line, site.plan, site.tracks, site.columns)
        builder.end_tracks(site.line)
    builder.hand_over(lines)
    balises = max(len(line.balises) for line in lines)
    for kind, first in plan.first_ids.items():
        renumber(lines, kind, 1 + (first - 1) % (builder.MAX_BALISES + 1 - balises) if kind == "balises" else first)
    can_withhold = len(lines) > 1 and all(line.zcs for line in lines[-2:])
    return DeliveryDraft(lines[:-1] if plan.withholds_last and can_withhold else lines)


def _with_details(column: plans.Column, details: Details) -> plans.Column:
    """Further fixed balises and block signals."""
    balises = dict.fromkeys(details.sample(range(1, 900), details.count(8)), int(BaliseBit.FIXED))
    taken = [signal.is_reverse for signal in column.signals]
    free = [is_reverse for is_reverse in (False, True) if is_reverse not in taken and details.count(8) > 2]
    signals = [plans.Signal(is_reverse, int(SignalBit.BLOCK), 0, 0, "none", ()) for is_reverse in free]
    return replace(column, balises={**balises, **column.balises}, signals=[*column.signals, *signals])


def _lay_line(site: _Site, borders: list[Way]) -> None:
    plan = site.plan
    ways = WAYS[: 1 + (plan.is_double and site.fits(2))]
    columns = plan.columns[: site.room // len(ways)]
    is_ring, area = plan.is_ring and len(columns) > 2 and not borders, 0
    site.tracks = [[] for _way in ways]
    for index, column in enumerate(columns):
        area = min(area + (column.begins_area and index > 0), _MOST_AREAS)
        for way, track in zip(ways, site.tracks, strict=True):
            track.append(site.add(column, way, area, is_level_overall=is_ring))
    for track in site.tracks:
        for left, right in pairwise(track + track[:is_ring]):
            builder.join(left, right)
    for end in () if is_ring else plan.loops:
        if end not in borders:
            _add_balloon_loop(site, end)
    for crossover in plan.crossovers:
        _add_crossover(site, crossover)
    for branch in plan.branches:
        _add_branch(site, branch)


def _add_balloon_loop(site: _Site, end: Way) -> None:
    last = [track[-1 if end is Way.UP else 0] for track in site.tracks]
    if len(last) == 2:
        builder.close_loop(last[0], last[1], end)
    elif site.fits(2):
        [stem] = last
        normal, reverse = (site.add_beside(stem, way) for way in WAYS)
        stem.going(end).link, normal.going(end.opposite).link = normal.id, stem.id
        site.add_switch(stem, end, reverse)
        builder.close_loop(normal, reverse, end)
        reverse.operating_direction ^= drafts.SAME ^ drafts.OPPOSITE
        last = [normal, reverse]
    for section in last[1:] if end is Way.UP else ():
        section.gradients[-1].vertical_radius = 0


def _add_crossover(site: _Site, plan: plans.Crossover) -> None:
    start, end = (site.tracks[index % len(site.tracks)] for index in plan.tracks)
    if len(start) > 2 and site.fits(1):
        column = 1 + plan.column % (len(start) - 2)
        left, right = start[column - 1], end[column + 1]
        if not left.up.switch and not right.down.switch:
            leg = site.add_beside(start[column], plan.way)
            site.add_switch(left, Way.UP, leg)
            site.add_switch(right, Way.DOWN, leg)


def _add_branch(site: _Site, plan: plans.Branch) -> None:
    sections = {section.id: section for section in site.line.sections}
    toes = [
        (section, way)
        for section in site.line.sections
        for way in WAYS
        if (other := sections.get(section.going(way).link)) and other.going(way.opposite).link == section.id
        if not section.going(way).switch and not section.properties & way.of(SectionBit.UP_BALLOON)
    ]
    if not toes or not site.fits(len(plan.columns)):
        return
    toe, way = toes[plan.toe % len(toes)]
    ordinary = builder.ordinary_way(toe).opposite if plan.runs_back else builder.ordinary_way(toe)
    branch = [site.add(replace(column, station=None), ordinary, site.areas[toe.id]) for column in plan.columns]
    site.add_switch(toe, way, branch[0], runs_back=plan.runs_back)
    for left, right in pairwise(branch if (way is Way.UP) != plan.runs_back else branch[::-1]):
        builder.join(left, right)
    for section in branch:
        section.operating_direction = toe.operating_direction
    if plan.is_transfer:
        branch[-1].properties |= ordinary.of(SectionBit.UP_TRANSFER)
