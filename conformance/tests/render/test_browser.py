"""Reports in Chromium, on screen and on paper."""

import re
import subprocess

import pytest

from mapcert.core.interface.registry import standards
from mapcert.make.specimen import sample
from mapcert.render.html import render_html
from tests.checking import check_specimen
from tests.render.reports import MARKUP, rich_report, valid_json

each_standard = pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)


def visible(page, selector=".finding"):
    return page.locator(f"{selector}:visible").evaluate_all("all => all.map(each => each.id)")


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def printed(page):
    """The size of the paper in points, and the text without its spacing."""
    pdf = page.pdf(prefer_css_page_size=True)
    size = re.search(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", pdf).groups()
    text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True, check=True).stdout
    return tuple(map(int, size)), "".join(text.decode().split())


def failing_on_the_map(standard, folder):
    """The report of a witness whose error has a place on the map. Those of late rules leave the map readable."""
    for fault in reversed(
        [fault for fault in standard.faults if fault.verdict == "non-conformant" and fault.in_corpus]
    ):
        report = check_specimen(sample(standard, fault=fault), folder / fault.name, draw=True, language="zh")
        if b'class="locate"' in render_html(report):
            return report
    pytest.fail("no finding of this standard is marked on its map")


@each_standard
def test_a_passing_report(standard, show, tmp_path):
    report = check_specimen(sample(standard), tmp_path, draw=True)
    page = show(render_html(report))
    assert valid_json(report)["verdict"] == page.text_content("#verdict") == "conformant"
    summary = page.locator("#summary")
    assert max(report.inputs, key=lambda file: file.size).sha256 in summary.text_content()
    assert summary.evaluate("each => each.getBoundingClientRect().bottom") <= 800
    assert page.locator(".clauses tbody").count() == len(report.clauses)
    assert page.evaluate("document.documentElement.scrollWidth") <= 1280
    world = page.locator("#whole .world")
    width = world.evaluate("each => each.getScreenCTM().a")
    page.click("#whole .zoom-in")
    assert world.evaluate("each => each.getScreenCTM().a") == pytest.approx(2 * width)


@each_standard
@pytest.mark.long
def test_a_failing_report_in_chinese(standard, show, poppler, tmp_path):
    report = failing_on_the_map(standard, tmp_path)
    page = show(render_html(report))
    assert (valid_json(report)["verdict"], page.text_content("#verdict")) == ("non-conformant", "不符合")
    page.select_option("#filter-severity", "error")
    assert len(visible(page)) == sum(finding.severity == "error" for finding in report.findings)
    link = page.locator("a.locate:visible").first
    finding = link.evaluate("each => each.closest('.finding').id")
    link.click()
    page.click(".pin.chosen")
    assert page.url.endswith(f"#{finding}")
    page.fill("#filter-text", "no finding says this")
    assert visible(page) == []
    size, text = printed(page)
    assert size in ((594, 841), (595, 841), (595, 842))
    for words in ("不符合", "整改方法", "签字", "不是获认可机构出具的证书", report.delivery_sha256):
        assert words in text


def test_the_filters_hide_findings_and_their_pins(show):
    page = show(render_html(rich_report()))
    assert visible(page) == ["finding1", "finding2", "finding3"]
    page.check("#filter-open")
    assert visible(page) == ["finding1", "finding3"]
    page.select_option("#filter-file", label="link.csv")
    assert (visible(page), visible(page, "a.pin"), page.text_content("#filter-count")) == (
        ["finding3"],
        ["whole-pin3"],
        "1",
    )
    page.click(".clauses a[href='#rule-demo.a']")
    assert len(visible(page)) == 3
    page.fill("#filter-text", "FACES away")
    assert visible(page) == ["finding2"]
    page.emulate_media(media="print")
    assert len(visible(page)) == 3


def test_the_map_pans_zooms_and_returns(show):
    page = show(render_html(rich_report()))
    picture, pin = page.locator("#whole .picture"), page.locator("#whole-pin3")
    picture.scroll_into_view_if_needed()
    page.locator("#whole .zoom-reset").hover()
    (x, y), home = centre(picture), centre(pin)
    page.mouse.move(x, y + 60)
    page.mouse.down()
    page.mouse.move(x + 50, y + 80, steps=2)
    page.mouse.up()
    assert centre(pin) == pytest.approx((home[0] + 50, home[1] + 20), abs=1)
    assert page.text_content("#whole .scale") == "200 m"
    page.keyboard.press("+")
    assert page.text_content("#whole .scale") == "100 m"
    page.click("#whole .zoom-reset")
    assert centre(pin) == pytest.approx(home, abs=1)
    page.get_by_label("signal").uncheck()
    assert page.locator(".labels text", has_text="S2").is_hidden()


def test_the_report_reads_without_javascript(show):
    page = show(render_html(rich_report()), java_script_enabled=False)
    assert page.locator(".finding:visible").count() == page.locator("a.pin:visible").count() == 3
    assert page.locator(".tools:visible").count() == 0
    assert page.locator(".hex mark").all_text_contents() == ["11 12 13 14"]
    assert page.locator(".row .faulty dd").first.text_content() == "99"


def test_markup_from_a_delivery_is_shown_as_text(show):
    page = show(render_html(rich_report(MARKUP)))
    assert page.locator("#planted").count() == 0
    page.fill("#filter-text", "away</script>")
    assert visible(page) == ["finding2"]
