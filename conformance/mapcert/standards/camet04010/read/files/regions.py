"""Byte ranges for findings. A record is parsed again when one asks, so that no parse tree need be kept."""

from mapcert.binary.layout import Structure
from mapcert.binary.source import EXCERPT_BYTES, Source
from mapcert.core.violation import Region
from mapcert.standards.camet04010.read.files.framing import Frame
from mapcert.standards.camet04010.read.files.slots import FieldPath
from mapcert.standards.camet04010.read.files.tables import CLOSING_CRC


class Regions:
    def __init__(self, name: str, frame: Frame) -> None:
        self._frame = frame
        self._source = Source(name, frame.data)
        self._nodes: dict[int, Structure] = {}

    def field_region(self, structure: type[Structure], offset: int, path: FieldPath) -> Region:
        node, field, index = self._node(structure, offset), None, None
        for step in path:
            if isinstance(step, int):
                index = step
                continue
            if field is not None:
                node = getattr(node, field) if index is None else getattr(node, field)[index]
            field, index = step, None
        return self.region(*self._source.span(node, field, index))

    def region(self, offset: int, length: int) -> Region:
        self._parse_between(offset - EXCERPT_BYTES, offset + EXCERPT_BYTES)
        return self._source.region(offset, length)

    def _parse_between(self, start: int, end: int) -> None:
        """The excerpt names the fields of neighbouring records too."""
        for block in self._frame.filled:
            size = block.table.record_size
            for offset in block.offsets[
                max(0, (start - block.offset) // size) : max(0, (end - block.offset) // size + 1)
            ]:
                self._node(block.table.structure, offset)
            if start <= block.crc_offset <= end:
                self._node(block.table.crc, block.crc_offset)
        if self._frame.closing is not None:
            self._node(CLOSING_CRC, self._frame.closing)

    def _node(self, structure: type[Structure], offset: int) -> Structure:
        if offset not in self._nodes:
            self._nodes[offset] = self._source.parse(structure, offset)
        return self._nodes[offset]
