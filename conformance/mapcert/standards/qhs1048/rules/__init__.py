"""The rules of Q/HS 1048, by topic."""

from mapcert.core.rule import RuleSet

RULES = RuleSet("qhs1048", __name__)
