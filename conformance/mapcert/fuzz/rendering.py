"""A report as text, JSON or one HTML page."""

from collections.abc import Iterator

from rich.cells import cell_len

from mapcert.core.picture import Figures
from mapcert.fuzz.report import FuzzReport
from mapcert.fuzz.sections import OUTCOMES, label, reach, sections
from mapcert.render.escaping import clipped, printable
from mapcert.render.json import json_bytes
from mapcert.render.page import render_page
from mapcert.support.i18n import Text, messages, speaking

_ = messages(__name__)

MAX_ROWS = 60
CRASH_LINES = 10


def render_json(report: FuzzReport) -> bytes:
    return json_bytes(report.to_dict())


def render_html(report: FuzzReport) -> bytes:
    with speaking(report.language):
        context = {"report": report, "sections": list(sections(report)), "label": label, "outcomes": OUTCOMES}
    context |= {"version": report.mapcert_version, "created": report.created, "reach": reach(report)}
    return render_page("mapcert.fuzz", "fuzz.html.j2", report.language, lambda _room: context)


def render_text(report: FuzzReport) -> str:
    with speaking(report.language):
        return "".join(f"{printable(str(line))}\n" for line in _lines(report))


def _lines(report: FuzzReport) -> Iterator[Text]:
    for section in sections(report):
        yield section.title
        yield from (f"  {sentence}" for sentence in section.sentences)
        for table in section.tables:
            yield from (f"  {line}" for line in _table(table))
        yield ""
    for failure in report.failures:
        yield f"{label(failure)}  {clipped(str(failure.message), 1000)}"
        yield from (f"    {clipped(str(detail), 1000)}" for detail in failure.details)
        yield from (f"    | {clipped(line, 200)}" for line in (failure.crash_report or "").splitlines()[:CRASH_LINES])
        if failure.count > 1:
            yield f"    {_('{count:,} maps failed in this way.', count=failure.count)}"
        yield from (f"    {_('Replay: {command}', command=failure.replay)}", "")
    verdict = OUTCOMES[report.verdict]
    yield _(
        "{standard}: {verdict} (failures: {count:,}; seed {seed})",
        standard=report.standard_designation,
        verdict=_("{verdict}, with {reach}", verdict=verdict, reach=done) if (done := reach(report)) else verdict,
        count=len(report.failures),
        seed=report.seed,
    )


def _table(table: Figures) -> Iterator[Text]:
    rows = [[printable(str(cell)) for cell in row] for row in (table.headings, *table.rows[:MAX_ROWS])]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    yield table.title
    for row in rows:
        yield "".join(
            f"  {cell}{' ' * (width - cell_len(cell))}" for cell, width in zip(row, widths, strict=True)
        ).rstrip()
    if len(table.rows) > MAX_ROWS:
        yield f"  {_('and {count:,} more, which the JSON and HTML reports list', count=len(table.rows) - MAX_ROWS)}"
