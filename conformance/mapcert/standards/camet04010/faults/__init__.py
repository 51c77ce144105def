"""A witness for every rule. Each finds its own place in any map, or raises Inapplicable."""

from mapcert.core.fault import FaultSet

FAULTS = FaultSet()
witness = FAULTS.witness
