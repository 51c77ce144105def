"""T/ITS 0063-2016: high-definition maps of expressways."""

from mapcert.core.i18n import messages
from mapcert.core.standard import Standard

_ = messages(__name__)

STANDARD = Standard(
    "its0063",
    "T/ITS 0063-2016",
    _("Digital map for intelligent vehicles: data model and exchange format. Part 1: Expressway"),
    __name__,
    evidence=("--survey",),
)
