"""T/CAMET 04010.3-2018: the on-board electronic map of interoperable CBTC metro lines."""

from mapcert.core.i18n import messages
from mapcert.core.standard import Standard

_ = messages(__name__)

STANDARD = Standard(
    "camet04010",
    "T/CAMET 04010.3-2018",
    _("Urban rail transit: interoperability of CBTC systems, part 3: on-board electronic map"),
    __name__,
)
