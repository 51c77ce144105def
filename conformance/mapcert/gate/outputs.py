"""Writes a check's reports, and keeps them off its inputs."""

import uuid
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from mapcert.core.delivery import Delivery
from mapcert.core.report import Report
from mapcert.intake.report_files import FOLDER_FILES, HTML, JSON, written_by_mapcert
from mapcert.render.json import render_json
from mapcert.render.junit import render_junit
from mapcert.render.register import register_writer
from mapcert.render.sarif import render_sarif
from mapcert.support.causes import system_cause
from mapcert.support.errors import CannotRun
from mapcert.support.files import write_atomically
from mapcert.support.i18n import messages

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

_ = messages(__name__)

OUTDATED = "outdated-"


class _File(NamedTuple):
    option: str
    path: Path
    render: Callable[[Report], bytes]


def _html(report: Report) -> bytes:
    from mapcert.render.html import render_html

    return render_html(report)


class Outputs:
    """Made before the check, so that a wrong path or key costs no time. Loads Jinja and cryptography only if needed."""

    def __init__(
        self,
        *,
        html: Path | None,
        folder: Path | None,
        junit: Path | None = None,
        sarif: Path | None = None,
        registers: Sequence[Path] = (),
    ) -> None:
        self.folder, self._registers = folder, registers
        reports = (("--html", html, _html), ("--junit", junit, render_junit), ("--sarif", sarif, render_sarif))
        self._files = [_File(option, path, render) for option, path, render in reports if path]
        self._files += [_File("--findings", path, register_writer(path)) for path in registers]
        self.signer: str | None = None
        self._key: Ed25519PrivateKey | None = None
        self._inputs: list[Path] = []
        self._outdated: list[Path] = []
        self._others: list[dict[str, str]] = []

    @property
    def _paths(self) -> list[Path]:
        return [*(self.folder / name for name in FOLDER_FILES if self.folder), *(file.path for file in self._files)]

    def sign_with(self, key: Path) -> None:
        from mapcert.gate import keys

        self._key = keys.load_private(key)
        self.signer = keys.fingerprint(self._key.public_key())

    def set_earlier_aside(self) -> None:
        """Renames an earlier run's reports, which could pass for this one's if it failed. They go when it succeeds."""
        aside = {path: path.with_name(f"{OUTDATED}{path.name}") for path in self._paths}
        earlier = [path for path in aside if path.is_file() and written_by_mapcert(path)]
        left = [path for path in aside.values() if path.is_file() and written_by_mapcert(path)]
        left = [path for path in left if not any(map(path.samefile, self._inputs))]
        for path in earlier:
            if aside[path].exists() and aside[path] not in left:
                raise CannotRun(_("{path} is in the way of an earlier report. Rename it.", path=aside[path]))
        self._outdated = [*left, *(aside[path] for path in earlier)]
        for path in earlier:
            path.replace(aside[path])

    def cover(self, delivery: Delivery) -> None:
        """Notes for the signature what the delivery holds besides the map, while its files are there."""
        if self._key:
            from mapcert.gate.signature import other_entries

            self._others = other_entries(delivery, without=self._outdated)

    def spare(self, inputs: Iterable[Path | None]) -> None:
        """Refuses to overwrite an input. Inside a folder that is checked, only an earlier report may be replaced."""
        existing = [path for path in inputs if path and path.exists()]
        self._inputs = existing
        self._refuse_clashes()
        for path in self._registers:
            # Unlike a report, a table could not be told from map data by the next check.
            if any(path.resolve().is_relative_to(folder.resolve()) for folder in existing if folder.is_dir()):
                raise CannotRun(_("{path} would become part of the delivery. Name a file outside it.", path=path))
            if path.with_name(f"{path.name}-wal").exists():
                raise CannotRun(_("{path} is open in another program. Close it there, or name another.", path=path))
        for output in self._paths:
            if output.is_dir():
                raise CannotRun(_("{path} is a folder. Name a file to write the report to.", path=output))
            if output.exists() and not output.is_file():
                raise CannotRun(_("{path} is not an ordinary file. Name one to write the report to.", path=output))
            folder = next(parent for parent in output.absolute().parents if parent.exists())
            if not folder.is_dir():
                raise CannotRun(_("{path} is a file, so a report cannot be written into it.", path=folder))
            if output.is_file() and any(_belongs_to(output, path) for path in existing):
                raise CannotRun(_("{path} is an input of this check, and would be overwritten.", path=output))

    def _refuse_clashes(self) -> None:
        own = [self.folder, *(self.folder / name for name in FOLDER_FILES)] if self.folder else []
        taken = dict.fromkeys((path.resolve() for path in own), "--out")
        for option, path, _render in self._files:
            is_same_page = option == "--html" and self.folder and path.resolve() == (self.folder / HTML).resolve()
            if (other := taken.get(path.resolve())) and not is_same_page:
                raise CannotRun(_("{one} and {other} would both write {path}.", one=option, other=other, path=path))
            taken[path.resolve()] = option

    def write(self, report: Report) -> list[Path]:
        files = {file.path: file.render(report) for file in self._files}
        if self.folder:
            page = next((files[file.path] for file in self._files if file.render is _html), None)
            contents = {HTML: page or _html(report), JSON: render_json(report)}
            if self._key:
                from mapcert.gate.signature import sign

                contents |= sign(report, contents, self._others, self._key)
            files |= {self.folder / name: content for name, content in contents.items()}
        _write_together(files)
        for path in self._outdated:
            path.unlink(missing_ok=True)
        return list(files)


def _write_together(files: Mapping[Path, bytes]) -> None:
    """Replaces none before all are on disk, so that a full disk cannot leave two verdicts side by side."""
    drafts = {path: path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}") for path in files}
    try:
        for path, draft in drafts.items():
            write_atomically(draft, files[path])
        for path, draft in drafts.items():
            try:
                draft.replace(path)
            except OSError as error:
                raise CannotRun(_("Cannot replace {path}: {cause}.", path=path, cause=system_cause(error))) from error
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def _belongs_to(output: Path, path: Path) -> bool:
    if not path.is_dir():
        return output.samefile(path)
    # The second form is that of a link which lies in the folder and points out of it.
    places = (output.resolve(), output.parent.resolve() / output.name)
    return any(place.is_relative_to(path.resolve()) for place in places) and not written_by_mapcert(output)
