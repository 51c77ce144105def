"""Every clause of GB/T 35645 that asks something of a delivery."""

from dataclasses import replace

from mapcert.core.interface.standard import clause_order
from mapcert.core.report import Coverage
from mapcert.core.rule import Clause
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.support.i18n import messages

_ = messages(__name__)

_LEFT_UNCHECKED = {
    "5.2.2": _("Whether positions and attributes match the ground needs a survey."),
    "5.2.7": _("Spelling and pronunciation are not judged, here or in any other table of names."),
    "5.5.3": _("The standard does not list the arrow letters, so only a, b and c are held against the turns."),
    "5.6.3": _("Images and sound files are named in the tables; whether they exist is not checked."),
    "7.2.3": _("Whether a boundary follows the official line needs the official map."),
    "8.2": _("No areas are given for the display classes of waters, so only their codes are checked."),
}

_OTHERS = [
    Clause("2.10", _("Meshes")),
    Clause("4.1", _("The feature model: nodes, links and faces")),
    Clause("4.2", _("Data types")),
    Clause("4.3", _("The form of the tables")),
    Clause(
        "4.4",
        _("Permanent ids"),
        reason=_("That ids stay with their features shows only beside the previous release."),
    ),
    Clause("A", _("Time domains")),
    Clause("B", _("Vehicle types")),
    Clause("D", _("Sign codes")),
    Clause(
        "E",
        _("Data parameters"),
        Coverage.NOT_CHECKABLE,
        _(
            "Table E.1 only gives examples, and the report repeats what table C.4 says. Whether coordinates meet the "
            "national secrecy rules cannot be told from the files."
        ),
    ),
]

CLAUSES = sorted(
    [*_OTHERS, *(replace(clause, reason=_LEFT_UNCHECKED.get(clause.id)) for clause in SCHEMAS.clauses())],
    key=lambda clause: clause_order(clause.id),
)
