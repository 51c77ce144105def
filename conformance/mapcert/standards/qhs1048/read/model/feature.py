"""A record together with the shape that its values speak of."""

from mapcert.core.violation import Confined, NotChecked, NotGiven
from mapcert.standards.qhs1048.read.model.containers import Record
from mapcert.standards.qhs1048.read.model.shape import Shape
from mapcert.standards.qhs1048.schema import CENTRE, RECTANGLE, as_float, as_text, is_empty
from mapcert.support.i18n import messages

_ = messages(__name__)

_EXTENT = (*RECTANGLE, *CENTRE)


class Feature:
    """`is_on_plane` says that its coordinate file holds plane coordinates."""

    __slots__ = ("box", "extent", "is_on_plane", "label", "record", "shape")

    def __init__(self, record: Record, shape: Shape | None, is_on_plane: bool) -> None:
        self.record, self.shape, self.is_on_plane = record, shape, is_on_plane
        self.box = shape.box if shape else None
        self.extent = stated_extent(record)
        self.label = as_text(record.get("NamePosition"))

    @property
    def no_shape(self) -> NotChecked:
        label = self.record.table.label
        if self.is_on_plane:
            return NotGiven(_("{file} is in degrees, and its shapes are on a plane", file=label))
        # What hides more than this entity is reported with its file.
        return Confined(_("an entity of {file} has no sound shape in the delivery", file=label))


def stated_extent(record: Record) -> dict[str, float | None]:
    """The filled columns of its rectangle and its centre, each with its number if it holds one."""
    indexes, cells = record.table.indexes, record.cells
    return {
        name: number
        for name in _EXTENT
        if name in indexes and ((number := as_float(cell := cells[indexes[name]])) is not None or not is_empty(cell))
    }


def sides_of(extent: dict[str, float | None]) -> dict[int, float]:
    """The numbers of the rectangle, by their index in a box."""
    return {side: value for side, name in enumerate(RECTANGLE) if (value := extent.get(name)) is not None}
