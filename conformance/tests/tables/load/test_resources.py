"""Large deliveries: the picture, workers, progress, and a machine that runs out."""

from collections import deque
from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from mapcert.core.options import Options
from mapcert.core.run import rules_for
from mapcert.support.errors import CannotRun
from mapcert.tables.load import stored
from mapcert.tables.load.database import Database
from mapcert.tables.query import picture, tables
from tests.checking import result_of
from tests.tables import toy

pytestmark = pytest.mark.usefixtures("toy_standard")

# 64 MB that do not compress.
LARGE = "SELECT hash(range) AS a, hash(range + 1) AS b FROM range(4_000_000)"
SMALL_MEMORY = Options(memory_limit=30_000_000, jobs=1)


def test_small_map_is_drawn_whole(tmp_path):
    drawn = toy.check(tmp_path, toy.build(), draw=True).picture
    assert not drawn.thinned
    assert [shape.kind for shape in drawn.shapes] == ["line"] * 3 + ["point"] * 4
    first = drawn.shapes[0]
    assert (first.object, first.file, first.points) == ("link 11", "道路弧段.csv", ((116.001, 40), (116.002, 40)))


def test_large_map_is_thinned_over_its_whole_extent(tmp_path, monkeypatch):
    monkeypatch.setattr(picture, "MAX_SHAPES", 100)
    drawn = toy.check(tmp_path, toy.build(1000), draw=True).picture
    longitudes = [shape.points[0][0] for shape in drawn.shapes if shape.kind == "line"]
    assert drawn.thinned
    assert 50 <= len(drawn.shapes) <= 102
    assert min(longitudes) < 116.05 and max(longitudes) > 116.95


def test_findings_depend_neither_on_jobs_nor_on_the_shortcuts_for_small_tables(tmp_path, monkeypatch):
    draft = toy.build(300)
    for row in draft["link"][::7]:
        row.update(end_node=9999, kind=5)
    draft["zone"].append(draft["zone"][0])
    one = toy.check(tmp_path, draft, jobs=1)
    monkeypatch.setattr(stored, "SMALL_ROWS", 0)
    four = toy.check(tmp_path, jobs=4)
    assert len(one.findings) == 2 * 43 + 1
    assert (one.findings, one.rules) == (four.findings, four.rules)


def test_the_order_of_the_rules_does_not_decide_whether_unread_rows_excuse_a_missing_table(tmp_path, monkeypatch):
    draft = toy.build()
    del draft.tables["node"]
    path = toy.write(draft, tmp_path) / "道路弧段.csv"
    header, first, *rest = path.read_text("utf-8-sig").splitlines(keepends=True)
    path.write_text("".join([first, header, *rest]), "utf-8")
    for step in (1, -1):
        monkeypatch.setattr(tables, "rules_for", lambda *arguments, step=step: rules_for(*arguments)[::step])
        report = toy.check(tmp_path)
        assert (report.verdict, result_of(report, "table-present").status) == ("inconclusive", "not-checked")


def test_tables_spill_to_the_scratch_folder(tmp_path):
    database = Database(SMALL_MEMORY, tmp_path)
    _name, rows = database.materialise(LARGE)
    assert rows == 4_000_000
    assert any(file.is_file() for file in tmp_path.rglob("*"))
    database.close()


def test_unusable_scratch_folder_is_named(tmp_path):
    (tmp_path / "file").touch()
    database = Database(SMALL_MEMORY, tmp_path / "file")
    with pytest.raises(CannotRun, match="folder for temporary files"):
        database.materialise(LARGE)
    database.close()


def test_too_little_memory_to_load_gives_no_verdict(tmp_path):
    with pytest.raises(CannotRun, match="Raise --memory-limit"):
        toy.check(tmp_path, toy.build(), memory_limit=100_000)


def test_too_little_memory_for_a_rule_gives_no_verdict(tmp_path):
    def probe(loaded):
        loaded.rows("SELECT len(list(range)) FROM range(100_000_000)")

    with pytest.raises(CannotRun, match="Raise --memory-limit"):
        toy.check(tmp_path, toy.only("node"), probe=probe, memory_limit=30_000_000, jobs=1)


@pytest.mark.parametrize(("method", "select"), [("execute", "sum"), ("batches", "sum"), ("batches", "")])
def test_an_interruption_ends_the_query_of_another_thread_and_refuses_the_next(method, select, tmp_path):
    database = Database(Options(jobs=1), tmp_path)
    with ThreadPoolExecutor(1) as pool:
        sql = f"SELECT {select}(hash(range)) FROM range(1_000_000_000_000)"
        endless = pool.submit(lambda: deque(getattr(database, method)(sql), maxlen=0))
        while wait([endless], timeout=0.2).not_done:
            database.interrupt()
    assert isinstance(endless.exception(), KeyboardInterrupt)
    with pytest.raises(KeyboardInterrupt):
        database.execute("SELECT 1")
    database.close()


@pytest.mark.parametrize("statement", ["FROM read_text('{file}')", "SET enable_external_access = true"])
def test_database_opens_no_file(statement, tmp_path):
    (tmp_path / "own.txt").write_text("text")
    database = Database(Options(), tmp_path)
    with pytest.raises(Exception, match="configuration"):
        database.execute(statement.format(file=tmp_path / "own.txt"))
    database.close()


def test_progress_runs_to_the_end_of_loading_and_of_the_rules(tmp_path):
    steps = []
    toy.check(tmp_path, toy.build(), progress=lambda task, done, total: steps.append((str(task), done / total)))
    assert dict(steps) == {"Loading tables": 1, "Checking rules": 1}
    assert len(steps) > sum(rule.topic != "structure" for rule in toy.STANDARD.rules)
