"""Seeded, valid deliveries."""

from mapcert.standards.vstr021.make.samples.edges import EDGE_CASES
from mapcert.standards.vstr021.make.samples.lines import DEFAULT_SIZE, build

__all__ = ["DEFAULT_SIZE", "EDGE_CASES", "build"]
