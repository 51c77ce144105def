"""For a reader that runs only on its own board: the cases as a folder, and the results that come back in it."""

import hashlib
import json
import math
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, get_args

from mapcert.core.options import Options
from mapcert.fuzz.bench import Bench, Files, read_files
from mapcert.fuzz.readers.cases import Case, Cases
from mapcert.fuzz.readers.program import Answer, Response, interpret
from mapcert.fuzz.readers.request import Request
from mapcert.fuzz.report import Group
from mapcert.make.dumps import read_document
from mapcert.support.encodings import read_bytes, read_text
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.versions import require_version

_ = messages(__name__)

FORMAT, VERSION = "mapcert-cases", 1
MUTANTS = 500
_SCRIPT = """#!/bin/sh
# Usage: sh run.sh READER [ARGUMENT...]
# Runs the reader on each case, with the case's path as its last argument. Start it in this folder.
mkdir -p results
rm -f results/*.exit
limit="timeout {seconds}"
$limit true 2> /dev/null || limit=
while read -r case path; do
    $limit "$@" "$path" > "results/$case.out" 2> "results/$case.err" < /dev/null
    code=$?
    [ -n "$limit" ] && [ $code = 124 ] && code=timeout
    echo $code > "results/$case.exit"
done < cases.txt
"""


def exported(request: Request, mutants: int | None) -> dict[str, bytes]:
    """The files of the folder."""
    with TemporaryDirectory(prefix="mapcert-") as scratch:
        bench = Bench(request.standard, Options(profile=request.profile), Path(scratch, "map"))
        cases = Cases(bench, request.seed, request.pattern)
        groups = cases.fixed() | {"mutants": list(islice(cases.mutants(), mutants or MUTANTS))}
    files, entries, lines = dict[str, bytes](), list[dict[str, str]](), []
    for group, case in ((group, case) for group, own in groups.items() for case in own):
        number = f"{len(entries) + 1:05}"
        entries.append({"id": number, "group": group, "name": case.name, "sha256": _digest(case.files)})
        files |= {f"cases/{number}/{name}": content for name, content in case.files.items()}
        lines.append(f"{number} cases/{number}{'' if request.pattern is None else '/' + next(iter(case.files))}\n")
    head = {"format": FORMAT, "version": VERSION, "standard": request.standard.id, "each": request.each}
    manifest = head | {"seed": request.seed, "profile": _settings(request), "cases": entries}
    texts = {"manifest.json": json.dumps(manifest, ensure_ascii=False, indent=1), "cases.txt": "".join(lines)}
    texts["run.sh"] = _SCRIPT.format(seconds=math.ceil(request.timeout))
    return files | {name: text.encode() for name, text in texts.items()}


class Results:
    def __init__(self, folder: Path, request: Request) -> None:
        self._folder, self._rejections, path = folder, request.rejections, folder / "manifest.json"
        manifest = read_document(path)
        if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
            raise CannotRun(_("{path} does not list cases that mapcert exported.", path=path))
        require_version(str(path), manifest.get("version"), VERSION)
        if (manifest.get("standard"), manifest.get("profile")) != (request.standard.id, _settings(request)):
            raise CannotRun(_("The cases in {path} were exported under another standard or profile.", path=folder))
        self.each, self._entries = manifest.get("each"), manifest.get("cases")
        self.seed: int = manifest.get("seed", 0)
        is_whole = isinstance(self._entries, list) and self._entries and all(map(_is_entry, self._entries))
        if not is_whole or not isinstance(self.seed, int) or not isinstance(self.each, str | None):
            raise CannotRun(_("{path} does not list cases that mapcert exported.", path=path))
        listed = {entry["id"] for entry in self._entries or ()}
        if unlisted := sorted({each.name for each in folder.glob("cases/[0-9]*") if each.is_dir()} - listed):
            raise CannotRun(_("Case {case} in {path} is not as it was exported.", case=unlisted[0], path=folder))
        self.missing: list[str] = []
        """The cases without a result, once all have been read."""

    def groups(self) -> dict[Group, list[Case]]:
        groups: dict[Group, list[Case]] = {}
        for entry in self._entries or ():
            files = read_files(self._folder / "cases" / entry["id"])
            if _digest(files) != entry["sha256"]:
                raise CannotRun(
                    _("Case {case} in {path} is not as it was exported.", case=entry["id"], path=self._folder)
                )
            if response := next(self._responses(self._folder / "results" / entry["id"]), None):
                case = Case(f"{entry['id']} ({entry['name']})", files, response=response)
                groups.setdefault(entry["group"], []).append(case)
            else:
                self.missing.append(entry["id"])
        return groups

    def _responses(self, stem: Path) -> Iterator[Response]:
        exit_file, *streams = (stem.with_suffix(suffix) for suffix in (".exit", ".out", ".err"))
        word = read_text(exit_file).strip() if exit_file.is_file() else ""
        output, errors = (read_bytes(path) if path.is_file() else b"" for path in streams)
        if word == "timeout":
            yield Response(Answer.HUNG, _("it gave no answer in time"))
        elif word.removeprefix("-").isdecimal() and len(word) < 12:
            yield interpret(int(word), output, errors, self._rejections)
        elif word:
            raise CannotRun(_("{path} must hold an exit code, or the word timeout.", path=exit_file))


def _is_entry(entry: Any) -> bool:
    texts = isinstance(entry, dict) and all(isinstance(entry.get(key), str) for key in ("id", "name", "sha256"))
    return texts and entry["id"].isdecimal() and len(entry["id"]) < 12 and entry.get("group") in get_args(Group)


def _settings(request: Request) -> object:
    return json.loads(json.dumps(request.profile.settings.get(request.standard.id, {}), default=str))


def _digest(files: Files) -> str:
    listing = "".join(f"{hashlib.sha256(files[name]).hexdigest()} {name}\n" for name in sorted(files))
    return hashlib.sha256(listing.encode(errors="backslashreplace")).hexdigest()
