"""Writes a check's reports, and keeps them off its inputs."""

import uuid
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from mapcert.core.delivery import Delivery
from mapcert.core.report import Report
from mapcert.intake.report_files import FOLDER_FILES, HTML, JSON, written_by_mapcert
from mapcert.render.json import render_json
from mapcert.support.errors import CannotRun
from mapcert.support.files import write_atomically
from mapcert.support.i18n import messages

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

_ = messages(__name__)

OUTDATED = "outdated-"


class Outputs:
    """Made before the check, so that a wrong path or key costs no time. Loads Jinja and cryptography only if needed."""

    def __init__(self, *, html: Path | None, folder: Path | None) -> None:
        self.html, self.folder = html, folder
        self.signer: str | None = None
        self._key: Ed25519PrivateKey | None = None
        self._inputs: list[Path] = []
        self._outdated: list[Path] = []
        self._others: list[dict[str, str]] = []

    def sign_with(self, key: Path) -> None:
        from mapcert.gate import keys

        self._key = keys.load_private(key)
        self.signer = keys.fingerprint(self._key.public_key())

    def set_earlier_aside(self) -> None:
        """Renames an earlier run's reports, which could pass for this one's if it failed. They go when it succeeds."""
        paths = [*(self.folder / name for name in FOLDER_FILES if self.folder), *filter(None, [self.html])]
        aside = {path: path.with_name(f"{OUTDATED}{path.name}") for path in paths}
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
        outputs = [self.folder / name for name in FOLDER_FILES] if self.folder else []
        if self.html and self.folder:
            taken = {path.resolve() for path in (self.folder, *outputs) if path != self.folder / HTML}
            if self.html.resolve() in taken:
                raise CannotRun(_("--html and --out would both write {path}.", path=self.html))
        for output in filter(None, (*outputs, self.html)):
            if output.is_dir():
                raise CannotRun(_("{path} is a folder. Name a file to write the report to.", path=output))
            if output.exists() and not output.is_file():
                raise CannotRun(_("{path} is not an ordinary file. Name one to write the report to.", path=output))
            folder = next(parent for parent in output.absolute().parents if parent.exists())
            if not folder.is_dir():
                raise CannotRun(_("{path} is a file, so a report cannot be written into it.", path=folder))
            if output.is_file() and any(_belongs_to(output, path) for path in existing):
                raise CannotRun(_("{path} is an input of this check, and would be overwritten.", path=output))

    def write(self, report: Report) -> list[Path]:
        if not self.html and not self.folder:
            return []
        from mapcert.render.html import render_html

        page = render_html(report)
        files = {self.html: page} if self.html else {}
        if self.folder:
            contents = {HTML: page, JSON: render_json(report)}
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
                raise CannotRun(_("Cannot replace {path}: {cause}.", path=path, cause=error.strerror)) from error
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def _belongs_to(output: Path, path: Path) -> bool:
    if not path.is_dir():
        return output.samefile(path)
    # The second form is that of a link which lies in the folder and points out of it.
    places = (output.resolve(), output.parent.resolve() / output.name)
    return any(place.is_relative_to(path.resolve()) for place in places) and not written_by_mapcert(output)
