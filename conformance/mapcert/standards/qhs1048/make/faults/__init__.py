"""A witness for every rule. Each finds its own place in any map, or raises Inapplicable."""

from mapcert.core.interface.fault import FaultSet

FAULTS = FaultSet(__name__)
witness = FAULTS.witness
