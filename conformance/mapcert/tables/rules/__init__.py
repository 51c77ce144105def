"""The rules that follow from a standard's schemas alone."""

from mapcert.core.rule import RuleSet
from mapcert.tables.rules import cells, content, files, geometry, keys, permanence
from mapcert.tables.rules.declaration import Declaration
from mapcert.tables.schema.schemas import Schemas


def declare_rules(rules: RuleSet, schemas: Schemas) -> None:
    """Adds each rule that some table of the standard can break."""
    for module in (files, content, cells, geometry, keys, permanence):
        for declaration in vars(module).values():
            if isinstance(declaration, Declaration):
                declaration.add_to(rules, schemas)
