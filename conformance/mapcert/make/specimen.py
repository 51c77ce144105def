"""Samples, valid or with one fault, written to disk with the evidence that they need."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from mapcert.core.interface.fault import Evidence, Fault
from mapcert.core.interface.standard import Standard
from mapcert.core.profile import Profile


@dataclass(frozen=True)
class Specimen:
    standard: Standard
    draft: Any
    evidence: Evidence = field(default_factory=Evidence)

    def write(self, folder: Path, profile: Profile | None = None) -> None:
        self._write_draft(self.draft, folder, profile)

    def write_evidence(self, folder: Path, profile: Profile | None = None) -> dict[str, Any]:
        """Writes the evidence, if there is any, and returns it as arguments for `mapcert.check`."""
        evidence = self.evidence
        arguments: dict[str, Any] = {
            "surveys": _write_files(folder, evidence.surveys),
            "survey_kind": evidence.survey_kind,
            "design_tables": _write_files(folder, evidence.design_tables),
        }
        if evidence.profile is not None:
            [arguments["profile"]] = _write_files(folder, {"profile.toml": evidence.profile.encode()})
        if evidence.previous is not None:
            arguments["previous"] = folder / "previous"
            self._write_draft(evidence.previous, folder / "previous", profile)
        return {name: value for name, value in arguments.items() if value}

    def _write_draft(self, draft: Any, folder: Path, profile: Profile | None) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.standard.maker.write(draft, folder, profile or Profile())


def sample(standard: Standard, *, size: int | None = None, seed: int = 0, fault: Fault | None = None) -> Specimen:
    maker = standard.maker
    if fault and fault.sample:
        draft = maker.edge_cases[fault.sample]()
    else:
        draft = maker.build(maker.default_size if size is None else size, seed)
    return Specimen(standard, draft, (fault.plant(draft) if fault else None) or Evidence())


def valid_specimens(standard: Standard) -> Iterator[tuple[str, Specimen]]:
    yield "sample", sample(standard)
    for name, build in standard.maker.edge_cases.items():
        yield name, Specimen(standard, build())


def command_line(arguments: Mapping[str, Any], relative_to: Path | None = None) -> list[str]:
    """The arguments that `write_evidence` returns, as options of `mapcert check`."""
    words = []
    for name, values in arguments.items():
        for value in values if isinstance(values, list) else [values]:
            shown = value.relative_to(relative_to).as_posix() if relative_to and isinstance(value, Path) else value
            words += ["--" + name.replace("_", "-").replace("surveys", "survey").replace("tables", "table"), str(shown)]
    return words


def _write_files(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    for name, content in files.items():
        folder.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return [folder / name for name in files]
