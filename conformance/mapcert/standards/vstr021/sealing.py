"""Settles how a delivery's CRCs are made, before any file is judged by it."""

from dataclasses import dataclass
from typing import cast

from mapcert.binary.source import Source
from mapcert.core.reading import Reading
from mapcert.core.run import Run
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.checksums import ByteOrder, Seal, commonest, find_seal, matching_variants
from mapcert.standards.vstr021.files.framing import Frame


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
    order = _settle(run, readings.CRC_BYTE_ORDER, commonest(orders))
    return Seal(_settle(run, readings.CRC_VARIANT, commonest(variants)), cast(ByteOrder, order))


def _settle(run: Run, reading: Reading[str], detected: str | None) -> str:
    if detected is None or run.pinned(reading):
        return run.option(reading)
    run.detected(reading, detected)
    return detected
