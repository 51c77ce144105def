"""T/CAMET 04010.3-2018: the on-board electronic map of interoperable CBTC metro lines."""

from collections.abc import Iterable
from typing import Any

from mapcert.core.delivery import Claim, Delivery
from mapcert.core.glossary import Glossary
from mapcert.core.interface.standard import Checker, DumpFormat, Fuzzing, Maker, Standard
from mapcert.core.profile import Profile
from mapcert.core.reading import Reading, readings_in
from mapcert.support.i18n import messages

_ = messages(__name__)


class Camet04010(Standard):
    def recognise(self, delivery: Delivery, profile: Profile, asked: bool) -> Claim:
        from mapcert.standards.camet04010.read import recognition

        return recognition.recognise(delivery, profile, asked)

    def load_readings(self) -> Iterable[Reading[Any]]:
        from mapcert.standards.camet04010 import readings

        return readings_in(readings)

    def load_checker(self) -> Checker:
        from mapcert.standards.camet04010 import clauses, rules
        from mapcert.standards.camet04010.read import reader

        return Checker(examine=reader.examine, rules=rules.RULES, clauses=clauses.CLAUSES)

    def load_glossary(self) -> Glossary:
        from mapcert.standards.camet04010.glossary import GLOSSARY

        return GLOSSARY

    def load_maker(self) -> Maker[Any]:
        from mapcert.standards.camet04010.make import drafts, faults, from_files, generators, samples, writer
        from mapcert.standards.camet04010.read.design.layout import TEMPLATES

        return Maker[drafts.DeliveryDraft](
            build=samples.build,
            default_size=samples.DEFAULT_SIZE,
            edge_cases=samples.EDGE_CASES,
            write=writer.write,
            load=from_files.load,
            faults=faults.FAULTS,
            generate=generators.generate,
            templates=TEMPLATES,
            dump=DumpFormat[drafts.Line](content=drafts.Line, load=from_files.load_file, encode=writer.encode),
        )

    def load_fuzzing(self) -> Fuzzing:
        from mapcert.standards.camet04010.fuzz import fields, harness, journeys, values

        return Fuzzing(
            dissect=fields.dissect,
            terrain=journeys.terrain,
            root=fields.root,
            one_file=True,
            limits=values.LIMITS,
            stakes=values.STAKES,
            harness=harness.harness,
        )


STANDARD = Camet04010(
    "camet04010",
    "T/CAMET 04010.3-2018",
    _("Urban rail transit: interoperability of CBTC systems, part 3: on-board electronic map"),
    evidence=("--design-table",),
)
