"""The rules of T/VSTR 021, one module for each part of the files."""

from mapcert.core.rule import RuleSet

RULES = RuleSet("vstr021", __name__)
