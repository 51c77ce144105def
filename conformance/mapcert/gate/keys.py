"""Ed25519 key pairs, as PEM files."""

import hashlib
import os
from pathlib import Path

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization as pem
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

PASSPHRASE = "MAPCERT_KEY_PASSPHRASE"
MAX_KEY_BYTES = 65_536


def generate(private_path: Path, public_path: Path) -> str:
    """Writes a new pair, both files or neither, and returns its fingerprint."""
    key, passphrase = Ed25519PrivateKey.generate(), _passphrase()
    encryption = pem.BestAvailableEncryption(passphrase) if passphrase else pem.NoEncryption()
    private = key.private_bytes(pem.Encoding.PEM, pem.PrivateFormat.PKCS8, encryption)
    public = key.public_key().public_bytes(pem.Encoding.PEM, pem.PublicFormat.SubjectPublicKeyInfo)
    private_path.parent.mkdir(parents=True, exist_ok=True)
    created: list[Path] = []
    try:
        for path, content, mode in ((private_path, private, 0o600), (public_path, public, 0o644)):
            descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0), mode)
            created.append(path)
            with os.fdopen(descriptor, "wb") as stream:
                stream.write(content)
    except BaseException as error:
        for made in created:
            made.unlink()
        if isinstance(error, FileExistsError):
            raise CannotRun(_("{path} exists, and a key is never overwritten. Choose a new name.", path=path)) from None
        raise
    return fingerprint(key.public_key())


def fingerprint(key: Ed25519PublicKey) -> str:
    return hashlib.sha256(key.public_bytes_raw()).hexdigest()


def load_private(path: Path) -> Ed25519PrivateKey:
    content = _read(path)
    encrypted = b"ENCRYPTED" in content
    try:
        key = pem.load_pem_private_key(content, _passphrase() if encrypted else None)
    except (ValueError, TypeError, UnsupportedAlgorithm):
        if encrypted:
            raise CannotRun(
                _("{path} is encrypted. Put its passphrase in {name}.", path=path, name=PASSPHRASE)
            ) from None
        key = None
    if not isinstance(key, Ed25519PrivateKey):
        raise CannotRun(_("{path} is not a private Ed25519 key. Use the .key file of mapcert keygen.", path=path))
    return key


def load_public(path: Path) -> Ed25519PublicKey:
    try:
        key = pem.load_pem_public_key(_read(path))
    except (ValueError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Ed25519PublicKey):
        raise CannotRun(_("{path} is not a public Ed25519 key. Use the .pub file of mapcert keygen.", path=path))
    return key


def _passphrase() -> bytes | None:
    return os.fsencode(os.environ.get(PASSPHRASE, "")) or None


def _read(path: Path) -> bytes:
    if not path.is_file():
        raise CannotRun(_("There is no key file {path}.", path=path))
    with path.open("rb") as stream:
        return stream.read(MAX_KEY_BYTES)
