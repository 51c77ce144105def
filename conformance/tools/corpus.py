"""Keeps corpus/ equal to what `mapcert corpus` writes."""

from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.core.interface.registry import standards
from mapcert.make.corpus import write_corpus
from tools.generated import ROOT, synchronise

CORPUS = ROOT / "corpus"


def _files(folder: Path) -> list[Path]:
    return [path for path in folder.rglob("*") if path.is_file()]


def main() -> None:
    with TemporaryDirectory() as scratch:
        write_corpus(standards(), Path(scratch))
        files = {CORPUS / path.relative_to(scratch): path.read_bytes() for path in _files(Path(scratch))}
    existing = [path for standard in standards() for path in _files(CORPUS / standard.id)]
    synchronise(files, existing=existing, environment="generated")


if __name__ == "__main__":
    main()
