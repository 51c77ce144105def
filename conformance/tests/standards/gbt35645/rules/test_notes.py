"""The notes of the tables at their boundaries. The expected values are read off the standard."""

import pytest

from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft
from tests.checking import result_of
from tests.standards.gbt35645.deliveries import assert_judged, check, network, place, rows, sample_of, summary

A_LINK = {"start_node": 11, "end_node": 21, "geometry": wkt.line([place(11), place(21)])}
TWO_WAY, FORWARDS, BACKWARDS, UNKNOWN = 1, 2, 3, 4


def one_of_each_direction():
    return network(*((11, 21, {"direction": direction}) for direction in (1, 2, 3, 0)))


def cases(columns, *values, **shared):
    return [shared | dict(zip(columns.split(), each, strict=True)) for each in values]


def test_width(tmp_path):
    columns = "lanes left_lanes right_lanes width"
    good = (1, 0, 1, 30), (2, 1, 1, 55), (3, 0, 0, 55), (4, 2, 2, 130), (15, 0, 0, 130), (0, 2, 2, 130), (0, 0, 0, 0)
    bad = (1, 0, 1, 55), (2, 1, 1, 30), (3, 0, 0, 130), (4, 2, 2, 55), (0, 1, 1, 30), (None, None, 1, 3.0)
    good, bad = (cases(columns, *each, **A_LINK) for each in (good, bad))
    assert_judged(
        tmp_path, network((11, 21)), "link", "width-follows-lanes", good, bad, besides=["feature-stored-once"]
    )


@pytest.mark.parametrize(
    ("option", "good", "bad"),
    [
        (
            "total",
            [(1, 1, 1), (1, 2, 2), (1, 3, 2), (1, 4, 3), (1, 9, 0), (1, 0, 2)],
            [(1, 2, 1), (1, 3, 3), (1, 4, 2)],
        ),
        ("per-direction", [(1, 2, 1), (1, 3, 2), (1, 6, 2), (1, 7, 3), (2, 2, 2)], [(1, 2, 2), (1, 4, 3), (3, 4, 2)]),
    ],
)
def test_lane_class(option, good, bad, tmp_path):
    good, bad = (cases("direction lanes lane_class", *each, **A_LINK) for each in (good, bad))
    assert_judged(
        tmp_path,
        network((11, 21)),
        "link",
        "lane-class-follows-lanes",
        good,
        bad,
        {"lane-class": option},
        besides=["feature-stored-once"],
    )


def test_speed_class(tmp_path):
    edges = {
        1: (131, 9999),
        2: (101, 130),
        3: (91, 100),
        4: (71, 90),
        5: (51, 70),
        6: (31, 50),
        7: (11, 30),
        8: (1, 10),
    }
    good = [(FORWARDS, limit, 0, rank) for rank, limits in edges.items() for limit in limits]
    bad = [(link, limit, 0, rank % 8 + 1) for link, limit, _back, rank in good]
    good += [(TWO_WAY, 80, 40, 6), (TWO_WAY, 0, 40, 6), (TWO_WAY, 80, 40, 0), (FORWARDS, 80, 40, 4)]
    good += [(BACKWARDS, 0, 40, 6), (BACKWARDS, 80, 40, 4), (UNKNOWN, 80, 40, 4), (UNKNOWN, 40, 80, 4)]
    bad += [(TWO_WAY, 40, 80, 4), (FORWARDS, 80, 40, 6), (BACKWARDS, 0, 40, 4), (UNKNOWN, 80, 40, 5)]
    good, bad = (cases("link forward_limit backward_limit speed_class", *each) for each in (good, bad))
    assert_judged(
        tmp_path,
        one_of_each_direction(),
        "link_speed",
        "speed-class-follows-limits",
        good,
        bad,
        besides=["feature-stored-once", "fact-has-one-value", "value-is-plausible"],
    )


def test_fields_of_one_type_of_restriction(tmp_path):
    good = (6, 0, 6, 0), (7, 0b010, 0, 1), (7, 0b101, 0, 3), (2, 1, 0, 0), (2, 1, None, None)
    bad = (7, 0, 1, 0), (None, 0, 1, 0), (7, 0b001, 0, 1), (7, None, 0, 1), (2, 0b110, 0, 1)
    good, bad = (cases("kind vehicles toll_kind weather", *each, link=1) for each in (good, bad))
    assert_judged(
        tmp_path,
        network((11, 21)),
        "link_restriction",
        "restriction-fields-fit-type",
        good,
        bad,
        besides=["row-says-something"],
    )


def test_road_works_need_table_5_only_if_there_are_any(tmp_path):
    rule = "road-works-have-restriction"
    assert result_of(check(network((11, 21, {"status": 1})), tmp_path / "open"), rule).status == "not-applicable"
    draft = network(*((11, 21, {"status": status}) for status in (4, 6, 4, 6, 2)))
    assert rows(check(draft, tmp_path / "without"), rule) == [1, 2, 3, 4]
    for link, kind in ((1, 4), (2, 4), (4, 0)):
        draft.add("link_restriction", link=link, kind=kind)
    assert rows(check(draft, tmp_path / "with"), rule) == [3, 4]


def test_rtic_codes(tmp_path):
    draft = network((11, 21), (21, 31), (41, 51), (11, 21))
    for link, mesh in zip(draft["link"], ("605602", "605602", "605602", "605603"), strict=True):
        link["mesh"] = mesh
    for link, rank, code in ((1, 1, 7), (4, 1, 7), (2, 2, 7), (2, 1, 7), (1, 1, 8), (3, 1, 8)):
        draft.add("link_rtic", link=link, rank=rank, code=code)
    assert rows(check(draft, tmp_path / "rows"), "rtic-code-unique") == [4, 6]
    assert rows(check(draft, tmp_path / "roads", {"rtic-codes": "each-road"}), "rtic-code-unique") == [6]


def test_lane_strings(tmp_path):
    """The first six are the examples of table 22."""
    good = [("a", 1, 0, 0), ("[a],a,c,[c]", 4, 1, 1), ("<c>", 1, 0, 0), ("b<c>", 1, 0, 0), ("a,[b<c>]", 2, 0, 1)]
    good += [("[b]", 1, 1, 0), ("[b]", 1, 0, 1), ("[b],[b],z,9", 4, 2, 0)]
    bad = ["a,", ",a", "a,,b", "ab", "A", "a, b", "[a", "[a,b]", "<c>b", "b<c", "b<>", "[[a]]", "［a］", "a;b"]
    entry = {"entry_link": 1, "entry_node": 21}
    good = cases("arrows lanes left_added right_added", *good, **entry)
    bad = [entry | {"arrows": arrows} for arrows in bad]
    assert_judged(
        tmp_path, network((11, 21)), "lane_info", "lane-string-syntax", good, bad, besides=["fact-has-one-value"]
    )


def test_lane_masks_keep_one_alignment(tmp_path):
    draft = network((11, 21), (21, 31))
    draft.add("lane_info", id=1, entry_link=1, entry_node=21, arrows="b,a,c", lanes=3)
    for number, mask in enumerate((0x8000, 0x6000, 0xE000, 0x1000, 0b001), 1):
        draft.add("lane_connection", id=number, lane_info=1, exit_link=2, entry_lanes=mask)
    rule = "lane-masks-match-string"
    assert rows(check(draft, tmp_path / "detected"), rule) == [4, 5]
    assert rows(check(draft, tmp_path / "pinned", {"lane-masks": "right-aligned"}), rule) == [1, 2, 3, 4]


def test_restriction_strings(tmp_path):
    """The good ones are the examples of table 33."""
    good, bad = ("1", "1,2", "[2]", "[1],[3]"), ("0", "9", "12", "1,", "1，2", "[1,2]", "[1", "1, 2", "a")
    good, bad = ([{"entry_link": 1, "entry_node": 21, "codes": codes} for codes in each] for each in (good, bad))
    assert_judged(tmp_path, network((11, 21)), "restriction", "restriction-string-syntax", good, bad)


def test_restriction_strings_against_their_details(tmp_path):
    good = {"2,1": [(1, 1, 1), (2, 1, 1)], "[2]": [(2, 0, 1)], "[3]": [(3, 1, 2)], "3": [(3, 1, 2)]}
    good |= {"1": [(1, 1, 1), (1, 1, 1)], "1,4": [(1, 1, 1), (0, 0, 0)]}
    bad = {"[1]": [(1, 1, 1)], "2": [(2, 2, 1)], "4": [(4, 1, 1), (3, 1, 1)], "5,6": [(5, 1, 1)]}
    draft = network((11, 21), (21, 31))
    for number, (codes, details) in enumerate((good | bad).items(), 1):
        draft.add("restriction", id=number, entry_link=1, entry_node=21, codes=codes)
        for index, detail in enumerate(cases("code basis kind", *details, restriction=number, exit_link=2)):
            draft.add("restriction_detail", id=number * 10 + index, **detail)
    for detail in (30, 40):
        draft.add("restriction_condition", restriction_detail=detail, period="[(h7)(h9)]")
    blamed = ["restriction 10", "restriction_detail 70", "restriction_detail 80", "restriction_detail 91"]
    # Every ban names the one exit there is, whichever way it points.
    found = [each for each in summary(check(draft, tmp_path)) if each[0] != "turn-code-fits-angle"]
    assert found == [("restriction-string-matches-details", each, "error") for each in blamed]


def test_payment(tmp_path):
    draft = network((11, 21), (21, 31))
    draft.add("toll_plaza", id=1, entry_link=1, entry_node=21, exit_link=2)
    lanes = cases("sequence payment", *enumerate((0, 0b1, 0b110, 0b111110, 0b11, 0b100001), 1), toll_plaza=1)
    assert_judged(tmp_path, draft, "toll_lane", "etc-excludes-other-payment", lanes[:4], lanes[4:])


def test_examples_of_appendix_b(tmp_path):
    """No vehicle; cars and both kinds of lorry; cars (B.2.1 and B.2.3); shared cars (B.2.2). Then each bit alone."""
    good = [{"vehicles": mask} for mask in (0, 0b111, 1, 8192)]
    good += [{"vehicles": 1, "period": "[(h6)(h20)]"}, *({"vehicles": 1 << bit} for bit in range(29))]
    bad = [{"vehicles": 1 << bit} for bit in (29, 30, 31, 32)]
    good, bad = ([case | {"link": 1, "kind": 2} for case in each] for each in (good, bad))
    assert_judged(tmp_path, network((11, 21)), "link_restriction", "vehicle-mask", good, bad)


def test_every_tagged_column_is_judged(tmp_path):
    wrong = {
        "time-domain": ("time-domain", "[(h25)(h26)]"),
        "vehicle-mask": ("vehicle-mask", 1 << 30 | 0b110),
        "language": ("language-code", "CN"),
        "file-name": ("file-name-has-no-extension", "a.png"),
    }
    tagged = [(table, column, *wrong[tag]) for tag in wrong for table, column in SCHEMAS.tagged(tag)]
    draft = sample_of(*(table.id for table, *_rest in tagged))
    for table, column, _rule, value in tagged:
        draft[table.id][0][column.id] = value
    found = {(each.rule, each.table, each.column) for each in check(draft, tmp_path).findings}
    assert {(f"gbt35645.{rule}", table.name, column.name) for table, column, rule, _value in tagged} <= found


def test_a_profile_allows_what_vendors_write_in_time_domains(tmp_path):
    periods = [{"link": 1, "period": period} for period in ("[Z]", "[(h7){h2}]", "[HLD]", "[VMS]", "[(h7){h2}]]")]
    assert_judged(tmp_path / "strict", network((11, 21)), "link_speed", "time-domain", periods[:1], periods[1:])
    allowed = dict.fromkeys(("time-domain-durations", "time-domain-keywords"), "allowed")
    report = assert_judged(tmp_path, network((11, 21)), "link_speed", "time-domain", periods[:4], periods[4:], allowed)
    assert "at character 11" in report.findings[0].message
    statuses = {clause.id: clause.status for clause in report.clauses}
    assert [statuses[clause] for clause in ("A", "5.2.4", "5.2.5")] == ["failed", "failed", "not-applicable"]


def test_name_groups(tmp_path):
    good = (1, "CHI"), (1, "ENG"), (1, "CHT"), (4, "CHT"), (4, "por"), (6, "zho"), (6, "qaa")
    bad = (8, "ENG"), (2, "POR"), (1, "ZHO"), (4, "CHT"), (3, "ENG")
    good, bad = (cases("name_group language", *each) for each in (good, bad))
    assert_judged(
        tmp_path, TablesDraft(), "road_name", "name-group-is-chinese-name", good, bad, besides=["row-says-something"]
    )


def test_names_of_a_signpost_share_numbers_across_languages(tmp_path):
    draft = sample_of("signpost")
    names = (1, 0, "CHI", 1), (1, 0, "ENG", 1), (1, 1, "CHI", 3), (2, 0, "CHI", 4), (2, 0, "CHI", 5)
    names = cases("sequence name_class language name_group", *names, signpost=draft["signpost"][0]["id"])
    draft.tables["guidance"] = draft["guidance"][:1]
    assert_judged(
        tmp_path, draft, "signpost_name", "sequence-runs-from-one", names[:4], names[4:], besides=["row-says-something"]
    )


def test_contacts(tmp_path):
    good = (1, "010", "010-00000000"), (1, "010", "01000000000"), (2, None, "13000000000"), (21, None, "a@example.com")
    bad = (1, None, "０１０-00000000"), (1, "010", "021-00000000"), (11, None, "(010)00000000"), (22, "010", "10000")
    draft = sample_of("poi")
    good, bad = (cases("kind area_code contact", *each, poi=draft["poi"][0]["id"]) for each in (good, bad))
    assert_judged(tmp_path, draft, "poi_contact", "phone-number-form", good, bad)


def test_capitals(tmp_path):
    good, bad = (("0", 1), ("0", 0), ("2", 2), ("2", 0), ("2.5", 2)), (("1", 1), ("2", 1), ("0", 2), ("4", 2))
    good, bad = (cases("kind capital", *each, guide_link=1, geometry=wkt.point(*place(11))) for each in (good, bad))
    assert_judged(tmp_path, network((11, 21)), "admin_point", "capital-mark-fits-type", good, bad)


def test_a_flawed_value_is_reported_once_and_the_rules_that_need_it_say_so(tmp_path):
    draft = network((11, 21, {"lanes": "two", "width": 30, "lane_class": 3}))
    report = check(draft, tmp_path)
    assert summary(report) == [("value-type", "link 1", "error")]
    assert result_of(report, "width-follows-lanes").status == "not-checked"


def test_a_supplier_may_define_signs_in_table_c3(tmp_path):
    draft = network((11, 21))
    draft.add("sign_category", code="60101")
    for number, code in enumerate(("60101", "10101"), 1):
        draft.add("warning_sign", id=number, link=1, node=21, sign_code=code)
    report = check(draft, tmp_path)
    assert summary(report) == [
        ("reference-resolves", "warning_sign 2", "error"),
        ("sign-code", "sign_category 60101", "warning"),
    ]
