"""The design tables that a line's first track would have been made from."""

from collections.abc import Iterator, Mapping

from mapcert.standards.camet04010.codes import STRAIGHT, WAY_OF_CODE, WAYS
from mapcert.standards.camet04010.make import drafts
from mapcert.standards.camet04010.read.design.layout import TEMPLATES

Rows = list[list[object]]


def first_track(line: drafts.Line) -> list[drafts.Section]:
    """From its first section, as far as it runs on upwards."""
    by_id, track = {section.id: section for section in line.sections}, [line.sections[0]]
    while (after := by_id.get(track[-1].up.link)) and after.down.link == track[-1].id and after is not track[0]:
        track.append(after)
    return track


def design_tables(line: drafts.Line, start: int = 1_200_000) -> Mapping[str, Rows]:
    """With Chinese headings. `start` is the chainage of the track's left end, in centimetres."""
    tables: dict[str, Rows] = {name: [[chinese for chinese, _english in row]] for name, row in TEMPLATES.items()}
    for section in first_track(line):
        for name, *cells in _rows(line, section, start):
            tables[str(name)].append([line.id, "正线", *cells])
        start += section.length
    return {name: rows for name, rows in tables.items() if len(rows) > 1}


def chainage(centimetres: int) -> str:
    return f"K{centimetres // 100_000}+{centimetres % 100_000 / 100:06.2f}"


def _rows(line: drafts.Line, section: drafts.Section, left: int) -> Iterator[tuple[object, ...]]:
    def ends(start: int, length: int) -> tuple[str, str]:
        return chainage(left + start), chainage(left + start + length)

    ways = ("上行", "下行")[:: 1 if section.operating_direction == drafts.SAME else -1]
    yield "sections", section.id, *ends(0, section.length)
    yield from (("speed-limits", *ends(each.start, each.length), each.speed) for each in section.speed_limits)
    yield from (("gradients", *ends(each.start, each.length), each.slope) for each in section.gradients)
    yield from (("curves", *ends(c.start, c.length), c.radius / 100) for c in section.curves if c.radius != STRAIGHT)
    for way in WAYS:
        for offset in section.going(way).stop_points if section.platform else ():
            yield "stops", section.platform and section.platform.station_name, chainage(left + offset), ways[way]
    for signal in (each for each in line.signals if each.section == section.id):
        yield "signals", signal.id, chainage(left + signal.offset), ways[WAY_OF_CODE[signal.direction]]
    yield from (("balises", b.id, chainage(left + b.offset)) for b in line.balises if b.section == section.id)
