"""Installs mapcert from a wheel and from a git URL, and has each check the corpus's samples outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.core.interface.registry import standards
from tools.generated import ROOT

# The checkout must be out of reach, or a file that the wheel lacks would go unnoticed.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def run(*command: str | Path, folder: Path) -> None:
    subprocess.run(command, cwd=folder, env=ENVIRONMENT, check=True, stdout=subprocess.DEVNULL)


def try_out(requirement: str, folder: Path) -> None:
    folder.mkdir()
    run(sys.executable, "-m", "venv", "venv", folder=folder)
    scripts = _scripts(folder)
    run(scripts / "pip", "install", "--no-compile", requirement, folder=folder)
    for standard in standards():
        shutil.copytree(ROOT / "corpus" / standard.id / "valid" / "sample", folder / standard.id)
        out = folder / f"{standard.id}-report"
        run(scripts / "mapcert", "check", standard.id, "--out", out, "--lang", "zh", folder=folder)
        report = json.loads((out / "report.json").read_bytes())
        if (report["standard"], report["verdict"]) != (standard.id, "conformant") or "符合" not in (
            out / "report.html"
        ).read_text(encoding="utf-8"):
            sys.exit(f"{requirement}: the sample of {standard.id} did not give a conformant report in Chinese")
    print(f"{requirement.rpartition('/')[2]}: checked {len(standards())} samples")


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
        try_out(str(next(scratch.glob("*.whl"))), scratch / "wheel")
        try_example(scratch / "wheel")
        try_out(f"git+{ROOT.as_uri()}", scratch / "git")


if __name__ == "__main__":
    main()
