"""One delivered file, read as the type that its name and header give."""

from collections.abc import Mapping
from dataclasses import dataclass

from mapcert.binary.source import Source
from mapcert.core.delivery import DeliveredFile
from mapcert.standards.vstr021.codes import FILE_TYPES, GEOMETRY, OBJECTS
from mapcert.standards.vstr021.read.checksums import find_seal
from mapcert.standards.vstr021.read.files.extras import ExtrasFile, read_extras
from mapcert.standards.vstr021.read.files.framing import HEADER_SIZE, Frame
from mapcert.standards.vstr021.read.files.geometry import GeometryFile, read_geometry
from mapcert.standards.vstr021.read.files.names import FileName, parse_name
from mapcert.standards.vstr021.read.files.objects import ObjectsFile, read_objects
from mapcert.standards.vstr021.read.parsers.vstr021_header import Vstr021Header
from mapcert.standards.vstr021.read.widths import bits_of
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)

Content = GeometryFile | ObjectsFile | ExtrasFile


@dataclass(eq=False)
class MapFile:
    delivered: DeliveredFile
    name: FileName | None
    frame: Frame
    content: Content | None = None
    file_type: int = 0
    """The type that it was read as; 0 if it was not."""
    is_big_endian: bool = False


def identify(file: DeliveredFile) -> FileName | None:
    """The station and type that a file stands for: by its name where that is well formed, else by its header."""
    name = parse_name(file.basename)
    if name and name.file_type in FILE_TYPES:
        return name
    if file.size < HEADER_SIZE:
        return None
    header = Vstr021Header.from_bytes(file.head(HEADER_SIZE))
    return FileName(header.station, header.file_type) if header.file_type in FILE_TYPES else None


def read_file(file: DeliveredFile, limits: Limits, element_sizes: Mapping[int, int]) -> MapFile:
    source, name = Source.read(file, limits), parse_name(file.basename)
    if len(source.data) < HEADER_SIZE:
        frame = Frame(source, None, None)
        frame.cut(0, _("the header"), HEADER_SIZE)
        return MapFile(file, name, frame)
    seal = find_seal(source.data)
    header = Vstr021Header.from_bytes(source.data[:HEADER_SIZE])
    stated, is_big_endian = header.file_type, _is_big_endian(header, name)
    types = [type_ for type_ in dict.fromkeys((name.file_type if name else stated, stated)) if type_ in FILE_TYPES]
    # A station such as 257 reads the same either way round.
    is_sure = is_big_endian and name is not None and name.station != header.station
    is_disputed = types != [stated] or is_big_endian
    for file_type in () if is_sure else types:
        source = Source(source.name, source.data)
        frame = Frame(source, source.parse(Vstr021Header), seal)
        content = _read_content(file_type, frame, element_sizes)
        # Where name and header disagree, only a file that reads cleanly as one of the two is worth judging further.
        if not is_disputed or _reads_cleanly(frame, content):
            return MapFile(file, name, frame, content, file_type)
    source = Source(source.name, source.data)
    frame = Frame(source, source.parse(Vstr021Header), seal)
    frame.body_end = frame.limit if seal else None
    return MapFile(file, name, frame, is_big_endian=is_big_endian)


def _is_big_endian(header: Vstr021Header, name: FileName | None) -> bool:
    swapped = int.from_bytes(header.station.to_bytes(bits_of(Vstr021Header, "station") // 8, "little"), "big")
    is_version_swapped = header.structure_version > 0 and header.structure_version % 0x100 == 0
    return name is not None and swapped == name.station and is_version_swapped


def _read_content(file_type: int, frame: Frame, element_sizes: Mapping[int, int]) -> Content | None:
    if file_type == GEOMETRY:
        return read_geometry(frame)
    return read_objects(frame) if file_type == OBJECTS else read_extras(frame, element_sizes)


def _reads_cleanly(frame: Frame, content: Content | None) -> bool:
    if frame.length_faults or content is None:
        return False
    if isinstance(content, GeometryFile):
        return all(content.point_range(track) for track in content.tracks)
    return not content.gaps if isinstance(content, ObjectsFile) else content.is_framed
