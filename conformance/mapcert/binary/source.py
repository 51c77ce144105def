"""A binary file, parsed piece by piece, that can say where any parsed field lies."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import partial
from typing import Any, Self, TypeVar

from kaitaistruct import KaitaiStructError

from mapcert.binary.layout import Slot, Structure, size_of, slots
from mapcert.binary.stream import MemoryStream
from mapcert.core.delivery import DeliveredFile
from mapcert.core.report import Excerpt, FieldRange
from mapcert.core.violation import Place, Region
from mapcert.support.limits import Limits

S = TypeVar("S", bound=Structure)

EXCERPT_ROW = 16
EXCERPT_BYTES = 6 * EXCERPT_ROW


class Unparsable(Exception):
    """The bytes end, or contradict the specification, before a structure is whole."""


class Source:
    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self.data = data
        self.cursor = 0
        """Where the last successful parse ended."""
        self._stream = MemoryStream(data)
        self._roots: list[tuple[int, Any]] = []
        self._runs: list[tuple[range, list[Any]]] = []
        self._skimmed = array("q")
        self._recipes: list[tuple[Any, ...]] = []
        """The type and the parameters of each skimmed structure."""
        self._revived: dict[int, Any] = {}
        self._discarded: set[int] = set()
        self._offsets: dict[int, int] = {}
        self._slots: dict[int, list[Slot]] = {}

    @classmethod
    def read(cls, file: DeliveredFile, limits: Limits) -> Self:
        limits.enforce("memory-file-size", file.size, file.name)
        return cls(file.name, file.path.read_bytes())

    def parse(self, structure: type[S], offset: int = 0, *parameters: object) -> S:
        """Parses any generated type, a nested one too. No count can make it read or allocate past the file's end."""
        node = self._read(structure, offset, parameters)
        self._roots.append((offset, node))
        self._offsets[id(node)] = offset
        return node

    def skim(self, structure: type[S], offset: int, *parameters: object) -> S:
        """As `parse`, for structures too many to keep. They come by rising offset, and go by it in place of a node."""
        node, recipe = self._read(structure, offset, parameters), (structure, *parameters)
        self._skimmed.append(offset)
        self._recipes.append(self._recipes[-1] if self._recipes[-1:] == [recipe] else recipe)
        return node

    def skimmed(self, offset: int) -> Any:
        """Parsed again, and now kept."""
        if offset not in self._revived:
            cursor, (structure, *parameters) = self.cursor, self._recipes[bisect_left(self._skimmed, offset)]
            self._revived[offset] = self.parse(structure, offset, *parameters)
            self.cursor = cursor
        return self._revived[offset]

    def _read(self, structure: type[S], offset: int, parameters: tuple[object, ...]) -> S:
        stream = self._stream
        try:
            stream.seek(offset)
            node = structure(*parameters, stream)
        except (EOFError, KaitaiStructError, ValueError) as error:
            raise Unparsable(str(error)) from error
        self.cursor = stream.pos()
        return node

    def parse_run(self, structure: type[S], offsets: range) -> list[S]:
        """Structures of one fixed size, back to back, that are known to lie within the file."""
        stream = self._stream
        stream.seek(offsets.start)
        nodes = [structure(stream) for _ in offsets]
        self._runs.append((offsets, nodes))
        return nodes

    def _index_runs(self) -> None:
        """Put off until a finding asks for a place, which most files never do."""
        while self._runs:
            offsets, nodes = self._runs.pop()
            self._roots += zip(offsets, nodes, strict=True)
            self._offsets.update(zip(map(id, nodes), offsets, strict=True))

    def forget(self, start: int, *, keep: Iterable[Any]) -> None:
        """Leaves out of excerpts what was parsed from `start` on under a guess that proved wrong."""
        kept = set(map(id, keep))
        self._discarded.update(id(node) for offset, node in self._roots if offset >= start and id(node) not in kept)

    def offset_of(self, node: Any) -> int:
        self._index_runs()
        if id(node) not in self._offsets and node._parent is not None:
            self._slots_of(node._parent)
        if id(node) not in self._offsets:
            # A type from an imported specification does not know its parent.
            self.leaves(0, len(self.data))
        return self._offsets[id(node)]

    def span(self, node: Any, field: str | None = None, index: int | None = None) -> tuple[int, int]:
        """Offset and length of a structure, of one of its fields, or of one element of a repeated field."""
        node = self.skimmed(node) if isinstance(node, int) else node
        if field is None:
            return self.offset_of(node), size_of(node)
        named = [slot for slot in self._slots_of(node) if slot.field.name == field]
        if index is not None:
            named = [named[index]]
        if not named:
            # Present in the type, with no elements in this structure.
            getattr(node, field)
            return self.offset_of(node), 0
        return named[0].offset, named[-1].offset + named[-1].length - named[0].offset

    def at(
        self,
        node: Any,
        field: str | None = None,
        index: int | None = None,
        *,
        object: str | None = None,
        position: tuple[float, float] | None = None,
    ) -> Place:
        def region() -> Region:
            return self.region(*self.span(node, field, index))

        return Place(self.name, object=object, field=field, region=region, position=position)

    def at_bytes(self, offset: int, length: int, *, object: str | None = None, field: str | None = None) -> Place:
        return Place(self.name, object=object, field=field, region=partial(self.region, offset, length, field))

    def region(self, offset: int, length: int, name: str | None = None) -> Region:
        """`name` is shown for these bytes if no parsed field holds them."""
        start = max(0, min(offset, len(self.data)) // EXCERPT_ROW - 1) * EXCERPT_ROW
        end = min(len(self.data), start + EXCERPT_BYTES, ((offset + length - 1) // EXCERPT_ROW + 2) * EXCERPT_ROW)
        fields = tuple(
            FieldRange(path, slot.field.original_name, slot.offset, slot.length)
            for path, slot in self.leaves(start, end)
        )
        if name and not any(field.offset <= offset < field.offset + field.length for field in fields):
            fields = tuple(sorted((*fields, FieldRange(name, None, offset, length)), key=lambda field: field.offset))
        return Region(offset, length, Excerpt(start, self.data[start:end].hex(), fields))

    def leaves(self, start: int, end: int) -> list[tuple[str, Slot]]:
        """The parsed plain values that touch these bytes. Of structures parsed at one offset, the last counts."""
        self._index_runs()
        for offset in self._skimmed[max(0, bisect_right(self._skimmed, start) - 1) : bisect_left(self._skimmed, end)]:
            self.skimmed(offset)
        standing = {offset: node for offset, node in self._roots if id(node) not in self._discarded}
        roots = sorted(standing.items(), key=lambda root: root[0])
        first = max(0, bisect_right(roots, start, key=lambda root: root[0]) - 1)
        found = []
        for offset, node in roots[first:]:
            if offset >= end:
                break
            found += self._leaves_under(node, start, end)
        return found

    def _leaves_under(self, node: Any, start: int, end: int) -> list[tuple[str, Slot]]:
        inner = self._slots_of(node)
        found = []
        for slot in inner[bisect_right(inner, start, key=lambda slot: slot.offset + slot.length) :]:
            if slot.offset >= end:
                break
            if slot.is_structure:
                # A record's body, whose type its first field switches on, needs no name of its own.
                prefix = "" if slot.field.type is None and slot.index is None else f"{slot.name}."
                found += [(prefix + path, leaf) for path, leaf in self._leaves_under(slot.value, start, end)]
            else:
                found.append((slot.name, slot))
        return found

    def _slots_of(self, node: Any) -> list[Slot]:
        if id(node) not in self._slots:
            self._slots[id(node)] = list(slots(node, self.offset_of(node)))
            self._offsets.update((id(slot.value), slot.offset) for slot in self._slots[id(node)] if slot.is_structure)
        return self._slots[id(node)]
