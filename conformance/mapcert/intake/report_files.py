"""The names of the files that `--out` writes, and how to know any report from a delivery's files."""

import re
from pathlib import Path

HTML, JSON, MANIFEST, SIGNATURE = FOLDER_FILES = ("report.html", "report.json", "report.manifest", "report.sig")

_OWN_BEGINNING = re.compile(
    rb'<!DOCTYPE html>.*<meta name="generator" content="mapcert '
    rb'|\{\s*"schema_version": \d+,\s*"verdict"'
    rb'|\{\s*"format": "mapcert-manifest"'
    rb'|<\?xml [^>]*>\s*<testsuites name="mapcert"'
    rb'|\{\s*"\$schema": "[^"]*sarif[^"]*",[^{]*\{\s*"tool": \{\s*"driver": \{\s*"name": "mapcert"',
    re.DOTALL,
)


def written_by_mapcert(path: Path) -> bool:
    if path.suffix == Path(SIGNATURE).suffix:
        manifest = path.with_suffix(Path(MANIFEST).suffix)
        return path.stat().st_size == 64 and manifest.is_file() and written_by_mapcert(manifest)
    with path.open("rb") as stream:
        return bool(_OWN_BEGINNING.match(stream.read(512)))
