"""Signs a report's files and the hashes of its inputs, and verifies them."""

import hashlib
import json
import posixpath
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from mapcert.core.delivery import Delivery
from mapcert.core.report import Report
from mapcert.intake.litter import has_litter_name
from mapcert.intake.paths import open_delivery
from mapcert.intake.report_files import FOLDER_FILES, HTML, JSON, MANIFEST, SIGNATURE
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages
from mapcert.support.limits import Limits
from mapcert.support.versions import require_version

_ = messages(__name__)

FORMAT = "mapcert-manifest"
MANIFEST_VERSION = 1

Manifest = Mapping[str, Any]
Entry = dict[str, str]


class NotVerified(Exception):
    """The signature does not hold, so nothing that the manifest says can be trusted."""


def sign(
    report: Report, files: Mapping[str, bytes], others: Sequence[Entry], key: Ed25519PrivateKey
) -> dict[str, bytes]:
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
        "others": others,
        "qualifications": report.qualifications,
    }
    content = (json.dumps(manifest, indent=1) + "\n").encode()
    return {MANIFEST: content, SIGNATURE: key.sign(content)}


def other_entries(delivery: Delivery, without: Iterable[Path]) -> list[Entry]:
    """Every file and link that is not the map's, except copies of these reports."""
    reports = _digests(without)
    files = ({"name": file.name, "sha256": file.sha256()} for file in delivery.others if file.sha256() not in reports)
    links = ({"name": name, "link": target} for name, target in delivery.links)
    return sorted([*files, *links], key=lambda entry: entry["name"])


def _digests(paths: Iterable[Path]) -> set[str]:
    return {hashlib.sha256(path.read_bytes()).hexdigest() for path in paths if path.is_file()}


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


def qualifications(folder: Path, manifest: Manifest) -> list[Text]:
    """Of a report that has been verified. An early manifest has none, so its report says what the profile set."""
    if "qualifications" in manifest:
        return list(manifest["qualifications"])
    readings = json.loads((folder / JSON).read_bytes())["readings"]
    return [
        _("The profile set {reading} to {option}.", reading=reading["id"], option=reading.get("option", ""))
        for reading in readings
        if reading["source"] == "profile"
    ]


def covers_every_file(manifest: Manifest) -> bool:
    """An early manifest only names the files that are no part of the map, and does not even name all litter."""
    return "others" in manifest


def delivery_faults(paths: list[Path], folder: Path, manifest: Manifest, limits: Limits) -> Iterator[Text]:
    """The reports in `folder` may lie in the delivery too."""
    is_whole = covers_every_file(manifest)
    named = (
        name for name in manifest["ignored"] if not _is_litter(name) and posixpath.basename(name) not in FOLDER_FILES
    )
    others = manifest["others"] if is_whole else [{"name": name} for name in named]
    signed = [*(entry for entry in manifest["inputs"] if entry["role"] == "map"), *others]
    with open_delivery(paths, limits) as delivery:
        everything = replace(delivery, others=(*delivery.files, *delivery.others))
        found = other_entries(everything, without=[folder / name for name in FOLDER_FILES])
        litter = {file.name for file in delivery.others}
    if not is_whole:
        found = [entry for entry in found if entry["name"] not in litter]
    # The same delivery may come as a folder, or zipped inside one more.
    basenames = {posixpath.basename(entry["name"]) for entry in signed if not _is_litter(entry["name"])}
    signed_root, found_root = (
        _common_folder(entry["name"] for entry in entries if posixpath.basename(entry["name"]) in basenames)
        for entries in (signed, found)
    )
    expected = {_seen_from(signed_root, entry["name"]): entry for entry in signed}
    for entry in found:
        before = expected.pop(_seen_from(found_root, entry["name"]), None)
        if before is None:
            yield _("{name} was not in the delivery that was checked.", name=entry["name"])
        elif any(key in before and before[key] != entry.get(key) for key in ("sha256", "link")):
            yield _("{name} differs from the file that was checked.", name=entry["name"])
    for entry in expected.values():
        yield _("{name} was checked, and is not in this delivery.", name=entry["name"])


def _is_litter(name: str) -> bool:
    return any(map(has_litter_name, name.split("/")))


def _common_folder(names: Iterable[str]) -> str:
    return posixpath.commonpath([posixpath.dirname(f"/{name}") for name in names] or ["/"])


def _seen_from(folder: str, name: str) -> str:
    return posixpath.relpath(f"/{name}", folder or "/")
