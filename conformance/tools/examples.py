"""Keeps reports/examples equal to what mapcert writes. `--screenshots` also renews the README's pictures."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.api import checked
from mapcert.core.interface.registry import find_standard
from mapcert.core.options import Options
from mapcert.core.report import Report
from mapcert.core.runner import summarise
from mapcert.make.specimen import sample
from mapcert.render.html import render_html
from mapcert.render.json import render_json
from tools.generated import ROOT, synchronise

FOLDER = ROOT / "reports" / "examples"
CREATED = "1796083200"

STATION_FAULTS = ("link-skips-an-object", "switch-direction-reversed", "telegram-of-105-bytes")
ROAD_FAULTS = ("link-stops-short-of-its-node", "link-kind-unknown-code")
EXAMPLES = {
    "vstr021.html": ("vstr021", "en", STATION_FAULTS),
    "vstr021.json": ("vstr021", "en", STATION_FAULTS),
    "vstr021.zh.html": ("vstr021", "zh", STATION_FAULTS),
    "camet04010.zh.html": ("camet04010", "zh", ()),
    "gbt35645.zh.html": ("gbt35645", "zh", ROAD_FAULTS),
}
SCREENSHOTS = {"report.png": "vstr021.html", "report.zh.png": "vstr021.zh.html"}


def _report(standard_id: str, language: str, faults: tuple[str, ...]) -> Report:
    standard = find_standard(standard_id)
    specimen, by_name = sample(standard), {fault.name: fault for fault in standard.faults}
    for name in faults:
        by_name[name].plant(specimen.draft)
    with TemporaryDirectory() as scratch:
        specimen.write(Path(scratch))
        with checked([scratch], None, Options(language=language, draw=True, reraise=True)) as run:
            return summarise(run)


def _take_screenshots() -> None:
    """Of the page down to the first station's plan. Fonts differ between machines, so these are never compared."""
    from tools.chromium import launched

    with launched() as browser:
        page = browser.new_page(viewport={"width": 1120, "height": 800})
        for picture, example in SCREENSHOTS.items():
            page.goto((FOLDER / example).as_uri())
            height = page.locator("#plan1").evaluate("plan => plan.getBoundingClientRect().bottom") + 12
            page.screenshot(
                path=ROOT / "docs" / picture, full_page=True, clip={"x": 0, "y": 0, "width": 1120, "height": height}
            )


def main() -> None:
    os.environ["SOURCE_DATE_EPOCH"] = CREATED
    files = {
        FOLDER / name: (render_json if name.endswith(".json") else render_html)(_report(*recipe))
        for name, recipe in EXAMPLES.items()
    }
    synchronise(files, existing=FOLDER.glob("*"), environment="generated")
    if "--screenshots" in sys.argv:
        _take_screenshots()


if __name__ == "__main__":
    main()
