"""The rules that the schemas declare, and by topic those of the tables' notes."""

from dataclasses import replace

from mapcert.core.reading import Reading, T
from mapcert.core.rule import RuleSet
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.query.tables import Tables
from mapcert.tables.rules import declare_rules

_ON_DATA_TYPES = ("value-type", "value-length", "value-precision")
_RELIED_ON = {
    "value-required": (readings.EMPTY_VALUES,),
    "key-unique": (readings.GROUP_KEYS,),
    "reference-resolves": (readings.MISPRINTED_REFERENCES,),
}


def _declared() -> RuleSet:
    """The engine's rules, with the clauses and readings that they have in this standard."""
    generic, own = RuleSet(SCHEMAS.standard, __name__), RuleSet(SCHEMAS.standard, __name__)
    declare_rules(generic, SCHEMAS)
    for rule in generic:
        name = rule.id.partition(".")[2]
        also = (*rule.also, "4.2") if name in _ON_DATA_TYPES else rule.also
        own.add(replace(rule, also=also, readings=(*rule.readings, *_RELIED_ON.get(name, ()))))
    return own


RULES = _declared()


def setting(tables: Tables, reading: Reading[T]) -> T:
    """Unlike `Run.option`, this leaves the reading out of the report unless its rule finds rows to judge."""
    return tables.run.options.profile.option(SCHEMAS.standard, reading)
