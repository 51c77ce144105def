"""A record together with the shape that its values speak of."""

from dataclasses import dataclass

from mapcert.core.violation import Confined, NotChecked, NotGiven
from mapcert.standards.qhs1048.read.model.containers import Record
from mapcert.standards.qhs1048.read.model.shape import Box, Shape
from mapcert.support.i18n import messages

_ = messages(__name__)


@dataclass(frozen=True, slots=True)
class Feature:
    record: Record
    shape: Shape | None
    is_on_plane: bool = False
    """Its coordinate file holds plane coordinates."""

    @property
    def box(self) -> Box | None:
        return self.shape.box if self.shape else None

    @property
    def no_shape(self) -> NotChecked:
        label = self.record.table.label
        if self.is_on_plane:
            return NotGiven(_("{file} is in degrees, and its shapes are on a plane", file=label))
        # What hides more than this entity is reported with its file.
        return Confined(_("an entity of {file} has no sound shape in the delivery", file=label))
