"""The CRC of each file."""

from collections.abc import Iterator

from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import Confined, NotApplicable, Outcome, Place, Undecided, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import VARIANTS
from mapcert.standards.vstr021.read.checksums import CRC_SIZE
from mapcert.standards.vstr021.read.seals import Checksum
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)
rule = RULES.topic(Topic.CRC)


def _hex(crc: int) -> str:
    return f"0x{crc:08X}"


@rule("crc", clause="6.6", readings=(readings.CRC_VARIANT, readings.CRC_BYTE_ORDER, readings.CRC_PLACE))
def crc(checksum: Checksum, run: Run) -> Iterator[Outcome]:
    """A file's CRC matches its content.

    Cure: If the file was damaged on its way, send it again. If it was edited, compute the CRC anew.
    """
    frame, source = checksum.frame, checksum.frame.source
    body, stored = source.data[: checksum.body_end], source.data[checksum.body_end :][:CRC_SIZE]
    computed = VARIANTS[(frame.seal or checksum.seal).variant](body)
    if stored and not frame.seal:
        actual = _hex(int.from_bytes(stored, checksum.seal.byte_order))
        message = _(
            "the stored CRC is {actual}, but the content gives {expected} ({seal})",
            actual=actual,
            expected=_hex(computed),
            seal=checksum.seal,
        )
        yield Violation(_crc_place(checksum), message, expected=_hex(computed), actual=actual)
    elif checksum.expected is not None:
        run.option(readings.EXPECTED_CRC)
        if checksum.expected != computed:
            expected, actual = _hex(checksum.expected), _hex(computed)
            message = _("the content gives the CRC {actual}, the profile {expected}", actual=actual, expected=expected)
            yield Violation(Place(source.name, field="crc"), message, expected=expected, actual=actual)
    elif not stored:
        names = [checksum.seal.variant] if run.pinned(readings.CRC_VARIANT) else VARIANTS
        yield Undecided(
            _(
                "{file} ends without a CRC. Give it in the profile under expected-crc. The content gives: {values}",
                file=source.name,
                values=", ".join(f"{name} {_hex(VARIANTS[name](body))}" for name in names),
            )
        )


@rule("crc-variant", clause="6.6")
def crc_variant(checksum: Checksum) -> Iterator[Outcome]:
    """All files of a delivery compute and store their CRC in one way: the profile's, if it pins one.

    Cure: Generate all files with the same tool and settings.
    """
    frame, seal = checksum.frame, checksum.seal
    if checksum.body_end == frame.size:
        yield NotApplicable()
    elif frame.seal is None:
        yield Confined(_("the CRC of {file} is right in no variant", file=frame.source.name))
    elif frame.seal != seal:
        body, stored = frame.source.data[: checksum.body_end], frame.source.data[checksum.body_end :][:CRC_SIZE]
        # A CRC may read the same in both byte orders.
        if VARIANTS[seal.variant](body) != int.from_bytes(stored, seal.byte_order):
            message = _("the CRC is made as {actual}, not as {expected}", actual=frame.seal, expected=seal)
            yield Violation(_crc_place(checksum), message, expected=str(seal), actual=str(frame.seal))


def _crc_place(checksum: Checksum) -> Place:
    return checksum.frame.source.at_bytes(checksum.body_end, CRC_SIZE, field="crc")
