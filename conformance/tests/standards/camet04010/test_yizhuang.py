"""Beijing's Yizhuang line, with its real stops, speed limits and gradients."""

import json
import math
from itertools import pairwise

import pytest

from mapcert.make.sheets import as_csv
from mapcert.standards.camet04010.codes import BaliseBit, SignalBit, Way
from mapcert.standards.camet04010.make import builder, drafts
from tests.standards.camet04010.judging import check_lines, found

# The first stop is at 0, so the track begins one platform before it.
PLATFORM, PAST_THE_STOP = 12_000, 600
SHIFT = PLATFORM - PAST_THE_STOP


@pytest.fixture
def source(real_data):
    return json.loads((real_data / "rail" / "CN_Songjiazhuang_Yizhuang.json").read_bytes())


def steps(source, name):
    """A map holds whole per mille, and rounding down is the safe side for braking."""
    return [(round(place * 100) + SHIFT if place else 0, math.floor(value)) for place, value in source[name]["values"]]


def yizhuang(source):
    line = drafts.Line(id=24, top_speed=84)
    builder.add_devices(line)
    platforms = [round(stop * 100) for stop in source["stops"]["values"]]
    cuts = {place for start in platforms for place in (start, start + PLATFORM)}
    cuts |= {(left + PLATFORM + right) // 2 for left, right in pairwise(platforms)}
    for start, end in pairwise(sorted(cuts)):
        section = builder.add_section(line, end - start)
        builder.put_under(line, section)
        speeds, slopes = (builder.pieces(steps(source, n), start, end - start) for n in ("speed limits", "gradients"))
        section.speed_limits = [drafts.SpeedLimit(*piece) for piece in speeds]
        section.gradients = [drafts.Gradient(*piece) for piece in slopes]
        if start in platforms:
            builder.add_platform(section, f"第{platforms.index(start) + 1}站")
        signal = builder.add_signal(line, section, Way.UP, SignalBit.STARTER if section.platform else SignalBit.BLOCK)
        builder.add_balise(line, section, section.length - 400, BaliseBit.UP_MAIN, signal.id)
    for left, right in pairwise(line.sections):
        builder.join(left, right)
    builder.end_tracks(line)
    return line


def test_the_line_is_conformant_and_is_charted_as_its_source_says(source, tmp_path):
    line = yizhuang(source)
    report = check_lines(tmp_path, line, draw=True)
    assert (report.verdict, found(report)) == ("conformant", [])
    assert report.inputs[0].facts["Track length"] == "22.848 km"
    for chart, name in zip(report.charts, ("speed limits", "gradients"), strict=True):
        given = steps(source, name)
        changes = [given[0], *(after for before, after in pairwise(given) if before[1] != after[1])]
        assert [(round(x * 100), y) for x, y in chart.series[0].points[:-1]] == changes
    along, stops = -SHIFT, []
    for section in line.sections:
        stops += [(along + offset) / 100 for offset in section.up.stop_points]
        along += section.length
    assert stops == source["stops"]["values"]


def test_one_centimetre_without_a_speed_limit_is_found(source, tmp_path):
    line = yizhuang(source)
    line.sections[20].speed_limits[-1].length -= 1
    [finding] = check_lines(tmp_path, line).findings
    assert (finding.clause, finding.object) == ("5.3.15.1", f"section {line.sections[20].id}")


@pytest.fixture
def tables(source, tmp_path):
    """Straight from the source: each value holds from its place on, and nothing says where the map begins."""
    rows = {
        "speeds": [["position (m)", "speed limit"], *source["speed limits"]["values"]],
        "gradients": [["position (m)", "gradient"], *source["gradients"]["values"]],
        "stops": [["station", "stop"], *([f"第{n}站", stop] for n, stop in enumerate(source["stops"]["values"], 1))],
    }
    for name, table in rows.items():
        (tmp_path / f"{name}.csv").write_bytes(as_csv(table))
    return [tmp_path / f"{name}.csv" for name in rows]


def test_the_line_passes_against_its_source_and_any_one_change_is_found_at_its_place(source, tables, tmp_path):
    line = yizhuang(source)
    for given in (tables, *([table] for table in tables)):
        report = check_lines(tmp_path / "map", line, design_tables=given)
        assert (report.verdict, found(report)) == ("conformant", [])
    changes = 0
    for section in line.sections:
        edits = [(piece, "speed", piece.speed - 1, "speeds") for piece in section.speed_limits]
        edits += [(piece, "slope", piece.slope - 1, "gradients") for piece in section.gradients]
        edits += [(section.up, "stop_points", [offset - 50], "stops") for offset in section.up.stop_points]
        for holder, field, value, rule in edits:
            before = getattr(holder, field)
            setattr(holder, field, value)
            [finding] = check_lines(tmp_path / "map", line, design_tables=tables).findings
            assert (finding.rule, finding.object) == (f"camet04010.design-{rule}", f"section {section.id}")
            setattr(holder, field, before)
            changes += 1
    assert changes > 34 + 56 + 14
