"""Every clause of Q/HS 1048 that asks something of the data."""

from mapcert.core.report import Coverage
from mapcert.core.rule import Clause
from mapcert.support.i18n import messages

_ = messages(__name__)

CLAUSES = (
    Clause("3.3", _("Coordinates"), reason=_("Whether a shape lies where the real feature does is not checked.")),
    Clause("4.1", _("Field types")),
    Clause(
        "4.2",
        _("The attribute table and the graphics table"),
        reason=_("Whether all entities of one class, and no others, share a table cannot be told from the data."),
    ),
    Clause(
        "4.3.1",
        _("How a shape is stored"),
        reason=_("The 7 decimal places are not checked: binary numbers have none, and the examples print more."),
    ),
    Clause("4.3.2", _("Layout of BorderCoordinate")),
    Clause("4.3.3", _("Form of a description")),
    Clause(
        "4.3.4",
        _("Keywords and their values"),
        reason=_("Whether a line's type and direction are geologically right is not checked."),
    ),
    Clause("4.3.5", _("Examples"), Coverage.NOT_CHECKABLE, _("They illustrate 4.3.1 to 4.3.4 and ask nothing more.")),
    Clause("5.1", _("Kinds of file")),
    Clause("5.2", _("Attribute files")),
    Clause("5.2.1.1", _("Header of the binary attribute file")),
    Clause("5.2.1.2", _("Body of the binary attribute file")),
    Clause("5.2.2.1", _("Fixed-width attribute file")),
    Clause("5.2.2.2", _("Comma-separated attribute file")),
    Clause("5.3.1.1", _("Parts of the binary coordinate file")),
    Clause(
        "5.3.1.2",
        _("Header parameters of a coordinate file"),
        reason=_(
            "The standard lists no codes for TYPE and does not explain PAR1 to PAR5, CLF, CLS, ANGL, AREA and FROM, "
            "so these need only be finite numbers."
        ),
    ),
    Clause("5.3.1.3", _("Body of the binary coordinate file")),
    Clause("5.3.1.4", _("An entity in the binary coordinate file")),
    Clause("5.3.2.1", _("Line ends")),
    Clause("5.3.2.2", _("Parts of the text coordinate file")),
    Clause("5.3.2.3", _("Header of the text coordinate file")),
    Clause("5.3.2.4", _("The DATA mark")),
    Clause("5.3.2.5", _("Body of the text coordinate file")),
    Clause("5.3.2.6", _("An entity in the text coordinate file")),
    Clause(
        "6",
        _("Display"),
        Coverage.NOT_CHECKABLE,
        _(
            "Line styles, fill symbols and colours are defined in the company's rules for geological evaluation "
            "(石油天然气勘探地质评价规范), which mapcert does not have."
        ),
    ),
)
