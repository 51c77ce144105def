"""The rules of T/ITS 0063: those that its schemas declare, and a module for each topic beyond them."""

from mapcert.core.rule import RuleSet
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.tables.rules import declare_rules

RULES = RuleSet("its0063", __name__)
declare_rules(RULES, SCHEMAS)
