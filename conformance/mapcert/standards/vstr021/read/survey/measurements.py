"""A survey's fixes. Apart from their readers, whose libraries a check without a survey need not load."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from mapcert.support.i18n import Message, messages

_ = messages(__name__)

BAD_CHECKSUM = _("bad checksum")
NO_POSITION = _("no satellite position")
UNREADABLE = _("unreadable")
OTHER_SYSTEM = _("another sentence gives the fix of that moment")


class Fix(NamedTuple):
    longitude: float
    latitude: float
    line: int | None = None
    station: str = ""
    track: str = ""
    key_point: str = ""
    labels: tuple[str, ...] = ()
    """Cells that may name a key point, or be serial numbers or anything else. The first is under a known heading."""


@dataclass(eq=False)
class Survey:
    name: str
    fixes: list[Fix] = field(default_factory=list)
    left_out: dict[Message, list[int]] = field(default_factory=lambda: defaultdict(list))
    """The lines, by reason."""
    unread_names: list[str] = field(default_factory=list)
    """Of the rows whose coordinates cannot be read."""
    lacks_beidou: bool | None = None
    """None where the file does not show which satellites were used."""
    unpacked: list[Fix] | None = None
    """The fixes if its numbers are dd.mmss, where they all could be and no heading says."""

    def add(self, fix: Fix) -> None:
        is_on_earth = abs(fix.longitude) <= 180 and abs(fix.latitude) <= 90
        if is_on_earth and (fix.longitude or fix.latitude):
            self.fixes.append(fix)
        else:
            self.left_out[NO_POSITION if is_on_earth else UNREADABLE].append(fix.line or 0)
