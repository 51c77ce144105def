"""Turns delivered files back into drafts. A conformant file is then written again byte for byte."""

from dataclasses import fields
from typing import Any

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.profile import Profile
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.read.checksums import Seal
from mapcert.standards.vstr021.read.files.entries import Entry, Kind
from mapcert.standards.vstr021.read.files.extras import ExtrasFile
from mapcert.standards.vstr021.read.files.geometry import GeometryFile
from mapcert.standards.vstr021.read.files.mapfile import read_file
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.model.station import group_by_station
from mapcert.standards.vstr021.read.parsers.vstr021_extras import Vstr021Extras
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)


def load(delivery: Delivery, profile: Profile) -> drafts.DeliveryDraft:
    stations = []
    for files in group_by_station(delivery):
        loaded = {type(draft): draft for draft in (load_file(file, profile) for _type, file in files.files)}
        parts: list[Any] = [loaded.get(kind) for kind in (drafts.Geometry, drafts.Objects, drafts.Extras)]
        stations.append(drafts.Station(*parts))
    return drafts.DeliveryDraft(stations)


def load_file(file: DeliveredFile, profile: Profile) -> drafts.Geometry | drafts.Objects | drafts.Extras:
    read = read_file(file, Limits(), profile.option(readings.SECTION, readings.ELEMENT_SIZES))
    frame, content = read.frame, read.content
    header = frame.header
    if content is None or header is None or frame.length_faults or not _is_whole(content):
        raise CannotRun(_("{file} is too damaged to be read whole. Run mapcert check on it.", file=file.name))
    common: dict[str, Any] = {
        "station": header.station,
        "structure_version": header.structure_version,
        "data_version": header.data_version,
        "seal": None if frame.body_end == frame.size else frame.seal or Seal(),
    }
    if file.basename != f"{header.station}.{read.file_type}":
        common["file_name"] = file.basename
    if isinstance(content, GeometryFile):
        return _geometry(content, common)
    return _objects(content, common) if isinstance(content, ObjectsFile) else _extras(content, common)


def _is_whole(content: GeometryFile | ObjectsFile | ExtrasFile) -> bool:
    if isinstance(content, GeometryFile):
        return len(content.own_points) == len(content.tracks)
    return not content.gaps if isinstance(content, ObjectsFile) else content.is_framed


def _text(raw: bytes, encoding: str = "ascii") -> str:
    return raw.rstrip(b"\0").decode(encoding, "surrogateescape")


def _geometry(file: GeometryFile, common: dict[str, Any]) -> drafts.Geometry:
    tracks = []
    for header, points in file.own_points:
        last = points[-1]
        ends = {
            "end_position": last.position,
            "end_latitude": header.start_latitude + last.signed_latitude_delta,
            "end_longitude": header.start_longitude + last.signed_longitude_delta,
        }
        tracks.append(
            drafts.Track(
                number=header.number,
                kind=int(header.kind),
                start_position=header.start_position,
                start_latitude=header.start_latitude,
                start_longitude=header.start_longitude,
                points=[
                    drafts.Point(
                        p.position, p.signed_latitude_delta, p.signed_longitude_delta, p.heading_change, p.adjacent
                    )
                    for p in points
                ],
                **{name: getattr(header, name) for name, value in ends.items() if getattr(header, name) != value},
            )
        )
    offsets = [header.ofs_first_point for header in file.tracks]
    order = None if offsets == sorted(offsets) else sorted(range(len(offsets)), key=offsets.__getitem__)
    return drafts.Geometry(tracks=tracks, point_order=order, **common)


def _objects(file: ObjectsFile, common: dict[str, Any]) -> drafts.Objects:
    keys = file.unique_identities
    directory, boundaries = file.directory, file.boundaries
    listed = [item.ofs_boundary for item in (*directory.start_boundaries, *directory.end_boundaries)]
    usual = [entry.offset for entry in sorted(boundaries, key=lambda entry: not entry.is_start)]
    names = dict(zip(list(Kind)[1:], drafts.SECTIONS, strict=True))
    firsts = {file.by_kind[kind][0].offset: name for kind, name in names.items() if file.by_kind[kind]}
    absent = (name for kind, name in names.items() if not file.by_kind[kind])
    sections = (firsts.get(section.ofs_first) if section.ofs_first else next(absent, None) for section in file.sections)
    return drafts.Objects(
        name=_text(directory.name, "gb18030"),
        records=[_record(entry, keys) for entry in file.entries],
        sections=list(filter(None, sections)),
        listing=[keys[offset] for offset in listed] if listed != usual and sorted(listed) == sorted(usual) else None,
        **common,
    )


def _record(entry: Entry, keys: dict[int, str]) -> drafts.Record:
    kind = drafts.RECORD_ORDER[entry.kind]
    values: dict[str, Any] = {"key": keys[entry.offset], "entry_type": int(entry.record.entry_type)}
    for name, offset in entry.links.items():
        values[name.removeprefix("ofs_")] = keys.get(offset, offset)
    for field in fields(kind):
        if field.name not in values:
            value = getattr(entry.body, field.name)
            values[field.name] = (
                _text(value) if field.type == drafts.Name else value if isinstance(value, bytes) else int(value)
            )
    return kind(**{field.name: values[field.name] for field in fields(kind)})


def _extras(file: ExtrasFile, common: dict[str, Any]) -> drafts.Extras:
    elements: list[drafts.Element | drafts.CustomElement] = [
        drafts.CustomElement(entry_type=each.entry_type, content=each.content)
        if isinstance(each, Vstr021Extras.CustomElement)
        else drafts.Element(entry_type=each.entry_type, name=_text(each.name), position=each.position, track=each.track)
        for each in file.elements.values()
    ]
    sections = [getattr(file.elements.get(section.ofs_first), "entry_type", None) for section in file.sections]
    usual = list(dict.fromkeys(element.entry_type for element in elements))
    return drafts.Extras(elements=elements, sections=None if sections == usual else sections, **common)
