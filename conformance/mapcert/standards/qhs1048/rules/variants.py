"""A delivery keeps to one byte order and one width of coordinates."""

from collections import Counter
from collections.abc import Iterator, Sequence

from mapcert.core.reading import Reading
from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import NotApplicable, Outcome, Violation
from mapcert.standards.qhs1048.codes import BIG, DOUBLE, FLOAT, LITTLE
from mapcert.standards.qhs1048.read.model.containers import Variant
from mapcert.standards.qhs1048.read.model.pairing import Contents
from mapcert.standards.qhs1048.readings import BYTE_ORDER, COORDINATE_WIDTH
from mapcert.standards.qhs1048.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)

_NAMES = {LITTLE: _("little-endian"), BIG: _("big-endian"), DOUBLE: _("8-byte doubles"), FLOAT: _("4-byte floats")}


@rule("byte-order", clause="4.1", readings=[BYTE_ORDER])
def byte_order(contents: Contents, run: Run) -> Iterator[Outcome]:
    """All binary data of a delivery has one byte order.

    Cure: Write everything in one byte order: the profile's, if it names one.
    """
    yield from _strays(
        [variant for container in contents.containers for variant in container.byte_orders], BYTE_ORDER, run
    )


@rule("coordinate-width", clause="4.3.2", severity=Severity.WARNING, readings=[COORDINATE_WIDTH])
def coordinate_width(contents: Contents, run: Run) -> Iterator[Outcome]:
    """All BorderCoordinate values of a delivery hold doubles, or all hold floats.

    It is an error where the profile names the width.

    Cure: Write every value with one width. Only doubles keep 7 decimal places of a longitude.
    """
    yield from _strays(
        [variant for container in contents.containers for variant in container.widths], COORDINATE_WIDTH, run
    )


def _strays(variants: Sequence[Variant[str]], reading: Reading[str], run: Run) -> Iterator[Outcome]:
    if not variants:
        yield NotApplicable()
        return
    counts = Counter(variant.option for variant in variants)
    is_pinned = run.pinned(reading)
    wanted = run.settle(reading, max(reading.options, key=counts.__getitem__))
    for variant in variants:
        if variant.option != wanted:
            message = _(
                "the numbers here are {found}, but {source} has {wanted}",
                found=_NAMES[variant.option],
                source=_("the profile") if is_pinned else _("the rest of the delivery"),
                wanted=_NAMES[wanted],
            )
            severity = Severity.ERROR if is_pinned else None
            yield Violation(variant.locate(), message, expected=wanted, actual=variant.option, severity=severity)
