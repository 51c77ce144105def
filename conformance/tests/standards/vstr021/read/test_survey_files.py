"""Receivers' logs and surveyors' sheets."""

from functools import reduce
from operator import xor

import pytest

from tests.standards.vstr021.rules.test_surveys import read


def log(*bodies, checksums=True):
    return "".join(f"${body}" + f"*{reduce(xor, body.encode()):02X}" * checksums + "\r\n" for body in bodies)


def gga(talker="GN", minutes="54.00000", quality=4, time="010203"):
    place = f"39{minutes},N,11623.40000,E" if quality else ",,,"
    return f"{talker}GGA,{time},{place},{quality},12,0.8,44.0,M,-8.0,M,,"


def rmc(talker="GN", minutes="54.0000", status="A"):
    return f"{talker}RMC,010203,{status},39{minutes},N,11623.4000,E,0.0,0.0,171226,,"


def gsa(talker, satellites, system=""):
    return f"{talker}GSA,A,3,{satellites}{',' * (11 - satellites.count(','))},1.2,0.8,0.9" + (system and f",{system}")


LATER = gga(minutes="55.00000", time="010204")


@pytest.mark.parametrize(
    ("sentences", "lines"),
    [
        ([gga(), rmc(), gga(minutes="54.00100"), rmc(minutes="54.0010")], [1, 3]),
        ([rmc(), gga(quality=6)], []),
        ([gga(quality=6), rmc("GP")], []),
        ([rmc(status="V"), gga()], [2]),
        ([gga("GP", quality=0), gga("BD")], [2]),
        ([gga("GP", "54.00500"), gga("BD")], [2]),
        ([gga("GP", "54.00500"), gga("BD", quality=6)], [1]),
    ],
)
def test_one_fix_for_each_moment(sentences, lines, tmp_path):
    survey = read(tmp_path, "a.nmea", log(*sentences, LATER))
    assert [fix.line for fix in survey.fixes[:-1]] == lines


def test_a_log_without_checksums(tmp_path):
    survey = read(tmp_path, "a.nmea", log(gga(), LATER, "GNGGA,010205,3954.0", checksums=False))
    assert ([fix.line for fix in survey.fixes], list(survey.left_out.values())) == ([1, 2], [[3]])


@pytest.mark.parametrize(
    ("sentences", "lacks"),
    [
        ([gga()], None),
        ([gga("GP")], True),
        ([gga("GB")], False),
        ([gga(), "GNGNS,010203,3954.0,N,11623.4,E,RRNN,12,0.8,44.0,-8.0,,"], True),
        ([gga(), "GNGNS,010203,3954.0,N,11623.4,E,RNNR,12,0.8,44.0,-8.0,,"], False),
        ([gga(), gsa("GN", "01,02", "1"), "BDGSV,1,1,01,01,45,120,40"], True),
        ([gga("GP"), gsa("GN", "01,02", "1"), gsa("GN", "07", "4")], False),
        ([gga("GP"), gsa("GP", "01,203")], False),
        ([gga(), gsa("GP", "01"), gsa("BD", "")], True),
        ([gga(), "GPGSV,1,1,01,01,45,120,40"], True),
        ([gga("GP"), "BDGSV,1,1,01,01,45,120,40"], False),
    ],
)
def test_whether_beidou_was_used(sentences, lacks, tmp_path):
    assert read(tmp_path, "a.nmea", log(*sentences)).lacks_beidou is lacks


@pytest.mark.parametrize(
    "text",
    [
        "B,L\n39.9,116.39",
        "纬度(dd.mmss),经度(dd.mmss)\n39.54,116.2324",
        "纬度B(度分秒),经度L(度分秒)\n395400.0,1162324.0",
        "lat,lon\n39:54:00.0N,116:23:24.000E",
        "lat,lon\n39 54 00,116-23-24",
        "lat,lon\nN39d54m00s,116d23.4m",
        "B,L,纬度,经度\n1,2,39.9,116.39",
    ],
)
def test_angles_as_surveyors_write_them(text, tmp_path):
    assert [fix[:2] for fix in read(tmp_path, "a.csv", text).fixes] == [pytest.approx((116.39, 39.9))]


def test_sixty_minutes_are_unreadable(tmp_path):
    survey = read(tmp_path, "a.csv", "lat,lon\n39:60:00,116:00:00\n-39:59:00,116:00:00W")
    assert ([fix[:2] for fix in survey.fixes], list(survey.left_out.values())) == ([(-116, -39 - 59 / 60)], [[2]])
