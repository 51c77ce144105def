import pytest

from tests.programs import require


@pytest.fixture
def poppler():
    require("pdftotext")


@pytest.fixture
def show(browser, tmp_path):
    """Opens a report. The test fails if it logs anything, or asks for anything but its own file."""
    pages, noise = [], []

    def show(html, **settings):
        path = tmp_path / f"{len(pages)}.html"
        path.write_bytes(html)
        page = browser.new_page(viewport={"width": 1280, "height": 800}, offline=True, **settings)
        page.on("console", lambda message: noise.append(message.text))
        page.on("pageerror", noise.append)
        page.on("request", lambda request: request.url == path.as_uri() or noise.append(request.url))
        page.goto(path.as_uri())
        pages.append(page)
        return page

    yield show
    for page in pages:
        page.close()
    assert noise == []
