"""A delivery as parsed lines, and the network that they make. No rule runs here."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import cached_property, partial
from typing import Any, TypeVar, cast

from mapcert.core.delivery import Delivery
from mapcert.core.options import Progress
from mapcert.core.violation import NotChecked, Place
from mapcert.standards.camet04010.codes import SectionBit
from mapcert.standards.camet04010.read.files.framing import HEADER, locate
from mapcert.standards.camet04010.read.files.regions import Regions
from mapcert.standards.camet04010.read.files.tables import LINE, SECTIONS, Table, parse
from mapcert.standards.camet04010.read.model.records import RECORD_TYPES, Header, Platform, Record, Section
from mapcert.support.i18n import Text, messages
from mapcert.support.limits import Limits

_ = messages(__name__)

R = TypeVar("R", bound=Record)
T = TypeVar("T")

_PROGRESS_STEP = 500


class LineMap:
    """One file. It holds the tables that could be found; `has` says which."""

    def __init__(self, network: "Network", name: str, data: bytes, progress: Progress | None = None) -> None:
        self.network = network
        self.name = name
        self.frame = locate(data)
        self.bytes = Regions(name, self.frame)
        self.records: dict[Table, list[Record]] = {}
        self._index: dict[Table, dict[Hashable, Record]] = {}
        self._derived: dict[Hashable, Any] = {}
        if LINE in self.frame.blocks and self._is_noise:
            return
        for table, block in self.frame.blocks.items():
            records = self.records[table] = []
            for offset in block.offsets:
                records.append(RECORD_TYPES[table](self, offset, parse(table.structure, data, offset)))
                if progress and table is SECTIONS and len(records) % _PROGRESS_STEP == 0:
                    progress(_("Reading track sections"), len(records), block.count)
            self._index[table] = {record.key: record for record in reversed(records)}

    @property
    def _is_noise(self) -> bool:
        """Neither the length nor any CRC bears the line record out, so its values would be judged by chance."""
        return bool(self.frame.damage) and not any(map(self.frame.verifies, [HEADER, *self.frame.filled]))

    def has(self, table: Table) -> bool:
        return table in self.records

    def all(self, kind: type[R]) -> list[R]:
        return cast(list[R], self.records.get(kind.table, []))

    def find(self, kind: type[R], key: Hashable) -> R | None:
        """The first record with this key."""
        index = self._index.get(kind.table)
        return cast(R | None, index.get(key)) if index else None

    def find_nearby(self, kind: type[R], key: Hashable) -> R | None:
        """On this line, or on a connecting one whose map was delivered."""
        return self.find(kind, key) or next(filter(None, (line.find(kind, key) for line in self.neighbours)), None)

    def derived(self, build: Callable[..., T], *arguments: Hashable) -> T:
        """`build(line, *arguments)`, worked out once."""
        key = (build, arguments)
        if key not in self._derived:
            self._derived[key] = build(self, *arguments)
        return cast(T, self._derived[key])

    @property
    def header(self) -> Header:
        return self.all(Header)[0]

    @cached_property
    def sections(self) -> list[Section]:
        """Without those that repeat an id."""
        return [section for section in self.all(Section) if self.find(Section, section.id) is section]

    @cached_property
    def platforms(self) -> list[Platform]:
        return [Platform(s) for s in self.all(Section) if s.has(SectionBit.PLATFORM) and s.has_platform_data]

    @cached_property
    def number(self) -> int:
        """That of the line record, unless every section and signal gives one other."""
        borne = {record.node.line for table in self.records if table.name in _OWN for record in self.records[table]}
        return int(borne.pop() if len(borne) == 1 and 0 not in borne else self.header.node.id)

    @cached_property
    def connecting(self) -> list[int]:
        return sorted(set(self.header.node.connecting_lines) - {0, self.number, self.header.node.id})

    @cached_property
    def neighbours(self) -> list["LineMap"]:
        return [self.network.by_number[number] for number in self.connecting if number in self.network.by_number]

    def unseen(self, table: Table) -> list[int]:
        """The connecting lines whose table is not at hand, so that an unknown id may be theirs."""
        seen = {line.number for line in self.neighbours if line.has(table)}
        return [number for number in self.connecting if number not in seen]

    def beyond(self, table: Table) -> NotChecked:
        return NotChecked(
            _(
                "{file} needs the {table} table of a connecting line ({lines}) whose map is missing or damaged.",
                file=self.name,
                table=table.label,
                lines=", ".join(map(str, self.unseen(table))),
            )
        )

    def unreadable(self, table: Table) -> Text:
        return _("The {table} table of {file} could not be read.", table=table.label, file=self.name)

    def hidden(self, table: Table) -> NotChecked:
        return NotChecked(self.unreadable(table))

    @cached_property
    def masked(self) -> NotChecked:
        return NotChecked(_("Some records of {file} have a fault that hides what this rule looks at.", file=self.name))

    def at_bytes(self, offset: int, length: int, object_: str, field: str | None = None) -> Place:
        return Place(self.name, object=object_, field=field, region=partial(self.bytes.region, offset, length))


_OWN = ("sections", "signals")


class Network:
    """All the lines of a delivery."""

    def __init__(self) -> None:
        self.lines: list[LineMap] = []

    @cached_property
    def by_number(self) -> dict[int, LineMap]:
        """Of two files for one line, the first."""
        found: dict[int, LineMap] = {}
        for line in self.lines:
            if line.has(LINE):
                found.setdefault(line.number, line)
        return found

    def section(self, line: LineMap, number: int) -> Section | None:
        """The section that a link of `line` means: its own, else a connecting line's, else any line's."""
        if found := line.find_nearby(Section, number):
            return found
        return next((other for other in self._sections.get(number, ()) if other.line.number != line.number), None)

    @cached_property
    def _sections(self) -> dict[int, list[Section]]:
        found = defaultdict(list)
        for line in self.by_number.values():
            for section in line.sections:
                found[section.id].append(section)
        return found


def read_network(delivery: Delivery, limits: Limits | None = None, progress: Progress | None = None) -> Network:
    """Every file as far as it can be read. No content raises an error."""
    network, limits = Network(), limits or Limits()
    for file in delivery.files:
        limits.enforce("memory-file-size", file.size, file.name)
        network.lines.append(LineMap(network, file.name, file.path.read_bytes(), progress))
    return network
