"""Files as wholes: their names, common header and length."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from mapcert.core.rule import Topic
from mapcert.core.violation import NotChecked, Outcome, Place, Undecided, Violation
from mapcert.standards.vstr021.codes import EXTRAS, FILE_TYPES, GEOMETRY, OBJECTS
from mapcert.standards.vstr021.read.files.mapfile import MapFile
from mapcert.standards.vstr021.read.model.station import StationFiles
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)
rule, range_rule = RULES.topic(Topic.STRUCTURE), RULES.topic(Topic.RANGE)

HEADER_CLAUSES = {GEOMETRY: "8.1.2", OBJECTS: "8.2.2", EXTRAS: "8.3.3"}
FILE_CLAUSES = {GEOMETRY: "8.1.1", OBJECTS: "8.2.1", EXTRAS: "8.3.1-8.3.2"}


def _headless(file: MapFile) -> NotChecked:
    name = file.delivered.name
    return NotChecked(_("{file} has no readable header", file=name), files=(name,))


@rule("station-files", clause="6.2", also=("5.1", "6.1"))
def station_files(station: StationFiles) -> Iterator[Outcome]:
    """A station has one track geometry file, one fixed application data file and at most one of other data.

    Cure: Deliver X.1 and X.2 for each station X, and each file once.
    """
    if station.number is None:
        yield NotChecked(_("{file} belongs to no station", file=station.names[0]), files=station.names)
        return
    names = defaultdict(list)
    for file_type, file in station.files:
        names[file_type].append(file.name)
    identity = f"station {station.number}"
    for first, *others in names.values():
        for other in others:
            message = _("station {station} already has a file of this type: {file}", station=station.number, file=first)
            yield Violation(Place(other, object=identity), message, related=(Place(first, object=identity),))
    present = station.files[0][1]
    for missing in (f"{station.number}.{file_type}" for file_type in (GEOMETRY, OBJECTS) if file_type not in names):
        if len(station.files) == 1 and present.named:
            yield Undecided(
                _(
                    "{file} was named alone, and is only part of a station. Give {missing} too.",
                    file=present.name,
                    missing=missing,
                )
            )
        else:
            message = _("station {station} lacks the file {file}", station=station.number, file=missing)
            yield Violation(Place(present.name, object=identity, field=missing), message, expected=missing)


@rule("file-name", clause="6.5")
def file_name(file: MapFile) -> Iterator[Outcome]:
    """A file is named X.Y, after the station number in its header and its type.

    Cure: Rename the file, or correct the station number in its header.
    """
    header, name = file.frame.header, file.name
    if name is None or name.file_type not in FILE_TYPES:
        proper = f"{header.station}.{header.file_type}" if header and header.file_type in FILE_TYPES else None
        message = _("the name is not a station number, a dot, and the type 1, 2 or 3")
        yield Violation(Place(file.delivered.name), message, expected=proper, actual=file.delivered.basename)
    elif header is None or file.is_big_endian or (file.content is None and header.file_type != name.file_type):
        yield _headless(file)
    elif header.station not in (name.station, 0):
        message = _("the header says station {stated}, the name {named}", stated=header.station, named=name.station)
        yield Violation(file.frame.source.at(header, "station"), message, expected=name.station, actual=header.station)


@rule("file-type", clause="6.5")
def file_type(file: MapFile) -> Iterator[Outcome]:
    """A file's first byte is its type, the same as in its name.

    Cure: Write 1, 2 or 3 as the content requires, and name the file to match.
    """
    header = file.frame.header
    named = file.name.file_type if file.name and file.name.file_type in FILE_TYPES else None
    if header is None:
        yield _headless(file)
    elif header.file_type not in FILE_TYPES or named not in (None, header.file_type):
        expected = named or "1, 2, 3"
        message = _("the file type is {actual}, not {expected}", actual=header.file_type, expected=expected)
        yield Violation(file.frame.source.at(header, "file_type"), message, expected=expected, actual=header.file_type)


@rule("byte-order", clause="6.7")
def byte_order(file: MapFile) -> Iterator[Outcome]:
    """Numbers are stored little-endian.

    A file is taken as big-endian when its station number and structure version make sense only that way round.

    Cure: Write every number with its lowest byte first.
    """
    if file.frame.header is None:
        yield _headless(file)
    elif file.is_big_endian:
        place = file.frame.source.at(file.frame.header)
        yield Violation(place, _("the file is big-endian"), expected="little-endian", actual="big-endian")


@rule("file-length", clause="8.1.1", also=("8.2.1", "8.3.1-8.3.2"))
def file_length(file: MapFile) -> Iterator[Outcome]:
    """A file holds its header, whole records and a CRC, and no other byte.

    Cure: Copy or generate the file again. If it was sent whole, correct the counts and offsets in its header.
    """
    clause = FILE_CLAUSES.get(file.file_type)
    for fault in file.frame.length_faults:
        yield replace(fault, clause=clause)
    if not file.frame.length_faults and (file.content is None or file.frame.body_end is None):
        yield file.frame.unreadable(clause)


@range_rule("header-values", clause="8.1.2", also=("8.2.2", "8.3.3"))
def header_values(file: MapFile) -> Iterator[Outcome]:
    """Both versions and the station number are at least 1.

    Cure: Count versions from 1, and use the station's assigned number.
    """
    header, clause = file.frame.header, HEADER_CLAUSES.get(file.file_type)
    if file.content is None or header is None:
        yield _headless(file)
        return
    for field, name, value in (
        ("structure_version", _("structure version"), header.structure_version),
        ("data_version", _("data version"), header.data_version),
        ("station", _("station number"), header.station),
    ):
        if not value:
            place = file.frame.source.at(header, field)
            yield Violation(place, _("the {name} is 0", name=name), expected="1..65535", actual=0, clause=clause)
