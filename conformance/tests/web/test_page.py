"""The page of `mapcert serve`, in Chromium."""

import json
import os
import re
import shutil
import subprocess

import psutil
import pytest
from playwright.sync_api import expect

from tests.web.conftest import ENVIRONMENT, MAPCERT
from tools.corpus import CORPUS
from tools.serving import served

PATIENCE = 120_000


@pytest.fixture
def page(browser, server):
    """The test fails if the page throws, or asks for anything but its server."""
    page, noise, own = browser.new_page(), [], server.address.partition("?")[0]
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", noise.append)
    page.on("request", lambda request: request.url.startswith(own) or noise.append(request.url))
    page.goto(server.address)
    yield page
    page.close()
    assert noise == []


def drop(page, role, *paths, is_taken=True):
    """As the system's file manager does it."""
    box = page.locator(f"[data-role={role}]").bounding_box()
    session = page.context.new_cdp_session(page)
    data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
    for kind in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": kind, "x": box["x"] + 9, "y": box["y"] + 9, "data": data})
    expect(page.locator(f"[data-role={role}] li")).to_have_count(len(paths) * is_taken)


def saved(page, name):
    with page.expect_download() as download:
        page.click(f"[data-report='{name}'][data-save]")
    assert download.value.suggested_filename == name
    return download.value.path().read_bytes()


def by_command(folder, *arguments):
    subprocess.run([*MAPCERT, "check", *map(str, arguments), "--out", folder], env=ENVIRONMENT, capture_output=True)
    return {name: (folder / name).read_bytes() for name in ("report.html", "report.json")}


@pytest.mark.parametrize("form", ["zip", "folder", "files"])
def test_what_is_dropped_gives_the_commands_report_and_is_removed(page, server, faulty, tmp_path, form):
    paths = {"folder": [faulty], "files": sorted(faulty.iterdir())}.get(form)
    paths = paths or [shutil.make_archive(faulty, "zip", faulty)]
    page.click("text=中文")
    drop(page, "delivery", *paths)
    page.click("text=开始检查")
    expect(page.frame_locator("iframe").locator("#verdict")).to_have_text("不符合", timeout=PATIENCE)
    wanted = by_command(tmp_path / "out", *paths, "--lang", "zh")
    assert {name: saved(page, name) for name in wanted} == wanted
    assert list(server.scratch.iterdir()) == []


def test_a_profile_evidence_and_the_previous_release_reach_the_check(page, faulty, tmp_path):
    cases = json.loads((CORPUS / "manifest.json").read_bytes())["cases"]
    given = {
        option: next(
            CORPUS / words[words.index(option) + 1]
            for case in cases
            if case["standard"] == "vstr021" and option in (words := case.get("arguments", []))
        )
        for option in ("--survey", "--design-table")
    }
    given |= {"--previous": CORPUS / "vstr021" / "valid" / "sample", "--profile": tmp_path / "合同.toml"}
    given["--profile"].write_text("[vstr021]\nchainage-tolerance = 0.5\n")
    page.set_input_files("#delivery-folder", faulty)
    for option, path in given.items():
        drop(page, option.removeprefix("--"), path)
    page.select_option("[name=findings]", "csv")
    page.click("#start")
    report = saved(page, "report.json")
    assert {each["role"] for each in json.loads(report)["inputs"]} == {"map", "previous", "evidence", "profile"}
    assert report == by_command(tmp_path / "out", faulty, *sum(given.items(), ()))["report.json"]
    assert b"vstr021.points-ascend" in saved(page, "findings.csv")


def test_a_check_that_cannot_run_says_why_as_text_under_the_servers_limits(page, server, faulty, tmp_path):
    shutil.make_archive(tmp_path / "outer" / "<img src=x>", "zip", faulty)
    drop(page, "delivery", shutil.make_archive(tmp_path / "outer", "zip", tmp_path / "outer"))
    page.click("#start")
    expect(page.locator("#problem")).to_contain_text(
        "<img src=x>.zip is past the limit archive-depth", timeout=PATIENCE
    )
    assert (page.locator("img").count(), list(server.scratch.iterdir())) == (0, [])


@pytest.mark.parametrize("make", ["mkdir", "touch"])
def test_a_dropped_folder_with_a_gbk_name_in_it_is_refused(page, faulty, make):
    getattr(faulty / os.fsdecode("车站".encode("gbk")), make)()
    drop(page, "delivery", faulty, is_taken=False)
    expect(page.locator("#problem")).to_contain_text("交付 1 holds a name that the browser cannot read")
    expect(page.locator("#start")).to_be_disabled()


def test_a_folder_comes_with_a_warning_that_stays_beside_its_report(page, faulty):
    (faulty / "a\\b.txt").write_text("notes")
    drop(page, "delivery", faulty / "101.1")
    expect(page.locator("#folders")).to_be_hidden()
    page.click("li button")
    page.set_input_files("#delivery-folder", faulty)
    page.click("#start")
    assert json.loads(saved(page, "report.json"))["ignored"] == ["a\\b.txt"]
    expect(page.locator("#folders")).to_be_visible()
    page.click("#again")
    expect(page.locator("#folders")).to_be_hidden()


def checks_under(scratch):
    processes = psutil.Process().children(recursive=True)
    return [each for each in processes if each.status() != "zombie" and each.cwd().startswith(str(scratch))]


def start_a_long_check(page):
    drop(page, "delivery", CORPUS / "gbt35645" / "valid" / "sample")
    page.click("#start")
    expect(page.locator("#task")).to_have_text(re.compile("Loading tables|Checking rules"), timeout=PATIENCE)


def test_cancelling_ends_the_check_and_removes_its_files(page, server):
    start_a_long_check(page)
    assert checks_under(server.scratch)
    page.click("#cancel")
    expect(page.locator("#cancelled")).to_be_visible(timeout=PATIENCE)
    assert (checks_under(server.scratch), list(server.scratch.iterdir())) == ([], [])


def test_stopping_the_server_ends_its_checks_and_the_page_says_so(browser, tmp_path):
    page = browser.new_page()
    with served(MAPCERT, ENVIRONMENT | {"TMPDIR": str(tmp_path)}) as address:
        page.goto(address)
        start_a_long_check(page)
    assert list(tmp_path.iterdir()) == []
    expect(page.locator("#problem")).to_contain_text("no longer answers", timeout=PATIENCE)
