"""The rules of T/CAMET 04010.3, by topic."""

from mapcert.core.rule import RuleSet

RULES = RuleSet("camet04010", __name__)
