"""Seeded, valid deliveries."""

from mapcert.standards.camet04010.make.samples.edges import EDGE_CASES
from mapcert.standards.camet04010.make.samples.metro import DEFAULT_SIZE, build

__all__ = ["DEFAULT_SIZE", "EDGE_CASES", "build"]
