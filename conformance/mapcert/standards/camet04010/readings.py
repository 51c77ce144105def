"""Where T/CAMET 04010.3 is silent or contradicts itself, and how mapcert reads it."""

from mapcert.binary.crc import CrcVariant
from mapcert.core.reading import choice, statement
from mapcert.support.i18n import messages

_ = messages(__name__)

SECTION = "camet04010"
"""Of a profile."""

_ONES = 0xFFFFFFFF

CRC32 = {
    variant.name: variant
    for variant in (
        CrcVariant("mpeg-2", 32, 0x04C11DB7, _ONES, reflected=False),
        CrcVariant("iso-hdlc", 32, 0x04C11DB7, _ONES, reflected=True, final_xor=_ONES),
        CrcVariant("bzip2", 32, 0x04C11DB7, _ONES, reflected=False, final_xor=_ONES),
        CrcVariant("jamcrc", 32, 0x04C11DB7, _ONES, reflected=True),
    )
}
CRC16 = {
    variant.name: variant
    for variant in (
        CrcVariant("xmodem", 16, 0x1021, 0, reflected=False),
        CrcVariant("kermit", 16, 0x1021, 0, reflected=True),
        CrcVariant("gsm", 16, 0x1021, 0, reflected=False, final_xor=0xFFFF),
        CrcVariant("kermit-inverted", 16, 0x1021, 0, reflected=True, final_xor=0xFFFF),
    )
}

CRC32_VARIANT = choice(
    "crc32-variant",
    list(CRC32),
    clause="4.2.4",
    title=_("Variant of the 32-bit CRC"),
    reason=_(
        "The polynomial and the initial value are given, reflection and a final XOR are not. The variant is detected "
        "from the file unless the profile pins it, and one delivery must keep to one."
    ),
)
CRC16_VARIANT = choice(
    "crc16-variant",
    list(CRC16),
    clause="4.2.4",
    title=_("Variant of the 16-bit CRC"),
    reason=_(
        "Neither reflection nor a final XOR is stated. The variant is detected from the file unless the profile pins "
        "it."
    ),
)
CLOSING_CRC = statement(
    "closing-crc",
    clause="6",
    title=_("The closing CRC covers every earlier byte, and does not identify a map"),
    reason=_(
        "A table followed by its own CRC always leaves the same remainder, so an edit with that CRC redone can leave "
        "the closing CRC as it was. Identify a map by its SHA-256."
    ),
)
TURN_BACK_BITS = statement(
    "turn-back-bits",
    clause="5.4.3",
    title=_("Turn-back properties are the bits of table 10"),
    reason=_("Table 10 gives 0x1000 to 0x20000, while the example in 5.4.3.1 adds up 0x1 and 0x4. The table decides."),
)
VIRTUAL_GRADIENT = statement(
    "virtual-gradient",
    clause="5.3.15.2",
    title=_("The first gradient piece may have no length at a down balloon-loop boundary"),
    reason=_("Table 3 wants a length of at least 1, but figure 14 needs such a piece there to carry a vertical curve."),
)
TEXT_FIELDS = statement(
    "text-fields",
    clause="5.3.1",
    title=_("Text is padded with zeros"),
    reason=_(
        "No destination is four zero bytes or the text 0000. A station name that leaves room ends in a line feed, "
        "and zeros follow."
    ),
)
OFF_PLATFORM = statement(
    "off-platform",
    clause="5.3.13",
    title=_("Without a platform, all platform fields are zero"),
    reason=_("Zero is outside the ranges of dwell, door side and door sequence. Clause 5.3.13.1 overrides them."),
)
OUTSIDE_IDS = statement(
    "outside-ids",
    clause="5.3.6",
    title=_("Some ids may belong to a connecting line"),
    reason=_(
        "A link, a take-over ZC or ATS, or the signal of an infill or border balise may lie in a connecting line's "
        "map. While such a map is not delivered, an unknown id of these kinds is not checked. Otherwise it is an "
        "error. A section's own ZC, CI or ATS, or a ZC's DSU, that is or may be a connecting line's gives a warning."
    ),
)
UNLISTED_IDS = statement(
    "unlisted-ids",
    clause="5.3.1",
    title=_("Switches, platforms, screen doors, buttons and flood gates have no table"),
    reason=_("Their ids cannot be looked up, so only their agreement between sections is checked."),
)
UNIQUENESS = statement(
    "uniqueness",
    clause="5.3.1",
    title=_("Lines, sections, ZCs and DSUs are unique in the network; other ids in their line"),
    reason=_(
        "The standard says so of these four only. A balise is known by its managing line and its number together."
    ),
)
PROPERTY_EVIDENCE = statement(
    "property-evidence",
    clause="5.3.5",
    title=_("A property bit and what it describes go together"),
    reason=_(
        "The buffer-stop and balloon-loop bits are defined one way round. A bit that the rest of the map does not "
        "bear out is taken as a contradiction too. A section with no ordinary direction gives a warning only."
    ),
)
TURNING_LEG = statement(
    "turning-leg",
    clause="5.3.5.8",
    title=_("A reverse leg that meets its switch with the like end is a balloon-loop boundary"),
    reason=_(
        "The clause speaks of normal links only. The map direction turns over at such a joint all the same, and "
        "without the bit it cannot be told from swapped up and down links."
    ),
)
TAKEOVER_REACH = statement(
    "takeover-reach",
    clause="5.3.3",
    title=_("A take-over device is the next one that a train comes to"),
    reason=_(
        "On a ring every device lies both ways, so the search ends where the section's own area does. A device found "
        "only the other way is an error, and one found neither way a warning."
    ),
)
STOP_PLACEMENT = statement(
    "stop-placement",
    clause="5.3.10",
    title=_("A stop point in an unexpected place gives a warning"),
    reason=_("The clauses say where stop points and reference points may be set, and leave the rest to the project."),
)
ADDRESSES = statement(
    "addresses",
    clause="5.8",
    title=_("Implausible network settings give warnings"),
    reason=_("The tables allow every byte value in addresses, masks and gateways."),
)
