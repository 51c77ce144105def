"""Compares drafts, to find the objects that a fault has changed. They have the names that the manual gives them."""

import tomllib
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from mapcert.standards.qhs1048.make import drafts as qhs
from mapcert.standards.vstr021.make import drafts as vstr

EXPECTED = tomllib.loads(Path(__file__).with_name("faults.toml").read_text("utf-8"))


def elsewhere(findings, objects):
    """Those that name none of the objects, as their place or as the other side of their conflict."""
    return [each.object for each in findings if objects.isdisjoint(at.object for at in (each, *each.related))]


def changed(standard, sound, faulty):
    """The names of the objects that differ, or that only one of the drafts has. `sound` loses the tables left out."""
    if hasattr(standard, "schemas"):
        sound.keep(standard.schemas, *faulty.tables)
    before, after = (_contents(standard, draft) for draft in (sound, faulty))
    return {name for name in {*before, *after} if before.get(name) != after.get(name)}


def _contents(standard, draft):
    objects = _rows(standard.schemas, draft) if hasattr(standard, "schemas") else _OBJECTS[standard.id](draft)
    contents = defaultdict(list)
    for name, content in objects:
        contents[name].append(repr(content))
    return contents


def _rows(schemas, draft):
    for table, rows in draft.tables.items():
        columns = schemas[table].columns
        for row in rows:
            cells = {name: row.get(name, column.fallback) for name, column in columns.items()}
            key = "/".join(
                str("" if cells[name] is None else cells[name]).removesuffix(".0") for name in schemas[table].identity
            )
            yield f"{table} {key}", cells


def _of_stations(draft):
    for file in draft.files():
        yield f"station {file.station}", getattr(file, "name", None)
        yield from ((f"track {track.number}", track) for track in getattr(file, "tracks", ()))
        yield from ((_record_name(record), record) for record in getattr(file, "records", ()))
        for element in getattr(file, "elements", ()):
            yield f"element {element.entry_type} {getattr(element, 'name', '')}", element


def _record_name(record):
    match record:
        case vstr.Boundary():
            return f"{'start' if record.is_start else 'end'} boundary {record.track}"
        case vstr.Switch():
            return f"switch {record.number}"
        case vstr.Balise(number=number):
            group = f"{number >> 17:03}-{number >> 14 & 7}-{number >> 8 & 63:02}-{number & 255:03}"
            return f"balise {group}" + (f"#{record.group_index + 1}" if record.group_index else "")
    kind = {vstr.Signal: "signal", vstr.Joint: "insulated joint", vstr.StationTrack: "station track"}[type(record)]
    return f"{kind} {record.name}"


_METRO_TABLES = {
    "sections": "section",
    "turn_backs": "turn-back area",
    "balises": "balise",
    "signals": "signal",
    "buffer_stops": "buffer stop",
    **{f"{device.lower()}s": device for device in ("ZC", "CI", "ATS", "MSS", "DSU")},
}


def _of_lines(draft):
    for line in draft.lines:
        yield f"line {line.id}", replace(line, stacks=[], **{table: [] for table in _METRO_TABLES})
        for table, noun in _METRO_TABLES.items():
            for record in getattr(line, table):
                yield f"{noun} {record.line}/{record.id}" if noun == "balise" else f"{noun} {record.id}", record
        for stack in line.stacks:
            kind = {1: "ZC", 6: "CI", 4: "ATS", 5: "DSU"}.get(stack.device_kind, stack.device_kind)
            yield f"protocol stack {kind}", stack


def _of_layers(draft):
    for file in draft.files:
        if isinstance(file, qhs.Coordinates):
            yield from ((f"entity {entity.id}", entity) for entity in file.entities)
            yield from ((f"header {parameter.tag.strip()}", parameter) for parameter in file.header)
        if isinstance(file, qhs.Attributes):
            names = [field.name for field in file.fields]
            key = next((names.index(name) for name in ("OBJID", "NAME") if name in names), 0)
            yield from ((f"entity {row[key]}", row) for row in file.records if len(row) > key)
    yield from ((f"entity {row[0]}", row) for table in draft.tables() for row in table.rows)


_OBJECTS = {"vstr021": _of_stations, "camet04010": _of_lines, "qhs1048": _of_layers}
