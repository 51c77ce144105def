"""What the HTML page says, and how large it may grow."""

import re
from dataclasses import replace
from html.parser import HTMLParser

import pytest
from markupsafe import escape

from mapcert.api import checked
from mapcert.core.options import Options
from mapcert.core.picture import MAX_POINTS, Picture, Shape
from mapcert.core.report import Coverage, Excerpt, FieldRange, Input, Location, Severity, Status
from mapcert.core.runner import summarise
from mapcert.render.coverage import clause_rows
from mapcert.render.hexview import hex_view
from mapcert.render.html import render_html
from mapcert.render.room import shares
from mapcert.support.i18n import speaking
from tests.render.reports import MARKUP, clause, finding, report, rich_report, rule
from tools.corpus import CORPUS

TEN_MEGABYTES = 10_000_000


class Elements(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page.decode())

    def handle_starttag(self, tag, attrs):
        self.found.append((tag, dict(attrs)))

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.found if attribute in attributes]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_text_from_a_delivery_makes_no_element_or_attribute(language):
    def skeleton(text):
        found = Elements(render_html(rich_report(text, language=language))).found
        return [(tag, list(attributes)) for tag, attributes in found]

    assert skeleton(MARKUP) == skeleton("x" * len(MARKUP))
    assert set(render_html(rich_report(MARKUP)).decode()).isdisjoint("\x1b\x00\x9b\u202e")


def test_every_link_leads_to_a_place_on_the_page():
    page = Elements(render_html(rich_report()))
    ids = page.values("id")
    assert len(ids) == len(set(ids))
    assert page.values("src") == []
    assert set(page.values("href")) - {f"#{id_}" for id_ in ids} == {"data:,"}


def test_a_million_links_with_a_million_faults_stay_under_ten_megabytes():
    picture = Picture()
    corners = [(116 + n % 125 / 125, 40 + n // 125 / 125) for n in range(125**2)]
    for link in [Shape("link", "line", ((x, y), (x + 0.001, y + 0.001))) for x, y in corners] * 64:
        picture.add(link)
    picture.add(Shape("toll gate", "point", ((116.5, 40.5),), label="the only gate"))
    row = {f"column {n}": "一二三四" * 25 for n in range(20)}
    findings = [finding(f"demo.r{n // 100}", row=n, row_values=row, position=(116.2, 40.2)) for n in range(2000)]
    counts = {Severity.ERROR: 50_000}
    rules = [rule(f"demo.r{n}", [finding()], count=50_000, counts=counts) for n in range(20)]
    page = render_html(report(findings, rules, picture=picture))
    assert sum(len(shape.points) for shape in picture.shapes) <= MAX_POINTS
    assert len(page) < TEN_MEGABYTES
    assert b"<dd>1,000,000</dd>" in page
    assert page.count(b" of 50,000 findings are shown") == 20
    assert re.search(rb"marked on the map: [\d,]+ of 1,000,000", page)
    assert b"is thinned" in page and b"the only gate" in page


def test_many_files_with_long_names_stay_under_ten_megabytes():
    inputs = tuple(Input(name=f"{'站' * 1500}{n}", size=1, sha256="ab" * 32) for n in range(5000))
    page = render_html(report(inputs=inputs))
    left_out = int(re.search(rb"([\d,]+) more do not fit", page)[1].replace(b",", b""))
    assert len(page) < TEN_MEGABYTES
    assert page.count(b'<td class="digest">') + left_out == 5000


@pytest.mark.parametrize(
    ("lengths", "total", "granted"),
    [([5, 5], 20, [5, 5]), ([100, 2, 100], 11, [5, 2, 4]), ([9, 9, 9], 2, [1, 1, 0]), ([], 3, [])],
)
def test_lists_share_the_room(lengths, total, granted):
    assert shares(lengths, total) == granted


@pytest.mark.parametrize(
    ("rules", "fields", "word"),
    [
        ([rule()], {}, "passed"),
        ([rule()], {"reason": "Accuracy needs a survey."}, "checked in part"),
        ([rule(), rule("demo.b", not_checked=("cut",))], {"status": Status.NOT_CHECKED}, "checked in part"),
        ([rule(not_checked=("cut",))], {"status": Status.NOT_CHECKED}, "not checked"),
        ([rule(not_checked=("no CRC",), undecided=True)], {"status": Status.NOT_CHECKED}, "undecided"),
        ([rule(findings=[finding(severity="warning")])], {"status": Status.FAILED}, "with warnings"),
        ([rule(findings=[finding(exemption="waiver")])], {"status": Status.FAILED}, "failed"),
        ([], {"status": Status.NOT_CHECKED, "coverage": Coverage.NOT_CHECKABLE, "reason": "Law."}, "not checkable"),
    ],
)
def test_a_clause_claims_no_more_than_was_checked(rules, fields, word):
    clauses = (clause(rules=[each.id for each in rules], **fields),)
    with speaking("en"):
        [rows] = clause_rows(report(rules=rules, clauses=clauses), room=int)
        assert str(rows.badge[1]) == word


FIELDS = [("kind", 16, 1), ("length", 17, 4), ("flags.high", 31, 1), ("flags.low", 31, 1), ("name", 32, 12)]
EXCERPT = Excerpt(16, bytes(range(16, 36)).hex(), tuple(FieldRange(name, None, *span) for name, *span in FIELDS))


def marked(view):
    return [(offset, stretch.hex) for offset, stretches in view.rows for stretch in stretches if stretch.faulty]


def test_the_hex_view_marks_exactly_the_bytes_of_the_finding():
    view = hex_view(Location(file="f", offset=17, length=4, excerpt=EXCERPT))
    assert marked(view) == [(16, "11 12 13 14")]
    assert [each.field.name for each in view.fields if each.faulty] == ["length"]


def test_the_hex_view_tells_bit_fields_apart():
    location = Location(file="f", offset=31, length=1, excerpt=EXCERPT)
    for field, names in (("low", ["flags.low"]), (None, ["flags.high", "flags.low"])):
        assert [each.field.name for each in hex_view(replace(location, field=field)).fields if each.faulty] == names


def test_the_hex_view_shows_that_a_field_runs_past_the_end():
    view = hex_view(Location(file="f", offset=32, length=12, excerpt=EXCERPT))
    assert (marked(view), view.missing) == ([(32, "20 21 22 23")], 8)


def test_findings_come_before_station_plans_and_every_rule_has_its_title():
    with checked([CORPUS / "vstr021" / "invalid" / "two-points-swapped"], None, Options(draw=True)) as run:
        drawn = summarise(run)
    page = render_html(drawn).decode()
    assert page.index('id="whole"') < page.index('id="findings"') < page.index('id="plan1"')
    titles = {rule.id: escape(rule.title) for rule in drawn.rules}
    named = re.findall(r"<(?:p|td)>([^<]*)(?:</a>)? <code>([^<]*)</code>", page.partition('id="clauses"')[2])
    assert len(named) == sum(len(clause.rules) for clause in drawn.clauses)
    assert [id_ for title, id_ in named if title != titles[id_]] == []
