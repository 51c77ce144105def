"""A small standard that uses every feature of the engine, so that its tests need neither real one."""

from pathlib import Path

from mapcert.core.interface.fault import FaultSet
from mapcert.core.interface.standard import Checker
from mapcert.core.profile import Profile
from mapcert.core.rule import Clause, Rule, RuleSet, Topic
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft
from mapcert.tables.make.faults import declare_faults
from mapcert.tables.make.writer import write_draft
from mapcert.tables.query.tables import Tables
from mapcert.tables.reader import open_tables
from mapcert.tables.rules import declare_rules
from mapcert.tables.schema.model import Theme
from mapcert.tables.schema.schemas import Schemas
from mapcert.tables.standard import TableStandard
from tests import checking

THEMES = (Theme("roads", ("link", "node")), Theme("zones", ("zone",)), Theme("signs", ("sign",), stands_alone=False))
SCHEMAS = Schemas(
    "toy", Path(__file__).parent / "toy_schemas", clause="4", permanent_clause="4.4", projected=True, themes=THEMES
)
RULES, FAULTS = RuleSet("toy", __name__), FaultSet(__name__)
declare_rules(RULES, SCHEMAS)
declare_faults(FAULTS, RULES, SCHEMAS)

PROBES = []
"""A test's own rule, which runs as `toy.probe`."""
RULES.add(
    Rule(
        id="toy.probe",
        clause="4",
        topic=Topic.CONSISTENCY,
        title="",
        cure="",
        subject=Tables,
        check=lambda tables: [outcome for probe in PROBES if (outcome := probe(tables)) is not None],
    )
)


def build(size=3, seed=0):
    draft = TablesDraft()
    for number in range(1, size + 2):
        draft.add("node", id=number, postcode="024967", label="北京市区", geometry=wkt.point(116 + number / 1000, 40))
    for number in range(1, size + 1):
        line = wkt.line([(116 + number / 1000, 40), (116 + (number + 1) / 1000, 40)])
        ends = {"start_node": number, "end_node": number + 1}
        draft.add("link", id=10 + number, **ends, width=5.5, lanes=2, region=1, geometry=line)
        draft.add("limit_row", link=10 + number, speed=60, vehicles=0b10011, weather="1|3", mark="1", period="[Z]")
    for number in (1, 2):
        square = wkt.area([(116, 40), (116 + number / 100, 40), (116 + number / 100, 40.01), (116, 40.01)])
        draft.add("zone", id=number, code=f"0{number}", guide=11, geometry=square)
        upright = wkt.area([(116, 40, 5), (116.00002, 40.00001, 5), (116.00002, 40.00001, 7), (116, 40, 7)])
        draft.add("sign", id=f"S{number}", feature=11, owner="弧段表", geometry=upright)
    return draft


def examine(run):
    with open_tables(SCHEMAS, run) as tables:
        tables.check()


class Toy(TableStandard):
    def load_schemas(self):
        return SCHEMAS

    def load_readings(self):
        return SCHEMAS.readings

    def load_checker(self):
        clauses = [Clause("4", "Tables"), Clause("4.4", "Ids"), *SCHEMAS.clauses()]
        return Checker(examine=examine, rules=RULES, clauses=clauses)

    def load_maker(self):
        return self.maker_of(build=build, default_size=3, edge_cases={}, faults=FAULTS)


STANDARD = Toy("toy", "Toy 1", "A toy")


def only(*tables):
    draft = build()
    draft.keep(SCHEMAS, *tables)
    return draft


def write(draft, folder):
    folder.mkdir(parents=True, exist_ok=True)
    write_draft(SCHEMAS, draft, folder, Profile())
    return folder


def check(folder, draft=None, *, probe=None, settings=None, **options):
    if draft:
        write(draft, folder)
    PROBES[:] = [probe] if probe else []
    return checking.check(folder, standard="toy", profile=Profile({"toy": settings or {}}), **options)


def summary(report):
    return [(each.rule.removeprefix("toy."), each.object, each.column) for each in report.findings]
