"""Draws a station."""

from functools import partial

from mapcert.core.picture import Picture, Shape, Symbol
from mapcert.standards.vstr021.read.files.entries import KIND_NAMES, Kind, ascii_name
from mapcert.standards.vstr021.read.files.extras import element_identity
from mapcert.standards.vstr021.read.files.geometry import MAIN_KINDS
from mapcert.standards.vstr021.read.model.station import Station
from mapcert.support.i18n import messages

_ = messages(__name__)

SYMBOLS: dict[Kind, Symbol] = {
    Kind.BOUNDARY: "diamond",
    Kind.SWITCH: "dot",
    Kind.BALISE: "triangle",
    Kind.SIGNAL: "ring",
    Kind.JOINT: "bar",
}


def draw(picture: Picture, station: Station) -> None:
    shape = partial(Shape, plan=_("Station {number}", number=station.number))
    for measured in station.measured:
        track = measured.track
        line = station.centrelines.get(track.number)
        points = line.points if line else tuple(zip(track.longitudes.tolist(), track.latitudes.tolist(), strict=True))
        layer = _("main track") if track.header.kind in MAIN_KINDS else _("other track")
        picture.add(
            shape(layer, "line", points, f"track {track.number}", track.file.frame.source.name, str(track.number))
        )
    if objects := station.objects:
        for entry in objects.entries:
            if entry.is_linked and (point := objects.coordinates(entry)):
                label = entry.name if entry.kind in (Kind.SWITCH, Kind.SIGNAL) else None
                layer, file = KIND_NAMES[entry.kind], objects.frame.source.name
                picture.add(shape(layer, "point", (point,), entry.identity, file, label, SYMBOLS[entry.kind]))
    if extras := station.extras:
        for element in extras.known_elements:
            if point := station.locate(element.track, element.position):
                identity, file = element_identity(element), extras.frame.source.name
                picture.add(
                    shape(_("other data"), "point", (point,), identity, file, ascii_name(element.name), "square")
                )
