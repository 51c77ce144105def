"""Decodes every file of a delivery, without judging it."""

from collections.abc import Iterator, Sequence

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.profile import Profile
from mapcert.core.violation import Place, Region
from mapcert.standards.qhs1048.codes import Form
from mapcert.standards.qhs1048.read.files.binary_attributes import decode_binary_attributes
from mapcert.standards.qhs1048.read.files.binary_coordinates import decode_binary_coordinates
from mapcert.standards.qhs1048.read.files.border import BorderDecoder
from mapcert.standards.qhs1048.read.files.tables import decode_csv_export, decode_sqlite
from mapcert.standards.qhs1048.read.files.text_attributes import decode_text_attributes
from mapcert.standards.qhs1048.read.files.text_coordinates import decode_text_coordinates
from mapcert.standards.qhs1048.read.model.containers import Aspect, Container
from mapcert.standards.qhs1048.read.recognition import forms_of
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
    borders = BorderDecoder(profile.option(SECTION, BYTE_ORDER), profile.option(SECTION, COORDINATE_WIDTH))
    for file in delivery.files:
        limits.enforce("memory-file-size", file.size, file.name)
    for file, form in forms_of(delivery.files).items():
        yield from _decode_file(file, form, borders)


def _decode_file(file: DeliveredFile, form: Form | None, borders: BorderDecoder) -> Sequence[Container]:
    match form:
        case None:
            return [_unknown(file)]
        case Form.SQLITE:
            return decode_sqlite(file, borders)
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
