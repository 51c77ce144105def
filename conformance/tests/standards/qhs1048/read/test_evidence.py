"""The evidence on which records are given to files and to entities, piece by piece."""

import pytest

from mapcert.standards.qhs1048.read.files.text_attributes import decode_text_attributes
from mapcert.standards.qhs1048.read.files.text_coordinates import decode_text_coordinates
from mapcert.standards.qhs1048.read.model.matching import Key, Matcher, grouped
from mapcert.standards.qhs1048.read.model.pairing import FilePair, lacking, pair_up
from mapcert.standards.qhs1048.read.model.partners import Holders
from mapcert.standards.qhs1048.schema import ID, NAME
from tests.standards.qhs1048.by_hand import SQUARE, coordinates, profile, rows, text_entity, wells

MATCHER = Matcher(tolerance=0.25, closing=1e-5)
NUMBERED = "1,甲,120 2,乙,121 3,丙,122"
CODED = "A1,甲,120 A2,乙,121 A3,丙,122"
TWO, ELSEWHERE = "1,甲,120 2,乙,121", "1,甲,130 2,乙,131"
TAKEN = {"x.csv": "NAME,T 甲,7"}


def attributes(text, name="a.csv"):
    return decode_text_attributes(name, rows(text).encode("gbk"))


def shapes(text, name="x.txt"):
    return decode_text_coordinates(name, (text if "\n" in text else wells(text)).encode("gbk"))


def paired(files, is_doubtful=False, **settings):
    """Files that end in .csv hold attributes."""
    containers = [(attributes if name.endswith(".csv") else shapes)(text, name) for name, text in files.items()]
    containers[0].is_doubtful = is_doubtful
    return pair_up(containers, profile(**settings))


def shares(contents):
    """The rows of a.csv that each file answers for."""
    pairs = (pair for pair in contents.pairs if pair.attributes.file == "a.csv")
    return {pair.graphics.file: sorted(record.row for record in pair.records) for pair in pairs}


@pytest.mark.parametrize(
    ("records", "entities", "is_named", "by_id", "by_name"),
    [
        ("OBJID,NAME 9,甲", NUMBERED, False, Key(ID), Key(NAME)),
        ("ID,NAME 1,甲 9,乙", NUMBERED, False, Key(ID), Key(NAME)),
        ("ID,NAME 1,甲 9,乙 8,丙", NUMBERED, False, Key(NAME), Key(NAME)),
        ("ID,NAME,X 9,甲,乙", NUMBERED, False, Key(NAME), Key(NAME)),
        ("ID,X A1,甲 Z,乙", CODED, False, Key(ID), Key(NAME, 1)),
        ("ID,X 1,甲 2,乙", NUMBERED, False, Key(NAME, 1), Key(NAME, 1)),
        ("ID,X 1,a 2,b", NUMBERED, False, Key(ID), None),
        ("ID,NAME,X 9,子,a", NUMBERED, True, Key(ID), Key(NAME)),
        ("X,Y a,A1", CODED, False, Key(ID, 1), None),
        ("X,Y a,甲 b,子", CODED, False, Key(NAME, 1), Key(NAME, 1)),
        ("X,Y a,甲 b,子 c,丑", CODED, False, None, None),
        ("X,Y a,甲 b,子 c,丑", CODED, True, Key(NAME, 1), Key(NAME, 1)),
        ("X,Y a,1 b,2 c,3", NUMBERED, True, Key(ID, 1), None),
        ("X,Y a,1 b,2 c,3", NUMBERED, False, None, None),
        ("X,Y a,1 b,2", NUMBERED, True, None, None),
        ("NAME,Y a,1 b,2 c,3", NUMBERED, True, Key(NAME), Key(NAME)),
    ],
)
def test_the_key_is_the_field_that_names_most_entities(records, entities, is_named, by_id, by_name):
    file, holder = attributes(records), shapes(entities)
    holders, named = Holders([holder], set(), MATCHER), [holder] if is_named else []
    assert [holders.key_of(file, named, by_id=each) for each in (True, False)] == [by_id, by_name]


def test_only_a_namesakes_entities_speak_for_the_key():
    own, other = shapes("7,甲,120"), shapes("1,子,120")
    assert Holders([own, other], set(), MATCHER).key_of(attributes("ID,NAME 1,甲"), [own], by_id=True) == Key(NAME)


@pytest.mark.parametrize(
    ("records", "files", "expected"),
    [
        pytest.param("NAME,T 子,7", {"a.txt": TWO}, {"a.txt": [1]}, id="namesake"),
        pytest.param("NAME,T 甲,7", {"a.txt": TWO, "a.xy": TWO}, {"a.txt": [1], "a.xy": [1]}, id="two namesakes"),
        pytest.param("NAME,T 甲,7", {"a.txt": TWO, "x.txt": TWO}, {"a.txt": [1]}, id="namesake suffices"),
        pytest.param("NAME,T 甲,7 子,7", {"x.txt": NUMBERED}, {"x.txt": [1, 2]}, id="half of the records"),
        pytest.param("NAME,T 甲,7 子,7 丑,7", {"x.txt": TWO}, {"x.txt": [1, 2, 3]}, id="half of the entities"),
        pytest.param("NAME,T 甲,7 子,7 丑,7", {"x.txt": NUMBERED}, {}, id="a third of each"),
        pytest.param("NAME,RECTLEFTX 甲,100", {"x.txt": TWO}, {"x.txt": [1]}, id="free, though elsewhere"),
        pytest.param("NAME,T 甲,7", {"x.txt": TWO} | TAKEN, {"x.txt": [1]}, id="taken, and all agree"),
        pytest.param("NAME,RECTLEFTX 甲,100", {"x.txt": TWO} | TAKEN, {}, id="taken, and elsewhere"),
        pytest.param("NAME,RECTLEFTX 甲,120 乙,100", {"x.txt": TWO} | TAKEN, {"x.txt": [1, 2]}, id="half fit"),
        pytest.param("NAME,RECTLEFTX 甲,120 乙,100 丙,100", {"x.txt": NUMBERED} | TAKEN, {}, id="a third fit"),
        pytest.param("LAYERNAME,NAME,RECTLEFTX X,甲,100", {"x.txt": TWO} | TAKEN, {"x.txt": [1]}, id="layer"),
        pytest.param("NAME,T 甲,7", {"a.txt": "1,子,9", "x.txt": TWO} | TAKEN, {"a.txt": [1]}, id="both taken"),
        pytest.param(
            "NAME,T 甲,7 子,7 丑,7",
            {"a.txt": "1,子,9", "x.txt": TWO},
            {"a.txt": [1, 2, 3], "x.txt": [1]},
            id="what the namesake lacks",
        ),
        pytest.param("OBJID,T 1,7 2,7", {"x.txt": TWO}, {"x.txt": [1, 2]}, id="the same numbers"),
        pytest.param("OBJID,T 1,7 2,7", {"x.txt": NUMBERED}, {}, id="fewer numbers"),
        pytest.param("OBJID,T 1,7 2,7 9,7", {"x.txt": TWO}, {}, id="more numbers"),
        pytest.param("OBJID,T 1,7 2,7", {"x.txt": TWO} | TAKEN, {}, id="numbers of a taken file"),
        pytest.param("OBJID,NAME 1,子 2,丑", {"x.txt": TWO}, {}, id="numbers under other names"),
        pytest.param("OBJID,RECTLEFTX 1,120", {"x.txt": NUMBERED}, {"x.txt": [1]}, id="a number and its place"),
        pytest.param("OBJID,RECTLEFTX 1,120", {"x.txt": wells(NUMBERED, LOLA=0)}, {}, id="no place on a plane"),
        pytest.param("OBJID,NAME A1,子", {"x.txt": CODED}, {"x.txt": [1]}, id="a code under another name"),
        pytest.param("OBJID,NAME 9,甲", {"x.txt": TWO}, {"x.txt": [1]}, id="a name under another number"),
        pytest.param(
            "OBJID,NAME,RECTLEFTX 1,甲,120 2,乙,121",
            {"x.txt": "1,甲,130", "y.txt": "2,子,121"},
            {"x.txt": [1, 2]},
            id="names outweigh numbers",
        ),
        pytest.param(
            "LAYERNAME,OBJID,NAME y,1,甲",
            {"x.txt": "1,甲,130", "y.txt": "1,子,121"},
            {"x.txt": [1]},
            id="names outweigh the layer",
        ),
        pytest.param("NAME,RECTLEFTX 甲,130", {"x.txt": TWO, "y.txt": ELSEWHERE}, {"y.txt": [1]}, id="best fit"),
        pytest.param(
            "LAYERNAME,NAME,RECTLEFTX y,甲,120", {"x.txt": TWO, "y.txt": ELSEWHERE}, {"y.txt": [1]}, id="layer first"
        ),
        pytest.param("NAME,T 甲,7", {"x.txt": TWO, "y.txt": ELSEWHERE} | TAKEN, {"y.txt": [1]}, id="free first"),
        pytest.param("NAME,T 甲,7", {"x.txt": TWO, "y.txt": "1,甲,130"}, {"y.txt": [1]}, id="smallest first"),
        pytest.param(
            "NAME,T 甲,7 丙,7",
            {"x.txt": "1,甲,120", "y.txt": "1,丙,9 2,丁,9"},
            {"x.txt": [1], "y.txt": [2]},
            id="half of a second file",
        ),
        pytest.param(
            "NAME,T 甲,7 丙,7",
            {"x.txt": "1,甲,120", "y.txt": "1,丙,9 2,丁,9 3,戊,9"},
            {"x.txt": [1, 2]},
            id="a third of a second file",
        ),
        pytest.param(
            "NAME,T 甲,7",
            {"x.txt": "1,甲,120", "y.txt": "1,甲,120.00009", "z.txt": "1,甲,120.00011", "zz.txt": "1,甲,120"},
            {"x.txt": [1], "y.txt": [1], "zz.txt": [1]},
            id="copies at one place",
        ),
        pytest.param(
            "NAME,T 甲,7 乙,7", {"x.txt": TWO, "y.txt": "1,甲,120 2,乙,131"}, {"x.txt": [1, 2]}, id="half a copy"
        ),
        pytest.param(
            "NAME,T 甲,7 乙,7 丙,7",
            {"x.txt": NUMBERED, "y.txt": NUMBERED.replace("122", "9")},
            {"x.txt": [1, 2, 3], "y.txt": [1, 2, 3]},
            id="most of a copy",
        ),
        pytest.param("NAME,T 甲,7", {"x.txt": TWO, "x.xy": ELSEWHERE}, {"x.txt": [1], "x.xy": [1]}, id="copy by name"),
        pytest.param("NAME,T 甲,7", {"x.txt": "1,甲,200", "y.txt": "1,甲,200"}, {"x.txt": [1]}, id="no place, no copy"),
        pytest.param("NAME,T 甲,7", {"x.txt": "1,甲,120", "y.txt": "1,甲,x"}, {"x.txt": [1]}, id="no shape, no copy"),
        pytest.param("LAYERNAME,NAME p,子 q,丑", {"a.txt": TWO}, {"a.txt": [1, 2]}, id="no layer is found"),
        pytest.param("LAYERNAME,NAME p,甲 q,丑", {"a.txt": TWO}, {"a.txt": [1]}, id="one layer is found"),
        pytest.param("LAYERNAME,OBJID p,1 q,9", {"a.txt": TWO}, {"a.txt": [1]}, id="a namesake's numbers"),
        pytest.param("LAYERNAME,NAME,RECTLEFTX p,甲,9 q,丑,9", {"a.txt": TWO}, {"a.txt": [1]}, id="a namesake's names"),
        pytest.param("LAYERNAME,OBJID,NAME p,1,子 q,9,丑", {"a.txt": TWO}, {"a.txt": [1, 2]}, id="mere numbers"),
    ],
)
def test_records_go_to_the_files_that_more_than_chance_speaks_for(records, files, expected):
    assert shares(paired({"a.csv": records} | files)) == expected


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ("NAME,T 子,7", {"x.txt": [1], "y.txt": []}),
        ("NAME,T 寅,7", {"x.txt": [1], "y.txt": []}),
        ("NAME,T 丁,7", {"x.txt": [], "y.txt": [1]}),
        ("NAME,T 甲,7 乙,7 丁,7", {"x.txt": [1, 2], "y.txt": [3]}),
        ("OBJID,T 1,7 5,7", {"x.txt": [1], "y.txt": [2]}),
        ("LAYERNAME,NAME p,丁 q,子", {"x.txt": [2], "y.txt": [1]}),
    ],
)
def test_a_stated_pair_shares_out_all_records_among_its_own_files(records, expected):
    files = {"a.csv": records, "x.txt": NUMBERED, "y.txt": "5,丁,9 6,戊,9 7,己,9", "z.txt": "9,寅,9"}
    assert shares(paired(files, file_pairs={"a.csv": ["x.txt", "y.txt"]})) == expected


def test_ids_are_unique_within_each_file_or_layer():
    contents = paired({"a.csv": "LAYERNAME,OBJID,NAME p,1,甲 q,2,乙 r,1,子", "x.txt": TWO})
    assert list(contents.containers[0].id_scopes.values()) == ["x", "x", "/r"]
    assert paired({"a.csv": "LAYERNAME,OBJID,NAME p,1,甲", "x.txt": TWO}).containers[0].id_scopes == {}


@pytest.mark.parametrize(
    ("records", "files", "settings", "is_stranger"),
    [
        ("NAME,T 甲,7", {"x.txt": TWO}, {}, False),
        ("OBJID,T 1,7 2,7", {"x.txt": TWO}, {}, True),
        ("NAME,T 子,7", {"a.txt": TWO}, {}, True),
        ("NAME,T", {"a.txt": TWO}, {}, False),
        ("NAME,T 子,7", {"a.txt": wells(TWO)[:-3]}, {}, False),
        ("NAME,T 子,7", {"x.txt": TWO}, {"file_pairs": {"a.csv": ["x.txt"]}}, False),
    ],
)
def test_a_doubtful_table_must_name_an_entity_unless_damage_hides_it(records, files, settings, is_stranger):
    contents = paired({"a.csv": records} | files, is_doubtful=True, **settings)
    assert (len(contents.strangers), len(contents.containers)) == ((1, 1) if is_stranger else (0, 2))


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"a.csv": "NAME,T 甲,7 乙,7 丙,7", "b.csv": "NAME,U 甲,7 乙,7"}, []),
        ({"a.csv": "NAME,T 甲,7 乙,7 丙,7", "b.csv": "NAME,T 甲,7 乙,7"}, [("丙", "b.csv")]),
        ({"a.csv": "NAME,T 甲,7 乙,7", "b.csv": "NAME,T 甲,7 丙,7"}, [("乙", "b.csv"), ("丙", "a.csv")]),
        ({"a.csv": "NAME,T 甲,7 乙,7 丙,7", "b.csv": "NAME,T 甲,7"}, []),
        ({"a.csv": "NAME,T 甲,7 乙,7 丙,7", "A.csv": "NAME,U 甲,7 乙,7"}, [("丙", "A.csv")]),
        ({"a.csv": "NAME,T 甲,7 乙,7 丙,7", "A.csv": "NAME,T 甲,7 乙,7"}, [("丙", "A.csv")]),
        ({"a.csv": "NAME,T 甲,7", "b.csv": "NAME,T 乙,7"}, [("丙", "a.csv")]),
    ],
)
def test_attribute_files_complement_each_other_unless_they_are_copies(files, expected):
    contents = paired(files | {"x.txt": NUMBERED})
    here = contents.containers[-1]
    lacks = lacking(here, contents.sides(FilePair)[here])
    assert [(item.name, pair.attributes.file) for item, pair in lacks] == expected


@pytest.mark.parametrize(
    ("record", "misfit"),
    [
        (",,,,", 0),
        ("120.25,37.75,120.25,38.25,点", 0),
        ("120.5,37,,,", 1.5),
        (",,122,,", 2),
        (",,,35,", 3),
        ("120.5,,,,线", 1.5),
    ],
)
def test_a_misfit_adds_up_what_is_beyond_the_tolerance(record, misfit):
    [record] = attributes(f"NAME,RECTLEFTX,RECTTOPY,CENTERX,CENTERY,GEOMETRYTYPE 甲,{record}").records
    assert MATCHER.misfit(record, shapes("1,甲,120").entities[0]) == misfit
    assert MATCHER.misfit(record, shapes("1,甲,x").entities[0]) == 0


def matched(records, entities, key=NAME):
    """The id that each row is given, and the rows for which that is a guess."""
    file, key = attributes(records), Key(key)
    matching = MATCHER.match(file.records, grouped(shapes(entities).entities, key.of_entity), key)
    ids = [matching.matches[record].id if record in matching.matches else None for record in file.records]
    return ids, sorted(record.row for record in matching.guessed)


NAMESAKES = "a,F,110 b,F,120 c,F,130"


@pytest.mark.parametrize(
    ("records", "entities", "ids", "guessed"),
    [
        ("NAME,T G,7 ,7 F,7", "a,F,120 b,,120", [None, None, "a"], []),
        ("NAME,RECTLEFTX F, F,110", NAMESAKES, ["b", "a"], []),
        ("NAME,RECTLEFTX F,129 F,130.25", NAMESAKES, ["b", "c"], []),
        ("NAME,RECTLEFTX F,129 F,129.75", NAMESAKES, ["b", "c"], []),
        ("NAME,RECTLEFTX F,129.875 F,130", NAMESAKES, ["c", "b"], []),
        ("NAME,RECTLEFTX F,128 F,118 F,108 F,98", NAMESAKES, ["c", "b", "a", None], []),
        ("NAME,RECTLEFTX F,120 F,120", "a,F,120", ["a", None], []),
        ("NAME,RECTLEFTX F,120", "a,F,120.125 b,F,120", ["a"], []),
        ("NAME,RECTLEFTX F,120", "a,F,110 b,F,x c,F,120", ["c"], []),
        ("NAME,RECTLEFTX F,120 F,130", "a,F,x b,F,x", ["a", "b"], []),
        ("NAME,CENTERX F,120 F,120", NAMESAKES, ["b", "a"], [2]),
        ("NAME,CENTERX F,120 F,128", NAMESAKES, ["b", "c"], []),
        ("NAME,RECTLEFTX,CENTERX F,120,120 F,120,120", NAMESAKES, ["b", "a"], []),
        ("NAME,GEOMETRYTYPE F,面 F,面", wells("a,F,110") + text_entity("F", "b", SQUARE), ["b", "a"], []),
    ],
    ids=lambda value: str(value)[:40],
)
def test_namesakes_take_an_entity_that_fits_and_the_rest_the_nearest(records, entities, ids, guessed):
    assert matched(records, entities) == (ids, guessed)


def test_a_repeated_id_matches_nothing_but_is_not_missing():
    assert matched("OBJID,T a,7 b,7 c,7 c,7", "a,F,9 b,F,9 b,F,9 c,F,9", ID) == (["a", None, None, None], [])


def crowd(count):
    """The last entity alone lies at 120° E."""
    return coordinates(
        *(text_entity("F", number, [(120 if number == count else 9, 38)]) for number in range(1, count + 1))
    )


@pytest.mark.parametrize(
    ("record", "count", "expected"),
    [
        ("CENTERX F,120", 200, (["200"], [])),
        ("CENTERX F,120", 201, (["1"], [1])),
        ("CENTERX F,121", 200, (["200"], [])),
        ("CENTERX F,121", 201, (["1"], [1])),
        ("RECTTOPY,RECTLEFTX F,38,120", 201, (["201"], [])),
    ],
)
def test_without_a_rectangle_two_hundred_entities_are_tried(record, count, expected):
    assert matched(f"NAME,{record}", crowd(count)) == expected


@pytest.mark.parametrize(("count", "first"), [(199, "b"), (200, "a")])
def test_two_hundred_misfits_are_matched_in_their_order(count, first):
    assert matched("NAME,RECTLEFTX" + " F,121" * count, "a,F,110 b,F,120")[0][0] == first
