"""Q/HS 1048-2011: exploration GIS data, in a database or as attribute and coordinate files."""

from collections.abc import Iterable
from typing import Any

from mapcert.core.delivery import Claim, Delivery
from mapcert.core.glossary import Glossary
from mapcert.core.interface.standard import Checker, DumpFormat, Fuzzing, Maker, Standard
from mapcert.core.profile import Profile
from mapcert.core.reading import Reading, readings_in
from mapcert.support.i18n import messages

_ = messages(__name__)


class Qhs1048(Standard):
    takes_tables = True

    def recognise(self, delivery: Delivery, profile: Profile, asked: bool) -> Claim:
        from mapcert.standards.qhs1048.read import recognition

        return recognition.recognise(delivery, profile, asked)

    def load_readings(self) -> Iterable[Reading[Any]]:
        from mapcert.standards.qhs1048 import readings

        return readings_in(readings)

    def load_checker(self) -> Checker:
        from mapcert.standards.qhs1048 import clauses, rules
        from mapcert.standards.qhs1048.read import reader

        return Checker(examine=reader.examine, rules=rules.RULES, clauses=clauses.CLAUSES)

    def load_glossary(self) -> Glossary:
        from mapcert.standards.qhs1048.glossary import GLOSSARY

        return GLOSSARY

    def load_maker(self) -> Maker[Any]:
        from mapcert.standards.qhs1048.make import drafts, faults, from_files, generators, json_dump, samples, writer

        return Maker[drafts.DeliveryDraft](
            build=samples.build,
            default_size=samples.DEFAULT_SIZE,
            edge_cases=samples.EDGE_CASES,
            write=writer.write,
            load=from_files.load,
            faults=faults.FAULTS,
            generate=generators.generate,
            dump=DumpFormat[json_dump.BinaryFile](
                content=json_dump.BinaryFile, load=json_dump.load, encode=json_dump.encode
            ),
        )

    def load_fuzzing(self) -> Fuzzing:
        from mapcert.standards.qhs1048.fuzz import fields, harness, journeys, values

        return Fuzzing(
            dissect=fields.dissect,
            terrain=journeys.terrain,
            root=fields.root,
            simplify=harness.simplify,
            limits=values.LIMITS,
            stakes=values.STAKES,
            harness=harness.harness,
        )


STANDARD = Qhs1048(
    "qhs1048", "Q/HS 1048-2011", _("Storage and file formats of geographic information data for exploration")
)
