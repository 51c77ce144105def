"""File type 2: boundaries, switches, balises, signals, insulated joints and station tracks."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from mapcert.binary.layout import fixed_size
from mapcert.binary.names import told_apart
from mapcert.binary.source import Unparsable
from mapcert.core.picture import Point
from mapcert.core.violation import Place
from mapcert.standards.vstr021.read.checksums import CRC_SIZE
from mapcert.standards.vstr021.read.files.entries import (
    ENTRY_TYPES,
    Balise,
    Boundary,
    Entry,
    EntryType,
    Joint,
    Kind,
    Signal,
    StationTrack,
    Switch,
)
from mapcert.standards.vstr021.read.files.framing import HEADER_SIZE, MAX_BODY_SIZE, Frame
from mapcert.standards.vstr021.read.parsers.vstr021_objects import Vstr021Objects
from mapcert.standards.vstr021.read.widths import least_size
from mapcert.support.i18n import messages

_ = messages(__name__)

SECTION_SIZE = fixed_size(Vstr021Objects.Section)
MAX_SECTIONS = len(Kind) - 1
BARE_BALISE_SIZE = least_size(Vstr021Objects.Record) + least_size(Vstr021Objects.Balise)
MAX_UNNAMED = 2048
"""Records after the last that an offset names, which can only be station tracks."""


@dataclass(frozen=True)
class Gap:
    """Bytes that could not be read as records."""

    start: int
    end: int
    opening: Vstr021Objects.Opening | None = None
    """Of the record whose entry type or size is impossible; None where the file is cut."""


@dataclass(eq=False)
class ObjectsFile:
    frame: Frame
    directory: Vstr021Objects.Directory
    records_start: int
    sections: list[Vstr021Objects.Section] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    locate: Callable[[int, int], Point | None] = lambda track, position: None
    """The coordinates of a position on a track, once the station's geometry is known."""

    @cached_property
    def by_offset(self) -> dict[int, Entry]:
        return {entry.offset: entry for entry in self.entries}

    @cached_property
    def boundaries(self) -> list[Boundary]:
        return [entry for entry in self.entries if type(entry) is Boundary]

    @cached_property
    def switches(self) -> list[Switch]:
        return [entry for entry in self.entries if type(entry) is Switch]

    @cached_property
    def balises(self) -> list[Balise]:
        return [entry for entry in self.entries if type(entry) is Balise]

    @cached_property
    def signals(self) -> list[Signal]:
        return [entry for entry in self.entries if type(entry) is Signal]

    @cached_property
    def joints(self) -> list[Joint]:
        return [entry for entry in self.entries if type(entry) is Joint]

    @cached_property
    def station_tracks(self) -> list[StationTrack]:
        return [entry for entry in self.entries if type(entry) is StationTrack]

    @cached_property
    def by_kind(self) -> dict[Kind, Sequence[Entry]]:
        kinds = self.boundaries, self.switches, self.balises, self.signals, self.joints, self.station_tracks
        return dict(zip(Kind, kinds, strict=True))

    @cached_property
    def places(self) -> list[tuple[Entry, str, int, str, int]]:
        """Every object's track and position, each after the name of its field."""
        return [(entry, *stand) for entry in self.entries for stand in entry.stands]

    @cached_property
    def unique_identities(self) -> dict[int, str]:
        """By offset, with a count added where two records go by one name."""
        return dict(zip(self.by_offset, told_apart(entry.identity for entry in self.entries), strict=True))

    def is_unread(self, offset: int) -> bool:
        return any(gap.start <= offset < gap.end for gap in self.gaps)

    def coordinates(self, entry: Entry) -> Point | None:
        for _track_field, track, _position_field, position in entry.stands:
            return self.locate(track, position)
        return None

    def at(self, entry: Entry, field: str | None = None) -> Place:
        node = entry.record if field in (None, "entry_type") else entry.body
        return self.frame.source.at(node, field, object=entry.identity, position=self.coordinates(entry))


def read_objects(frame: Frame) -> ObjectsFile | None:
    source = frame.source
    try:
        directory = source.parse(Vstr021Objects.Directory, HEADER_SIZE)
    except Unparsable:
        directory = None
    if directory is None or source.cursor > frame.limit:
        frame.cut(HEADER_SIZE, _("the header that its boundary counts announce"))
        return None
    sections_start = source.cursor
    file = _best_walk(frame, directory, sections_start)
    offsets = range(sections_start, min(file.records_start, frame.limit - 1), SECTION_SIZE)
    file.sections = [source.parse(Vstr021Objects.Section, offset) for offset in offsets]
    source.forget(sections_start, keep=[*file.sections, *(entry.record for entry in file.entries)])
    if not _close_cleanly(file):
        _close_damaged(file)
    return file


def _best_walk(frame: Frame, directory: Vstr021Objects.Directory, sections_start: int) -> ObjectsFile:
    """The header ends at the lowest boundary offset. That may be the damaged value, so the other ends are tried too."""
    starts = range(sections_start, sections_start + MAX_SECTIONS * SECTION_SIZE + 1, SECTION_SIZE)
    listed = {entry.ofs_boundary for entry in (*directory.start_boundaries, *directory.end_boundaries)}
    walks = []
    for start in sorted(starts, key=lambda start: start != directory.ofs_first_record):
        walks.append(_walk(ObjectsFile(frame, directory, start)))
        if start == directory.ofs_first_record and frame.may_end_at(_end(walks[-1])):
            return walks[-1]
    return max(
        walks, key=lambda walk: (sum(entry.offset in listed for entry in walk.entries), frame.may_end_at(_end(walk)))
    )


def _walk(file: ObjectsFile, offset: int | None = None) -> ObjectsFile:
    """Reads records until the file ends or one cannot be read."""
    frame, source = file.frame, file.frame.source
    offset = file.records_start if offset is None else offset
    limit, ends = frame.limit, {end for end in (frame.size - CRC_SIZE, frame.size) if frame.may_end_at(end)}
    while offset not in ends and offset < MAX_BODY_SIZE:
        try:
            record = source.parse(Vstr021Objects.Record, offset)
        except Unparsable:
            break
        kind = ENTRY_TYPES.get(record.entry_type)
        if kind is None or source.cursor > limit:
            break
        file.entries.append(kind(offset, source.cursor, record))
        offset = source.cursor
    return file


def _end(file: ObjectsFile) -> int:
    return max(file.entries[-1].end if file.entries else file.records_start, file.gaps[-1].end if file.gaps else 0)


def _named_offsets(file: ObjectsFile) -> Iterator[int]:
    directory = file.directory
    yield from (entry.ofs_boundary for entry in (*directory.start_boundaries, *directory.end_boundaries))
    yield from (section.ofs_first for section in file.sections)
    yield from (offset for entry in file.entries for offset in entry.links.values())


def _close_cleanly(file: ObjectsFile) -> bool:
    frame, end = file.frame, _end(file)
    if frame.seal and frame.may_end_at(end):
        frame.close(end)
        return True
    # A CRC with padding after it may have been read as records, but none that any offset names.
    named = set(_named_offsets(file))
    last_named = max((entry.offset for entry in file.entries if entry.offset in named), default=0)
    ends = [entry.end for entry in file.entries if entry.offset >= last_named][:MAX_UNNAMED]
    if frame.close_at_inner_crc(ends):
        file.entries = [entry for entry in file.entries if entry.offset < (frame.body_end or 0)]
        return True
    if not frame.may_end_at(end):
        return False
    # One offset past the end is a wrong offset. Several, or one to the very end, show a cut between two records.
    if end in named or sum(offset > end for offset in named) > 1:
        _cut(file, end)
    else:
        frame.close(end)
    return True


def _close_damaged(file: ObjectsFile) -> None:
    """Skips what cannot be read, going on at the next record that an offset names."""
    frame = file.frame
    named = sorted(offset for offset in _named_offsets(file) if offset < frame.limit)
    while not frame.may_end_at(start := _end(file)):
        following = bisect_right(named, start)
        resume = named[following] if following < len(named) else None
        is_named = following > 0 and named[following - 1] == start
        opening = _opening(frame, start)
        gap = Gap(start, resume or MAX_BODY_SIZE, opening) if opening and _is_impossible(opening, frame) else None
        # Past the last record that an offset names, only a station track can have been cut. Other bytes are stray.
        is_cut = not frame.seal and opening is not None and opening.entry_type == EntryType.station_track
        if resume is None and not is_named and not is_cut and max(_named_offsets(file), default=0) < start:
            frame.close(start)
            return
        if gap is None:
            _cut(file, start)
            return
        file.gaps.append(gap)
        if resume is None:
            frame.body_end = frame.limit if frame.seal else None
            return
        _walk(file, resume)
    frame.close(start)


def _opening(frame: Frame, start: int) -> Vstr021Objects.Opening | None:
    try:
        return frame.source.parse(Vstr021Objects.Opening, start)
    except Unparsable:
        return None


def _is_impossible(opening: Vstr021Objects.Opening, frame: Frame) -> bool:
    """Whether its entry type or size is why a record cannot be read, and not that the bytes run out."""
    if opening.len_record is None:
        return opening.entry_type not in ENTRY_TYPES
    return opening.len_record < BARE_BALISE_SIZE or frame.seal is not None


def _cut(file: ObjectsFile, start: int) -> None:
    file.gaps.append(Gap(start, MAX_BODY_SIZE))
    file.frame.cut(start, _("the records that its offsets name"))
