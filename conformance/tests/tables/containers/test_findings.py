"""One faulty delivery gives the same findings in every container, in every form, and wherever it is loaded."""

import pickle
import re
from functools import partial

import pytest

from mapcert.support.errors import CannotRun
from mapcert.tables.containers import Container, loading
from tests.tables import toy
from tests.tables.containers.packed import dbf

pytestmark = pytest.mark.usefixtures("toy_standard")

EXPECTED = [
    ("道路弧段", 2, "道路种别", "7"),
    ("道路弧段", 3, "终点号码", "4000000001"),
    ("道路弧段限制", 1, "交通路径指引车辆", "8"),
    ("道路结点", 1, "名称", "北京市东城区"),
]


def faulty(folder, container="csv"):
    draft = toy.only("link", "limit_row")
    draft.container = container
    draft["link"][1]["kind"] = 7
    draft["link"][2]["end_node"] = 4_000_000_001
    draft["limit_row"][0]["vehicles"] = 8
    draft["node"][0]["label"] = "北京市东城区"
    return toy.write(draft, folder)


def found(folder, **options):
    findings = [each for each in toy.check(folder, **options).findings if "by their order" not in each.message]
    return sorted(((each.table, each.row, each.column, each.actual) for each in findings), key=str)


def resave(folder, pattern, change, was="utf-8", becomes=None):
    for path in folder.glob(pattern):
        path.write_bytes(change(path.read_bytes().decode(was)).encode(becomes or was))


def separated(separator, text):
    return re.sub(",(?! )", separator, text)


def from_a_spreadsheet(text):
    header, rows = text.split("\n", 1)
    rows = re.sub(r"(?m)^(\d+),", r"\1.0,", rows)
    return f"2024 年第一版,,\n,,\n {header.replace(',', ' , ')}\n\n{rows},,\n".replace("\n", "\r\n")


def without(*suffixes):
    return lambda folder: [path.unlink() for suffix in suffixes for path in folder.glob(f"*{suffix}")]


def with_language_byte(folder):
    without(".cpg")(folder)
    for path in folder.glob("*.dbf"):
        data = path.read_bytes()
        path.write_bytes(data[:29] + b"\x4d" + data[30:])


def with_tabs(folder):
    resave(folder, "*.mif", lambda text: text.replace('Delimiter ","\n', ""), "gbk")
    resave(folder, "*.mid", partial(separated, "\t"), "gbk")


FORMS = {
    **{container.value: (container, str) for container in Container},
    "csv in gbk with semicolons": ("csv", lambda f: resave(f, "*", partial(separated, ";"), becomes="gbk")),
    "csv in utf-16 with tabs": ("csv", lambda f: resave(f, "*", partial(separated, "\t"), becomes="utf-16")),
    "csv from a spreadsheet": ("csv", lambda f: resave(f, "*", from_a_spreadsheet, becomes="utf-8-sig")),
    "shapefile without sidecars": ("shapefile", without(".cpg", ".prj", ".shx")),
    "shapefile with a language byte": ("shapefile", with_language_byte),
    "mif under neutral": ("mif", lambda f: resave(f, "*.mif", partial(re.sub, r"Windows\w+", "Neutral"), "gbk")),
    "mif with tabs": ("mif", with_tabs),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_give_the_same_findings(tmp_path, form):
    container, change = FORMS[form]
    change(faulty(tmp_path, container))
    assert found(tmp_path) == EXPECTED


@pytest.mark.parametrize("codec", ["gbk", "utf-8"])
def test_names_cut_inside_a_character_and_to_the_same_bytes(tmp_path, codec):
    (faulty(tmp_path) / "道路弧段限制.csv").unlink()
    fields = [(column.name, "C", 8) for column in toy.SCHEMAS["limit_row"].columns.values()]
    (tmp_path / "道路弧段限制.dbf").write_bytes(dbf(fields, [("11", "60", "8", "1|3", "1", "[Z]")], codec))
    assert found(tmp_path) == EXPECTED


def test_an_id_that_a_spreadsheet_rounded_is_named_so(tmp_path):
    resave(faulty(tmp_path), "道路弧段.csv", lambda text: text.replace("4000000001", "4E+09"))
    [finding] = [each for each in toy.check(tmp_path).findings if each.actual == "4E+09"]
    assert "spreadsheet" in finding.message


@pytest.fixture
def provinces(tmp_path):
    """Each holds a part of every table, in a container of its own. A link of each ends in the next."""
    whole = toy.build(4)
    whole.keep(toy.SCHEMAS, "link")
    whole["link"][3]["end_node"] = 99
    whole["node"][4]["id"] = 1
    for number, container in enumerate(["mif", "csv", "shapefile", "gpkg", "parquet"]):
        part = toy.only("link")
        part.container = container
        part.tables = {table: whole[table][number : number + 1] for table in ("link", "node")}
        toy.write(part, tmp_path / f"province{number}")
    with (tmp_path / "province0/道路弧段.mif").open("a") as stream:
        stream.write("None\n")
    return tmp_path


def test_a_table_split_over_folders_and_containers(provinces):
    assert sorted((each.rule, each.file) for each in toy.check(provinces).findings) == [
        ("toy.file-readable", "province0/道路弧段.mid"),
        ("toy.key-unique", "province4/道路结点.parquet"),
        ("toy.reference-resolves", "province3/map.gpkg"),
    ]


def test_workers_find_the_same_even_if_each_task_runs_twice(provinces, monkeypatch):
    embedded = toy.check(provinces)
    staged = []

    def twice(work, tasks, _options):
        work, tasks = pickle.loads(pickle.dumps((work, tasks)))
        for task in tasks:
            staged.append(work(task)[0].read_bytes()[:4])
            yield pickle.loads(pickle.dumps(work(task)))

    monkeypatch.setattr(loading, "map_in_order", twice)
    monkeypatch.setattr(loading, "WORTH_WORKERS", 0)
    monkeypatch.setattr(loading, "TASK_BYTES", 1)
    report = toy.check(provinces, jobs=2)
    assert staged == [b"PAR1"] * 10
    assert (report.findings, report.rules) == (embedded.findings, embedded.rules)


def test_a_worker_in_another_process_can_ask_for_a_setting(tmp_path, monkeypatch):
    resave(faulty(tmp_path), "道路结点.csv", lambda text: "id,postcode,label,geometry\n1,,Café,\n", becomes="cp1252")
    monkeypatch.setattr(loading, "WORTH_WORKERS", 0)
    with pytest.raises(CannotRun, match=r"道路结点\.csv.*text-encoding"):
        toy.check(tmp_path, jobs=2)
