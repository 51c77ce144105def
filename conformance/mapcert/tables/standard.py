"""What a standard that is declared as tables gets from its schemas alone."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING

from mapcert.core.delivery import Claim, Delivery
from mapcert.core.glossary import Glossary
from mapcert.core.interface.fault import FaultSet
from mapcert.core.interface.standard import Advice, Fuzzing, Maker, Standard
from mapcert.core.profile import Profile

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

    from mapcert.tables.make.drafts import TablesDraft
    from mapcert.tables.schema.schemas import Schemas


class TableStandard(Standard):
    takes_tables = True

    @abstractmethod
    def load_schemas(self) -> "Schemas": ...

    @cached_property
    def schemas(self) -> "Schemas":
        return self.load_schemas()

    def recognise(self, delivery: Delivery, profile: Profile, asked: bool) -> Claim:
        from mapcert.tables.load.recognition import recognise_tables

        return recognise_tables(self.schemas, delivery, profile, asked)

    def advise(self, delivery: Delivery, profile: Profile) -> Advice | None:
        from mapcert.tables.load.advice import advise

        return advise(self.schemas, delivery, profile)

    def load_glossary(self) -> Glossary:
        # Columns already go by the standard's own names.
        return Glossary({table.id: table.chinese for table in self.schemas}, {})

    def load_fuzzing(self) -> Fuzzing:
        from mapcert.tables.fuzz.fields import as_csv, dissect_table
        from mapcert.tables.fuzz.rechecking import Rechecker

        dissect, rechecker = partial(dissect_table, self.schemas), partial(Rechecker, self.schemas)
        return Fuzzing(dissect=dissect, simplify=as_csv, rechecker=rechecker)

    def maker_of(
        self,
        *,
        build: Callable[[int, int], "TablesDraft"],
        default_size: int,
        edge_cases: Mapping[str, Callable[[], "TablesDraft"]],
        faults: FaultSet,
        generate: Callable[[int], "SearchStrategy[TablesDraft]"] | None = None,
    ) -> Maker["TablesDraft"]:
        """For `load_maker`: the engine writes the drafts, and reads deliveries into them."""
        from mapcert.tables.make.from_files import load_draft
        from mapcert.tables.make.writer import write_draft

        return Maker(
            build=build,
            default_size=default_size,
            edge_cases=edge_cases,
            write=partial(write_draft, self.schemas),
            load=partial(load_draft, self.schemas),
            faults=faults,
            generate=generate,
        )
