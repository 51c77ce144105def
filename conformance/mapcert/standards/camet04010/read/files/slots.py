"""Arrays of a fixed number of slots, with a count of those in use and a filler in the rest."""

from dataclasses import dataclass
from operator import attrgetter

from mapcert.binary.layout import Structure, fields_of
from mapcert.standards.camet04010.codes import NOWHERE
from mapcert.standards.camet04010.read.files.tables import member_type
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

Entry = tuple[int, ...]
FieldPath = tuple[str | int, ...]


@dataclass(frozen=True, eq=False)
class Array:
    name: str
    label: Text
    filler: Entry
    members: tuple[str, ...] = ()
    """The fields of a slot, where it is a structure. The order is that of an entry, and need not be the file's."""
    columns: tuple[str, ...] = ()
    """The parallel arrays that make it up, where it is not."""
    minimum: int = 0

    @property
    def count_field(self) -> str:
        return f"num_{self.name}"

    def path(self, index: int, member: int | None = None) -> FieldPath:
        if self.columns:
            return self.columns[member or 0], index
        return (self.name, index) if member is None else (self.name, index, self.members[member])

    def filler_bytes(self, record: type) -> bytes:
        """An unused slot as it lies in the file, where a slot is a structure."""
        values = dict(zip(self.members, self.filler, strict=True))
        return b"".join(
            values[field.name].to_bytes((field.bits or 0) // 8, signed=values[field.name] < 0)
            for field in fields_of(member_type(record, self.name))
        )

    def read(self, node: Structure) -> "Slots":
        """Puts the slots in the array's place in the parsed record: most are filler, and would fill the memory."""
        slots: Slots = vars(node).get(key := f"_{self.name}_slots") or vars(node).setdefault(key, self._taken(node))
        return slots

    def _taken(self, node: Structure) -> "Slots":
        if self.columns:
            entries = list(zip(*(vars(node).pop(column) for column in self.columns), strict=True))
        else:
            entries = list(map(attrgetter(*self.members), vars(node).pop(self.name)))
        capacity = len(entries)
        while entries and entries[-1] == self.filler:
            entries.pop()
        count = getattr(node, self.count_field)
        occupied = [index for index, entry in enumerate(entries) if self._is_occupied(entry, index < count)]
        agrees = self.minimum <= count == len(occupied) and (not occupied or occupied[-1] == count - 1)
        return Slots(self, count, capacity, entries, occupied, entries[:count] if agrees else None)

    def _is_occupied(self, entry: Entry, counted: bool) -> bool:
        """Past the count, a slot that is only partly filler, or all zeros, is a wrong filler and not an entry."""
        if counted:
            return entry != self.filler
        return any(entry) and all(value != empty for value, empty in zip(entry[:2], self.filler, strict=False))


@dataclass(slots=True)
class Slots:
    array: Array
    count: int
    capacity: int
    entries: list[Entry]
    """Up to the last one that is not filler."""
    occupied: list[int]
    used: list[Entry] | None
    """None where the count and the slots disagree."""


LISTED_BALISES = Array("balises", _("balise"), (0, 0), ("line", "id"))
AIR_SHAFTS = Array("air_shafts", _("air shaft"), (NOWHERE,), columns=("air_shafts",))
FLOOD_GATES = Array(
    "flood_gates",
    _("flood gate"),
    (NOWHERE, 0, 0),
    columns=("flood_gate_offsets", "flood_gate_ids", "flood_gate_lengths"),
)
SPEED_LIMITS = Array("speed_limits", _("speed piece"), (NOWHERE, 0, 0xFF), ("start", "length", "speed"), minimum=1)
GRADIENTS = Array(
    "gradients", _("gradient piece"), (NOWHERE, 0, -128, 0), ("start", "length", "slope", "vertical_radius"), minimum=1
)
CURVES = Array("curves", _("curve piece"), (NOWHERE, 0, 0), ("start", "length", "radius"), minimum=1)
TUNNELS = Array("tunnels", _("tunnel piece"), (NOWHERE, 0, 0), ("start", "length", "cover"), minimum=1)
NEUTRAL_ZONES = Array("neutral_zones", _("neutral zone"), (NOWHERE, 0), ("start", "length"))
AREA_SECTIONS = Array("sections", _("track section"), (0,), columns=("sections",), minimum=1)

PIECES = (SPEED_LIMITS, GRADIENTS, CURVES, TUNNELS)
SECTION_ARRAYS = (LISTED_BALISES, AIR_SHAFTS, FLOOD_GATES, *PIECES, NEUTRAL_ZONES)
