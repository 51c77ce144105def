"""T/VSTR 021-2024: digital maps for railway signalling."""

from mapcert.core.i18n import messages
from mapcert.core.standard import Standard

_ = messages(__name__)

STANDARD = Standard(
    "vstr021", "T/VSTR 021-2024", _("Digital map for railway signalling"), __name__, ("--survey", "--design-table")
)
