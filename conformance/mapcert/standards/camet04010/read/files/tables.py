"""The twelve tables of a file, in the order of clause 6."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from mapcert.binary.stream import MemoryStream
from mapcert.standards.camet04010.read.parsers.camet_map import CametMap
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

__all__ = ["COUNTED", "DEVICES", "TABLES", "CametMap", "Table", "parse"]


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    """As in the specification."""
    noun: str
    """Begins the stable name of each of its objects."""
    label: Text
    clause: str
    structure: type
    crc: type = CametMap.Crc32

    @property
    def slug(self) -> str:
        return self.noun.lower().replace(" ", "-")

    @property
    def count_field(self) -> str:
        return f"num_{self.name}"

    @property
    def record_size(self) -> int:
        return _size(self.structure)

    @property
    def crc_size(self) -> int:
        return _size(self.crc)


LINE = Table("line", "line", _("line"), "5.2.1", CametMap.Line)
SECTIONS = Table("sections", "section", _("track section"), "5.3.1", CametMap.Section)
TURN_BACKS = Table("turn_backs", "turn-back area", _("turn-back area"), "5.4.1", CametMap.TurnBack)
BALISES = Table("balises", "balise", _("balise"), "5.5.1", CametMap.Balise)
SIGNALS = Table("signals", "signal", _("signal"), "5.6.1", CametMap.Signal)
BUFFER_STOPS = Table("buffer_stops", "buffer stop", _("buffer stop"), "5.7", CametMap.BufferStop)
ZCS = Table("zcs", "ZC", "ZC", "5.8", CametMap.Zc)
CIS = Table("cis", "CI", "CI", "5.9", CametMap.Ci)
ATSS = Table("atss", "ATS", "ATS", "5.10", CametMap.Ats)
MSSS = Table("msss", "MSS", "MSS", "5.11", CametMap.Mss)
DSUS = Table("dsus", "DSU", "DSU", "5.12", CametMap.Dsu)
STACKS = Table("stacks", "protocol stack", _("protocol stack"), "5.13", CametMap.Stack, CametMap.Crc16)

DEVICES = (ZCS, CIS, ATSS, MSSS, DSUS)
NUMBERED = (SECTIONS, TURN_BACKS, BALISES, SIGNALS, BUFFER_STOPS, *DEVICES)
"""Those whose records have an id and a line number."""
COUNTED = (*NUMBERED, STACKS)
TABLES = (LINE, *COUNTED)


def parse(structure: type, data: bytes, offset: int = 0) -> Any:
    """One structure, of which nothing is remembered. The caller has made sure that it fits."""
    stream = MemoryStream(data)
    stream.seek(offset)
    return structure(stream)


@cache
def _size(structure: type) -> int:
    """Every record has a fixed size, so the parser can tell it from zeros."""
    return int(parse(structure, bytes(4096))._io.pos())
