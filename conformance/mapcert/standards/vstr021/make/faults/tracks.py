"""Faults in type 1 files."""

from copy import deepcopy

from mapcert.core.interface.fault import Inapplicable, first
from mapcert.standards.vstr021.codes import MAX_LATITUDE
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.builder import flag_adjacent
from mapcert.standards.vstr021.make.drafts import DeliveryDraft, Geometry
from mapcert.standards.vstr021.make.faults import witness
from mapcert.standards.vstr021.make.faults.picking import add_to, file_of, track_of
from mapcert.standards.vstr021.make.writer import COMMON_HEADER, POINT, TRACK_ENTRY
from mapcert.standards.vstr021.rules import adjacency, points, track_headers

LAST_POINT_OFFSET = COMMON_HEADER + 1 + TRACK_ENTRY - 2
"""Where the first track's entry holds it."""


def _with_two_tracks(draft: DeliveryDraft) -> Geometry:
    return file_of(draft, Geometry, lambda file: len(file.tracks) > 1 and file.point_order is None)


@witness(track_headers.track_count)
def no_track(draft: DeliveryDraft) -> None:
    file = file_of(draft, Geometry)
    file.tracks, file.point_order = [], None


@witness(track_headers.track_values)
def track_kind_unknown(draft: DeliveryDraft) -> None:
    track_of(draft).kind = 6


@witness(track_headers.track_values)
def start_position_not_zero(draft: DeliveryDraft) -> None:
    track_of(draft).start_position = 100


@witness(track_headers.track_values)
def latitude_past_the_pole(draft: DeliveryDraft) -> None:
    track_of(draft).end_latitude = MAX_LATITUDE + 1


@witness(track_headers.track_number_unique)
def track_number_twice(draft: DeliveryDraft) -> None:
    file = file_of(draft, Geometry, lambda file: len(file.tracks) < 255 and file.point_order is None)
    file.tracks.append(deepcopy(file.tracks[-1]))


@witness(track_headers.track_parity)
def odd_up_main(draft: DeliveryDraft) -> None:
    track_of(draft, lambda track: track.number % 2).kind = drafts.UP_MAIN


@witness(track_headers.main_tracks_first)
def siding_numbered_first(draft: DeliveryDraft) -> None:
    file = file_of(draft, Geometry, lambda file: sum(track.number % 2 for track in file.tracks) > 1)
    lowest, following, *_ = sorted((track for track in file.tracks if track.number % 2), key=lambda track: track.number)
    lowest.kind, following.kind = drafts.SIDING, drafts.DOWN_MAIN


@witness(track_headers.point_offsets)
def offset_inside_a_point(draft: DeliveryDraft) -> None:
    add_to(draft, file_of(draft, Geometry), LAST_POINT_OFFSET - 2, 1)


@witness(track_headers.points_tile)
def ranges_overlap(draft: DeliveryDraft) -> None:
    add_to(draft, _with_two_tracks(draft), LAST_POINT_OFFSET, POINT)


@witness(track_headers.tracks_ascend)
def tracks_stored_backwards(draft: DeliveryDraft) -> None:
    file = _with_two_tracks(draft)
    file.tracks.sort(key=lambda track: -track.number)


@witness(points.track_segments)
def single_point(draft: DeliveryDraft) -> None:
    del track_of(draft).points[1:]


@witness(points.points_ascend)
def two_points_swapped(draft: DeliveryDraft) -> None:
    stored = track_of(draft, points=4).points
    stored[1], stored[2] = stored[2], stored[1]


@witness(points.point_values)
def heading_over_half_a_turn(draft: DeliveryDraft) -> None:
    track_of(draft).points[0].heading_change = 31417


@witness(points.point_values)
def adjacent_flag_two(draft: DeliveryDraft) -> None:
    track_of(draft).points[-1].adjacent = 2


@witness(points.first_point)
def first_point_displaced(draft: DeliveryDraft) -> None:
    track_of(draft).points[0].latitude_delta = -1


@witness(points.last_point)
def end_position_differs(draft: DeliveryDraft) -> None:
    track = track_of(draft)
    track.end_position = track.length + 1


@witness(points.first_flag)
def first_flag_differs(draft: DeliveryDraft) -> None:
    track_of(draft).points[0].adjacent ^= 1


@witness(points.chainage)
def point_out_of_place(draft: DeliveryDraft) -> None:
    point = track_of(draft, points=3).points[1]
    point.latitude_delta += 20_000
    point.longitude_delta += 20_000


@witness(points.segment_length)
def segment_over_200_m(draft: DeliveryDraft) -> None:
    stored = track_of(
        draft, lambda track: track.length > 100_000 and not any(p.heading_change for p in track.points)
    ).points
    end = first(index for index, point in enumerate(stored) if point.position > 20_000)
    stored[0].adjacent = stored[end].adjacent = max(point.adjacent for point in stored[: end + 1])
    del stored[1:end]


def _flip_flags(draft: DeliveryDraft, wanted: int) -> None:
    """Gives the wrong flag to a segment well inside a stretch that should have `wanted`."""
    files = [station.geometry for station in draft.stations if station.geometry]
    computed = deepcopy(files)
    if not files:
        raise Inapplicable
    flag_adjacent(computed)
    point = first(
        track.points[index]
        for file, model in zip(files, computed, strict=True)
        for track, flagged in zip(file.tracks, model.tracks, strict=True)
        for index in range(2, len(track.points) - 1)
        if all(point.adjacent == wanted for point in flagged.points[index - 1 : index + 2])
    )
    point.adjacent = 1 - wanted


@witness(adjacency.adjacent_flag_set)
def flag_clear_beside_a_track(draft: DeliveryDraft) -> None:
    _flip_flags(draft, 1)


@witness(adjacency.adjacent_flag_clear)
def flag_set_on_a_lone_track(draft: DeliveryDraft) -> None:
    _flip_flags(draft, 0)
