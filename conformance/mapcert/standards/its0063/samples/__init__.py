"""Seeded, valid deliveries."""

from mapcert.standards.its0063.samples.edges import EDGE_CASES
from mapcert.standards.its0063.samples.region import DEFAULT_SIZE, build

__all__ = ["DEFAULT_SIZE", "EDGE_CASES", "build"]
