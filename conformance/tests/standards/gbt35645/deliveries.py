"""Small deliveries, written by hand, that hold many cases at once."""

from mapcert.core.profile import Profile
from mapcert.make.specimen import Specimen
from mapcert.standards.gbt35645 import STANDARD
from mapcert.standards.gbt35645.make.samples import build
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft
from tests.checking import check_specimen, findings_of


def check(draft, folder, settings=None, **options):
    profile = Profile({"gbt35645": settings or {}})
    return check_specimen(Specimen(STANDARD, draft), folder, standard="gbt35645", profile=profile, **options)


def sample_of(*tables):
    draft = build(20, 0)
    draft.keep(SCHEMAS, *tables)
    return draft


def place(node):
    """Node 12 lies in column 1 and row 2 of a grid whose steps are about 100 m."""
    return 116.3 + node // 10 / 1000, 40.01 + node % 10 / 1000


def network(*links, theme=""):
    """Links 1, 2 and so on, each given as its start node, its end node and, if need be, its further cells."""
    draft = TablesDraft()
    for node in sorted({node for link in links for node in link[:2]}):
        draft.add(f"{theme}node", id=node, geometry=wkt.point(*place(node)))
    for number, (start, end, *cells) in enumerate(links, 1):
        line = wkt.line([place(start), place(end)])
        draft.add(
            f"{theme}link", **{"id": number, "start_node": start, "end_node": end, "geometry": line} | dict(*cells)
        )
    return draft


def assert_judged(folder, draft, table, rule, good, bad, settings=None, besides=()):
    """Adds a row for each case. The rule must report the bad ones, once each, and only their details may be missed.

    The rules `besides` are tripped by the way in which the cases are heaped up, such as all on one link.
    """
    offset = len(draft.tables.get(table, ()))
    for number, cells in enumerate([*good, *bad], offset + 1):
        draft.add(table, **({"id": number} if "id" in SCHEMAS[table].columns else {}) | cells)
    report = check(draft, folder, settings, max_findings=1000)
    details = {each.name for each in SCHEMAS if each.expected and table in each.owners and each.id not in draft.tables}
    others = [each for each in report.findings if each.rule != f"gbt35645.{rule}" and each.table not in details]
    assert {each.rule for each in others} == {f"gbt35645.{each}" for each in besides}, others[:1]
    assert rows(report, rule) == list(range(offset + len(good) + 1, offset + len(good) + len(bad) + 1))
    return report


def rows(report, rule):
    return sorted(finding.row for finding in findings_of(report, rule))


def summary(report):
    return sorted((each.rule.removeprefix("gbt35645."), each.object, each.severity.value) for each in report.findings)
