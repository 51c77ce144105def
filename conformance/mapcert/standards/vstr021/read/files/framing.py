"""What the three file types share: the header, where the records end, and the CRC."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from mapcert.binary.layout import fixed_size
from mapcert.binary.source import Source
from mapcert.core.violation import Extent, NotChecked, Violation
from mapcert.standards.vstr021.read.checksums import CRC_SIZE, Seal, find_seal
from mapcert.standards.vstr021.read.parsers.vstr021_header import Vstr021Header
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

HEADER_SIZE = fixed_size(Vstr021Header)
# Sixteen times what offsets can reach. Records are not followed further, so that padding costs no time.
MAX_BODY_SIZE = 1 << 20


@dataclass(eq=False)
class Frame:
    """How a file's bytes divide into body and CRC."""

    source: Source
    header: Vstr021Header | None
    """None if the file ends inside it."""
    seal: Seal | None
    """Set if a CRC was found that is right in some variant."""
    body_end: int | None = None
    """None if damage hides it."""
    length_faults: list[Violation] = field(default_factory=list)

    @property
    def size(self) -> int:
        return len(self.source.data)

    @property
    def limit(self) -> int:
        """No record reaches past this."""
        return self.size - CRC_SIZE if self.seal else self.size

    def unreadable(self, clause: str | None = None) -> NotChecked:
        name = self.source.name
        return NotChecked(_("part of {file} cannot be read", file=name), clause, (name,))

    def may_end_at(self, offset: int) -> bool:
        return offset == self.limit or (not self.seal and offset == self.size - CRC_SIZE)

    def cut(self, offset: int, inside: Text, needed: int | None = None) -> None:
        """Records that the bytes run out in what starts at `offset`."""
        offset = min(offset, self.limit)
        self.body_end = self.limit if self.seal else None
        self.length_faults.append(
            Violation(
                self.source.at_bytes(offset, self.limit - offset),
                _("the file is cut short: its {size} bytes end inside {part}", size=self.size, part=inside),
                expected=needed,
                actual=self.size,
                extent=Extent(needed - self.size) if needed else None,
            )
        )

    def close(self, end: int) -> None:
        """Accounts for the bytes after the last record, which ends at `end`."""
        if self.may_end_at(end):
            self.body_end = end
        elif self.seal:
            self.body_end = self.limit
            self._stray(end, self.limit, _("between the last record and the CRC"))
        elif not self.close_at_inner_crc([end]):
            if self.size - end < CRC_SIZE:
                self.cut(end, _("the CRC"), end + CRC_SIZE)
            else:
                self._stray(end, self.size, _("after the last record, where only a CRC of 4 bytes belongs"))

    def close_at_inner_crc(self, ends: Iterable[int]) -> bool:
        """Looks for a right CRC at any of `ends`, which shows the rest of the file to be padding."""
        for end in () if self.seal else ends:
            if seal := find_seal(self.source.data, end + CRC_SIZE):
                self.seal, self.body_end = seal, end
                self._stray(end + CRC_SIZE, self.size, _("after the CRC"))
                return True
        return False

    def _stray(self, start: int, end: int, where: Text) -> None:
        message = _("{count} stray byte(s) stand {where}", count=end - start, where=where)
        place = self.source.at_bytes(start, end - start)
        self.length_faults.append(Violation(place, message, extent=Extent(end - start)))
