import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mapcert.support.errors import CannotRun
from mapcert.support.limits import Limits
from mapcert.tables.containers import batch, lines
from tests.tables.containers.loaded import layers_of, loaded


def feature(properties='{"id":1}', geometry="null"):
    return f'{{"type":"Feature","properties":{properties},"geometry":{geometry}}}'


def collection(*features, before="", after=""):
    return f'{{"type":"FeatureCollection",{before}"features":[\n' + ",\n".join(features) + f"\n]{after}}}\n"


def load(folder, text, codec="utf-8", **settings):
    (folder / "t.geojson").write_bytes(text.encode(codec))
    return loaded(folder, **settings)


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ('"024967"', "024967"),
        ('"4E+09"', "4E+09"),
        ('"true"', "true"),
        (r'" \u8def\"\\ "', '路"\\'),
        ("9007199254740993", "9007199254740993"),
        ("123456789012345678901234567890", "123456789012345678901234567890"),
        ("4e9", "4000000000"),
        ("12.0", "12"),
        ("1e-7", "0.0000001"),
        ("true", "1"),
        ("[1, 2]", "[1,2]"),
        ('""', None),
        ("null", None),
    ],
)
def test_values(tmp_path, written, text):
    table = load(tmp_path, collection(feature(f'{{"a/b~":{written}}}'), feature('{"a/b~":7}')))
    assert (table["c0"], table["_problem"]) == ([text, "7"], [None, None])


@pytest.mark.parametrize("codec", ["utf-8-sig", "gbk", "utf-16"])
def test_encodings(tmp_path, codec):
    table = load(tmp_path, collection(feature('{"名称":"长安街乗"}')), codec)
    assert (table.layers[0].columns, table["c0"]) == (("名称",), ["长安街乗"])


@given(
    names=st.lists(st.text('a路"\\,[]{}\n', max_size=6), max_size=3),
    indent=st.sampled_from([None, 1]),
    block=st.sampled_from([97, 4096]),
)
def test_reads_what_pythons_json_module_writes(tmp_path_factory, names, indent, block):
    features = [{"properties": {"name": name, "features": []}, "geometry": None} for name in names]
    text = json.dumps({"x": {"features": [1]}, "bbox": [0, 0, 1, 1], "features": features, "y": []}, indent=indent)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(batch, "BATCH_BYTES", block)
        patch.setattr(lines, "SAMPLE_BYTES", 1)
        table = load(tmp_path_factory.mktemp("json"), text)
    assert [row[0] for row in table.values] == [name.strip() or None for name in names]
    assert (any(table["_problem"]), table.problems) == (False, [])


def test_a_property_that_only_a_late_feature_has(tmp_path):
    table = load(tmp_path, collection(feature(), feature("null"), feature('{"name":"x","id":3}')))
    assert table.values == [("1", None), (None, None), ("3", "x")]


@pytest.mark.parametrize("bad", ["7", "{}", feature("[1]"), feature('{"id":01}'), feature('{"id":2,"id":3}')])
def test_what_is_no_feature_keeps_its_place(tmp_path, bad):
    table = load(tmp_path, collection(feature(), bad, feature()))
    assert (table["_problem"], table["_line"], table.problems) == ([None, "feature", None], [2, 3, 4], [])


@pytest.mark.parametrize(
    "shape",
    [
        '{"type":"Point"}',
        '{"type":"Point","coordinates":["1",2]}',
        '{"type":"Point","coordinates":[1]}',
        '{"type":"Circle","coordinates":[1,2]}',
        '{"type":"LineString","bbox":[1,2,3,4],"coordinates":[[1,2],[3,4,5]]}',
        '"POINT (1 2)"',
    ],
)
def test_unreadable_geometry(tmp_path, shape):
    sound = '{"type":"Point","bbox":[1,2,1,2],"coordinates":[1,2]}'
    table = load(tmp_path, collection(feature(geometry=shape), feature(geometry=sound)))
    assert (table["_problem"], table.shapes) == (["geometry", None], [None, "POINT (1 2)"])


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (collection(feature(), feature())[:-20], 3),
        (collection(feature(), feature('{"id":"1}')), 3),
        (collection(feature()) + collection(feature()), 4),
        (collection(feature(), after=f',"features":[{feature()}]'), 3),
    ],
)
def test_damage_keeps_the_features_before_it(tmp_path, text, line):
    table = load(tmp_path, text)
    [problem] = table.problems
    assert (table["c0"], problem.incomplete, problem.line) == (["1"], True, line)


@pytest.mark.parametrize(("text", "is_sound"), [('{"type":"Topology","arcs":[]}', True), ('{"type":"Feat', False)])
def test_other_json_is_unread_unless_it_is_damaged(tmp_path, text, is_sound):
    assert [bool(problem.remedy) for problem in load(tmp_path, text).problems] == [is_sound]


@pytest.mark.parametrize("block", [40, 1 << 20])
@pytest.mark.parametrize("start", ["", "\x1e"])
def test_a_damaged_feature_of_a_sequence_spares_the_next(tmp_path, monkeypatch, start, block):
    monkeypatch.setattr(batch, "BATCH_BYTES", block)
    table = load(tmp_path, "\n".join(start + each for each in (feature(), "", feature()[:-9], feature('{"id":3}'))))
    assert (table["c0"], table["_problem"], table["_line"]) == (["1", None, "3"], [None, "feature", None], [1, 3, 4])


@pytest.mark.parametrize(
    ("flags", "shape", "expected"),
    [
        ("", '{"x":1,"y":2,"m":9}', "POINT (1 2)"),
        ("", '{"x":1,"y":2,"z":3}', "POINT Z (1 2 3)"),
        ("", '{"x":"NaN","y":"NaN"}', None),
        ("", '{"paths":[]}', None),
        ('"hasM":true,', '{"paths":[[[1,2,null],[3,4,9]]]}', "LINESTRING (1 2, 3 4)"),
        ('"hasM":true,"hasZ":true,', '{"paths":[[[1,2,5,0],[3,4,6,9]]]}', "LINESTRING Z (1 2 5, 3 4 6)"),
        (
            "",
            '{"rings":[[[2,1],[3,1],[3,2],[2,1]],[[0,0],[9,9],[9,0],[0,0]]]}',
            "POLYGON ((0 0, 9 9, 9 0, 0 0), (2 1, 3 1, 3 2, 2 1))",
        ),
    ],
)
def test_esri_geometry(tmp_path, flags, shape, expected):
    text = (
        f'{{{flags}"spatialReference":{{"wkid":4547}},"features":[{{"attributes":{{"id":"x"}},"geometry":{shape}}}]}}'
    )
    table = load(tmp_path, text)
    assert (table.shapes, table["c0"], table["_problem"]) == ([expected], ["x"], [None])
    assert table.layers[0].crs == "EPSG:4547"


def test_a_feature_past_the_limit_stops_the_run(tmp_path):
    with pytest.raises(CannotRun, match="memory-file-size"):
        load(tmp_path, collection(feature(f'{{"id":"{"x" * 2000}}}')), limits=Limits(memory_file_size=1000))


@pytest.mark.parametrize(
    ("crs", "expected"),
    [
        ({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::4547"}}, "EPSG:4547"),
        ({"type": "link", "properties": {"href": "zone.prj"}}, None),
    ],
)
def test_a_reference_system_is_named_and_never_fetched(tmp_path, crs, expected):
    (tmp_path / "t.json").write_text(collection(feature(), after=f',"crs":{json.dumps(crs)}'))
    assert layers_of(tmp_path)[0].crs == expected


def test_the_text_null_is_not_silently_taken_for_null(tmp_path):
    [problem] = load(tmp_path, collection(feature('{"a":"null"}'), feature('{"a":null}'))).problems
    assert (problem.cause, problem.row, problem.count) == ("null", 1, 1)
