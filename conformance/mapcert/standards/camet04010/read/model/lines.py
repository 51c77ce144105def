"""Lines, the network that they make, and how a record stands in its line. No rule runs here."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import cached_property, partial
from typing import ClassVar, Generic, Literal, TypeVar, cast

from mapcert.binary.layout import Structure
from mapcert.core.report import Severity
from mapcert.core.violation import Confined, Extent, NotChecked, NotGiven, Place, Value, Violation
from mapcert.standards.camet04010.read.files.framing import locate
from mapcert.standards.camet04010.read.files.regions import Regions
from mapcert.standards.camet04010.read.files.tables import LINE, CametMap, Fields_co, Table, TableOf
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

T = TypeVar("T")


class Record(ABC, Generic[Fields_co]):
    """`node` holds its fields, as the generated parser read them."""

    table: ClassVar[TableOf[Fields_co]]

    def __init__(self, line: "LineMap", offset: int, node: Fields_co) -> None:
        self.line = line
        self.offset = offset
        self.node = node

    @property
    @abstractmethod
    def key(self) -> Hashable:
        """What must be unique in the table."""

    @property
    def number(self) -> str:
        return str(self.key)

    @property
    def name(self) -> str:
        return f"{self.table.noun} {self.number}"

    @property
    def label(self) -> Text:
        return _("{kind} {number}", kind=self.table.label, number=self.number)

    def at(self, *path: str | int) -> Place:
        """The place of a field, such as `at("speed_limits", 3, "start")`, or of the whole record."""
        return Place(
            self.line.name,
            object=self.name,
            field=".".join(step for step in path if isinstance(step, str)) or None,
            region=partial(self.line.bytes.field_region, self.table.structure, self.offset, path),
        )

    def violation(
        self,
        path: str | tuple[str | int, ...],
        problem: Text,
        *,
        expected: Value = None,
        actual: Value = None,
        unit: Literal["cm"] | None = None,
        severity: Severity | None = None,
        related: Place | None = None,
        extent: Extent | None = None,
    ) -> Violation:
        return Violation(
            self.at(path) if isinstance(path, str) else self.at(*path),
            _("{object}: {problem}", object=self.label, problem=problem),
            expected=expected,
            actual=actual,
            unit=unit,
            severity=severity,
            related=(related,) if related else (),
            extent=extent,
        )


AnyRecord = Record[Structure]
R = TypeVar("R", bound=AnyRecord)


class Header(Record[CametMap.Line]):
    table = LINE

    @property
    def key(self) -> int:
        return self.node.id


class LineMap:
    """One file. It holds the tables that could be found; `has` says which."""

    def __init__(self, network: "Network", name: str, data: bytes) -> None:
        self.network = network
        self.name = name
        self.frame = locate(data)
        self.bytes = Regions(name, self.frame)
        self.records: dict[Table, list[AnyRecord]] = {}
        self._index: dict[Table, dict[Hashable, AnyRecord]] = {}
        self._derived: dict[Hashable, object] = {}

    def add(self, table: Table, records: list[AnyRecord]) -> None:
        self.records[table] = records
        self._index[table] = {record.key: record for record in reversed(records)}

    def has(self, table: Table) -> bool:
        return table in self.records

    def all(self, kind: type[R]) -> list[R]:
        return [record for record in self.records.get(kind.table, ()) if isinstance(record, kind)]

    def distinct(self, kind: type[R]) -> list[R]:
        """Without those that repeat a key."""
        return [record for record in self.all(kind) if self.find(kind, record.key) is record]

    def find(self, kind: type[R], key: Hashable) -> R | None:
        """The first record with this key."""
        index = self._index.get(kind.table)
        record = index.get(key) if index else None
        return record if isinstance(record, kind) else None

    def find_nearby(self, kind: type[R], key: Hashable) -> R | None:
        """On this line, or on a connecting one whose map was delivered."""
        return self.find(kind, key) or next(filter(None, (line.find(kind, key) for line in self.neighbours)), None)

    def derived(self, build: Callable[..., T], *arguments: Hashable) -> T:
        """`build(line, *arguments)`, worked out once."""
        key = (build, arguments)
        if key not in self._derived:
            self._derived[key] = build(self, *arguments)
        return cast(T, self._derived[key])

    @cached_property
    def header(self) -> Header:
        return self.all(Header)[0]

    @cached_property
    def number(self) -> int:
        """That of the line record, unless every section and signal gives one other."""
        nodes = (record.node for records in self.records.values() for record in records)
        borne = {node.line for node in nodes if isinstance(node, (CametMap.Section, CametMap.Signal))}
        return borne.pop() if len(borne) == 1 and 0 not in borne else self.header.node.id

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
        reason = _(
            "{file} needs the {table} table of a connecting line ({lines}) whose map is missing or damaged.",
            file=self.name,
            table=table.label,
            lines=", ".join(map(str, self.unseen(table))),
        )
        # A file whose line record is lost may be any line's.
        damaged = tuple(line.name for line in (*self.neighbours, *self.network.unnumbered) if not line.has(table))
        return NotChecked(reason, files=damaged) if damaged else NotGiven(reason)

    def unreadable(self, table: Table) -> Text:
        return _("The {table} table of {file} could not be read.", table=table.label, file=self.name)

    def hidden(self, table: Table) -> NotChecked:
        return NotChecked(self.unreadable(table), files=(self.name,))

    @cached_property
    def masked(self) -> NotChecked:
        """A fault in one record keeps another from being judged."""
        return NotChecked(self.confined.reason, files=(self.name,))

    @cached_property
    def confined(self) -> Confined:
        """A fault in a record keeps only that record from being judged further."""
        return Confined(_("Some records of {file} have a fault that hides what this rule looks at.", file=self.name))

    def at_bytes(self, offset: int, length: int, object_: str, field: str | None = None) -> Place:
        return Place(self.name, object=object_, field=field, region=partial(self.bytes.region, offset, length))


class Network:
    """All the lines of a delivery."""

    def __init__(self) -> None:
        self.lines: list[LineMap] = []
        self._holders_by_kind: dict[type[AnyRecord], dict[Hashable, list[LineMap]]] = {}

    @cached_property
    def by_number(self) -> dict[int, LineMap]:
        """Of two files for one line, the first."""
        found: dict[int, LineMap] = {}
        for line in self.lines:
            if line.has(LINE):
                found.setdefault(line.number, line)
        return found

    @cached_property
    def unnumbered(self) -> list[LineMap]:
        return [line for line in self.lines if not line.has(LINE)]

    def find(self, line: LineMap, kind: type[R], key: Hashable) -> R | None:
        """The record that `line` means by a key: its own, else a connecting line's, else any line's."""
        if found := line.find_nearby(kind, key):
            return found
        others = (other for other in self._holders(kind).get(key, ()) if other.number != line.number)
        return next((other.find(kind, key) for other in others), None)

    def _holders(self, kind: type[AnyRecord]) -> dict[Hashable, list[LineMap]]:
        if kind not in self._holders_by_kind:
            holders = self._holders_by_kind[kind] = defaultdict(list)
            for line in self.by_number.values():
                for record in line.distinct(kind):
                    holders[record.key].append(line)
        return self._holders_by_kind[kind]
