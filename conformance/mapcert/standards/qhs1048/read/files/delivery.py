"""Decodes every file of a delivery, without judging it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.profile import Profile
from mapcert.core.violation import Place, Region
from mapcert.standards.qhs1048.codes import BIG, DOUBLE, FLOAT, LITTLE, Form
from mapcert.standards.qhs1048.read.files.binary_attributes import decode_binary_attributes
from mapcert.standards.qhs1048.read.files.binary_coordinates import decode_binary_coordinates
from mapcert.standards.qhs1048.read.files.border import BorderDecoder
from mapcert.standards.qhs1048.read.files.signatures import signature_of
from mapcert.standards.qhs1048.read.files.signatures.signature import Signature
from mapcert.standards.qhs1048.read.files.tables import decode_csv_export, decode_sqlite, decode_workbook
from mapcert.standards.qhs1048.read.files.text_attributes import decode_text_attributes
from mapcert.standards.qhs1048.read.files.text_coordinates import decode_text_coordinates
from mapcert.standards.qhs1048.read.model.containers import Aspect, AttributeFile, Container
from mapcert.standards.qhs1048.read.stems import is_append, pair_stem_of
from mapcert.standards.qhs1048.readings import BYTE_ORDER, COORDINATE_WIDTH, SECTION
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)

_DECODERS = {
    Form.BINARY_ATTRIBUTES: decode_binary_attributes,
    Form.TEXT_ATTRIBUTES: decode_text_attributes,
    Form.BINARY_COORDINATES: decode_binary_coordinates,
    Form.TEXT_COORDINATES: decode_text_coordinates,
}


def decode(delivery: Delivery, profile: Profile, limits: Limits) -> Iterator[Container]:
    """Each container has `items`, and an item with a shape has its points in `shape.lines`."""
    borders = BorderDecoder(
        BIG if profile.option(SECTION, BYTE_ORDER) == BIG else LITTLE,
        FLOAT if profile.option(SECTION, COORDINATE_WIDTH) == FLOAT else DOUBLE,
    )
    for file in delivery.files:
        limits.enforce("memory-file-size", file.size, file.name)
    signatures = {file: signature_of(file) for file in delivery.files}
    has_map = any(signature.certain for signature in signatures.values())
    names = [file.name for file in (*delivery.files, *delivery.others)]
    for file, form in _forms_of(signatures).items():
        for container in file.recall((file, form), partial(_decode_file, file, form, borders, names, limits)):
            if isinstance(container, AttributeFile):
                container.is_doubtful = has_map and not signatures[file].certain
            yield container


def _forms_of(signatures: Mapping[DeliveredFile, Signature]) -> dict[DeliveredFile, Form | None]:
    """The form of each claimed file. X.csv is an exported table, and no attribute file, beside XAppend.csv."""
    forms = {file: signature.form for file, signature in signatures.items()}
    partners = {
        (pair_stem_of(file.name), file.suffix)
        for file, form in forms.items()
        if is_append(file.name) and form in (Form.CSV_EXPORT, Form.TEXT_ATTRIBUTES, None)
    }
    for file, form in forms.items():
        if form is Form.TEXT_ATTRIBUTES and (pair_stem_of(file.name), file.suffix) in partners:
            forms[file] = Form.CSV_EXPORT
    return forms


def _decode_file(
    file: DeliveredFile, form: Form | None, borders: BorderDecoder, names: Sequence[str], limits: Limits
) -> Sequence[Container]:
    match form:
        case None:
            return [_unknown(file)]
        case Form.SQLITE:
            return decode_sqlite(file, borders, names)
        case Form.WORKBOOK:
            return decode_workbook(file, borders, names, limits)
        case Form.CSV_EXPORT:
            return [decode_csv_export(file, borders)]
        case Form.BORDER:
            return [borders.decode_file(file.name, file.path.read_bytes())]
        case _:
            return [_DECODERS[form](file.name, file.path.read_bytes())]


def _unknown(file: DeliveredFile) -> Container:
    container = Container(file=file.name, form=None, is_whole=False)
    message = _("the file begins like no attribute file, coordinate file, table or BorderCoordinate value")
    place = Place(file.name, region=lambda: Region(0, min(file.size, 8)))
    container.fault(Aspect.FORM, place, message if file.size else _("the file is empty"))
    return container
