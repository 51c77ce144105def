"""GB/T 35645-2017: the tables in which navigation maps are exchanged."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from mapcert.core.interface.standard import Checker, Fuzzing, Maker
from mapcert.core.reading import Reading, readings_in
from mapcert.support.i18n import messages
from mapcert.tables.standard import TableStandard

if TYPE_CHECKING:
    from mapcert.tables.schema.schemas import Schemas

_ = messages(__name__)


class Gbt35645(TableStandard):
    def load_schemas(self) -> "Schemas":
        from mapcert.standards.gbt35645.schema import SCHEMAS

        return SCHEMAS

    def load_readings(self) -> Iterable[Reading[Any]]:
        from mapcert.standards.gbt35645 import readings

        return readings_in(readings)

    def load_checker(self) -> Checker:
        from mapcert.standards.gbt35645 import clauses, rules
        from mapcert.standards.gbt35645.read import reader

        return Checker(examine=reader.examine, rules=rules.RULES, clauses=clauses.CLAUSES)

    def load_maker(self) -> Maker[Any]:
        from mapcert.standards.gbt35645.make import faults, generators, samples

        return self.maker_of(
            build=samples.build,
            default_size=samples.DEFAULT_SIZE,
            edge_cases=samples.EDGE_CASES,
            faults=faults.FAULTS,
            generate=generators.generate,
        )

    def load_fuzzing(self) -> Fuzzing:
        from mapcert.standards.gbt35645.fuzz import journeys, stakes

        return replace(super().load_fuzzing(), terrain=journeys.terrain, stakes=stakes.STAKES)


STANDARD = Gbt35645("gbt35645", "GB/T 35645-2017", _("Exchange format for the framework data of navigation maps"))
