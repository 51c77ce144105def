"""Angles, sentences and labels in surveys, at their limits."""

import pytest

from mapcert import CannotRun
from mapcert.standards.vstr021.read.survey.angles import degrees
from mapcert.standards.vstr021.read.survey.fixes import read_survey
from mapcert.standards.vstr021.read.survey.measurements import Fix, Survey
from mapcert.standards.vstr021.read.survey.nmea import is_nmea, read_nmea
from tests.standards.vstr021.read.test_survey_files import gga, gsa, log, rmc
from tests.standards.vstr021.rules.test_surveys import read

PLACE = "3954.0,N,11623.4,E"


@pytest.mark.parametrize(
    ("text", "is_packed", "value"),
    [
        ("S39.5", False, -39.5),
        ("39.5 S", False, -39.5),
        ("−39.5°", False, -39.5),
        ("-39.5S", False, 39.5),
        ("39d30m36s", False, 39.51),
        ("S39d30m36s", False, -39.51),
        ("39°59′60″", False, 40),
        ("39°59.4′", False, 39.99),
        ("39", True, 39),
        ("39.3", True, 39.5),
        ("39.303", True, 39.5 + 30 / 3600),
        ("-39.303636", True, -39.5101),
        ("393036.36", True, 39.5101),
    ],
)
def test_an_angle(text, is_packed, value):
    assert degrees(text, "NS", is_packed=is_packed) == pytest.approx(value, abs=1e-10)


def test_what_is_no_angle():
    assert degrees("39.6", "NS") == 39.6
    for text in ("39°59′60.1″", "39.6", "3930", "north"):
        with pytest.raises(ValueError):
            degrees(text, "NS", is_packed=True)


def left_out(survey):
    return {str(reason): lines for reason, lines in survey.left_out.items()}


def test_a_fix_lies_on_the_globe_and_not_at_its_origin():
    survey = Survey("a")
    for line, place in enumerate([(180, 90), (-180, -90), (0, 1), (1, 0), (0, 0), (180.1, 0), (0, -90.1)], 1):
        survey.add(Fix(*place, line))
    survey.add(Fix(0, 0))
    assert [fix.line for fix in survey.fixes] == [1, 2, 3, 4]
    assert left_out(survey) == {"no satellite position": [5, 0], "unreadable": [6, 7]}


def logged(text):
    read_nmea(survey := Survey("a"), text)
    return survey


@pytest.mark.parametrize(
    ("sentence", "is_taken"),
    [
        *((gga(quality=quality), 1 <= quality <= 5) for quality in (1, 5, 6)),
        (gga().replace(",4,12", ",0,12"), False),
        *(
            (gga().replace(old, new), False)
            for old, new in ((",N,", ",,"), (",E,", ",,"), ("3954.00000", ""), ("11623.40000", ""))
        ),
        (f"GNGNS,010203,{PLACE},NA,12,0.8,44.0,-8.0,,", True),
        (f"GNGNS,010203,{PLACE},NE,12,0.8,44.0,-8.0,,", False),
        (rmc() + ",D", True),
        (rmc() + ",E", False),
        (rmc(status="V") + ",A", False),
        (f"GNGLL,{PLACE},010203,A", True),
        (f"GNGLL,{PLACE},010203,A,E", False),
    ],
)
def test_only_measured_positions_are_fixes(sentence, is_taken):
    survey = logged(log(sentence))
    assert (len(survey.fixes), left_out(survey)) == ((1, {}) if is_taken else (0, {"no satellite position": [1]}))


@pytest.mark.parametrize(
    "least",
    [
        f"GNGGA,010203,{PLACE},4,12,0.8,44.0",
        f"GNGNS,010203,{PLACE},AA,12",
        f"GNRMC,010203,A,{PLACE},0,0,171226",
        f"GNGLL,{PLACE},010203,A",
    ],
)
def test_without_checksums_a_sentence_needs_its_fields(least):
    survey = logged(log(least, least.rpartition(",")[0], checksums=False))
    assert (len(survey.fixes), left_out(survey)) == (1, {"bad checksum": [2]})


def test_a_checksum_is_needed_where_most_sentences_have_one():
    bare = log(gga(), checksums=False)
    assert left_out(logged(log(gga()) + bare)) == {}
    assert left_out(logged(log(gga(), gga()) + bare)) == {"bad checksum": [3]}
    assert left_out(logged(log(gga(minutes="5x")))) == {"unreadable": [1]}


@pytest.mark.parametrize(
    ("sentences", "taken", "others"),
    [
        # 0.00012′ are 0.000002°.
        ([gga("GP"), rmc("GN", "54.00011")], [1], []),
        ([gga("GP"), rmc("GN", "54.00013")], [2], [1]),
        ([gga("GP"), rmc("GN").replace("23.4000", "23.40011")], [1], []),
        ([gga("GP"), rmc("GN").replace("23.4000", "23.40013")], [2], [1]),
        ([gga("GP"), rmc("GP", "55.0")], [1], []),
        ([gga("GN"), gga("GP"), gga("BD")], [3], [1, 2]),
        ([gga("GP"), gga("GN", time="010204")], [1, 2], []),
        ([gga(quality=0), rmc()], [2], []),
    ],
)
def test_of_one_moment_beidou_is_preferred_and_then_the_joint_fix(sentences, taken, others):
    survey = logged(log(*sentences))
    assert [fix.line for fix in survey.fixes] == taken
    assert left_out(survey) == ({"another sentence gives the fix of that moment": others} if others else {})


def test_the_numbers_of_beidou_satellites():
    numbers = (140, 141, 177, 178, 200, 201, 263, 264, 400, 401, 463, 464, 1410)
    found = [number for number in numbers if not logged(log(gga("GP"), gsa("GP", str(number)))).lacks_beidou]
    assert found == [141, 177, 201, 263, 401, 463]


@pytest.mark.parametrize(
    ("sentence", "lacks"),
    [
        (f"GNGNS,010203,{PLACE},RRN,12", None),
        (f"GNGNS,010203,{PLACE},RRNR", False),
        ("GNGNS,010203,,,,", None),
        (gsa("GN", "01"), None),
        (gsa("GN", "," * 11 + "201"), False),
        (gsa("BD", "," * 11 + "01"), False),
        (gsa("BD", "01") + ",", False),
        (gsa("BD", "01", "1"), True),
        (gsa("GP", "", "4"), None),
        ("GPGSA,A,201,01,,,,,,,,,,,,201,0.8,0.9", True),
        ("GNGSV,1,1,02,01,45,120,40,201,45,120,40", False),
        ("GNGSV,1,1,201,01,201,201,201,201", None),
        ("GNGSV,1,1,01,201,45", False),
        ("BDGSV,1,1,00", True),
    ],
)
def test_which_fields_tell_of_beidou(sentence, lacks):
    assert logged(log(gga(), sentence)).lacks_beidou is lacks


def test_a_log_has_a_position_sentence():
    assert [is_nmea(text) for text in (log(gga()), log(gsa("GN", "01")), "GNGGA,1")] == [True, False, False]


@pytest.mark.parametrize(
    ("stem", "labels"),
    [("7@Track_3", ("7", "3", "")), ("7@X", ("7", "", "X")), ("7@", ("", "", "")), ("7", ("", "", ""))],
)
def test_the_name_of_a_file_labels_its_fixes(stem, labels, tmp_path):
    survey = read(tmp_path, f"{stem}.csv", "lon,lat\n116.1,39.1")
    assert [fix[3:6] for fix in (*survey.fixes, *survey.unpacked)] == [labels] * 2


def test_routes_tracks_and_waypoints(tmp_path):
    at = 'lon="116" lat="40"'
    text = (
        f'<gpx version="1.1"><wpt {at}><name> X </name></wpt><wpt {at}/><rte><name>轨道 3</name><rtept {at}/></rte>'
        f"<trk><name>run</name><trkseg><trkpt {at}><fix>none</fix></trkpt><trkpt {at}/></trkseg></trk></gpx>"
    )
    survey = read(tmp_path, "a.gpx", text)
    assert [(fix.track, fix.key_point) for fix in survey.fixes] == [("3", ""), ("", ""), ("", "X"), ("", "")]
    assert left_out(survey) == {"no satellite position": [0]}


def test_rows_without_coordinates(tmp_path):
    survey = read(tmp_path, "a.csv", "lon,lat,name,object\n116,40\nx,y,A\n116,,B\n200,40,C,D\nx,y\n116,40,E")
    assert (left_out(survey), survey.unread_names) == (
        {"unreadable": [3, 5, 6], "no satellite position": [4]},
        ["A", "D"],
    )
    with pytest.raises(CannotRun, match=r"Left out: unreadable: 2\."):
        read(tmp_path, "a.csv", "lon,lat\nx,y\nx,y")
    with pytest.raises(CannotRun, match=r"Left out: 0\."):
        read(tmp_path, "a.csv", "lon,lat\n")


def test_a_column_of_kinds_makes_a_name_a_key_point(tmp_path):
    rows = "X,,signal", "signal X,,joint", "X,,pole", "A,X,signal"
    survey = read(
        tmp_path, "a.csv", "lon,lat,name,object,key point type\n" + "".join(f"116,40,{row}\n" for row in rows)
    )
    assert [fix.key_point for fix in survey.fixes] == ["signalX", "signal X", "", "signalX"]


@pytest.mark.parametrize(
    ("rows", "angles", "latitude", "is_open"),
    [
        ("116,39.3", None, 39.3, True),
        ("116,39.3\n116,39.7", None, 39.3, False),
        ("116,39", None, 39, False),
        ("116,39.3", "degrees", 39.3, False),
        ("116,39.3", "dd.mmss", 39.5, False),
    ],
)
def test_numbers_may_be_packed_unless_the_profile_or_one_of_them_says(rows, angles, latitude, is_open, tmp_path):
    (tmp_path / "a.csv").write_text(f"lon,lat\n{rows}")
    survey = read_survey(tmp_path / "a.csv", {}, angles)
    assert (survey.fixes[0].latitude, survey.unpacked is not None) == (latitude, is_open)


def test_gpx_is_known_within_its_first_4096_characters(tmp_path):
    text = '<gpx version="1.1"><wpt lon="116" lat="40"/></gpx>'
    assert len(read(tmp_path, "a.gpx", " " * 4091 + text).fixes) == 1
    with pytest.raises(CannotRun, match="no column"):
        read(tmp_path, "a.gpx", " " * 4092 + text)
