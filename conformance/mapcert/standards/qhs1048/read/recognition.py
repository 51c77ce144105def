"""The standard names no file extension, so a file is known by its content, or else by the files beside it."""

from collections.abc import Sequence
from pathlib import PurePosixPath

from mapcert.core.delivery import Claim, DeliveredFile, Delivery
from mapcert.core.profile import Profile
from mapcert.standards.qhs1048.codes import Form
from mapcert.standards.qhs1048.read.files.signatures import Signature, signature_of
from mapcert.standards.qhs1048.schema import APPEND

_DATA_SUFFIXES = {".bin", ".dat", ".db", ".sqlite", ".sqlite3"}
_COORDINATE_FORMS = (Form.BINARY_COORDINATES, Form.TEXT_COORDINATES)
_APPEND = APPEND.casefold()
_STUMP = 8
"""Text this short may be what is left of a first line."""


def recognise(delivery: Delivery, profile: Profile, asked: bool) -> Claim:
    signatures = {file: signature_of(file) for file in delivery.files}
    certain = [file for file, signature in signatures.items() if signature.certain]
    stems = {stem_of(file.name).removesuffix(_APPEND) for file in certain}
    suffixes = {file.suffix for file in certain} | (_DATA_SUFFIXES if certain else set())
    has_coordinates = any(signatures[file].form in _COORDINATE_FORMS for file in certain)

    def may_belong(file: DeliveredFile, signature: Signature) -> bool:
        if signature.certain or signature.is_foreign:
            return False
        if signature.form and not signature.is_text:
            return True
        is_namesake = stem_of(file.name).removesuffix(_APPEND) in stems
        is_all_there_is = asked and (file.named or not certain)
        if signature.form:
            return is_namesake or is_all_there_is or (signature.is_keyed and has_coordinates)
        if signature.is_text and file.size > _STUMP:
            return (asked and file.named) or (is_namesake and file.suffix != ".txt")
        return is_namesake or is_all_there_is or file.suffix in suffixes

    return Claim(tuple(certain), tuple(file for file, signature in signatures.items() if may_belong(file, signature)))


def forms_of(files: Sequence[DeliveredFile]) -> dict[DeliveredFile, Form | None]:
    """The form of each claimed file. X.csv is an exported table, and no attribute file, beside XAppend.csv."""
    forms = {file: signature_of(file).form for file in files}
    partners = {
        (stem_of(file.name).removesuffix(_APPEND), file.suffix)
        for file, form in forms.items()
        if stem_of(file.name).endswith(_APPEND) and form in (Form.CSV_EXPORT, Form.TEXT_ATTRIBUTES, None)
    }
    for file, form in forms.items():
        if form is Form.TEXT_ATTRIBUTES and (stem_of(file.name).removesuffix(_APPEND), file.suffix) in partners:
            forms[file] = Form.CSV_EXPORT
    return forms


def stem_of(name: str) -> str:
    """With the folder, and in one letter case."""
    path = PurePosixPath(name)
    return (path.parent / path.stem).as_posix().casefold()
