"""The map against design tables as designers keep them."""

import pytest
from openpyxl import load_workbook

from mapcert import CannotRun, Profile
from mapcert.make.sheets import as_csv
from mapcert.standards.camet04010.codes import Way
from mapcert.standards.camet04010.make import builder, drafts
from tests.checking import mapcert, result_of
from tests.standards.camet04010.judging import check_lines, found

# One track from K5+000: sections 1 to 3 are 400, 120 and 480 m long, and the second is a platform.
SECTIONS = [
    ["区段编号", "起点里程", "终点里程"],
    [1, "K5+000", "K5+400"],
    [2, "K5+400", "K5+520"],
    [3, "K5+520", "K6+000"],
]
SPEEDS = [["起点里程", "终点里程", "限速(km/h)"], ["K5+000", "K6+000", 80], ["K5+300", "K5+700", 55]]
GRADIENTS = [["起点里程", "坡长", "坡度(‰)"], ["K5+000", 250, 3.5], ["K5+250", 400, 0], ["K5+650", 350, -12]]
CURVES = [["起点里程", "终点里程", "曲线半径"], ["K5+050", "K5+150", "R=600"], ["K5+800", "K5+900", 450]]
STOPS = [["车站名称", "停车点里程", "方向"], ["西单站", "K5+514", "上行"]]
SIGNALS = [["信号机编号", "里程", "方向"], [1, "K5+400", "上行"], [2, "K5+520", "上行"], [3, "K6+000", "上行"]]
BALISES = [["应答器编号", "里程"], ["FB01", "K5+100"], ["FB02", "K5+500"], ["FB03", "K5+620"]]
ALL = (SECTIONS, SPEEDS, GRADIENTS, CURVES, STOPS, SIGNALS, BALISES)


def line():
    line = drafts.Line(id=1, control_level=3, top_speed=80)
    steps = {
        "speed_limits": (drafts.SpeedLimit, [(0, 80), (300, 55), (700, 80)]),
        "gradients": (drafts.Gradient, [(0, 3), (250, 0), (650, -12)]),
        "curves": (drafts.Curve, [(0, 2**32 - 1), (50, 60_000), (150, 2**32 - 1), (800, 45_000), (900, 2**32 - 1)]),
    }
    for number, (left, length) in enumerate([(0, 400), (400, 120), (520, 480)], 1):
        section = builder.add_section(line, 100 * length)
        section.id = number
        for name, (kind, values) in steps.items():
            pieces = builder.pieces([(100 * at, value) for at, value in values], 100 * left, 100 * length)
            setattr(section, name, [kind(*piece) for piece in pieces])
        signal = builder.add_signal(line, section, Way.UP)
        signal.id, signal.offset = number, section.length
        builder.add_balise(line, section, 10_000)
    builder.add_platform(line.sections[1], "西单")
    line.sections[1].up.stop_points, line.sections[1].up.stop_kind = [11_400], drafts.SERVICE_STOP
    builder.join(*line.sections[:2])
    builder.join(*line.sections[1:])
    builder.end_tracks(line)
    return line


@pytest.fixture
def against(tmp_path):
    def run(*tables, map_=None, **options):
        (tmp_path / "design.csv").write_bytes(as_csv(row for table in tables for row in table))
        return check_lines(tmp_path / "map", map_ or line(), design_tables=[tmp_path / "design.csv"], **options)

    return run


def changed(table, row, column, value):
    table = [list(each) for each in table]
    table[row][column] = value
    return table


def said(report):
    return [
        (f.rule.removeprefix("camet04010.design-"), f.object, f.message.partition(": ")[2]) for f in report.findings
    ]


@pytest.mark.parametrize(
    "tables", [ALL, ALL[1:], (SECTIONS[:2], SPEEDS), (SPEEDS,), (GRADIENTS,), (SIGNALS,), (CURVES,)]
)
def test_any_subset_of_a_right_design_passes(tables, against):
    report = against(*tables)
    assert (report.verdict, found(report), report.figures[1].rows) == (
        "conformant",
        [],
        (("–", "1", "K5+000.00", "3", "K6+000.00"),),
    )


@pytest.mark.parametrize(
    ("table", "row", "column", "value", "expected"),
    [
        (
            SPEEDS,
            2,
            2,
            54,
            ("speeds", "section 1", "from K5+300.00 to K5+700.00 it has 55 km/h, but the design has 54 km/h"),
        ),
        (SPEEDS, 2, 1, "K5+701", None),
        (
            SPEEDS,
            2,
            1,
            "K5+701.1",
            ("speeds", "section 3", "from K5+700.00 to K5+701.10 it has 80 km/h, but the design has 55 km/h"),
        ),
        (GRADIENTS, 3, 2, -12.9, None),
        (
            GRADIENTS,
            3,
            2,
            -13,
            ("gradients", "section 3", "from K5+650.00 to K6+000.00 it has -12‰, but the design has -13‰"),
        ),
        (
            CURVES,
            2,
            2,
            451,
            (
                "curves",
                "section 3",
                "from K5+800.00 to K5+900.00 it has a radius of 450 m, but the design has a radius of 451 m",
            ),
        ),
        (STOPS, 1, 1, "K5+514.3", None),
        (
            STOPS,
            1,
            1,
            "K5+514.31",
            ("stops", "section 2", "the map puts it at K5+514.00, 0.31 m from K5+514.31 in the design"),
        ),
        (STOPS, 1, 0, "东单", ("stops", "section 2", "its station is 西单, but 东单 in the design")),
        (STOPS, 1, 2, "下行", ("stops", "station 西单站", "")),
        (SIGNALS, 2, 2, "下行", ("signals", "signal 2", "it faces the other way in the design")),
        (
            SIGNALS,
            2,
            1,
            "K5+518",
            ("signals", "signal 2", "the map puts it at K5+520.00, 2 m from K5+518.00 in the design"),
        ),
        (
            BALISES,
            3,
            1,
            "K5+625",
            ("balises", "balise 1/3", "the map puts it at K5+620.00, 5 m from K5+625.00 in the design"),
        ),
        (SECTIONS, 3, 2, "K6+002", ("sections", "section 3", "it is 480 m long, but 482 m in the design")),
        (SECTIONS, 3, 0, 9, ("sections", "section 9", "")),
    ],
)
def test_each_difference_is_found_at_its_place(table, row, column, value, expected, against):
    report = against(*(changed(table, row, column, value) if each is table else each for each in ALL))
    assert said(report) == ([expected] if expected else [])
    assert report.verdict == ("non-conformant" if expected else "conformant")


def test_what_the_design_lacks_between_its_rows_is_found(against):
    assert said(against(SECTIONS, [*SIGNALS[:2], SIGNALS[3]])) == [
        ("signals", "signal 2", "the design does not list it")
    ]


def test_chainage_may_fall_going_up(against):
    sections = [["section", "from", "to"], [3, 0, 480], [2, 480, 600], [1, 600, 1000]]
    gradients = [["chainage (km)", "gradient (%)"], [0, 1.2], [0.35, 0], [0.75, -0.3]]
    assert (
        found(against(sections, gradients))
        == found(against(gradients, [["signal", "position"], [3, 0], [2, 480], [1, 600]]))
        == []
    )
    assert found(against(sections, changed(gradients, 1, 1, -1.2))) == ["design-gradients"]


@pytest.mark.parametrize(("after", "shift"), [("K5+560", -40), ("K5+650", 50)], ids=["long", "short"])
def test_a_chain_break(after, shift, against):
    speeds = [
        SPEEDS[0],
        ["K5+000", "K5+300", 80],
        ["K5+300", f"K5+{700 + shift}", 55],
        [f"K5+{700 + shift}", 6000 + shift, 80],
    ]
    assert found(against(SECTIONS[:2], speeds, [["断链前里程", "断链后里程"], ["K5+600", after]])) == []
    assert found(against(SECTIONS[:2], speeds)) == ["design-speeds"]


def test_the_report_says_how_much_was_compared_and_charts_both(against):
    report = against(SECTIONS, [SPEEDS[0], SPEEDS[2]], draw=True)
    assert report.figures[0].rows[0] == ("speed limits", "400", "40 %")
    assert "cover 40%" in result_of(report, "design-placed").not_checked[0]
    assert [series.points for series in report.charts[0].series] == [
        ((0, 80), (300, 55), (700, 80), (1000, 80)),
        ((300, 55), (700, 55)),
    ]


def test_a_design_that_cannot_be_placed_never_passes_and_is_not_blamed_on_the_map(against):
    for tables in ([[SPEEDS[0], SPEEDS[2]]], [STOPS], [[["K5+000", 80]], *ALL]):
        report = against(*tables)
        assert (report.verdict, found(report)) == ("inconclusive", [])


def test_a_profile_names_the_headings(against):
    speeds = [["甲", "乙", "丙"], *SPEEDS[1:]]
    with pytest.raises(CannotRun, match="no header"):
        against(speeds)
    profile = Profile({"camet04010": {"design-columns": {"start": "甲", "end": "乙", "speed": "丙"}}})
    assert result_of(against(speeds, profile=profile), "design-speeds").status == "passed"


@pytest.mark.parametrize(
    ("column", "value", "text"), [(2, "快", "row 3, column 限速"), (0, "5公里", "is not a chainage")]
)
def test_a_cell_that_cannot_be_read_is_named(column, value, text, against):
    with pytest.raises(CannotRun, match=text):
        against(changed(SPEEDS, 2, column, value))


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_template_is_read_once_it_is_filled_in(language, tmp_path):
    assert mapcert("templates", "camet04010", "--out", tmp_path / "t", "--lang", language).returncode == 0
    book = load_workbook(tmp_path / "t/design.xlsx")
    for row in changed(SPEEDS, 2, 2, 50)[1:]:
        book["speed-limits"].append([None, None, *row])
    book.save(tmp_path / "t/design.xlsx")
    assert found(check_lines(tmp_path / "map", line(), design_tables=sorted((tmp_path / "t").iterdir()))) == [
        "design-speeds"
    ]


@pytest.mark.parametrize(
    "table",
    [
        [*GRADIENTS, ["合计", 1000]],
        [[*GRADIENTS[0], "方向"], [*GRADIENTS[1], "上坡"], GRADIENTS[2], ["K5+650", 350, 12, "下坡"]],
        [GRADIENTS[0], ["K6+000", 350, 12], ["K5+650", 400, 0], ["K5+250", 250, -3]],
        [GRADIENTS[0], *GRADIENTS[:0:-1]],
        [[*CURVES[0], "方向"], [*CURVES[1], "左"], ["K5+800", "K5+900", 450, "右"]],
    ],
    ids=["total", "sign in words", "running down", "last row first", "hand"],
)
def test_the_habits_of_designers_are_understood(table, against):
    report = against(SECTIONS, table)
    assert (report.verdict, found(report), len(report.figures[1].rows)) == ("conformant", [], 1)


def test_a_file_of_stop_points_is_not_taken_for_one_of_centres(tmp_path):
    (tmp_path / "停车点.csv").write_bytes(as_csv([*SECTIONS, ["车站名称", "里程"], ["西单", "K5+509"]]))
    assert found(check_lines(tmp_path / "map", line(), design_tables=[tmp_path / "停车点.csv"])) == ["design-stops"]
