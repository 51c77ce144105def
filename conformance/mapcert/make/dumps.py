"""A binary file as a versioned JSON document, and back."""

import json
from pathlib import Path, PureWindowsPath
from typing import Any

from mapcert.core.delivery import DeliveredFile
from mapcert.core.interface.registry import find_standard
from mapcert.core.interface.standard import DumpFormat, Standard
from mapcert.core.profile import Profile
from mapcert.make.json_values import BadValue, from_json, to_json
from mapcert.support.encodings import read_text
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.versions import require_version

_ = messages(__name__)

FORMAT = "mapcert-dump"
DUMP_VERSION = 1
LINE_WIDTH = 400
"""A record that fits is kept on one line, so that a diff shows whole records."""


def dump(standard: Standard, file: DeliveredFile, profile: Profile) -> dict[str, Any]:
    format_ = _format_of(standard)
    content = to_json(format_.load(file, profile), format_.content)
    return {
        "format": FORMAT,
        "version": DUMP_VERSION,
        "standard": standard.id,
        "file": file.basename,
        "content": content,
    }


def build(document: Any, label: str) -> tuple[str, bytes]:
    """The file's name and bytes. `label` names the document in errors."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise CannotRun(_("{path} is not a dump that mapcert wrote.", path=label))
    require_version(label, document.get("version"), DUMP_VERSION)
    format_, name = _format_of(find_standard(str(document.get("standard")))), document.get("file")
    try:
        if (
            not isinstance(name, str)
            or not name.strip(".")
            or not name.isprintable()
            or PureWindowsPath(name).name != name
        ):
            raise BadValue("file", _("it must be a file name without a folder"))
        return name, format_.encode(from_json(document.get("content"), format_.content, "content"))
    except BadValue as error:
        raise CannotRun(_("{path}: {field}: {fault}", path=label, field=error.path, fault=error.fault)) from error


def _format_of(standard: Standard) -> DumpFormat[Any]:
    if standard.maker.dump is None:
        raise CannotRun(_("{standard} has no binary format to dump.", standard=standard.designation))
    return standard.maker.dump


def read_document(path: Path) -> Any:
    try:
        return json.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        raise CannotRun(_("{path} is not valid JSON: {cause}.", path=path, cause=error)) from error


def render(document: dict[str, Any]) -> bytes:
    # A surrogate escape comes out as \udcXX, which is JSON too.
    return f"{_laid_out(document, '')}\n".encode(errors="backslashreplace")


def _laid_out(value: Any, indent: str) -> str:
    flat = json.dumps(value, ensure_ascii=False)
    members = list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else []
    holds_records = isinstance(value, list) and any(isinstance(member, dict) for member in members)
    if not members or (len(flat) <= LINE_WIDTH and indent and not holds_records):
        return flat
    inner = f"{indent}  "
    keys = (
        [f"{json.dumps(key, ensure_ascii=False)}: " for key in value] if isinstance(value, dict) else [""] * len(value)
    )
    lines = ",\n".join(f"{inner}{key}{_laid_out(member, inner)}" for key, member in zip(keys, members, strict=True))
    return f"{flat[0]}\n{lines}\n{indent}{flat[-1]}"
