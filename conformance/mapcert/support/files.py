"""Writes output so that an interruption leaves nothing half done and nothing lost."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mapcert.support.causes import system_cause
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)


def write_atomically(path: Path, content: bytes) -> None:
    draft = _beside(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise CannotRun(_("Cannot write {path}: {cause}.", path=path, cause=system_cause(error))) from error


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """A scratch folder whose content moves to `path` on success. `path` must be absent or empty."""
    if path.exists() and (not path.is_dir() or any(path.iterdir())):
        raise CannotRun(_("{path} exists and is not an empty folder. Name a new one.", path=path))
    draft = _beside(path.resolve())
    draft.mkdir(parents=True)
    try:
        yield draft
        path.mkdir(exist_ok=True)
        for entry in draft.iterdir():
            shutil.move(entry, path / entry.name)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _beside(path: Path) -> Path:
    return path.parent / f".mapcert-{os.getpid()}-{uuid.uuid4().hex[:8]}.tmp"
