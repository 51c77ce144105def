"""The fields of a file, and its CRC, for the fuzzers."""

from collections.abc import Iterator
from functools import partial

from mapcert.binary.fields import fields_under
from mapcert.binary.layout import Structure
from mapcert.core.delivery import DeliveredFile
from mapcert.core.interface.anatomy import Anatomy, Checksum
from mapcert.core.profile import Profile
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import VARIANTS
from mapcert.standards.vstr021.read.checksums import CRC_SIZE, Seal
from mapcert.standards.vstr021.read.files.geometry import GeometryFile
from mapcert.standards.vstr021.read.files.mapfile import MapFile, identify, read_file
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.parsers.vstr021_extras import Vstr021Extras
from mapcert.standards.vstr021.read.parsers.vstr021_geometry import Vstr021Geometry
from mapcert.standards.vstr021.read.parsers.vstr021_objects import Vstr021Objects
from mapcert.support.limits import Limits


def dissect(file: DeliveredFile, profile: Profile) -> Anatomy:
    read = read_file(file, Limits(), profile.option(readings.SECTION, readings.ELEMENT_SIZES))
    source, seal = read.frame.source, read.frame.seal
    fields = [field for node in _nodes(read) for field in fields_under(node, source.offset_of(node), "little")]
    return Anatomy(fields, partial(_checksums, seal)) if seal else Anatomy(fields)


def root(file: DeliveredFile) -> tuple[type, tuple[object, ...]] | None:
    name = identify(file)
    return name and ((Vstr021Geometry, Vstr021Objects, Vstr021Extras)[name.file_type - 1], ())


def _nodes(file: MapFile) -> Iterator[Structure]:
    content = file.content
    if content is None or file.frame.header is None:
        return
    yield file.frame.header
    if isinstance(content, GeometryFile):
        yield from (content.directory, *content.points)
    elif isinstance(content, ObjectsFile):
        yield from (content.directory, *content.sections, *(entry.record for entry in content.entries))
    else:
        yield from (*content.sections, *content.elements.values())


def _checksums(seal: Seal, data: bytes) -> list[Checksum]:
    def compute(body: bytes) -> bytes:
        return VARIANTS[seal.variant](body).to_bytes(CRC_SIZE, seal.byte_order)

    return [Checksum(0, len(data) - CRC_SIZE, CRC_SIZE, compute)] if len(data) >= CRC_SIZE else []
