"""T/VSTR 021-2024: digital maps for railway signalling."""

from collections.abc import Iterable
from typing import Any

from mapcert.core.delivery import Claim, DeliveredFile, Delivery
from mapcert.core.glossary import Glossary
from mapcert.core.interface.standard import Checker, DumpFormat, Fuzzing, Maker, Standard
from mapcert.core.profile import Profile
from mapcert.core.reading import Reading, readings_in
from mapcert.support.i18n import messages

_ = messages(__name__)


class Vstr021(Standard):
    def recognise(self, delivery: Delivery, profile: Profile, asked: bool) -> Claim:
        from mapcert.standards.vstr021.read import recognition

        return recognition.recognise(delivery, profile, asked)

    def proves(self, file: DeliveredFile) -> bool:
        from mapcert.standards.vstr021.read import recognition

        return recognition.proves(file)

    def load_readings(self) -> Iterable[Reading[Any]]:
        from mapcert.standards.vstr021 import readings

        return readings_in(readings)

    def load_checker(self) -> Checker:
        from mapcert.standards.vstr021 import clauses, rules
        from mapcert.standards.vstr021.read import reader

        return Checker(examine=reader.examine, rules=rules.RULES, clauses=clauses.CLAUSES)

    def load_glossary(self) -> Glossary:
        from mapcert.standards.vstr021.glossary import GLOSSARY

        return GLOSSARY

    def load_maker(self) -> Maker[Any]:
        from mapcert.standards.vstr021.make import drafts, faults, from_files, generators, json_dump, samples, writer
        from mapcert.standards.vstr021.read.design.layout import TEMPLATES

        return Maker[drafts.DeliveryDraft](
            build=samples.build,
            default_size=samples.DEFAULT_SIZE,
            edge_cases=samples.EDGE_CASES,
            write=writer.write,
            load=from_files.load,
            faults=faults.FAULTS,
            generate=generators.generate,
            templates=TEMPLATES,
            dump=DumpFormat[writer.File](content=writer.File, load=from_files.load_file, encode=json_dump.encode),
        )

    def load_fuzzing(self) -> Fuzzing:
        from mapcert.standards.vstr021.fuzz import drafts, fields, harness, journeys, values

        return Fuzzing(
            dissect=fields.dissect,
            terrain=journeys.terrain,
            root=fields.root,
            partner_rules=(f"{self.id}.station-files",),
            simplify=drafts.simplify,
            relink=drafts.relink,
            limits=values.LIMITS,
            stakes=values.STAKES,
            harness=harness.harness,
        )


STANDARD = Vstr021(
    "vstr021", "T/VSTR 021-2024", _("Digital map for railway signalling"), evidence=("--survey", "--design-table")
)
