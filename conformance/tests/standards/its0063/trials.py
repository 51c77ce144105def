"""Cases on both sides of a rule's limits, all in one delivery, which is put to their rules alone."""

import re
from collections import defaultdict
from math import cos, radians, sin
from typing import NamedTuple
from unittest.mock import patch

from mapcert.standards.its0063 import STANDARD, codes
from mapcert.standards.its0063.make.builder.alignment import with_bend
from mapcert.standards.its0063.make.builder.carriageway import (
    Stretch,
    add_carriageway,
    add_indexed,
    add_node,
    connect,
    edges,
    next_id,
)
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.support.geodesy import distance
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft
from mapcert.tables.query import tables
from tests.standards.its0063.roads import SOUTH, SPACING, WEST, Site, check_draft, reverse

E, W = "error", "warning"
EMERGENCY_LANE, U_TURN_LANE, NOT_IN_USE, NO_MARKING = 5, 14, 2, -1

_USUAL = {"type": 1, "colour": 5, "height": 0, "length": 0, "shape": 2}


class Blame(NamedTuple):
    """A finding that a case expects, unless its severity is None."""

    severity: str | None
    row: dict
    says: str = ""
    at: tuple[float, float] | None = None
    """Chainage and offset."""
    related: dict | None = None


class Straight(Site):
    """A site whose axis is straight and level, so that its chainages and offsets are plain metres."""

    def __init__(self, draft, index):
        self.draft = draft
        self.axis = with_bend((WEST + index * SPACING, SOUTH), 35, 200, (1000, 1005), 1100, 50)

    def along(self, right, start=0, end=100, up=0):
        return self.line((start, right, up), (end, right, up))

    def box(self, start, end, left, right, up=0):
        return self.area((start, left, up), (start, right, up), (end, right, up), (end, left, up))

    def point(self, *place):
        return wkt.point(*self.axis.at(*place))

    def between(self, *offsets, to=(), end=100, lane_type=codes.ORDINARY_LANE, **cells):
        """A road whose markings have these offsets, and those of `to` at its end."""
        return self.road(Stretch(0, end, offsets, to, lane_type), **cells)

    def sections(self, *lanes, **cells):
        """A road with so many lanes in each 100 m."""
        return self.road(*(Stretch(100 * i, 100 * i + 100, edges(count)) for i, count in enumerate(lanes)), **cells)

    def two_way(self, lanes):
        """So many lanes in each direction. Those on the left are drawn as they are driven."""
        road = self.between(*edges(2 * lanes), direction=codes.TWO_WAY, divided=0)
        for lane in road.lanes[0][:lanes]:
            reverse(lane)
            swap(lane, "left_marking", "right_marking")
        return road

    def onward(self, before, stretch=None, connected=True):
        """A road from the end node of another: by default two lanes along the second 100 m."""
        stretch = stretch or Stretch(100, 200, edges(2))
        last = add_node(self.draft, self.axis.at(stretch.end, (stretch.edges_at_end or stretch.edges)[1]))
        after = add_carriageway(self.draft, self.axis, (self.row("node", before.link["end_node"]), last), [stretch])
        connect(self.draft, before.lanes[-1] if connected else [], after.lanes[0])
        return after

    def link(self, *places, **cells):
        """Without lanes or markings, and on nodes of its own unless it names others."""
        first, last = (add_node(self.draft, self.axis.at(*places[end]))["id"] for end in (0, -1))
        usual = {"start_node": first, "end_node": last, "kind": 1, "direction": codes.FORWARD}
        return self.draft.add("link", id=next_id(self.draft, "link"), geometry=self.line(*places), **usual | cells)

    def fork(self, link, *nodes):
        """Makes forks of the link's `start_node` or `end_node`, with two links that lie out of the way."""
        for node in nodes:
            for right in (300, 320):
                self.link((0, right), (50, right), start_node=link[node], kind=codes.ORDINARY_ROAD)

    def row(self, table, id_):
        return self.draft[table][id_ - 1]

    def section(self, road, index=0):
        return self.row("section", road.lanes[index][0]["section"])

    def copy(self, table, row, **cells):
        return self.draft.add(table, **row | {"id": next_id(self.draft, table)} | cells)

    def marking(self, road, geometry, **cells):
        """One more, which no lane names."""
        return self.copy("marking", road.markings[0][-1], geometry=geometry, **cells)

    def put(self, table, geometry, road, **cells):
        """An object, tied to the road's last lane and marking wherever its table has a column for that."""
        columns = SCHEMAS[table].columns
        ties = {"link": road.link["id"], "lane": road.lanes[0][-1]["id"], "marking": road.markings[0][-1]["id"]}
        cells = {name: value for name, value in (_USUAL | ties).items() if name in columns} | cells
        if table in ("road_symbol", "stop_line"):
            cells["colour"] = 1
        if table == "tunnel":
            # Apart from the links' numbers, which a tunnel may share.
            own = {name: road.link[name] for name in ("start_node", "end_node")}
            cells = own | {"id": 10**6 + next_id(self.draft, table)} | cells
        if "number" in columns:
            return add_indexed(self.draft, table, geometry=geometry, **cells)
        return self.draft.add(table, **{"id": next_id(self.draft, table)} | cells, geometry=geometry)


def swap(row, first, second):
    row[first], row[second] = row[second], row[first]


def draw_backwards(link):
    """Its traffic runs as before."""
    reverse(link)
    swap(link, "start_node", "end_node")
    link["direction"] = codes.BACKWARD


def tear(road):
    """Gives the road an error of another rule, which leaves its cross-section unjudged."""
    road.lanes[0][0]["direction"] = codes.BACKWARD


def unmark(*lanes):
    for lane in lanes:
        lane.update(left_marking=NO_MARKING, right_marking=NO_MARKING)


def turned(place, degrees, length):
    """The place so far from another, at an angle to the right of the axis."""
    return place[0] + length * cos(radians(degrees)), place[1] + length * sin(radians(degrees))


def check_rules(draft, folder, rules, **options):
    chosen = tuple(rule for rule in STANDARD.rules if rule.id.removeprefix("its0063.") in rules)
    assert len(chosen) == len(set(rules))
    with patch.object(tables, "rules_for", lambda *_: chosen):
        return check_draft(draft, folder, max_findings=10_000, **options)


class Trials:
    """Functions that build on a `Straight` site, once for each variant, and yield all that their rule must find."""

    def __init__(self):
        self.cases = []

    def of(self, rule, *variants):
        def register(build):
            self.cases += [(rule, build, variant) for variant in variants or [()]]
            return build

        return register

    def check(self, folder, **options):
        draft, owners, built = TablesDraft(), defaultdict(list), []
        for index, (_rule, build, variant) in enumerate(self.cases):
            site = Straight(draft, index)
            built.append((site, [blame for blame in build(site, *variant) or () if blame.severity]))
            for table, rows in draft.tables.items():
                owners[table] += [index] * (len(rows) - len(owners[table]))
        report, found = check_rules(draft, folder, {rule for rule, *_ in self.cases}, **options), defaultdict(list)
        for finding in report.findings:
            found[owners[_table(finding)][finding.row - 1], finding.rule].append(finding)
        wrong = []
        for index, ((rule, build, variant), (site, blames)) in enumerate(zip(self.cases, built, strict=True)):
            findings = found[index, f"its0063.{rule}"]
            matches = [any(_fits(site, finding, blame) for finding in findings) for blame in blames]
            if len(findings) != len(blames) or not all(matches):
                expected = [(blame.severity, blame.row["id"], blame.says) for blame in blames]
                given = [(str(finding.severity), finding.message) for finding in findings]
                wrong.append(f"{build.__name__}{variant}: expected {expected}, found {given}")
        assert not wrong, "\n".join(wrong)
        return report


def _table(location):
    return location.object.split()[0]


def _fits(site, finding, blame):
    def is_at(location, row):
        return site.draft[_table(location)][location.row - 1] is row

    return (
        finding.severity == blame.severity
        and is_at(finding, blame.row)
        and re.search(rf"(?:(?<![\d.])|(?!\d)){re.escape(blame.says)}(?!\d)", finding.message)
        and (blame.at is None or distance(finding.position, site.axis.at(*blame.at)[:2]) < 0.05)
        and (blame.related is None or any(is_at(each, blame.related) for each in finding.related))
    )
