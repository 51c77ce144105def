"""Writes the corpus: valid samples, one invalid sample for each fault, and what each must give."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from mapcert.core.interface.registry import passing_over
from mapcert.core.interface.standard import Standard
from mapcert.core.report import Verdict
from mapcert.make.specimen import Specimen, command_line, sample, valid_specimens

MANIFEST_VERSION = 1


def write_corpus(standards: Iterable[Standard], folder: Path) -> int:
    cases = []
    for standard in standards:
        with passing_over(standard.id):
            cases += list(_write_cases(standard, folder))
    lines = ",\n".join(f"  {json.dumps(case, ensure_ascii=False)}" for case in cases)
    (folder / "manifest.json").write_bytes(f'{{"version": {MANIFEST_VERSION}, "cases": [\n{lines}\n]}}\n'.encode())
    return len(cases)


def _write_cases(standard: Standard, root: Path) -> Iterator[dict[str, Any]]:
    for name, specimen in valid_specimens(standard):
        yield _write_case(specimen, root, f"{standard.id}/valid/{name}") | {"verdict": Verdict.CONFORMANT}
    for fault in standard.faults:
        if fault.in_corpus:
            case = _write_case(sample(standard, fault=fault), root, f"{standard.id}/invalid/{fault.name}")
            yield case | {"verdict": fault.verdict, "rule": fault.rule.id, "clause": fault.rule.clause}


def _write_case(specimen: Specimen, root: Path, path: str) -> dict[str, Any]:
    specimen.write(root / path)
    arguments = command_line(specimen.write_evidence(root / f"{path}.evidence"), relative_to=root)
    return {"path": path, "standard": specimen.standard.id} | ({"arguments": arguments} if arguments else {})
