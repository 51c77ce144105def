"""Many small roads in one delivery, so that one check tries many cases."""

from collections import defaultdict

from mapcert.make.specimen import Specimen
from mapcert.standards.its0063 import STANDARD
from mapcert.standards.its0063.make.builder.alignment import with_bend
from mapcert.standards.its0063.make.builder.carriageway import Stretch, add_lone_road, edges
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft
from tests.checking import check_specimen

SPACING = 0.02
WEST, SOUTH = 100, 40.02


class Site:
    """An axis of a case's own: straight for 100 m, then 100 m of bend at a radius of 200 m, then straight again."""

    def __init__(self, draft, index):
        self.draft = draft
        self.axis = with_bend((WEST + index * SPACING, SOUTH), 35, 200, (100, 200), 300, 50)

    def road(self, *stretches, **cells):
        """By default two lanes, 7.5 m in all, along the first 100 m."""
        return add_lone_road(self.draft, self.axis, stretches or [Stretch(0, 100, edges(2))], **cells)

    def line(self, *places):
        """Each place is a chainage, an offset to the right and, if wanted, a height above the road."""
        return wkt.line([self.axis.at(*place) for place in places])

    def area(self, *places):
        return wkt.area([self.axis.at(*place) for place in places])


class Cases:
    """Functions that each build on a `Site`, with the findings that they must give: rules, and `?` for a warning."""

    def __init__(self):
        self.expected = {}

    def gives(self, *findings):
        def register(build):
            self.expected[build] = sorted(findings)
            return build

        return register

    def found(self, folder, **options):
        draft, owners = TablesDraft(), {}
        for index, build in enumerate(self.expected):
            build(Site(draft, index))
            for table, rows in draft.tables.items():
                for number in range(1, len(rows) + 1):
                    owners.setdefault((table, number), build)
        found = defaultdict(list)
        for finding in check_draft(draft, folder, **options).findings:
            owner = owners[finding.object.split()[0], finding.row]
            found[owner].append(finding.rule.removeprefix("its0063.") + "?" * (finding.severity == "warning"))
        return {build: sorted(found[build]) for build in self.expected}


def check_draft(draft, folder, **options):
    return check_specimen(Specimen(STANDARD, draft), folder, **options)


def reverse(row):
    row["geometry"] = wkt.line(wkt.points(row["geometry"])[::-1])


def flatten(*rows):
    for row in rows:
        row["geometry"] = wkt.line([point[:2] for point in wkt.points(row["geometry"])])


def summary(report):
    return [(finding.rule.removeprefix("its0063."), finding.object) for finding in report.findings]
