"""A witness for every rule. Each finds its own place in any map, or raises Inapplicable."""

from mapcert.core.interface.fault import FaultSet
from mapcert.standards.its0063.rules import RULES
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.tables.make.faults import declare_faults

FAULTS = FaultSet(__name__)
witness = FAULTS.witness
declare_faults(FAULTS, RULES, SCHEMAS)
