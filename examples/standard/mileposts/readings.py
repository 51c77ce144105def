"""What the standard leaves open."""

from mapcert.core.reading import tolerance
from mapcert.support.i18n import messages

_ = messages(__name__)

SLACK = tolerance(
    "spacing-slack",
    1.0,
    "m",
    clause="3",
    title=_("A gap may be slightly over a kilometre"),
    reason=_("Positions are rounded to whole metres."),
)
