"""The standard names no file extension, so a file is known by its content, or else by the files beside it."""

from mapcert.core.delivery import Claim, DeliveredFile, Delivery
from mapcert.core.profile import Profile
from mapcert.standards.qhs1048.codes import Form
from mapcert.standards.qhs1048.read.files.signatures import signature_of
from mapcert.standards.qhs1048.read.files.signatures.signature import Signature
from mapcert.standards.qhs1048.read.stems import pair_stem_of

_DATA_SUFFIXES = {".bin", ".dat", ".db", ".sqlite", ".sqlite3"}
_COORDINATE_FORMS = (Form.BINARY_COORDINATES, Form.TEXT_COORDINATES)
_STUMP = 8
"""Text this short may be what is left of a first line."""


def recognise(delivery: Delivery, profile: Profile, asked: bool) -> Claim:
    signatures = {file: signature_of(file) for file in delivery.files}
    certain = [file for file, signature in signatures.items() if signature.certain]
    stems = {pair_stem_of(file.name) for file in certain}
    suffixes = {file.suffix for file in certain} | (_DATA_SUFFIXES if certain else set())
    has_coordinates = any(signatures[file].form in _COORDINATE_FORMS for file in certain)

    def may_belong(file: DeliveredFile, signature: Signature) -> bool:
        if signature.certain or signature.is_foreign:
            return False
        if signature.form and not signature.is_text:
            return True
        is_namesake = pair_stem_of(file.name) in stems
        is_all_there_is = asked and (file.named or not certain)
        if signature.form:
            return is_namesake or is_all_there_is or (signature.is_keyed and has_coordinates)
        if signature.is_text and file.size > _STUMP:
            return (asked and file.named) or (is_namesake and file.suffix != ".txt")
        return is_namesake or is_all_there_is or file.suffix in suffixes

    return Claim(tuple(certain), tuple(file for file, signature in signatures.items() if may_belong(file, signature)))
