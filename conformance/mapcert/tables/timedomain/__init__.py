"""Time domains: strings that say when something holds, as in GB/T 35645 appendix A and in GDF."""

from mapcert.tables.timedomain.dialects import GBT, GDF, Dialect
from mapcert.tables.timedomain.judging import judge
from mapcert.tables.timedomain.problem import Problem

__all__ = ["GBT", "GDF", "Dialect", "Problem", "judge"]
