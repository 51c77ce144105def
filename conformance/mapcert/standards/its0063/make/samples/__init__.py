"""Seeded, valid deliveries."""

from mapcert.standards.its0063.make.samples.edges import EDGE_CASES
from mapcert.standards.its0063.make.samples.region import DEFAULT_SIZE, build

__all__ = ["DEFAULT_SIZE", "EDGE_CASES", "build"]
