"""What the text forms share: their encoding and their lines."""

from mapcert.core.violation import Place, Violation
from mapcert.standards.qhs1048.read.characters import GB, LINE_END, codec_of_file
from mapcert.standards.qhs1048.read.model.containers import Aspect, Container
from mapcert.support.i18n import messages

_ = messages(__name__)


def decode_lines(data: bytes) -> tuple[str, str, list[str]]:
    """The codec, the first line end and the lines. The last is empty if the file ends in a line end."""
    codec = codec_of_file(data)
    text = data.decode(codec, "replace").removeprefix("\ufeff")
    line_end = LINE_END.search(text)
    return codec, line_end[0] if line_end else "\r\n", LINE_END.split(text)


def note_encoding(container: Container, lines: list[str]) -> None:
    if container.codec != GB:
        wide = (number for number, line in enumerate(lines, 1) if not line.isascii())
        place = Place(container.file, line=next(wide, 1) if container.codec == "utf-8" else 1)
        container.found[Aspect.ENCODING].append(wrong_encoding(place, container.codec))


def wrong_encoding(place: Place, codec: str) -> Violation:
    name = "-".join(codec.upper().split("-")[:2])
    encoding = _("UTF-8 with a byte-order mark") if codec == "utf-8-sig" else name
    message = _("the text is encoded in {encoding}, where the standard wants ASCII and GB 2312", encoding=encoding)
    return Violation(place, message, expected="GB 2312", actual=name)
