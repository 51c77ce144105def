"""The laws of a verdict, on generated maps."""

from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import strategies as st

from mapcert.standards.gbt35645.make.generators import generate, lay_out
from mapcert.standards.gbt35645.make.generators.towns import REACH, Street, towns
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.make import wkt
from mapcert.tables.make.variation import renumber
from tests.laws import GRADES, grade, law
from tests.standards.gbt35645.deliveries import check, summary

TOWNS = towns(25, ["junction", "lanes", "turn ban", "pois", "lake"])
SHUFFLERS = st.randoms(use_true_random=True)


def judged(draft):
    with TemporaryDirectory() as folder:
        return check(draft, Path(folder))


def with_everything(town):
    """A bridge, a crossroads, a long street and two provinces, whatever else it has."""
    paths = [((0, 0), end) for end in ((1, 0), (0, 1), (-1, 0), (0, -1))] + [((-1, 0), (-2, 0)), ((-2, 0), (-3, 0))]
    own = [Street(path) for path in (*paths, ((-3, 0), (-4, 0)))]
    own += [Street(((0, 0), (0.5, 0.5), (1, 1)), level=0), Street(((1, 0), (0.5, 0.5), (0, 1)), level=1)]
    taken = {frozenset(street.path) for street in own}
    others = [street for street in town.streets if frozenset(street.path) not in taken]
    return replace(town, streets=(*own, *others), counties=town.counties if town.counties[1:] else ((0, 1), (REACH, 3)))


@law(15, draft=generate(40))
def test_a_generated_map_has_no_finding(draft):
    report = judged(draft)
    assert (report.verdict, summary(report)) == ("conformant", [])


@law(6, town=TOWNS, shuffler=SHUFFLERS)
def test_the_same_map_gets_the_same_findings(town, shuffler):
    """Its one fault is a link that is stored twice, which may change what its nodes count."""

    def faulty(plan, container="csv", first_id=1):
        draft = lay_out(plan)
        draft.container = container
        draft.tables.pop("node_link", None)
        draft.tables.pop("junction_arm", None)
        draft.add("link", **draft["link"][0] | {"id": 2999})
        renumber(SCHEMAS, draft, first_id)
        for rows in draft.tables.values():
            shuffler.shuffle(rows)
        return sorted((rule, severity) for rule, _object, severity in summary(judged(draft)))

    expected = faulty(town)
    assert ("feature-stored-once", "warning") in expected
    turned = frozenset(range(len(town.streets))) - town.drawn_backwards
    assert faulty(replace(town, drawn_backwards=turned), first_id=2**24 - 3) == expected
    assert faulty(replace(town, mesh=(300, 500), bearing=town.bearing + 77), "parquet") == expected


@law(6, town=TOWNS.map(with_everything), shifts=st.lists(st.floats(0, 0.002), min_size=2, max_size=2))
def test_a_wider_overlap_is_never_milder(town, shifts):
    def overlap(shift):
        draft = lay_out(replace(town, bearing=0))
        face = draft["admin_face"][0]
        face["geometry"] = wkt.area([(x + shift, y) for x, y in wkt.points(face["geometry"])])
        return grade(judged(draft), "gbt35645.regions-do-not-overlap")

    narrow, wide = map(overlap, sorted(shifts))
    assert narrow <= wide
    assert max(shifts) < 0.0003 or wide == GRADES.index("error")


@law(5, town=TOWNS.map(with_everything), shuffler=SHUFFLERS)
def test_less_is_never_better(town, shuffler):
    draft = lay_out(town)
    draft["link"][0]["end_node"] = draft["link"][1]["end_node"]
    for table in ("node", shuffler.choice([table for table in draft.tables if table != "link"])):
        lessened = deepcopy(draft)
        del lessened.tables[table]
        assert judged(lessened).verdict != "conformant", table
