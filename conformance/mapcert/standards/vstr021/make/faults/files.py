"""Faults in whole files, their CRCs and their versions."""

from copy import deepcopy

from mapcert.core.interface.fault import Evidence, Inapplicable, first
from mapcert.standards.vstr021.make.drafts import Damage, DeliveryDraft, Geometry, Objects, Station
from mapcert.standards.vstr021.make.faults import witness
from mapcert.standards.vstr021.make.faults.picking import add_to, file_of
from mapcert.standards.vstr021.read.checksums import Seal
from mapcert.standards.vstr021.rules import checksums, files, releases


def _whole_station(draft: DeliveryDraft) -> Station:
    return first(station for station in draft.stations if station.geometry and station.objects)


@witness(files.station_files)
def type_2_missing(draft: DeliveryDraft) -> None:
    _whole_station(draft).objects = None


@witness(files.file_name)
def name_not_a_number(draft: DeliveryDraft) -> None:
    file = file_of(draft, Geometry, lambda file: file.seal)
    file.file_name = f"station{file.station}.1"


@witness(files.file_name)
def header_names_another_station(draft: DeliveryDraft) -> None:
    file = file_of(draft, Objects)
    file.file_name, file.station = f"{file.station}.2", file.station % 0xFFFF + 1


@witness(files.file_type)
def wrong_file_type(draft: DeliveryDraft) -> None:
    add_to(draft, file_of(draft, Geometry), 0, 1, size=1)


@witness(files.byte_order)
def big_endian_header(draft: DeliveryDraft) -> None:
    def swap(data: bytearray) -> None:
        data[1:7:2], data[2:7:2] = data[2:7:2], data[1:7:2]

    draft.damage.append(Damage(file_of(draft, Geometry, lambda file: file.structure_version < 0x100), swap))


@witness(files.file_length)
def cut_inside_the_points(draft: DeliveryDraft) -> None:
    draft.damage.append(
        Damage(file_of(draft, Geometry), lambda data: data.__delitem__(slice(-10, None)), after_crc=True)
    )


@witness(files.file_length)
def cut_inside_the_records(draft: DeliveryDraft) -> None:
    draft.damage.append(Damage(file_of(draft, Objects), lambda data: data.__delitem__(slice(-9, None)), after_crc=True))


@witness(files.file_length)
def padded_after_the_crc(draft: DeliveryDraft) -> None:
    file = file_of(draft, Objects, lambda file: file.seal)
    draft.damage.append(Damage(file, lambda data: data.extend(bytes(64)), after_crc=True))


@witness(files.file_length)
def track_count_too_high(draft: DeliveryDraft) -> None:
    file = file_of(draft, Geometry, lambda file: sum(len(track.points) for track in file.tracks) < 500)
    add_to(draft, file, 7, 255 - len(file.tracks), size=1)


@witness(files.header_values)
def data_version_zero(draft: DeliveryDraft) -> None:
    file_of(draft, Objects).data_version = 0


@witness(checksums.crc)
def crc_bit_flipped(draft: DeliveryDraft) -> None:
    def flip(data: bytearray) -> None:
        data[-2] ^= 1

    draft.damage.append(Damage(file_of(draft, Geometry, lambda file: file.seal), flip, after_crc=True))


@witness(checksums.crc, undecided=True)
def crc_absent(draft: DeliveryDraft) -> None:
    file_of(draft, Geometry).seal = None


@witness(checksums.crc_variant)
def two_crc_variants(draft: DeliveryDraft) -> None:
    sealed = [file for file in draft.files() if file.seal]
    if len(sealed) < 2:
        raise Inapplicable
    unusual = Seal("crc31-msb-inverted")
    sealed[-1].seal = unusual if sealed[0].seal != unusual else Seal()


@witness(releases.data_version)
def changed_under_the_same_version(draft: DeliveryDraft) -> Evidence:
    previous = deepcopy(draft)
    file = file_of(draft, Objects)
    file.name = "新站" if file.name != "新站" else "旧站"
    return Evidence(previous=previous)
