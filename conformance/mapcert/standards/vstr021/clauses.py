"""Every clause of T/VSTR 021, and how it is accounted for."""

from mapcert.core.report import Coverage
from mapcert.core.rule import Clause
from mapcert.support.i18n import messages

_ = messages(__name__)

OUTSIDE, NOT_CHECKABLE = Coverage.OUTSIDE_EVIDENCE, Coverage.NOT_CHECKABLE
_PROCESS = _("It governs how the work is done, which leaves no trace in the files.")
_NEEDS_SURVEY = _("It needs measurements from the ground.")

CLAUSES = (
    Clause("5.1", _("What a map holds")),
    Clause("5.2", _("The CGCS2000 datum"), OUTSIDE, _("The files do not name their datum; only a survey can show it.")),
    Clause(
        "5.3-5.4",
        _("Accuracy, completeness and currency"),
        NOT_CHECKABLE,
        _("The limits are those of the signalling system that uses the map."),
    ),
    Clause("5.5-5.6", _("Surveying law and secrecy"), NOT_CHECKABLE, _PROCESS),
    Clause("6.1", _("The kinds of data")),
    Clause("6.2", _("Stations and their files")),
    Clause("6.3", _("Start and end boundaries")),
    Clause("6.4", _("Positions run in the down direction")),
    Clause("6.5", _("File names")),
    Clause("6.6", _("CRC")),
    Clause("6.7", _("Binary, little-endian files")),
    Clause("7.1.1-7.1.2", _("Tracks, segments and record points")),
    Clause("7.1.3", _("Track numbers")),
    Clause("7.1.4", _("Tracks divide at boundaries")),
    Clause("7.1.5", _("Tracks divide at switches")),
    Clause("7.1.6", _("Tracks divide into segments")),
    Clause(
        "7.1.7", _("The length and accuracy of segments"), reason=_("The accuracy of 0.5 m needs a production survey.")
    ),
    Clause("7.2.1-7.2.4", _("What boundaries, switches and balises state")),
    Clause("7.2.5", _("Physical balise groups")),
    Clause("7.2.6", _("Links between objects")),
    Clause("7.2.7", _("Boundaries of a single line")),
    Clause("7.2.8-7.2.10", _("What signals, insulated joints and station tracks state")),
    Clause("7.3", _("What other data states")),
    Clause("8.1.1", _("The track geometry file")),
    Clause("8.1.2", _("The track geometry header")),
    Clause("8.1.3.1", _("The order of record points")),
    Clause("8.1.3.2", _("Record points")),
    Clause("8.2.1", _("The fixed application data file")),
    Clause("8.2.2", _("The fixed application data header")),
    Clause("8.2.3", _("Data boundaries")),
    Clause("8.2.4", _("Switches")),
    Clause(
        "8.2.5", _("Balises"), reason=_("The packets inside a telegram belong to another standard and are not read.")
    ),
    Clause("8.2.6", _("Signals")),
    Clause("8.2.7", _("Insulated joints")),
    Clause("8.2.8", _("Station tracks")),
    Clause("8.3.1-8.3.2", _("The other data file")),
    Clause("8.3.3", _("The other data header")),
    Clause("8.3.4", _("Other data elements")),
    Clause("9.1.1", _("Design tables"), OUTSIDE, _("It needs the track table and the key-point table.")),
    Clause(
        "9.1.2",
        _("Surveying tracks and key points"),
        OUTSIDE,
        _("Spacing needs a production survey. Where and how precisely it was measured cannot be checked."),
    ),
    Clause("9.2-9.4", _("Producing the files"), NOT_CHECKABLE, _PROCESS),
    Clause("10.1.1", _("Verification is both offline and in the field"), OUTSIDE, _NEEDS_SURVEY),
    Clause("10.1.2", _("Offline verification")),
    Clause("10.1.3", _("Field verification of tracks"), OUTSIDE, _NEEDS_SURVEY),
    Clause("10.1.4", _("Field verification of key points"), OUTSIDE, _NEEDS_SURVEY),
    Clause("10.1.5", _("Periodic verification"), NOT_CHECKABLE, _PROCESS),
)
