"""Every clause of T/ITS 0063 that asks for something, and how it is accounted for."""

from mapcert.core.interface.standard import clause_order
from mapcert.core.report import Coverage
from mapcert.core.rule import Clause
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

OUTSIDE, NOT_CHECKABLE = Coverage.OUTSIDE_EVIDENCE, Coverage.NOT_CHECKABLE
_NEEDS_SURVEY = _("It needs control points (--survey).")
_ON_SITE = _("Whether the map shows all that is there, and where it is, can be told only on site.")
_NO_TABLE = _("No table stores this model.")


def _on_site(clause: str, title: Text) -> Clause:
    return Clause(clause, title, OUTSIDE, _ON_SITE)


_BEYOND_TABLES = (
    Clause("1", _("The exchange format: files, tables and values")),
    Clause("3.1-3.3", _("Expressways, ramps and functional classes"), NOT_CHECKABLE, _("These are definitions.")),
    Clause("3.4", _("Absolute accuracy"), OUTSIDE, _NEEDS_SURVEY),
    Clause("3.5", _("Relative accuracy"), OUTSIDE, _NEEDS_SURVEY),
    Clause("4.1.1-4.1.2", _("What a road is"), reason=_ON_SITE),
    Clause(
        "4.1.3",
        _("Road attributes"),
        reason=_("Table 1 has no functional class. A tunnel may be given as a share of a link, which no column holds."),
    ),
    Clause("4.1.4", _("The line of a road"), reason=_("Only polylines are read, not curves.")),
    Clause("4.1.5", _("The tie to the ordinary map"), NOT_CHECKABLE, _("No table stores this tie.")),
    Clause(
        "4.2.2",
        _("Markings, centre lines and reference lines"),
        reason=_("Where a marking lies on the paint or the kerb can be told only on site."),
    ),
    Clause(
        "4.2.3",
        _("Lane attributes, and where lines break"),
        reason=_("A change of type along a marking does not show, since only its first type is stored."),
    ),
    Clause("4.2.4", _("Markings belong to a road")),
    _on_site("4.3.1", _("What a junction is")),
    Clause("4.3.2", _("A junction holds every connection"), reason=_("No table stores the priorities of connections.")),
    Clause(
        "4.3.3",
        _("Paths and connections"),
        reason=_("No column ties a connection to its junction, and no table stores lane changes within a path."),
    ),
    _on_site("5.1.1-5.1.2", _("What a traffic sign is")),
    Clause("5.1.3", _("Shapes of signs")),
    Clause("5.1.4", _("The face of a sign")),
    _on_site("5.1.6", _("Variable signs")),
    Clause("5.2.1", _("The reach of roadside facilities"), reason=_ON_SITE),
    Clause("5.2.2", _("The line of a roadside facility"), reason=_ON_SITE),
    Clause("5.2.3", _("Ties, topology and attributes of roadside facilities")),
    _on_site("5.3.1-5.3.3", _("What a road symbol is")),
    Clause("5.3.4", _("The box of a road symbol")),
    _on_site("5.4.1-5.4.2", _("What a traffic light is")),
    Clause("5.4.3", _("Connections of a traffic light"), NOT_CHECKABLE, _NO_TABLE),
    _on_site("5.5.1-5.5.3", _("What a deceleration strip is")),
    Clause("5.5.4", _("The box of a deceleration strip")),
    Clause("5.5.5", _("The lanes of a deceleration strip")),
    _on_site("5.6.1-5.6.2", _("The outline of a toll booth")),
    Clause("5.6.3", _("Ties of a toll booth")),
    _on_site("5.7.1-5.7.2", _("The outline of an inspection station")),
    Clause("5.7.3", _("Ties of an inspection station")),
    _on_site("5.8.1-5.8.4", _("The outline of a bridge")),
    _on_site("5.9.1-5.9.2", _("What a roadside building is")),
    Clause("5.9.3", _("The reach of roadside buildings"), reason=_ON_SITE),
    Clause("5.9.4", _("Connections of a roadside building"), NOT_CHECKABLE, _NO_TABLE),
    _on_site("5.10.1-5.10.3", _("What a pole is")),
    Clause("5.10.4", _("The line of a pole")),
    Clause("5.10.5", _("The road of a pole")),
    Clause("5.11.2", _("The point of a gantry"), reason=_ON_SITE),
    Clause("5.11.3", _("Ties and place of a gantry"), reason=_("No geometry shows the length of a gantry.")),
    _on_site("5.12.1", _("What a tunnel is")),
    Clause("5.12.2-5.12.3", _("Connections through a tunnel"), NOT_CHECKABLE, _NO_TABLE),
    _on_site("5.13.1-5.13.2", _("The outline of a crosswalk")),
    Clause(
        "5.13.3",
        _("Ties and topology of a crosswalk"),
        reason=_("Which marking must be named depends on a kind of tie that no column holds."),
    ),
    Clause("5.14.1", _("A stop line runs across the road")),
    _on_site("5.14.2-5.14.3", _("What a stop line is")),
    Clause("5.14.4", _("Ties and topology of a stop line")),
    _on_site("5.15.1-5.15.3", _("What an emergency phone is")),
    Clause("5.15.4", _("Connections of an emergency phone"), NOT_CHECKABLE, _NO_TABLE),
)

_TIES = [Clause(table.clause, table.title) for table in SCHEMAS if table.theme == "relations"]
_TABLES = [clause for clause in SCHEMAS.clauses() if clause.id not in {tie.id for tie in _TIES}]

CLAUSES = tuple(sorted((*_BEYOND_TABLES, *_TIES, *_TABLES), key=lambda clause: clause_order(clause.id)))
