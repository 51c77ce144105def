"""What libraries and identifiers would leave in English."""

import csv
import errno
import json
import os
import re

import pytest

import mapcert as api
from mapcert.binary.layout import fields_of
from mapcert.core.interface.registry import find_standard
from mapcert.render.html import render_html
from mapcert.render.text import render_text
from mapcert.standards.camet04010.read.files.tables import TABLES
from mapcert.support.causes import system_cause
from mapcert.support.i18n import Message, speaking
from mapcert.support.notation import found_in_words, in_words
from tests.checking import mapcert
from tools.corpus import CORPUS
from tools.translations import PACKAGE, translations

SENTENCE = re.compile(r"[A-Za-z]{2,} [a-z]{2,} [a-z]{2,}|Usage|Error|Options|Arguments|Commands|required|default")


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("", "缺少命令"),
        ("chek", "没有命令"),
        ("check", "缺少参数"),
        ("check x --job 1", "没有选项"),
        ("check x --jobs 0", "'--jobs' 的值无效"),
        ("check x --jobs a", "整数"),
        ("check x --format z", "之一"),
        ("check x --jobs", "需要一个值"),
        ("sample vstr021", "缺少选项 '--out'"),
        ("explain a b", "多余的参数"),
        ("--help", "命令："),
        ("check --help", "[必填]"),
    ],
)
def test_usage_errors_and_help(words, said):
    done = mapcert("--lang", "zh", *words.split())
    text = done.stdout + done.stderr
    assert (done.returncode, said in text, SENTENCE.findall(text)) == (2 * ("--help" not in words), True, [])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name = 四号线", "第 1 行第 8 列：值无效"),
        ("[vstr021\n\nx = 1", "节名末尾缺少"),
        ('name = "a', "文件末尾：字符串没有结束引号"),
        ('version = "1"', "须为不加引号的整数，如 1；现为 '1'"),
    ],
)
def test_a_wrong_profile(tmp_path, text, said):
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    with pytest.raises(api.CannotRun, match=said):
        api.check(tmp_path, profile=tmp_path / "a.toml", lang="zh")


@pytest.mark.parametrize("number", [errno.ENOENT, errno.EACCES, errno.EISDIR, errno.ENAMETOOLONG, errno.EROFS])
def test_the_systems_causes(number):
    error = OSError(number, os.strerror(number))
    with speaking("zh"):
        assert not re.search("[a-z]", system_cause(error))
    assert system_cause(error) == os.strerror(number)


@pytest.mark.parametrize(
    ("value", "unit", "english", "chinese"),
    [
        ("2..", None, "at least 2", "不小于 2"),
        ("-5..5", None, "-5 to 5", "-5～5"),
        ("0..809561", "cm", "0.00 m to 8095.61 m", "0.00 m～8095.61 m"),
        ("<= 15°", None, "at most 15°", "不大于 15°"),
        ("> 11983", "cm", "above 119.83 m", "大于 119.83 m"),
        ("0, 1", None, "0, 1", "0, 1"),
    ],
)
def test_expected_values(value, unit, english, chinese):
    with speaking("zh"):
        assert in_words(value, unit) == chinese
    assert (in_words(value, unit), found_in_words("1..2")) == (english, "1..2")


@pytest.mark.parametrize(
    ("standard", "name", "chinese"),
    [
        ("vstr021", "station track IG", "股道 IG"),
        ("vstr021", "station 101 signal X", "车站 101 信号机 X"),
        ("vstr021", "signal track 1", "信号机 track 1"),
        ("vstr021", "tracks 1", "tracks 1"),
        ("camet04010", "section table", "轨道区段表"),
        ("qhs1048", "entity F1", "空间实体 F1"),
    ],
)
def test_an_objects_name(standard, name, chinese):
    glossary = find_standard(standard).glossary
    with speaking("zh"):
        assert glossary.object(name) == chinese
    assert glossary.object(name) == name


def test_every_field_of_a_metro_record_has_a_name():
    glossary = find_standard("camet04010").glossary
    with speaking("zh"):
        names = [glossary.field(field.name) for table in TABLES for field in fields_of(table.structure)]
    assert [name for name in names if re.search("[a-z]{2}_|_[a-z]|^[a-z]+$", name)] == []


def test_a_report_shows_chinese_names_and_stores_the_identifiers():
    vstr = CORPUS / "vstr021"
    report = api.check(vstr / "invalid" / "two-points-swapped", previous=vstr / "valid" / "sample", lang="zh")
    assert "轨道 1  记录点" in render_text(report)
    assert "（要求：大于 119.83 m）" in render_text(report)
    shown = re.sub(r"<[^>]*>", "", render_html(report).decode())
    assert ("对象 轨道 1" in shown, "track 1" in shown) == (True, False)
    assert report.to_dict()["changes"][0]["listed"] == [{"object": "track 1", "what": "changed", "fields": ["points"]}]


def listed(folder, rule):
    """The first row of a rule in the Chinese list of its case in the corpus, and the HTML report."""
    case = next(
        each for each in json.loads((CORPUS / "manifest.json").read_bytes())["cases"] if each.get("rule") == rule
    )
    words = [CORPUS / word if "/" in word else word for word in case.get("arguments", ())]
    mapcert(
        "check", CORPUS / case["path"], *words, "--lang=zh", "--findings", folder / "a.csv", "--html", folder / "a.html"
    )
    rows = csv.DictReader((folder / "a.csv").read_text(encoding="utf-8-sig").splitlines())
    [row, *_further] = (list(row.values()) for row in rows if rule in row.values())
    return dict(zip(("field", "expected", "actual"), row[9:12], strict=True)), (folder / "a.html").read_text(
        encoding="utf-8"
    )


@pytest.mark.parametrize(
    ("rule", "column", "chinese"),
    [
        ("vstr021.adjacent-flag-set", "field", "邻近轨道标志"),
        ("vstr021.heading-change", "field", "增量航向角"),
        ("vstr021.track-twice", "actual", "车站 101 轨道 1"),
        ("camet04010.turn-back-stop-point", "actual", "下行"),
        ("qhs1048.byte-order", "expected", "小端字节序"),
        # The lengths that the messages give in metres.
        ("camet04010.design-curves", "expected", "850.00 m"),
        ("camet04010.curve-plausible", "actual", "4.50 m"),
        ("vstr021.group-order", "actual", "1614.86 m"),
    ],
)
def test_a_findings_field_and_values(tmp_path, rule, column, chinese):
    row, page = listed(tmp_path, rule)
    assert row[column] == chinese
    assert column == "field" or f"<dd>{chinese}<" in page


def test_a_railway_link_has_one_name_in_findings_and_changes():
    glossary = find_standard("vstr021").glossary
    with speaking("zh"):
        assert (glossary.field("ofs_adjacent"), glossary.change("adjacent")) == ("链接", "链接")
        assert glossary.field("bad checksum") == "校验和错误"
        assert glossary.value("vstr021.object-name-unique", "track 1") == "track 1"


def test_one_term_stands_for_one_thing():
    texts = [text for path in PACKAGE.rglob("zh.po") for text in translations(path).values()]
    assert [text for text in texts if re.search("交付物|修改方法|设计信息表|上一版(?!本)|[大小]端序", text)] == []


@pytest.mark.parametrize(
    ("template", "inner", "joined"),
    [
        ("{a}位于此处", "停车点 1", "停车点 1 位于此处"),
        ("{a} 的链接", "数据边界", "数据边界的链接"),
        ("指向 {a} 之后", "信号机 X", "指向信号机 X 之后"),
        ("指向{a}。", "ZC 表", "指向 ZC 表。"),
        ("{a} 之后", "（无）", "（无）之后"),
        ("{a} {a}", "轨道", "轨道 轨道"),
    ],
)
def test_a_nested_message_is_spaced_by_its_own_ends_and_a_deliverys_text_is_not(template, inner, joined):
    with speaking("zh"):
        assert str(Message("mapcert", template, {"a": Message("mapcert", inner)})) == joined
        assert str(Message("mapcert", template, {"a": inner})) == template.format(a=inner)
