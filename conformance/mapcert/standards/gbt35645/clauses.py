"""Every clause of GB/T 35645 that asks something of a delivery."""

from dataclasses import replace

from mapcert.core.interface.standard import clause_order
from mapcert.core.report import Coverage
from mapcert.core.rule import Clause
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.support.i18n import messages

_ = messages(__name__)

_LEFT_UNCHECKED = {
    "5.2.2": _(
        "Whether positions and attributes match the ground needs a survey. Only a link's middle is held against its "
        "regions."
    ),
    "5.2.7": _("Spelling and pronunciation are not judged, here or in any other table of names."),
    "5.5.3": _("The standard does not list the arrow letters, so only a, b and c are held against the turns."),
    "5.6.3": _("Images and sound files are named in the tables; whether they exist is not checked."),
    "5.6.8": _("The preview image is only named, so whether it is an SVG file is not checked."),
    "5.11.3": _("Lanes have no position, so whether they are numbered from the left is not checked."),
    "6.3": _("The two names are free text, and are not held against the roads that cross at the point."),
    "6.4": _("The name is free text, and is not held against the road at the point."),
    "7.1.2": _("A seat of government may lie outside its region, so the point is not held against the faces."),
    "7.2.3": _("Whether a boundary follows the official line needs the official map."),
    "8.2": _("No areas are given for the display classes of waters, so only their codes are checked."),
    "8.7": _("The kinds of a link are not held against those of the faces that it bounds, here or in table 98."),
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
