"""Small stations in true metres, and what each rule says of them, as lines of text.

A place is a complex number: metres east and north of 116° E, 40° N.
"""

import cmath
import math
import re
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from pyproj import Geod

from mapcert import Profile
from mapcert.api import checked
from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.options import Options
from mapcert.make.sheets import as_csv
from mapcert.standards.vstr021.make import drafts, writer
from mapcert.standards.vstr021.make.builder import flag_adjacent, lay_track, link
from mapcert.standards.vstr021.read.model.centreline import Centreline
from mapcert.standards.vstr021.read.model.station import group_by_station, read_station
from mapcert.support.limits import Limits
from tests.standards.vstr021.by_hand import resealed

EARTH = Geod(ellps="GRS80")
NOT_APPLICABLE = ["not applicable"]


def coordinates(places):
    places = np.asarray(places, complex)
    starts = np.full(len(places), 116.0), np.full(len(places), 40.0)
    return EARTH.fwd(*starts, 90 - np.angle(places, deg=True), np.abs(places))[:2]


def towards(degrees, metres):
    """Anticlockwise from east."""
    return cmath.rect(metres, math.radians(degrees))


def _course(corners, step):
    pieces = (np.linspace(a, b, math.ceil(abs(b - a) / step - 1e-9), False) for a, b in pairwise(corners))
    places = np.concatenate([*pieces, corners[-1:]])
    return places, np.append(0, np.cumsum(np.abs(np.diff(places)))) * 100


def centreline(number, *corners, step=math.tau * 1000):
    """Its coordinates are not rounded as a file's are."""
    places, positions = _course(corners, step)
    return Centreline(number, positions, *coordinates(places), np.arange(1, len(places)))


def track(number, *corners, kind=None, step=200):
    """Its positions are exact, and its coordinates good to 3 cm."""
    places, positions = _course(corners, step)
    kind = {1: drafts.DOWN_MAIN, 2: drafts.UP_MAIN}.get(number, drafts.SIDING) if kind is None else kind
    laid = lay_track(number, kind, *coordinates(places))
    for point, position in zip(laid.points, positions, strict=True):
        point.position = round(position)
    return laid


def _stand(metres, on):
    return {"track": on, "position": round(metres * 100)}


def signal(name, metres, direction=drafts.DOWN, kind=drafts.EXIT, on=1, **more):
    return drafts.Signal(key=name, name=name, direction=direction, kind=kind, **_stand(metres, on), **more)


def joint(name, metres, on=1):
    return drafts.Joint(key=name, name=name, **_stand(metres, on))


def number_of(unit):
    return writer.balise_number(1, 1, 1, unit)


def balise(unit, metres, place=1, of=1, on=1, **more):
    """Called 001-1-01-UNIT, and virtual if its group has several."""
    values = {"number": number_of(unit), "kind": int(of == 1), "group_index": place - 1, "group_last": of - 1}
    return drafts.Balise(key=f"b{unit}.{place}", **_stand(metres, on), **values | more)


def switch(number, metres, branch, at=0, direction=1, on=1, **more):
    toe = round(metres * 100)
    legs = {"toe_track": on, "toe_position": toe, "normal_track": on, "normal_position": toe}
    legs |= {"reverse_track": branch, "reverse_position": round(at * 100)}
    return drafts.Switch(key=f"w{number}", number=number, direction=direction, **legs | more)


def station_track(name, on=1, **exits):
    return drafts.StationTrack(key=name, name=name, track=on, **exits)


def element(name, metres, kind=1, on=1):
    return drafts.Element(entry_type=kind, name=name, **_stand(metres, on))


def station(*things, number=1, name="站", without=(), edits=None):
    """Track 1 runs 1,000 m east unless it is given. Each end at no switch gets a boundary, such as `start 1`.

    `edits` changes records by their keys, once all are linked.
    """
    tracks = [each for each in things if isinstance(each, drafts.Track)]
    tracks = tracks if any(each.number == 1 for each in tracks) else [track(1, 0, 1000), *tracks]
    records = [each for each in things if isinstance(each, drafts.Record)]
    switches = [each for each in records if isinstance(each, drafts.Switch)]
    for each in tracks:
        closed = {
            w.reverse_position < each.length / 2 for w in switches if w.toe_track != w.reverse_track == each.number
        }
        types = (drafts.DOWN_START, drafts.DOWN_END) if each.number % 2 else (drafts.UP_START, drafts.UP_END)
        for side, entry_type, position in zip(("start", "end"), types, (0, each.length), strict=True):
            if (key := f"{side} {each.number}") not in without and (side == "start") not in closed:
                records.append(drafts.Boundary(key=key, entry_type=entry_type, track=each.number, position=position))
    by_key = {}
    for record in records:
        while by_key.setdefault(record.key, record) is not record:
            record.key += "'"
    made = drafts.Station(
        drafts.Geometry(station=number, tracks=tracks), drafts.Objects(station=number, name=name, records=records)
    )
    link(made.objects, made.geometry)
    if len(tracks) > 1:
        flag_adjacent([made.geometry])
    for key, values in (edits or {}).items():
        changed(by_key[key], **values)
    if elements := [each for each in things if isinstance(each, drafts.Element | drafts.CustomElement)]:
        made.extras = drafts.Extras(station=number, elements=elements)
    return made


def changed(draft, **values):
    for name, value in values.items():
        getattr(draft, name)
        setattr(draft, name, value)
    return draft


def facing(number, on=1, kind=drafts.UNKNOWN_BOUNDARY):
    return {"neighbour_station": number, "neighbour_track": on, "neighbour_type": kind}


def files(*stations):
    parts = drafts.DeliveryDraft(list(stations)).files()
    return {writer.file_name(each): writer.encode(each, Profile()) for each in parts}


def patched(contents, name, *changes):
    """Each change is an offset and the bytes there, in hexadecimal. The CRC is made anew."""
    data = bytearray(contents[name])
    for offset, text in changes:
        new = bytes.fromhex(text)
        data[offset : offset + len(new)] = new
    return contents | {name: resealed(data)}


def written(folder, contents):
    for name, data in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data if isinstance(data, bytes) else as_csv(data))
    return tuple(folder / name for name in contents)


def delivery(folder, contents, named=()):
    paths = written(folder, contents)
    return Delivery(tuple(DeliveredFile(path.name, path, path.stat().st_size, path.name in named) for path in paths))


def as_read(*stations):
    """Each as its files and its model."""
    contents = stations[0] if isinstance(stations[0], dict) else files(*stations)
    with TemporaryDirectory() as scratch:
        groups = group_by_station(delivery(Path(scratch), contents))
        return [(own, read_station(own, Profile(), Limits())) for own in groups]


def model(made):
    return as_read(made)[0][1]


class Line(str):
    """Equal to a pattern in which … is any text within one part, and ~ a measured number."""

    __hash__ = str.__hash__

    def __eq__(self, pattern):
        parts = re.split(r"~(-?\d+(?:\.\d+)?)", pattern)
        match = re.fullmatch(r"(-?\d+(?:\.\d+)?)".join(re.escape(p).replace("…", "[^|]*?") for p in parts[::2]), self)
        return bool(match) and all(
            abs(float(found) - float(wanted)) <= (0.9, 0.2, 0.05)[len(wanted.partition(".")[2])]
            for found, wanted in zip(match.groups(), parts[1::2], strict=True)
        )

    def __ne__(self, pattern):
        return not self == pattern


class Judged:
    """By rule, a line for each finding and for each reason to leave something out. A rule that passed has none.

    A finding reads `SEVERITY PLACE: MESSAGE | wants EXPECTED | is ACTUAL | see RELATED | by EXTENT | in CLAUSE`.
    """

    def __init__(self, run, contents):
        self.ledger, self._run, self._contents = run.ledger, run, contents
        self._rules = {rule.id.removeprefix("vstr021."): rule for rule in run.standard.rules}

    @property
    def failed(self):
        return {name for name, rule in self._rules.items() if self._run.tally(rule).status == "failed"}

    def __getitem__(self, name):
        tally, lines = self._run.tally(self._rules[name]), []
        prints = [f"{each:016x}" for each in tally.fingerprints]
        for each in tally.findings:
            prints[index := prints.index(each.fingerprint)] = None
            extent = tally.extents.get(index)
            details = {
                "wants": each.expected,
                "is": f"{each.actual} {each.unit}" if each.unit else each.actual,
                "see": ", ".join(map(self._place, each.related)) or None,
                "by": extent and f"{round(extent.size, 2):.12g}" + f" x{extent.things}" * (extent.things != 1),
                "in": each.clause if each.clause != self._rules[name].clause else None,
            }
            said = "".join(f" | {word} {value}" for word, value in details.items() if value is not None)
            lines.append(f"{each.severity} {self._place(each)}: {each.message}{said}")
        lines += (f"{'undecided' if tally.undecided else 'unchecked'}: {reason}" for reason in tally.reasons)
        return list(map(Line, lines or ([] if tally.applied else NOT_APPLICABLE)))

    def _place(self, at):
        """`track 1#3/position` is a field of the third point. A file is named unless it is station 1's."""
        field = f"/{at.field}" if at.field else ""
        if at.offset is None:
            return " ".join(filter(None, (at.file + (f":{at.line}" if at.line is not None else ""), at.object))) + field
        if at.object is None:
            return f"{at.file}@{at.offset}" + (field or f"+{at.length}")
        data, point = self._contents[at.file], ""
        if at.file.endswith(".1") and at.offset >= 8 + 30 * data[7]:
            firsts = (int.from_bytes(data[34 + 30 * index :][:2], "little") for index in range(data[7]))
            point = f"#{(at.offset - max(first for first in firsts if first <= at.offset)) // 13 + 1}"
        return ("" if at.file.startswith("1.") else f"{at.file} ") + at.object + point + field


def judge(*stations, profile=None, previous=None, surveys=None, tables=None, only=None, **options):
    """Of stations, or of the contents of files by name. Surveys and tables are rows or bytes, by name."""
    contents = stations[0] if isinstance(stations[0], dict) else files(*stations)
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        written(folder / "map", contents)
        written(folder / "old", previous or {})
        evidence = {"surveys": written(folder, surveys or {}), "design_tables": written(folder, tables or {})}
        options = Options(jobs=1, reraise=True, profile=Profile({"vstr021": profile or {}}), **evidence, **options)
        paths = [folder / "map" / name for name in only or [""]]
        with checked(paths, "vstr021", options, previous and folder / "old") as run:
            return Judged(run, contents)
