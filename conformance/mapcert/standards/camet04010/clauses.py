"""Every clause of T/CAMET 04010.3-2018 that makes a demand, and how it is covered."""

from mapcert.core.report import Coverage
from mapcert.core.rule import Clause
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

_SURVEYED = _("Whether the values are those of the real track can be seen only from design documents or a survey.")
_PLANNED = _("Whether this matches the signalling plan can be seen only from the plan.")
_CHECK_WORD = _("The map check word has no published algorithm, and addresses need the network design.")
_NETWORK_DESIGN = _("Whether the addresses are the real ones can be seen only from the network design.")


def _needs_evidence(id_: str, title: Text, reason: Text) -> Clause:
    return Clause(id_, title, Coverage.OUTSIDE_EVIDENCE, reason)


CLAUSES = (
    Clause("4.1.1", _("What a map is for and holds"), Coverage.NOT_CHECKABLE, _("4.1.1 and 4.1.2 only describe.")),
    Clause("4.1.3", _("Tables without data are left out")),
    Clause("4.1.4", _("Byte order")),
    Clause("4.1.5", _("Prefixes of variable names"), Coverage.NOT_CHECKABLE, _("A file holds no variable names.")),
    _needs_evidence("4.2.1", _("Division into track sections"), _PLANNED),
    _needs_evidence("4.2.2", _("Map direction"), _PLANNED),
    Clause("4.2.3", _("Positions as section and offset")),
    Clause("4.2.4", _("CRC algorithms")),
    Clause("4.2.5", _("Parts of a switch")),
    Clause("4.2.6", _("Facing and trailing switches")),
    Clause("5.1", _("Fixed widths and unused slots")),
    Clause("5.2.1", _("Line record")),
    Clause("5.2.2", _("Stopping and door windows")),
    Clause("5.2.3", _("Balises and signals are counted where they stand")),
    Clause("5.2.4", _("Number of kinds of RSSP-II device")),
    Clause("5.3.1", _("Track section records")),
    Clause("5.3.2", _("Take-over ZCs and ATSs")),
    Clause("5.3.3", _("Take-over directions")),
    _needs_evidence("5.3.4", _("Operating direction"), _("Only the code is checked: the direction is the operator's.")),
    Clause("5.3.5.1", _("Section properties add up")),
    Clause("5.3.5.2", _("Ordinary up and down sections")),
    Clause("5.3.5.3", _("Transfer tracks")),
    Clause("5.3.5.4", _("Platform property")),
    Clause("5.3.5.5", _("Switch property")),
    Clause("5.3.5.6", _("Buffer-stop property")),
    Clause("5.3.5.7", _("End-of-line property")),
    Clause("5.3.5.8", _("Balloon-loop boundaries")),
    _needs_evidence("5.3.5.9", _("Sections reported to the CI"), _("The project decides which sections these are.")),
    Clause("5.3.6", _("Up and down links")),
    Clause("5.3.7", _("Reverse legs")),
    Clause("5.3.8", _("Linked switches")),
    Clause("5.3.9", _("Balises of a section")),
    Clause("5.3.10", _("Stop points")),
    Clause("5.3.11", _("Kinds of stop point")),
    Clause("5.3.12", _("Reference stop points")),
    Clause("5.3.13", _("Platform fields")),
    Clause("5.3.14", _("Air shafts, flood gates and neutral zones")),
    Clause("5.3.15.1", _("Speed, gradient, curve and tunnel pieces"), reason=_SURVEYED),
    Clause("5.3.15.2", _("Vertical curves"), reason=_SURVEYED),
    _needs_evidence("5.3.15.3", _("Curve radii"), _SURVEYED),
    Clause("5.3.16", _("CRC of each table")),
    Clause("5.4.1", _("Turn-back area records")),
    Clause("5.4.2", _("Sections of a turn-back area")),
    Clause("5.4.3", _("Turn-back properties"), reason=_("Which moves are allowed is the project's decision.")),
    Clause(
        "5.5.1",
        _("Balise records"),
        reason=_("The map version of a balise, and the accuracy that each kind needs, are left to the project."),
    ),
    Clause("5.5.2", _("Balise properties")),
    Clause("5.6.1", _("Signal records")),
    Clause("5.6.2", _("Section and offset of a signal")),
    Clause("5.6.3", _("Signal properties")),
    _needs_evidence("5.6.4", _("Signal direction"), _PLANNED),
    Clause("5.7", _("Buffer stop records")),
    Clause("5.8", _("Zone controller (ZC) records"), reason=_CHECK_WORD),
    Clause("5.9", _("Computer interlocking (CI) records"), reason=_CHECK_WORD),
    Clause("5.10", _("Automatic train supervision (ATS) records"), reason=_CHECK_WORD),
    Clause("5.11", _("Maintenance support system (MSS) records"), reason=_NETWORK_DESIGN),
    Clause("5.12", _("Data service unit (DSU) records"), reason=_NETWORK_DESIGN),
    Clause("5.13", _("Protocol stack records"), reason=_("Timers and thresholds may have any value.")),
    Clause("5.13.1", _("A protocol stack for each kind of device")),
    Clause("5.13.2", _("CRC of the protocol stack table")),
    Clause("6", _("Structure of the file")),
    Clause(
        "A",
        _("Limits of key elements"),
        Coverage.NOT_CHECKABLE,
        _("The layout cannot exceed the numbers, and no field holds the kind of alignment or a shaft's radius."),
    ),
)
