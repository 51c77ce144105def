"""The forms of texts, and rows that belong together as a name, a numbered run or a group."""

from itertools import product

from tests.standards.gbt35645.cases import error, only_if, warning

ROADS, BOUNDARIES = "道路弧段", "行政区划弧段"


def test_image_codes_have_their_length_and_no_extension(cases):
    for kind, length in product((0, 1), (7, 8, 9, 10)):
        found = only_if(length != 8 + kind, error("view_image", says=f"have {8 + kind} characters"))
        cases.put("guidance_view", *found, guidance=1, kind=kind, view_image="1" * length)
    for column, length in product(("arrow_image", "background_image"), (10, 11, 12)):
        cases.put("signpost", *only_if(length != 11, error(column, says="have 11")), **{column: "1" * length})
    names = [*zip(("a.b1", "1.234", "a.abcde")), *((name, error("arrow_image")) for name in ("a.png", "a.JPEG"))]
    cases.each("guidance_view", "arrow_image", *names, guidance=1)
    cases.verify("image-code-length", "file-name-has-no-extension")


def test_keywords_and_the_type_of_a_village(cases):
    wrong = ("bei|京", "bei｜jing", "bei，jing", "|bei", "bei| |jing", "bei|")
    cases.each("poi_name", "keywords", ("bei jing|zhan",), *((each, error("keywords")) for each in wrong))
    cases.each("village", "poi_type", ("周边",), (None,), ("村", warning("poi_type", "周边")))
    cases.verify("keywords-are-pinyin", "village-poi-type")


def test_only_telephones_have_digits_and_only_landlines_an_area_code(cases):
    for kind in (1, 2, 3, 4, 11, 21, 22):
        letters = only_if(kind < 21, error("contact", says="something other"))
        coded = only_if(kind != 1, error("area_code"))
        elsewhere = only_if(kind == 1, error("contact", says="area code 010"))
        cases.each(
            "poi_contact",
            "area_code contact",
            (None, "010-1234"),
            (None, "12a", *letters),
            ("10", "010-1234", *coded),
            ("010", "12a", *letters, *coded),
            ("010", "021-1234", *coded, *elsewhere),
            poi=1,
            kind=kind,
        )
    cases.verify("phone-number-form")


def test_a_form_that_appendix_a_prints_against_its_own_rules_is_a_warning(cases):
    periods = ("[(y2020)(y2021)]",), ("[(Y2020)(Y2021)]", warning("period")), ("[(h25)(h26)]", error("period"))
    cases.each("restriction_condition", "period", *periods, restriction_detail=1)
    cases.verify("time-domain")


def test_a_group_is_headed_by_the_one_chinese_name_of_its_object(cases):
    def flawed(head, says):
        return error("name_group", related=head, says=says)

    cases.each(
        "node_name",
        "name_group language node",
        (1, "CHI", 1),
        (1, "ENG", 1),
        (1, "CHT", 1),
        (4, "cht", 1),
        (4, "ZHO", 1),
        (6, "ENG", 1, flawed(6, "is in ENG")),
        (7, "XX", 1, error("language", says="XX is no three-letter")),
        (8, "QTZ", 1, flawed(8, "is in QTZ")),
        (9, "QUZ", 1, error("language")),
        (1, "zho", 1, flawed(1, "second Chinese name")),
        (4, "CHT", 1, flawed(4, "second Chinese name")),
        (3, "POR", 1, flawed(3, "another group")),
        (1, "POR", 2, flawed(1, "another object")),
    )
    cases.verify("name-group-is-chinese-name", "language-code")


def test_the_first_break_of_each_run_is_reported(cases):
    runs = (
        [(2,), (1,), (3,)],
        [(2, error("sequence", 1, things=2)), (3,)],
        [(1,), (4,), (3, error("sequence", 2, things=2))],
        [(1,), (1, error("sequence", 2)), (2,)],
    )
    for owner, run in enumerate(runs, 1):
        cases.each("link_name", "sequence", *run, link=owner)
    cases.each("lane_via", "path sequence", (1, 1), (1, 2), (2, 1), lane_connection=1, link=1)
    gaps = (1, 1), (1, 3, error("sequence", 2)), (3, 1, error("path", 2))
    cases.each("lane_via", "path sequence", *gaps, lane_connection=2, link=1)
    names = (0, "CHI"), (0, "ENG"), (1, "CHI"), (0, "chi", error("sequence", 2))
    cases.each("signpost_name", "name_class language", *names, signpost=1, sequence=1)
    cases.verify("sequence-runs-from-one")


def test_the_rows_of_a_group_follow_its_first(cases):
    differs = error("kind", 2, related=2)
    rows = (1, 1, None), (1, 2, 2), (1, 3, 1, differs), (1, 4, 2), (1, 5, 3, differs), (2, 1, 1), (None, 1, 1)
    cases.each("same_poi", "id poi kind", *rows, (None, 2, 2))
    cases.verify("group-rows-agree")


def test_a_relation_has_two_sides(cases):
    cases.each("same_poi", "id poi", (1, 1), (1, 2), (2, 1, warning("poi", says="group 2")))
    links = (1, 1, ROADS), (1, 1, BOUNDARIES), (2, 1, ROADS, warning("table_name")), (2, 2, "弧段表")
    cases.each("same_link", "id link table_name", *links)
    for group, rows in enumerate(
        (
            [(1, 0, 0), (2, 1, 0)],
            [(1, 0, 0), (2, None, 0)],
            [(1, 0, 0), (2, 0, 0)],
            [(1, 0, 0, warning("level"))],
            [(1, 0, 1, warning("level")), (2, 0, 2)],
        ),
        1,
    ):
        cases.each("grade_separation", "link level end_mark", *rows, id=group, table_name=ROADS, shape_point=1)
    cases.verify("group-relates-two")


def test_each_cycle_is_reported_at_its_last_row(cases):
    closes = error("child", says="1 is both below and above 3")
    cases.each("poi_parent", "parent child", (1, 2), (2, 3), (3, 1, closes), (3, 4), (4, 5), (5, 4, error("child")))
    cases.each("address_parent", "parent child", (1, 2), (2, 3))
    cases.verify("parents-form-no-cycle")
