"""Fields and seals, held against the standards' tables and the checker."""

import struct

import pytest

from mapcert.core.interface.anatomy import nudged
from mapcert.core.interface.registry import find_standard, standards
from mapcert.core.options import Options
from mapcert.core.profile import Profile
from mapcert.fuzz.bench import Bench, files_of
from mapcert.make.specimen import Specimen, sample
from mapcert.tables.fuzz.cells import Cell, cells


def on_bench(standard, folder, edge_case=None):
    chosen = find_standard(standard)
    specimen = Specimen(chosen, chosen.maker.edge_cases[edge_case]()) if edge_case else sample(chosen, size=1)
    return Bench(chosen, Options(), folder), files_of(specimen, Profile())


def first(anatomy, name):
    return next(field for field in anatomy.fields if field.name == name)


@pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
def test_putting_back_what_is_there_changes_no_value(standard, tmp_path):
    bench, files = on_bench(standard.id, tmp_path)
    for name, anatomy in bench.dissect(files).items():
        kinds = {field.name: field for field in anatomy.fields}
        assert kinds, name
        assert anatomy.seal(files[name]) == files[name]
        # SQLite counts its changes in its header.
        for field in () if name.endswith(".sqlite") else kinds.values():
            assert field.put(files[name], field.value) == files[name], field
            assert all(field.put(files[name], value) != files[name] for value in field.wrong_values()[:1]), field


def test_bit_fields_and_signed_increments_lie_where_the_tables_put_them(tmp_path):
    bench, files = on_bench("vstr021", tmp_path)
    anatomies = bench.dissect(files)
    # Table 10: the signal's last byte has its direction in the top two bits, and its kind in the low four.
    direction, kind = (first(anatomies["101.2"], f"signal.{name}") for name in ("direction", "kind"))
    assert kind.put(direction.put(files["101.2"], 2), 5)[kind.offset] == 0b10_00_0101
    north = first(anatomies["101.1"], "point.latitude_delta")
    assert north.offset == 7 + 1 + 30 * files["101.1"][7] + 4
    assert north.put(files["101.1"], -2)[north.offset :][:3] == b"\xfe\xff\xff"
    assert {2**23 - 1, -(2**23)} <= set(north.wrong_values())


@pytest.mark.parametrize(
    ("standard", "edge_case", "name"),
    [
        ("vstr021", None, "vstr021_header.data_version"),
        ("vstr021", "other-crc", "vstr021_header.data_version"),
        ("camet04010", None, "line.version_z"),
        ("camet04010", None, "stack.sai_tsyn"),
        ("camet04010", "other-crc", "stack.sai_tsyn"),
    ],
)
def test_a_changed_file_is_sealed_in_its_own_variant(standard, edge_case, name, tmp_path):
    bench, files = on_bench(standard, tmp_path, edge_case)
    file, anatomy = next(iter(bench.dissect(files).items()))
    field = first(anatomy, name)
    unsealed = field.put(files[file], field.value + 1)
    assert bench.judge(files | {file: unsealed}).report.verdict == "non-conformant"
    assert bench.judge(files | {file: anatomy.seal(unsealed)}).report.verdict == "conformant"


def test_a_string_takes_its_length_along(tmp_path):
    bench, files = on_bench("qhs1048", tmp_path, "binary-files")
    file = next(name for name in files if name.endswith(".crd"))
    name = first(bench.dissect(files)[file], "entity_head.name.text")
    # The first entity follows the header of 284 bytes.
    assert name.put(files[file], b"ab ")[284:291] == struct.pack("<i", 3) + b"ab "


def test_a_database_cell_is_rewritten_in_place(tmp_path):
    bench, files = on_bench("qhs1048", tmp_path, "database")
    [(file, anatomy)] = bench.dissect(files).items()
    changed = {file: first(anatomy, "column.RectTopY").put(files[file], 91.5)}
    assert first(bench.dissect(changed)[file], "column.RectTopY").value == 91.5


def test_cells_keep_their_quotes_and_places():
    data = '编号,名称\r\n7,"a,""b"""\n,\n'.encode()
    found = list(cells(data, "utf-8"))
    assert [(heading, text) for heading, text, *_ in found] == [
        ("编号", "7"),
        ("名称", 'a,"b"'),
        ("编号", ""),
        ("名称", ""),
    ]
    _, text, offset, length = found[0]
    cell = Cell(name="id", value=text, offset=offset, length=length, encoding="utf-8")
    assert cell.put(data, "1,2") == data.replace(b"7", b'"1,2"')


@pytest.mark.parametrize(
    ("text", "near"), [("9", "10"), ("-0.099", "-0.100"), ("024967", "024968"), ("1e5", None), ("", None)]
)
def test_nudging(text, near):
    assert nudged(text) == near
