"""The CRCs of one file, and the variants that they are held to."""

from dataclasses import dataclass

from mapcert.core.run import Run
from mapcert.standards.camet04010.read.checksums import Scheme
from mapcert.standards.camet04010.read.files.framing import Block
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.readings import CRC16, CRC16_VARIANT, CRC32, CRC32_VARIANT


@dataclass(frozen=True)
class Seals:
    line: LineMap
    wide: Scheme
    narrow: Scheme

    def scheme(self, block: Block) -> Scheme:
        return self.narrow if block.table.has_narrow_crc else self.wide

    def holds(self, block: Block) -> bool:
        return self.scheme(block) in self.line.frame.schemes(block)

    @property
    def all_foreign(self) -> bool:
        """No 32-bit CRC of several is right, so the algorithm is at fault and not the tables."""
        blocks = [block for block in self.line.frame.filled if not block.table.has_narrow_crc]
        return len(blocks) > 2 and not any(map(self.holds, blocks))


def choose_schemes(run: Run, line: LineMap) -> Seals:
    """The pinned variants, else those that most CRCs fit. Reversed bytes are followed, since one finding says that."""
    wide, narrow = line.frame.prevailing_scheme(32), line.frame.prevailing_scheme(16)
    order = wide.order if wide else "big"
    return Seals(
        line,
        Scheme(CRC32[run.settle(CRC32_VARIANT, wide.variant.name if wide else None)], order),
        Scheme(
            CRC16[run.settle(CRC16_VARIANT, narrow.variant.name if narrow else None)],
            narrow.order if narrow and order == "little" else order,
        ),
    )
