"""Saves the inputs of failures, and spells the commands that replay them."""

import hashlib
import tempfile
from collections.abc import Sequence
from pathlib import Path

from mapcert.fuzz.bench import Files
from mapcert.support.errors import CannotRun
from mapcert.support.files import write_atomically
from mapcert.support.i18n import messages

_ = messages(__name__)

DEFAULT_FOLDER = Path("mapcert-failures")


class Keeper:
    """Makes its folder only when there is something to save, and never inside an input."""

    def __init__(self, folder: Path | None, inputs: Sequence[Path] = ()) -> None:
        chosen = (folder or DEFAULT_FOLDER).resolve()
        is_inside = any(chosen.is_relative_to(path.resolve()) for path in inputs)
        if folder and is_inside:
            raise CannotRun(
                _("{path} lies inside the delivery, which is only ever read. Name another folder.", path=folder)
            )
        if folder and folder.exists() and not folder.is_dir():
            raise CannotRun(_("{path} is a file. Name a folder to save failures in.", path=folder))
        self._folder = None if is_inside else folder or DEFAULT_FOLDER

    def keep(self, label: str, files: Files) -> Path:
        """In a folder named after their content, so that no run overwrites what another saved."""
        self._folder = self._folder or Path(tempfile.mkdtemp(prefix="mapcert-failures-"))
        digest = hashlib.sha256(repr(sorted(files.items())).encode()).hexdigest()[:10]
        folder = self._folder / f"{label}-{digest}"
        for name, content in files.items():
            write_atomically(folder / name, content)
        return folder
