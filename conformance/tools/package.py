"""Installs mapcert from a wheel and from a git URL, and has each check the corpus's samples outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.core.interface.registry import standards
from tools.chromium import launched
from tools.generated import ROOT
from tools.serving import served

# The checkout must be out of reach, or a file that the wheel lacks would go unnoticed.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def run(*command: str | Path, folder: Path) -> None:
    subprocess.run(command, cwd=folder, env=ENVIRONMENT, check=True, stdout=subprocess.DEVNULL)


def try_out(requirement: str, folder: Path, versions: str) -> None:
    folder.mkdir()
    run(sys.executable, "-m", "venv", "venv", folder=folder)
    scripts = _scripts(folder)
    run(scripts / "pip", "install", "--no-compile", "-c", ROOT / "constraints" / versions, requirement, folder=folder)
    for standard in standards():
        shutil.copytree(ROOT / "corpus" / standard.id / "valid" / "sample", folder / standard.id)
        out = folder / f"{standard.id}-report"
        run(scripts / "mapcert", "check", standard.id, "--out", out, "--lang", "zh", folder=folder)
        report = json.loads((out / "report.json").read_bytes())
        if (report["standard"], report["verdict"]) != (standard.id, "conformant") or "符合" not in (
            out / "report.html"
        ).read_text(encoding="utf-8"):
            sys.exit(f"{requirement}: the sample of {standard.id} did not give a conformant report in Chinese")
    print(f"{requirement.rpartition('/')[2]} with {versions}: checked {len(standards())} samples")


def try_page(folder: Path) -> None:
    """Drops a zip on the page of the installation in `folder`, which must give the command's report."""
    mapcert, faulty = _scripts(folder) / "mapcert", ROOT / "corpus" / "vstr021" / "invalid" / "two-points-swapped"
    archive = Path(shutil.make_archive(str(folder / "交付"), "zip", faulty))
    environment = ENVIRONMENT | {"SOURCE_DATE_EPOCH": "1700000000"}
    command = [str(mapcert), "check", archive.name, "--html", "command.html", "--lang", "zh"]
    subprocess.run(command, cwd=folder, env=environment, capture_output=True)
    with served([str(mapcert)], environment) as address, launched() as browser:
        page = browser.new_page()
        page.goto(f"{address}&lang=zh")
        page.set_input_files("#delivery-files", archive)
        page.click("#start")
        with page.expect_download() as saved:
            page.click("[data-report='report.html'][data-save]")
        if saved.value.path().read_bytes() != (folder / "command.html").read_bytes():
            sys.exit("mapcert serve: the page's report is not the command's")
    print("mapcert serve: gave the command's report")


def try_old_pytest(folder: Path) -> None:
    """Every pytest beside mapcert loads the plug-in, so the oldest must bear it."""
    scripts = _scripts(folder)
    run(scripts / "pip", "install", "--no-compile", "pytest==6.2.5", folder=folder)
    (folder / "test_unrelated.py").write_text("def test_nothing_of_maps():\n    assert True\n")
    for options in ((), ("--mapcert=vstr021",)):
        run(scripts / "pytest", "test_unrelated.py", *options, folder=folder)
    print("pytest 6.2: ran with and without --mapcert")


def try_example(folder: Path) -> None:
    """Adds the worked standard to the installation in `folder`, and has it judge its own sample and faults."""
    scripts = _scripts(folder)
    run(scripts / "pip", "install", "--no-compile", ROOT / "examples" / "standard", folder=folder)
    for rule, code in ((None, 0), ("posts-close", 0), ("posts-ascend", 1), ("whole-metres", 1)):
        name = f"mileposts-{rule}"
        run(
            scripts / "mapcert",
            "sample",
            "mileposts",
            "--out",
            name,
            *(("--fault", rule) if rule else ()),
            folder=folder,
        )
        check = [scripts / "mapcert", "check", name, "--format", "json", "--lang", "zh"]
        done = subprocess.run(list(map(str, check)), cwd=folder, env=ENVIRONMENT, stdout=subprocess.PIPE)
        found = [(each["rule"], each["message"].isascii()) for each in json.loads(done.stdout)["findings"]]
        if (done.returncode, found) != (code, [(f"mileposts.{rule}", False)] if rule else []):
            sys.exit(f"examples/standard: {name} gave exit {done.returncode} and {found}")
    print("examples/standard: installed and run")


def _scripts(folder: Path) -> Path:
    return folder / "venv" / ("Scripts" if os.name == "nt" else "bin")


def main() -> None:
    with TemporaryDirectory() as name:
        scratch = Path(name)
        run(sys.executable, "-m", "build", "--wheel", "--outdir", scratch, folder=ROOT)
        try_out(str(next(scratch.glob("*.whl"))), scratch / "wheel", "ci.txt")
        try_page(scratch / "wheel")
        try_example(scratch / "wheel")
        try_out(f"git+{ROOT.as_uri()}", scratch / "git", "lowest.txt")
        try_old_pytest(scratch / "git")


if __name__ == "__main__":
    main()
