"""The rules of T/ITS 0063: those that its schemas declare, and a module for each topic beyond them."""

from mapcert.core.rule import RuleSet
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.tables.declared import declare_rules

RULES = RuleSet("its0063")
declare_rules(RULES, SCHEMAS)
