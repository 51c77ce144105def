from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mapcert.support.i18n import speaking
from mapcert.tables.timedomain import GBT, GDF, judge

APPENDIX_A = {
    "A.1": ["(y2010M8d17h8)(y2010M8d18h18)", ""],
    "table A.1": ["(y2010)", "(M5)", "(d14)", "(M5t2)", "(d8h6)", "(d8h6m30)", "(d8h6m30s52)"],
    "A.4": ["(d8h6m30s45z7)"],
    "table A.2": [f"(z{number})" for number in (5, 6, 7, 8, 11, 12, 13, 14, 21, 22, 29, 30, 35, 36)],
    "table A.4": ["(y2010M8d17)", "(y2010t1)", "(M4)", "(y2010t1z21)"],
    "table A.5": [
        *("(y2010M8d16h8m24)", "(y2010M8d17)", "(y1992M7)", "(M5d2h17m31)", "(d2h17m30z13)", "(h2m30z21)", "(h9t2)")
    ],
    "table A.6": ["[(M6)(M8)]", "[(h8m24)(h16)]", "[(y2010M8d17)(y2010M8d31)]", "[(t2)(t6)]", "[(h2z21)(h2m30z21)]"],
    "table A.8": [
        "[(y2010M8d8)(y2010M8d24)]*[(h7)(h22)]",
        "[(M8h6t3)(M8h19t3)]",
        "(M8)*[(h6)(h19)]*(t3)",
        "[[(h7m30)(h12)]*(t4t5t6)]+[[(h14)(h20)]*(t4t5t6)]",
        "[[(h7m30)(h12)]+[(h14)(h20)]]*[(t4)(t6)]",
        "[(M11)(M12)+(M1)(M3)]*z5",
        "[(M11)(M12)+(M1)(M3)]z5",
    ],
    "table 6": ["[Z]"],
}
TABLE_A3 = [
    "Y2011M4d7h12m20s8",
    "Y2011M4t2h12m20s8",
    "Y2011M4d7h12m20s8z6",
    "Y2011M4t2h12m20s8z6",
    "Y2011M4d7h2m20s8z21",
]


def verdict(marked, dialect):
    """Judges a string in which ^ precedes the character that the problem must point at."""
    problem = judge(marked.replace("^", ""), dialect)
    assert problem is not None
    assert problem.character == marked.index("^") + 1
    return problem.severity, str(problem.message)


@pytest.mark.parametrize("text", [text for examples in APPENDIX_A.values() for text in examples])
def test_examples_of_appendix_a_pass(text):
    assert judge(text, GBT) is None


@pytest.mark.parametrize("text", TABLE_A3)
def test_rows_1_to_6_of_table_a3_pass_with_a_warning_as_printed(text):
    assert verdict(f"^{text}", GBT)[0] == "warning"
    assert verdict(f"(^{text})", GBT)[0] == "warning"
    assert judge(f"(y{text[1:]})", GBT) is None


@pytest.mark.parametrize("text", ["Y2011M4d7h2m20s8z6^z21", "(Y2011M4t2h2m20s8z6^z21)"])
def test_rows_7_and_8_of_table_a3_fail(text):
    assert verdict(text, GBT)[0] == "error"


def test_table_a8_passes_with_its_printed_spaces():
    assert verdict("[[(h7m30)(h12)]^ *(t4t5t6)]+ [[(h14)(h20)]*(t4t5t6)]", GBT)[0] == "warning"


@pytest.mark.parametrize(
    "text",
    [
        "(y2024M2d29)",
        "(y2000M2d29)",
        "(M2d29)",
        "(d31)",
        "(t8)",
        "(z0)",
        "(z49)",
        "(h09m00)",
        "[(h22)(h6)]",
        "[(M11)(M2)]",
        "[(y2010M8d17h8)(y2010M8d17)]",
        "[(y2010t6)(y2010t2)]",
        "[(M1)(M12)]-[(t8)]",
    ],
)
def test_the_edges_of_the_calendar_pass(text):
    assert judge(text, GBT) is None


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("(^y999)", "outside 1000 to 9999"),
        ("(^M13)", "outside 1 to 12"),
        ("(^M0)", "outside 1 to 12"),
        ("(^d32)", "outside 1 to 31"),
        ("(M4^d31)", "has 30 days"),
        ("(M2^d30)", "has 29 days"),
        ("(y2023M2^d29)", "has 28 days"),
        ("(y1900M2^d29)", "has 28 days"),
        ("[(h7)(^h24)]", "outside 0 to 23"),
        ("(h7^m60)", "outside 0 to 59"),
        ("(^s60)", "outside 0 to 59"),
        ("(^t9)", "outside 1 to 8"),
        ("(^t0)", "outside 1 to 8"),
        ("(^z50)", "outside 0 to 49"),
        pytest.param("(^h" + "1" * 5000 + ")", "outside 0 to 23", id="5000 digits"),
        ("(h7^M5)", "out of order"),
        ("(h7^h8)", "repeated"),
        ("(h7t2^m30)", "out of order"),
        ("(^w5)", "unit w"),
        ("(M5^-d14)", "negative"),
        ("[^-(y2020)]", "on its left"),
        ("[(z11)]+[(^z13)]", "second fuzzy time"),
        ("[(y2030)^(y2010)]", "ends before"),
        ("[(y2010M8d17h9)^(y2010M8d17h8)]", "ends before"),
        ("[(h7)^{h2}]", "no durations"),
        ("[^HLD]", "keyword"),
        ("[^h7]", "round brackets"),
        ("[(M1)(M3)]^h5", "round brackets"),
        ("[(h7)(h9)]^[(t2)]", "an operator"),
        ("[(h7)(h9)^(h10)]", "an operator"),
        ("[(h7)(h9)^", "] must follow"),
        ("[(h7)(h9)]^]", "closes no"),
        ("[(h7)(h9)]*^", "[ or ("),
        ("[(h^)]", "a number"),
        ("[(^)]", "time symbol"),
        ("[(h7^]", "or )"),
        ("[^]", "[ or ("),
        ("[^（h7)]", "half-width ("),
        ("^【(h7)]", "half-width ["),
        ("(h^７)", "half-width 7"),
        ("(^H7)", "not used"),
        ("(h7)^\n", "U+000A"),
    ],
)
def test_an_error_points_at_its_character(marked, cause):
    severity, message = verdict(marked, GBT)
    assert severity == "error"
    assert cause in message


@pytest.mark.parametrize(
    "text",
    ["[(h9m30){h4}]", "[[[(h7m30){h2}]+[(h16m30){h2}]]*[(t2){t6}]]"],
)
def test_the_examples_of_its_0063_pass(text):
    assert judge(text, GDF) is None


@pytest.mark.parametrize(
    "text",
    [
        "[(h7)(h9)]",
        "[(M5f12){d1}]",
        "[(M5l13){w2}]",
        "[(y2020w53t2){h36}]",
        "[(M5-d14){d1}]",
        "[(h9){-h4}]",
        "[(h9)-{h4}]",
        "[-(y2020)]",
        "[(y2020)]",
        "[(M1){M3-d1}]",
        "[[(M1){y1}]-[(z4){z54}]]",
        "[(z1)(z2)]",
    ],
)
def test_gdf_forms_pass(text):
    assert judge(text, GDF) is None


@pytest.mark.parametrize(
    "marked",
    [
        "[(M5^f61){d1}]",
        "[(^l18)]",
        "[(^w54)]",
        "[(h9){^h100}]",
        "[(h9){m5^h1}]",
        "[(h9){^f11}]",
        "[(h9){^z4}]",
        "[^{h18}]",
        "[(^Y2020)]",
        "[^Z]",
        "[(h9)^ {h4}]",
        "^h9",
        "[(M1)(M3)]^z5",
        "[(h9)^｛h4}]",
        "[(h9^t2)]",
        "[(^-M5)]",
    ],
)
def test_gdf_errors(marked):
    assert verdict(marked, GDF)[0] == "error"


def test_a_gdf_period_without_square_brackets_is_a_warning():
    assert verdict("^(h9){h4}", GDF)[0] == "warning"


def test_a_dialect_can_be_widened():
    vendor = replace(GBT, durations=True, keywords=GBT.keywords | {"HLD"})
    assert judge("[[-HLD]*[(M5d7){d1}]]", vendor) is None
    assert verdict("[^VMS]", vendor)[0] == "error"


def test_nesting_past_the_limit_is_a_problem_and_no_crash():
    def nested(depth):
        return "[" * depth + "(h7)" + "]" * depth

    assert judge(nested(64), GBT) is None
    assert judge(nested(100_000), GBT).character == 65
    assert "bracket-depth" in str(judge(nested(65), GDF).message)
    assert judge(nested(3000).replace("h7", "Y2020"), GBT, max_depth=3000).severity == "warning"


def test_the_message_marks_the_character_in_both_languages():
    problem = judge("[(h7)(h25)]", GBT)
    assert str(problem.message) == "the hour h25 is outside 0 to 23, at character 7: [(h7)(▶h25)]"
    with speaking("zh"):
        assert "第 7 个字符" in str(problem.message)


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*"[](){}*+- Z（", "h7", "y2020", "M2", "d30", "z5", "f1", "Y", "9", "HLD", "(t2)"])))
def test_any_string_gets_a_verdict(pieces):
    text = "".join(pieces)
    for dialect in (GBT, GDF):
        problem = judge(text, dialect)
        assert problem is None or 1 <= problem.character <= len(text) + 1
        assert problem or text.count("[") == text.count("]")
