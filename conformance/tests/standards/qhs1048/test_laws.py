"""The laws of a verdict, on generated maps."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import strategies as st

from mapcert.core.profile import Profile
from mapcert.fuzz.bench import files_of, write_files
from mapcert.intake.paths import open_delivery
from mapcert.make.specimen import Specimen
from mapcert.standards.qhs1048 import STANDARD
from mapcert.standards.qhs1048.make import drafts
from mapcert.standards.qhs1048.make.generators import generate
from mapcert.standards.qhs1048.make.generators.layers import plans
from mapcert.standards.qhs1048.make.samples.forms import lay_out
from mapcert.standards.qhs1048.make.samples.plans import FILE_FORMS, Layer
from mapcert.support.limits import Limits
from tests.checking import check
from tests.laws import law
from tests.standards.qhs1048.by_hand import found, rules_of, tables_in, workbook

MAPS = generate(3)
SHUFFLERS = st.randoms(use_true_random=True)
DESCRIBED_FORMS = (*FILE_FORMS, "database", "exports")
VERDICTS = ("conformant", "inconclusive", "non-conformant")


def files_in(draft):
    return files_of(Specimen(STANDARD, draft), Profile())


def checked(files, **options):
    with TemporaryDirectory() as folder:
        write_files(files, Path(folder))
        return check(folder, **options)


def judged(*layers):
    return checked(files_in(lay_out(layers)))


def moved(entity, change):
    return replace(entity, parts=[replace(part, points=list(map(change, part.points))) for part in entity.parts])


@st.composite
def described_layers(draw):
    """In degrees, with attributes that have a rectangle."""
    layer = draw(plans(3))[0]
    form = draw(st.sampled_from(DESCRIBED_FORMS))
    return Layer(layer.name, form, layer.entities, omitted=layer.omitted, line_end=layer.line_end)


def with_wrong_rectangle(layer, off):
    entity = layer.entities[-1]
    left = min(x for part in entity.parts for x, _y in part.points)
    return replace(layer, values={entity.id: {"RectLeftX": round(left - off, 7)}})


@law(100, draft=MAPS)
def test_a_generated_map_is_conformant_and_loads_back_the_same(draft):
    files = files_in(draft)
    with TemporaryDirectory() as folder:
        write_files(files, Path(folder))
        report = check(folder, draw=True)
        assert (report.verdict, report.findings, report.ignored) == ("conformant", (), ())
        with open_delivery([Path(folder)], Limits()) as delivery:
            assert files_in(STANDARD.maker.load(delivery, Profile())) == files


@law(30, layer=described_layers(), offs=st.lists(st.floats(0, 0.09), min_size=2, max_size=2))
def test_a_larger_fault_is_never_milder(layer, offs):
    smaller, larger = (judged(with_wrong_rectangle(layer, off)) for off in sorted(offs))
    assert VERDICTS.index(smaller.verdict) <= VERDICTS.index(larger.verdict)
    assert max(offs) < 2.1e-5 or rules_of(larger) == ["rectangle-fits"]


@law(30, layer=described_layers(), off=st.sampled_from((0, 0.01)), shuffler=SHUFFLERS)
def test_the_same_map_gets_the_same_verdict(layer, off, shuffler):
    entities = layer.entities
    reversed_ = [
        replace(each, parts=[replace(part, points=part.points[::-1]) for part in each.parts]) for each in entities
    ]
    variants = {
        "renumbered": replace(layer, entities=[replace(each, id=f"N{rank}") for rank, each in enumerate(entities)]),
        "moved": replace(
            layer, entities=[moved(each, lambda at: (round(at[0] / 2 + 5, 7), -at[1])) for each in entities]
        ),
        "reversed": replace(layer, entities=reversed_),
        "in another form": replace(layer, form=shuffler.choice(DESCRIBED_FORMS)),
        "in floats": replace(layer, width="float"),
        "under another name": replace(layer, attributes_stem="属性"),
    }
    draft = lay_out([with_wrong_rectangle(layer, off)])
    deliveries = {name: files_in(lay_out([with_wrong_rectangle(each, off)])) for name, each in variants.items()}
    deliveries["as it is"] = files_in(draft)
    if layer.form in FILE_FORMS:
        attributes, shapes = draft.files
        shuffler.shuffle(attributes.records)
        deliveries["reordered"] = files_in(draft)
        split = [replace(shapes, file_name=f"part{rank}", entities=[each]) for rank, each in enumerate(shapes.entities)]
        deliveries["split"] = files_in(drafts.DeliveryDraft([attributes, *split]))
    else:
        for table in draft.tables():
            shuffler.shuffle(table.rows)
        deliveries["reordered"] = files_in(draft)
    for name, files in deliveries.items():
        report = checked(files)
        assert (report.verdict, rules_of(report)) == (
            ("non-conformant", ["rectangle-fits"]) if off else ("conformant", [])
        ), name


@law(10, layer=described_layers())
def test_a_workbook_gives_the_findings_of_its_database(layer):
    with TemporaryDirectory() as name:
        folder = Path(name)
        write_files(files_in(lay_out([with_wrong_rectangle(replace(layer, form="database"), 0.01)])), folder)
        stored = folder / f"{layer.name}.sqlite"
        [ours], [theirs] = (
            check(path).findings for path in (workbook(folder / "book.xlsx", tables_in(stored)), stored)
        )
    assert (ours.message, ours.table, ours.row, ours.column) == (
        theirs.message,
        theirs.table,
        theirs.row,
        theirs.column,
    )


@law(20, layer=described_layers())
def test_less_is_never_better(layer):
    """Short of taking away the wrong rectangle itself."""
    other = Layer("Other", "binary-files", [drafts.Entity(id="别", name="别", parts=[drafts.Part([(120, 38)])])])
    faulty = replace(layer, form="exports") if layer.form == "database" else layer
    files = files_in(lay_out([with_wrong_rectangle(faulty, 0.01), other]))
    attributes, shapes = (file.file_name for file in lay_out([faulty]).files)
    for name in (attributes, shapes):
        rest = {key: data for key, data in files.items() if key != name}
        lessened = [rest | {name: b""}, rest | {"README.txt": files[name]}, rest | {f"old/{name}.bak": files[name]}]
        for each in [*lessened, rest] if name == shapes else lessened:
            assert checked(each).verdict != "conformant", sorted(each)


@law(25, layer=described_layers(), form=st.sampled_from(FILE_FORMS), kind=st.sampled_from(("unit", "axes", "zone")))
def test_a_header_that_contradicts_its_coordinates_is_found(layer, form, kind):
    x, y = layer.entities[0].parts[0].points[0]
    entities = [
        moved(each, lambda at: (round(at[0] - x + 118, 7), round(at[1] - y + 38, 7))) for each in layer.entities
    ]
    header = {} if kind == "unit" else {"LOLA": 0, "ZONE": 1, "ALIA": 1}
    draft = lay_out([replace(layer, form=form, entities=entities, header=header)])
    shapes = draft.files[1]
    if kind == "axes":
        shapes.entities = [moved(each, lambda at: at[::-1]) for each in shapes.entities]
    else:
        shapes.parameter("DEG" if kind == "unit" else "CLO").value = 0 if kind == "unit" else 111
    rule, tag = {"unit": ("coordinate-unit", "DEG"), "axes": ("axis-order", "LOLA"), "zone": ("zone-meridian", "CLO")}[
        kind
    ]
    place = f"header {tag}" if len(entities) > 1 or kind == "zone" else f"entity {entities[0].id}"
    assert found(checked(files_in(draft))) == [(rule, "error", place)]
