"""Deliveries in which each row is written together with all that a rule must say of it."""

from collections import defaultdict
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from unittest.mock import patch

from pyproj import Geod
from pytest import approx

from mapcert.api import checked
from mapcert.core.options import Options
from mapcert.core.profile import Profile
from mapcert.core.violation import Extent
from mapcert.make.specimen import Specimen
from mapcert.standards.gbt35645 import STANDARD
from mapcert.standards.gbt35645.schema import NODES_OF, SCHEMAS
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft
from tests.standards.gbt35645.deliveries import place

ELLIPSOID = Geod(ellps="GRS80")
X, Y = place(0)
EAST, NORTH = (ELLIPSOID.inv(X, Y, X + east, Y + north)[2] * 1e4 for east, north in ((1e-4, 0), (0, 1e-4)))
"""Metres to a degree there."""

_TABLES = {table.name: table for table in SCHEMAS}


@dataclass(frozen=True)
class Found:
    """A finding. Only `says`, `at` and `actual` are not compared where they are left out."""

    severity: str
    column: str | None = None
    expected: object = None
    _: KW_ONLY
    related: int | None = None
    """The other row's number or, if negative, how far above this one it stands."""
    extent: float = 0
    things: int = 1
    says: str = ""
    at: tuple[float, float] | None = None
    actual: object = None

    def fits(self, seen):
        return (
            (self.severity, self.column, self.related, self.things)
            == (seen.severity, seen.column, seen.related, seen.things)
            and seen.expected == approx(self.expected, abs=1e-6)
            and seen.extent == approx(self.extent, rel=2e-3)
            and self.says in seen.says
            and (self.at is None or seen.at == approx(self.at, abs=3e-7))
            and (self.actual is None or seen.actual == str(self.actual))
        )


error, warning, note = (partial(Found, severity) for severity in ("error", "warning", "note"))


def metres(east, north):
    return X + east / EAST, Y + north / NORTH


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def only_if(condition, *findings):
    return findings if condition else ()


class Cases:
    """Only the rules under test are run, so a delivery needs no more tables and values than they read."""

    def __init__(self, folder):
        self.folder, self.draft, self.wanted = folder, TablesDraft(), []

    def next_row(self, table):
        return len(self.draft.tables.get(table, ())) + 1

    def put(self, table, /, *findings, **cells):
        """Returns the row's number, which is also its id unless it is given another."""
        row, columns = self.next_row(table), SCHEMAS[table].columns
        if "id" in columns:
            cells.setdefault("id", row)
        if table in NODES_OF:
            ends = cells.setdefault("start_node", 11), cells.setdefault("end_node", 21)
            cells.setdefault("geometry", wkt.line([place(ends[0]), place(ends[1] + (ends[0] == ends[1]))]))
        elif "geometry" in columns:
            cells.setdefault("geometry", wkt.point(*place(cells["id"])) if "id" in cells else None)
        self.draft.add(table, **cells)
        self.blame(table, row, *findings)
        return row

    def each(self, table, columns, /, *rows, **shared):
        """Each row has the values of the columns, and then its findings."""
        columns = columns.split()
        for row in rows:
            self.put(table, *row[len(columns) :], **shared | dict(zip(columns, row, strict=False)))

    def links(self, *ends, table="link"):
        self.each(table, "start_node end_node", *ends)

    def road(self, path, /, *findings, table="link", **cells):
        """A link along these positions, with nodes of its own unless it is given others."""
        row = self.next_row(table)
        ends = {"start_node": 1000 + 2 * row, "end_node": 1001 + 2 * row}
        return self.put(table, *findings, geometry=wkt.line(path), **ends | cells)

    def nodes(self, *others):
        """Those that the links name, and these. Node 999 never exists."""
        named = {link[end] for link in self.draft["link"] for end in ("start_node", "end_node")}
        self.each("node", "id", *zip(sorted(named.union(others) - {999})))

    def blame(self, table, row, *findings):
        for found in findings:
            above = found.related is not None and found.related < 0
            self.wanted.append((table, row, replace(found, related=row + found.related) if above else found))

    def verify(self, *names, settings=None):
        """The rules must find just what the rows say. Returns the run's ledger."""
        rules = [rule for rule in STANDARD.rules if rule.id.partition(".")[2] in names]
        assert len(rules) == len(names)
        Specimen(STANDARD, self.draft).write(self.folder)
        options = Options(jobs=1, profile=Profile({"gbt35645": settings or {}}), reraise=True, max_findings=1000)
        with (
            patch("mapcert.tables.query.tables.rules_for", return_value=rules),
            checked([self.folder], "gbt35645", options) as run,
        ):
            unwanted = [each for rule in rules for each in _seen(run.tally(rule))]
        missed = []
        for table, row, found in self.wanted:
            if match := next((each for each in unwanted if each[:2] == (table, row) and found.fits(each[2])), None):
                unwanted.remove(match)
            else:
                missed.append((table, row, found))
        lines = [*(f"missed {each}" for each in missed), *(f"unwanted {each}" for each in unwanted)]
        assert not lines, "\n".join([*lines, *(reason for rule in rules for reason in run.tally(rule).reasons)])
        return run.ledger


def reasons(ledger, rule):
    """Why the rule left something out."""
    return list(ledger.tallies[f"gbt35645.{rule}"].reasons)


def _seen(tally):
    extents = defaultdict(list)
    for index, fingerprint in enumerate(tally.fingerprints):
        extents[f"{fingerprint:016x}"].append(tally.extents.get(index, Extent()))
    for finding in tally.findings:
        table, (size, things) = _TABLES[finding.table], extents[finding.fingerprint].pop(0)
        column = next((each.id for each in table.columns.values() if each.name == finding.column), None)
        details = {"says": finding.message, "at": finding.position, "actual": finding.actual}
        details |= {"related": finding.related[0].row if finding.related else None, "extent": size, "things": things}
        yield table.id, finding.row, Found(finding.severity.value, column, finding.expected, **details)
