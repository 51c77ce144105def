"""Settles how a delivery's CRCs are made, before any file is judged by it."""

from collections.abc import Iterable
from dataclasses import dataclass

from mapcert.binary.crc import prevailing
from mapcert.binary.source import Source
from mapcert.core.reading import Reading
from mapcert.core.run import Run
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import BYTE_ORDERS
from mapcert.standards.vstr021.read.checksums import Seal, find_seal, matching_variants
from mapcert.standards.vstr021.read.files.framing import Frame


@dataclass(frozen=True)
class Checksum:
    """A file whose body's end is known, and how its CRC must be made."""

    frame: Frame
    body_end: int
    seal: Seal
    expected: int | None
    """From the profile."""


def settle_seal(run: Run) -> Seal:
    """What the profile pins, else what most files use."""
    variants, orders = [], []
    expected = run.options.profile.option(run.standard.id, readings.EXPECTED_CRC)
    for file in run.delivery.files:
        data = Source.read(file, run.options.limits).data
        if seal := find_seal(data):
            variants.append(seal.variant)
            orders.append(seal.byte_order)
        elif file.basename in expected:
            variants += matching_variants(data, expected[file.basename])
    order = _settled(run, readings.CRC_BYTE_ORDER, orders)
    return Seal(_settled(run, readings.CRC_VARIANT, variants), BYTE_ORDERS[order])


def _settled(run: Run, reading: Reading[str], votes: Iterable[str]) -> str:
    # The report names the reading even where no file is whole enough for the CRC rule.
    run.option(reading)
    return run.settle(reading, prevailing(votes))
