"""Every clause, and how it is accounted for."""

from mapcert.core.report import Coverage
from mapcert.core.rule import Clause
from mapcert.support.i18n import messages

_ = messages(__name__)

CLAUSES = (
    Clause("1", _("The file")),
    Clause("2", _("Order")),
    Clause("3", _("Spacing")),
    Clause("4", _("Accuracy"), Coverage.NOT_CHECKABLE, _("The file does not show where a post really stands.")),
)
