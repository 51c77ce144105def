"""Seeded, valid deliveries."""

from mapcert.standards.gbt35645.make.samples.city import DEFAULT_SIZE, build, sample_columns
from mapcert.standards.gbt35645.make.samples.edges import EDGE_CASES

__all__ = ["DEFAULT_SIZE", "EDGE_CASES", "build", "sample_columns"]
