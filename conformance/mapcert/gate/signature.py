"""Signs a report's files and the hashes of its inputs, and verifies them."""

import hashlib
import json
import posixpath
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from mapcert.core.interface.registry import find_standard
from mapcert.core.profile import Profile
from mapcert.core.report import Report
from mapcert.intake.paths import open_delivery
from mapcert.intake.report_files import HTML, JSON, MANIFEST, SIGNATURE, written_by_mapcert
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages
from mapcert.support.limits import Limits
from mapcert.support.versions import require_version

_ = messages(__name__)

FORMAT = "mapcert-manifest"
MANIFEST_VERSION = 1

Manifest = Mapping[str, Any]


class NotVerified(Exception):
    """The signature does not hold, so nothing that the manifest says can be trusted."""


def sign(report: Report, files: Mapping[str, bytes], key: Ed25519PrivateKey) -> dict[str, bytes]:
    """The manifest, and the signature over its exact bytes, by file name."""
    manifest = {
        "format": FORMAT,
        "version": MANIFEST_VERSION,
        "standard": report.standard,
        "verdict": report.verdict,
        "created": report.created,
        "reports": {name: hashlib.sha256(content).hexdigest() for name, content in files.items()},
        "inputs": [{"name": file.name, "role": file.role, "sha256": file.sha256} for file in report.inputs],
        "ignored": report.ignored,
    }
    content = (json.dumps(manifest, indent=1) + "\n").encode()
    return {MANIFEST: content, SIGNATURE: key.sign(content)}


def signed_manifest(folder: Path, key: Ed25519PublicKey) -> Manifest:
    if not folder.is_dir():
        raise CannotRun(_("There is no folder {path}. Name the one that --out wrote.", path=folder))
    for name in (MANIFEST, SIGNATURE):
        if not (folder / name).is_file():
            raise NotVerified(_("{name} is missing, so the report is not signed.", name=name))
    content = (folder / MANIFEST).read_bytes()
    try:
        key.verify((folder / SIGNATURE).read_bytes(), content)
    except InvalidSignature:
        raise NotVerified(_("The signature was made with another key, or it or the manifest was edited.")) from None
    try:
        manifest = json.loads(content)
    except (ValueError, RecursionError):
        manifest = None
    if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
        raise NotVerified(_("What this key signed is not a manifest of mapcert."))
    require_version(folder / MANIFEST, manifest.get("version"), MANIFEST_VERSION)
    return manifest


def report_faults(folder: Path, manifest: Manifest) -> Iterator[Text]:
    for name in (HTML, JSON):
        if not (folder / name).is_file():
            yield _("{name} is missing.", name=name)
        elif hashlib.sha256((folder / name).read_bytes()).hexdigest() != manifest["reports"][name]:
            yield _("{name} was changed after it was signed.", name=name)


def delivery_faults(paths: list[Path], manifest: Manifest, limits: Limits) -> Iterator[Text]:
    signed = {file["name"]: file["sha256"] for file in manifest["inputs"] if file["role"] == "map"}
    with open_delivery(paths, limits) as delivery:
        # The same map may come as a folder, or zipped inside one more.
        basenames = set(map(posixpath.basename, signed))
        signed_root = _common_folder(signed)
        found_root = _common_folder(file.name for file in delivery.files if file.basename in basenames)
        expected = {_seen_from(signed_root, name): name for name in signed}
        ignored = {_seen_from(signed_root, name) for name in manifest["ignored"]}
        claim = find_standard(manifest["standard"]).recognise(delivery, Profile(), False)
        map_files = set(claim.certain)
        for file in delivery.files:
            name = _seen_from(found_root, file.name)
            if name in expected:
                if file.sha256() != signed[expected.pop(name)]:
                    yield _("{name} differs from the file that was checked.", name=file.name)
            elif file in map_files or not (name in ignored or written_by_mapcert(file.path)):
                yield _("{name} was not in the delivery that was checked.", name=file.name)
        for name in expected.values():
            yield _("{name} was checked, and is not in this delivery.", name=name)


def _common_folder(names: Iterable[str]) -> str:
    return posixpath.commonpath([posixpath.dirname(f"/{name}") for name in names] or ["/"])


def _seen_from(folder: str, name: str) -> str:
    return posixpath.relpath(f"/{name}", folder or "/")
