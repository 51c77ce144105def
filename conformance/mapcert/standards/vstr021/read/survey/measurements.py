"""A survey's fixes. Apart from their readers, whose libraries a check without a survey need not load."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from mapcert.support.i18n import Message, messages

_ = messages(__name__)

BAD_CHECKSUM = _("bad checksum")
NO_POSITION = _("no satellite position")
UNREADABLE = _("unreadable")


class Fix(NamedTuple):
    longitude: float
    latitude: float
    line: int | None = None
    station: str = ""
    track: str = ""
    key_point: str = ""
    name: str = ""
    """A label that may be a key point's name, or only the surveyor's serial number."""


@dataclass(eq=False)
class Survey:
    name: str
    fixes: list[Fix] = field(default_factory=list)
    left_out: dict[Message, list[int]] = field(default_factory=lambda: defaultdict(list))
    """The lines, by reason."""
    lacks_beidou: bool | None = None
    """By its NMEA talkers; None for the other forms."""

    def add(self, fix: Fix) -> None:
        is_on_earth = abs(fix.longitude) <= 180 and abs(fix.latitude) <= 90
        if is_on_earth and (fix.longitude or fix.latitude):
            self.fixes.append(fix)
        else:
            self.left_out[NO_POSITION if is_on_earth else UNREADABLE].append(fix.line or 0)
