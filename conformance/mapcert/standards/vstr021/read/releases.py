"""Holds each file against the same file of the previous release."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from mapcert.binary.changes import Inventory, compare
from mapcert.binary.layout import Structure, slots
from mapcert.binary.names import told_apart
from mapcert.core.delivery import DeliveredFile
from mapcert.core.run import Run
from mapcert.core.violation import NotChecked, NotGiven
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.read.files.extras import element_identity
from mapcert.standards.vstr021.read.files.framing import Frame
from mapcert.standards.vstr021.read.files.geometry import GeometryFile
from mapcert.standards.vstr021.read.files.mapfile import MapFile, read_file
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.model.station import StationFiles, group_by_station
from mapcert.standards.vstr021.read.parsers.vstr021_header import Vstr021Header
from mapcert.support.i18n import messages

_ = messages(__name__)

Pair = tuple[DeliveredFile | None, DeliveredFile | None]


@dataclass(frozen=True)
class Release:
    before: Frame
    after: Frame
    old_header: Vstr021Header
    new_header: Vstr021Header


def examine_releases(run: Run, stations: Sequence[StationFiles]) -> None:
    if run.options.previous is None:
        run.skip(Release, NotGiven(_("no previous release was given (--previous)")))
        return
    before, after = _by_role(group_by_station(run.options.previous)), _by_role(stations)
    if not before.keys() & after.keys():
        run.doubt_previous(_("The previous release has no station in common with the delivery."))
        run.skip(Release, NotGiven(_("the previous release is of other stations")))
        return
    pairs = [(before.get(role), after.get(role)) for role in after | before]
    run.map(_examine_pair, pairs, _("Previous release"))


def _by_role(stations: Iterable[StationFiles]) -> dict[object, DeliveredFile]:
    return {(station.number, file_type): file for station in stations for file_type, file in station.files}


def _examine_pair(run: Run, pair: Pair) -> None:
    sizes = run.options.profile.option(run.standard.id, readings.ELEMENT_SIZES)
    before, after = (read_file(file, run.options.limits, sizes) if file else None for file in pair)
    name = next(file.name for file in reversed(pair) if file)
    if before and _is_damaged(before):
        run.doubt_previous(_("{file} of the previous release is damaged.", file=before.delivered.name))
    if any(file and (file.content is None or file.frame.body_end is None) for file in (before, after)):
        run.skip(Release, NotChecked(_("{file} is damaged in one of the two releases", file=name), files=(name,)))
        return
    if before and after and (old := before.frame.header) and (new := after.frame.header):
        run.check(Release(before.frame, after.frame, old, new))
    changes = compare(name, _inventory(before), _inventory(after), run.options.max_findings)
    if changes.listed:
        run.ledger.changes.append(changes)


def _is_damaged(file: MapFile) -> bool:
    """It cannot be read to its end, or it has a CRC that is wrong."""
    frame = file.frame
    return file.content is None or frame.body_end is None or (frame.seal is None and frame.body_end < frame.size)


def _inventory(file: MapFile | None) -> Inventory:
    objects = list(_objects(file)) if file else []
    return dict(zip(told_apart(name for name, _values in objects), (values for _name, values in objects), strict=True))


def _objects(file: MapFile) -> Iterator[tuple[str, dict[str, object]]]:
    content, header = file.content, _values(file.frame.header) if file.frame.header else {}
    if isinstance(content, GeometryFile):
        for track, points in content.own_points:
            yield f"track {track.number}", _values(track) | {"points": [_values(point) for point in points]}
    elif isinstance(content, ObjectsFile):
        header["name"] = content.directory.name
        for entry in content.entries:
            targets = {name: content.by_offset.get(offset) for name, offset in entry.links.items()}
            links = {name.removeprefix("ofs_"): target and target.identity for name, target in targets.items()}
            yield entry.identity, {"entry_type": entry.record.entry_type} | _values(entry.body) | links
    elif content:
        yield from ((element_identity(element), _values(element)) for element in content.elements.values())
    yield "header", header


def _values(node: Structure) -> dict[str, object]:
    return {slot.name: slot.value for slot in slots(node, 0) if not slot.name.startswith("ofs_")}
