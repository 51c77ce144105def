"""Maps as bytes in memory, and a folder in which mapcert checks them."""

import shutil
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from mapcert.api import checked
from mapcert.core.delivery import DeliveredFile
from mapcert.core.interface.anatomy import Anatomy
from mapcert.core.interface.standard import Standard
from mapcert.core.options import Options
from mapcert.core.profile import Profile
from mapcert.core.report import Report, Severity
from mapcert.core.runner import summarise
from mapcert.make.specimen import Specimen
from mapcert.support.errors import CannotRun, MachineFailed

Files = Mapping[str, bytes]
"""By their paths inside the delivery."""


def read_files(folder: Path) -> dict[str, bytes]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def write_files(files: Files, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def files_of(specimen: Specimen, profile: Profile) -> dict[str, bytes]:
    with TemporaryDirectory(prefix="mapcert-") as folder:
        specimen.write(Path(folder), profile)
        return read_files(Path(folder))


def size_of(files: Files) -> int:
    return sum(map(len, files.values()))


class CheckerFailed(Exception):
    """A bug in mapcert showed on these files."""

    def __init__(self, files: Files, error: Exception) -> None:
        super().__init__(f"{type(error).__name__}: {error}")
        self.files = files


@dataclass(frozen=True)
class Judgement:
    report: Report | None
    """None if mapcert refused to check the files: none is a map any more, or one is past a limit."""
    fingerprints: Mapping[str, Counter[int]] = field(default_factory=dict)

    def new_since(self, before: "Judgement") -> dict[str, Severity]:
        """The rules with a finding that `before` lacks, each with the gravest severity that it has gained."""
        known = {rule.id: rule.counts for rule in before.report.rules} if before.report else {}
        gravest = {}
        for rule in self.report.rules if self.report else ():
            if rule.count and self.fingerprints[rule.id] - before.fingerprints.get(rule.id, Counter()):
                gained = Counter(rule.counts) - Counter(known.get(rule.id, {}))
                gravest[rule.id] = min(gained or rule.counts, key=lambda severity: severity.rank)
        return gravest


class Bench:
    """Only the files that differ from the last map's are written again."""

    def __init__(self, standard: Standard, options: Options, folder: Path) -> None:
        self.standard = standard
        self.options = replace(options, reraise=True, max_findings=1, progress=None)
        self.folder = folder
        self._laid: Files = {}

    def lay(self, files: Files) -> Path:
        if files.keys() != self._laid.keys():
            shutil.rmtree(self.folder, ignore_errors=True)
            self._laid = {}
        write_files({name: data for name, data in files.items() if self._laid.get(name) != data}, self.folder)
        self._laid = dict(files)
        return self.folder

    def judge(self, files: Files, *, alone: bool = False, **evidence: Any) -> Judgement:
        """`alone` names the one file, as opposed to its folder."""
        folder, previous = self.lay(files), evidence.pop("previous", None)
        paths = [folder / name for name in files] if alone else [folder]
        try:
            with checked(paths, self.standard.id, replace(self.options, **evidence), previous) as run:
                tallies = run.ledger.tallies.items()
                return Judgement(summarise(run), {rule: Counter(tally.fingerprints) for rule, tally in tallies})
        except MachineFailed:
            raise
        except CannotRun:
            return Judgement(None)
        except Exception as error:
            raise CheckerFailed(files, error) from error

    def dissect(self, files: Files) -> dict[str, Anatomy]:
        return dissect(self.standard, self.options.profile, self.lay(files), files)


def dissect(standard: Standard, profile: Profile, folder: Path, files: Files) -> dict[str, Anatomy]:
    """Of files that lie in `folder`."""
    delivered = (DeliveredFile(name, folder / name, len(data)) for name, data in files.items())
    return {file.name: standard.fuzzing.dissect(file, profile) for file in delivered}
