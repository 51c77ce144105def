"""File type 1: tracks and their record points."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from mapcert.binary.layout import fixed_size
from mapcert.binary.source import Unparsable
from mapcert.core.violation import Place
from mapcert.standards.vstr021.read.files.framing import HEADER_SIZE, Frame
from mapcert.standards.vstr021.read.parsers.vstr021_geometry import Vstr021Geometry
from mapcert.standards.vstr021.read.widths import largest
from mapcert.support.i18n import messages

_ = messages(__name__)

TrackHeader = Vstr021Geometry.Track
RecordPoint = Vstr021Geometry.Point
TrackKind = Vstr021Geometry.TrackKind
MAIN_KINDS = (TrackKind.single_main, TrackKind.up_main, TrackKind.down_main)
POINT_SIZE = fixed_size(RecordPoint)
OFFSET_REACH = largest(TrackHeader, "ofs_last_point") + POINT_SIZE


@dataclass(eq=False)
class GeometryFile:
    frame: Frame
    directory: Vstr021Geometry.Directory
    points_start: int
    points: list[RecordPoint] = field(default_factory=list)
    is_cut: bool = False

    @cached_property
    def tracks(self) -> list[TrackHeader]:
        return list(self.directory.tracks)

    def index_at(self, offset: int) -> int | None:
        """Which point starts at `offset`, counting on past the file's end."""
        index, rest = divmod(offset - self.points_start, POINT_SIZE)
        return index if index >= 0 and not rest else None

    def point_range(self, track: TrackHeader) -> range | None:
        """The indexes of a track's points, if its offsets name points of the file in order."""
        first, last = self.index_at(track.ofs_first_point), self.index_at(track.ofs_last_point)
        if first is None or last is None or not first <= last < len(self.points):
            return None
        return range(first, last + 1)

    def seams(self) -> Iterator[tuple[TrackHeader | None, TrackHeader | None, int]]:
        """Where the tracks' ranges do not tile the points: the tracks on both sides, and the points left between.

        None stands for the file's start or end; an overlap leaves a negative number. Empty unless all ranges are known.
        """
        ranges = [(points, track) for track in self.tracks if (points := self.point_range(track))]
        if len(ranges) < len(self.tracks):
            return
        before, reached = None, 0
        for points, track in sorted(ranges, key=lambda pair: pair[0].start):
            if points.start != reached:
                yield before, track, points.start - reached
            if points.stop > reached:
                before, reached = track, points.stop
        if reached != len(self.points):
            yield before, None, len(self.points) - reached

    @cached_property
    def own_points(self) -> list[tuple[TrackHeader, list[RecordPoint]]]:
        """Each track with its points, leaving out those whose range is in doubt."""
        in_doubt = {id(track) for seam in self.seams() for track in seam[:2]}
        return [
            (track, self.points[points.start : points.stop])
            for track in self.tracks
            if id(track) not in in_doubt and (points := self.point_range(track))
        ]

    def at(self, track: TrackHeader, field: str | None = None) -> Place:
        return self.frame.source.at(track, field, object=f"track {track.number}")


def read_geometry(frame: Frame) -> GeometryFile | None:
    source = frame.source
    try:
        directory = source.parse(Vstr021Geometry.Directory, HEADER_SIZE)
    except Unparsable:
        directory = None
    if directory is None or source.cursor > frame.limit:
        frame.cut(HEADER_SIZE, _("the list of tracks that its track count announces"))
        return None
    file = GeometryFile(frame, directory, source.cursor)
    end = _find_end(file)
    file.points = source.parse_run(RecordPoint, range(file.points_start, end, POINT_SIZE))
    return file


def _find_end(file: GeometryFile) -> int:
    """Where the points end. The offsets and the file's length must agree, and either may be the damaged one."""
    frame, start = file.frame, file.points_start
    lasts = [track.ofs_last_point for track in file.tracks if file.index_at(track.ofs_last_point) is not None]
    declared = max(lasts, default=start - POINT_SIZE) + POINT_SIZE
    whole = frame.limit - (frame.limit - start) % POINT_SIZE
    if declared > frame.limit and not frame.seal:
        file.is_cut = True
        frame.cut(whole, _("the record points"), declared)
        return whole
    if frame.may_end_at(whole) and whole <= OFFSET_REACH:
        if whole == declared or not frame.close_at_inner_crc([declared]):
            frame.close(whole)
            return whole
        return declared
    frame.close(min(declared, whole))
    return min(declared, whole)
