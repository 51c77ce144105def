import json
from pathlib import Path

import pytest

from mapcert import CannotRun, Profile
from mapcert.api import opened
from mapcert.core.interface.registry import standards
from mapcert.core.options import Options
from mapcert.make import dumps
from tests.checking import check, mapcert
from tools.corpus import CORPUS

STORED = Path(__file__).parents[1] / "stored" / "dumps"
SAMPLE = CORPUS / "vstr021" / "valid" / "sample"
BINARY = [standard for standard in standards() if standard.maker.dump]


def dumped(path, standard=None):
    with opened([path], standard, Options()) as (chosen, delivery):
        return json.loads(dumps.render(dumps.dump(chosen, delivery.files[0], Profile())))


def is_binary(path):
    return path.is_file() and b"\0" in (data := path.read_bytes()) and not data.startswith((b"SQLite", b"\xff\xfe"))


@pytest.mark.parametrize("standard", BINARY, ids=lambda standard: standard.id)
def test_dump_then_build_is_the_identity_on_the_valid_corpus(standard):
    files = list(filter(is_binary, (CORPUS / standard.id / "valid").rglob("*")))
    assert files
    for path in files:
        assert dumps.build(dumped(path), "") == (path.name, path.read_bytes()), path


@pytest.mark.parametrize(
    "document", sorted(STORED.glob("*/*.json")), ids=lambda path: f"{path.parent.name}/{path.name}"
)
def test_stored_dumps_still_build_their_bytes(document):
    assert dumps.build(dumps.read_document(document), "")[1].hex() == document.with_suffix(".hex").read_text().strip()


def test_an_edit_is_built_with_counts_offsets_and_crc_redone(tmp_path):
    geometry, objects = dumped(SAMPLE / "101.1"), dumped(SAMPLE / "101.2")
    del geometry["content"]["tracks"][0]["points"][5]
    balise = next(record for record in objects["content"]["records"] if record.get("telegram"))
    balise["telegram"] += " ff ff"
    for name, document in (("a.json", geometry), ("b.json", objects)):
        (tmp_path / name).write_text(json.dumps(document), encoding="utf-16")
    assert mapcert("build", tmp_path / "a.json", tmp_path / "b.json", "--out", tmp_path / "map").returncode == 0
    report = check(tmp_path / "map")
    assert (report.verdict, report.findings) == ("conformant", ())
    before = [(SAMPLE / name).stat().st_size for name in ("101.1", "101.2")]
    assert [file.size for file in report.inputs] == [before[0] - 13, before[1] + 2]


@pytest.mark.parametrize(
    ("file", "path", "value", "said"),
    [
        (
            "101.1",
            ("tracks", 1, "points", 2, "latitude_delta"),
            2**23,
            r"tracks\[1\].points\[2\].latitude_delta: 8388608",
        ),
        ("101.1", ("tracks", 0, "number"), "1", r"tracks\[0\].number: it must be a whole number"),
        ("101.1", ("tracks", 0, "number"), True, "it must be a whole number"),
        ("101.1", ("tracks", 0, "points"), [], r"tracks\[0\].points: its length 0"),
        ("101.1", ("tracks", 0, "numbre"), 1, "Did you mean number"),
        ("101.1", ("seal", "variant"), "md5", "seal.variant: md5 is not one of"),
        ("101.1", ("point_order",), [0], "point_order"),
        ("101.2", ("name",), "一二三四五六七八九", "name: it takes 18 bytes"),
        ("101.2", ("records", -1, "name"), "Ⅰ", "ascii lacks the character Ⅰ"),
        ("101.2", ("records", 0, "adjacent"), "signal Q", r"records\[0\].adjacent: no record has the key"),
        ("101.2", ("records", 0, "type"), "tunnel", r"records\[0\].type: it must be boundary / switch"),
        ("101.2", ("records", 14, "group_last"), 8, r"records\[14\].group_last: 8 is outside 0..7"),
        ("101.2", ("records", 14, "telegram"), "xyz", "hexadecimal"),
    ],
)
def test_a_value_that_does_not_fit_names_its_path(file, path, value, said):
    document = dumped(SAMPLE / file)
    node = document["content"]
    for step in path[:-1]:
        node = node[step]
    node[path[-1]] = value
    with pytest.raises(CannotRun, match=said):
        dumps.build(document, "edited.json")


@pytest.mark.parametrize(
    "change", [{"file": "../101.1"}, {"file": "C:x"}, {"file": ".."}, {"version": 2}, {"format": None}, {"content": 1}]
)
def test_a_foreign_document_is_refused(change):
    with pytest.raises(CannotRun):
        dumps.build(dumped(SAMPLE / "101.3") | change, "edited.json")


def test_build_overwrites_only_when_asked(tmp_path):
    (tmp_path / "dump.json").write_bytes(mapcert("dump", SAMPLE / "101.2", encoding=None).stdout)
    (tmp_path / "101.2").write_bytes(b"mine")
    refused = mapcert("build", tmp_path / "dump.json", "--out", tmp_path)
    assert (refused.returncode, "--force" in refused.stderr, (tmp_path / "101.2").read_bytes()) == (2, True, b"mine")
    assert mapcert("build", tmp_path / "dump.json", "--out", tmp_path, "--force").returncode == 0
    assert (tmp_path / "101.2").read_bytes() == (SAMPLE / "101.2").read_bytes()


def test_a_dump_says_when_it_does_not_keep_a_fault():
    done = mapcert("dump", CORPUS / "vstr021" / "invalid" / "crc-bit-flipped" / "101.1")
    assert (done.returncode, "not give the same bytes" in done.stderr) == (0, True)
    done = mapcert("dump", CORPUS / "vstr021" / "invalid" / "cut-inside-the-points" / "101.1")
    assert (done.returncode, done.stdout, "too damaged" in done.stderr) == (2, "", True)
