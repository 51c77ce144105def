"""Deleting, emptying, renaming, repacking or converting a part of a faulty delivery never silently passes it."""

import base64
import csv
import gzip
import io
import json
import shutil
import tarfile
import zipfile
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import assume
from hypothesis import strategies as st
from openpyxl import Workbook

from mapcert import CannotRun
from mapcert.core.interface.registry import standards
from tests.checking import check, errors
from tests.laws import law
from tools.corpus import CORPUS

CASES = json.loads((CORPUS / "manifest.json").read_bytes())["cases"]


def moved(path, name, content):
    path.unlink()
    (path.parent / name).parent.mkdir(exist_ok=True)
    (path.parent / name).write_bytes(content)


def zipped(path):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.write(path, path.name)
    return stream.getvalue()


def tarred(path):
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w:xz") as archive:
        archive.add(path, path.name)
    return stream.getvalue()


def rows_of(path):
    assume(path.suffix == ".csv")
    rows = list(csv.reader(io.StringIO(path.read_bytes().decode("utf-8-sig", "replace"))))
    assume(len(rows) > 1 and all(len(row) == len(rows[0]) for row in rows))
    return rows


def as_workbook(path):
    book, stream = Workbook(), io.BytesIO()
    book.active.title = path.stem[:31]
    for row in rows_of(path):
        book.active.append(row)
    book.save(stream)
    moved(path, f"{path.stem}.xlsx", stream.getvalue())


def as_json(path):
    header, *rows = rows_of(path)
    moved(path, f"{path.stem}.json", json.dumps([dict(zip(header, row, strict=True)) for row in rows]).encode())


def without_header(path):
    rows_of(path)
    path.write_bytes(path.read_bytes().partition(b"\n")[2])


DISGUISES = {
    "ending": lambda path: moved(path, f"{path.name}.bak", path.read_bytes()),
    "document's name": lambda path: moved(path, "README.txt", path.read_bytes()),
    "picture's name": lambda path: moved(path, f"{path.stem}.png", path.read_bytes()),
    "litter's name": lambda path: moved(path, f"._{path.name}", path.read_bytes()),
    "litter's folder": lambda path: moved(path, f"__MACOSX/{path.name}", path.read_bytes()),
    "zip": lambda path: moved(path, "part.zip", zipped(path)),
    "misnamed zip": lambda path: moved(path, "letter.docx", zipped(path)),
    "tar": lambda path: moved(path, "part.tar.xz", tarred(path)),
    "gzip": lambda path: moved(path, f"{path.name}.gz", gzip.compress(path.read_bytes())),
    "base64": lambda path: moved(path, f"{path.name}.txt", base64.encodebytes(path.read_bytes())),
    "workbook": as_workbook,
    "json": as_json,
    "no header": without_header,
}
"""After each of these the part's data is still in the delivery."""

LOSSES = {
    "deleted": Path.unlink,
    "emptied": lambda path: path.write_bytes(b""),
    "first line only": lambda path: path.write_bytes(path.read_bytes().partition(b"\n")[0] + b"\n"),
}


@cache
def faulty(path):
    return check(CORPUS / path)


def faulty_cases(standard):
    own = (case for case in CASES if case["standard"] == standard.id and "arguments" not in case)
    return st.sampled_from([case["path"] for case in own if case["verdict"] == "non-conformant"])


def after(change, case, part):
    """The report, or None if the delivery is refused."""
    with TemporaryDirectory() as scratch:
        folder = shutil.copytree(CORPUS / case, Path(scratch, "map"))
        change(folder / part)
        try:
            return check(folder)
        except CannotRun:
            return None


each_standard = pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)


@each_standard
@law(20, data=st.data())
def test_a_faulty_part_in_disguise_is_never_conformant(standard, data):
    case = data.draw(faulty_cases(standard))
    delivered = {file.name for file in faulty(case).inputs if file.size > 64}
    parts = sorted(delivered & {finding.file for finding in errors(faulty(case))})
    # A misnamed file's fault may be its name.
    assume(parts and "name" not in " ".join(finding.rule for finding in errors(faulty(case))))
    disguise, part = data.draw(st.sampled_from(sorted(DISGUISES))), data.draw(st.sampled_from(parts))
    report = after(DISGUISES[disguise], case, part)
    assert report is None or report.verdict != "conformant"


@each_standard
@law(15, data=st.data())
def test_losing_one_part_never_silently_clears_the_errors_of_another(standard, data):
    case = data.draw(faulty_cases(standard))
    before = faulty(case)
    holders = {finding.file for finding in errors(before)}
    others = sorted({file.name for file in before.inputs} - holders)
    assume(others)
    # Most parts have nothing to do with the fault, so those that a finding points to are drawn more often.
    related = sorted({place.file for finding in errors(before) for place in finding.related} & set(others))
    part = data.draw(st.sampled_from(related or others) | st.sampled_from(others))
    changes = LOSSES | DISGUISES
    report = after(changes[data.draw(st.sampled_from(sorted(LOSSES)) | st.sampled_from(sorted(DISGUISES)))], case, part)
    if report and report.verdict == "conformant":
        cleared = {finding.rule for finding in errors(before)}
        # A conflict between two parts goes with either, but the rule must not then claim to have passed.
        said = {rule.id for rule in report.rules if rule.not_checked or (part in related and rule.status != "passed")}
        assert cleared <= said or report.count("warning") > before.count("warning")
