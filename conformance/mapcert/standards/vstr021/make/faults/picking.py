"""Finds the place in a draft where a fault can be planted."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from mapcert.core.interface.fault import Inapplicable, first
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.drafts import DeliveryDraft

T = TypeVar("T")
R = TypeVar("R", bound=drafts.Record)


def file_of(draft: DeliveryDraft, kind: type[T], where: Callable[[T], object] = lambda file: True) -> T:
    return first(file for file in draft.files() if isinstance(file, kind) and where(file))


def track_of(
    draft: DeliveryDraft, where: Callable[[drafts.Track], object] = lambda track: True, *, points: int = 2
) -> drafts.Track:
    geometries = (station.geometry for station in draft.stations if station.geometry)
    return first(track for file in geometries for track in file.tracks if len(track.points) >= points and where(track))


def records(draft: DeliveryDraft, kind: type[R]) -> Iterator[tuple[drafts.Objects, R]]:
    for file in (station.objects for station in draft.stations if station.objects):
        yield from ((file, record) for record in file.records if isinstance(record, kind))


def record_of(draft: DeliveryDraft, kind: type[R], where: Callable[[R], object] = lambda record: True) -> R:
    return first(record for _file, record in records(draft, kind) if where(record))


def pair_of(draft: DeliveryDraft, kind: type[R], where: Callable[[R], object] = lambda record: True) -> tuple[R, R]:
    """Two records of one file."""
    seen: dict[int, R] = {}
    for file, record in records(draft, kind):
        if where(record) and seen.setdefault(id(file), record) is not record:
            return seen[id(file)], record
    raise Inapplicable


def home_of(draft: DeliveryDraft, part: object) -> tuple[drafts.Geometry, drafts.Objects]:
    """Both files of the station that holds a track or a record."""
    return first(
        (station.geometry, station.objects)
        for station in draft.stations
        if station.geometry and station.objects
        if any(each is part for each in (*station.geometry.tracks, *station.objects.records))
    )


def keyed(file: drafts.Objects, key: drafts.Link) -> Any:
    return first(record for record in file.records if record.key == key)


def add_to(draft: DeliveryDraft, file: drafts.FileDraft, offset: int, amount: int, size: int = 2) -> None:
    """Adds to a number that the writer works out, before the CRC is made."""

    def change(data: bytearray) -> None:
        value = int.from_bytes(data[offset : offset + size], "little") + amount
        data[offset : offset + size] = (value % 256**size).to_bytes(size, "little")

    draft.damage.append(drafts.Damage(file, change))
