"""Plug-ins, sound and broken, as an installed distribution brings them."""

import json
import shutil

import pytest

from tests.checking import mapcert
from tools.generated import ROOT

SAMPLE = ROOT / "corpus" / "camet04010" / "valid" / "sample"
EXAMPLE = ROOT / "examples" / "standard" / "mileposts"


@pytest.fixture
def plug_in(tmp_path):
    """Installs the worked standard, with one text of one file replaced, and gives the command."""

    def install(file="__init__.py", old="", new="", name="mileposts"):
        site = tmp_path / "site"
        source = shutil.copytree(EXAMPLE, site / "mileposts") / file
        text = source.read_text(encoding="utf-8")
        assert old in text
        source.write_text(text.replace(old, new, 1), encoding="utf-8")
        (info := site / "posts-1.0.dist-info").mkdir()
        (info / "METADATA").write_text("Metadata-Version: 2.1\nName: posts\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[mapcert.standards]\n{name} = mileposts:STANDARD\n")
        return lambda *arguments: mapcert(*arguments, env={"PYTHONPATH": str(site)}, cwd=tmp_path)

    return install


@pytest.mark.parametrize(
    ("last", "code", "found"), [(1001, 0, []), (1002, 0, ["posts-close"]), (0, 1, ["posts-ascend"])]
)
def test_a_plug_in_is_recognised_and_checks(plug_in, tmp_path, last, code, found):
    (tmp_path / "road").write_text(f"MILEPOSTS\n0\n{last}\n")
    done = plug_in()("check", "road", "--format", "json")
    assert (done.returncode, done.stderr) == (code, "")
    assert [(each["rule"], each["line"]) for each in json.loads(done.stdout)["findings"]] == [
        (f"mileposts.{rule}", 3) for rule in found
    ]


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("__init__.py", "from typing", "import gone\nfrom typing", "No module named 'gone'"),
        ("__init__.py", "_ = messages(__name__)", "raise SystemExit(1)", "SystemExit"),
        ("__init__.py", "def load_maker", "def load_baker", "load_maker"),
        ("__init__.py", "STANDARD = ", "STANDARD = 3, ", "must name a Standard"),
        ("read.py", "return Claim(", "return 1 / 0 or Claim(", "ZeroDivisionError"),
        ("read.py", "return Claim(", "return list(", "must give a Claim"),
    ],
)
def test_a_broken_plug_in_is_named_and_stops_no_other_standard(plug_in, file, old, new, cause):
    run = plug_in(file, old, new)
    other, own = run("check", SAMPLE), run("check", SAMPLE, "--standard", "mileposts")
    assert (other.returncode, own.returncode) == (0, 2)
    for done in (other, own):
        [line] = done.stderr.splitlines()
        assert "plug-in mileposts (posts, mileposts:STANDARD) is broken" in line
        assert cause in line


def test_broken_rules_of_a_plug_in_leave_the_others_listed(plug_in):
    done = plug_in("rules.py", "from itertools", "import gone\nfrom itertools")("rules")
    assert done.returncode == 0
    assert "vstr021.points-ascend" in done.stdout
    assert "plug-in mileposts" in done.stderr


def test_a_plug_in_whose_maker_is_broken_is_named(plug_in):
    done = plug_in("make.py", "from mapcert", "import gone\nfrom mapcert")("sample", "mileposts", "--out", "out")
    assert (done.returncode, "plug-in mileposts" in done.stderr) == (2, True)


def test_a_plug_in_whose_rule_fails_is_named(plug_in, tmp_path):
    (tmp_path / "road").write_text("MILEPOSTS\n0\n5\n")
    done = plug_in("rules.py", "from itertools import pairwise", "pairwise = None")("check", "road")
    assert (done.returncode, "the plug-in posts, mileposts:STANDARD failed here" in done.stdout) == (3, True)


def test_a_plug_in_cannot_replace_a_built_in_standard(plug_in):
    done = plug_in(name="camet04010")("check", SAMPLE)
    assert done.returncode == 0
    assert "T/CAMET" in done.stdout
    assert "the id camet04010 is taken" in done.stderr
