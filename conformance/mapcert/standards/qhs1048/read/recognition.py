"""The standard names no file extension, so a file is known by its content, or else by the files beside it."""

import re
from functools import cached_property

from mapcert.core.delivery import Claim, DeliveredFile, Delivery
from mapcert.core.profile import Profile
from mapcert.intake.prose import Names, text_holds_data
from mapcert.standards.qhs1048.codes import COORDINATE_FORMS, Form
from mapcert.standards.qhs1048.read.characters import codec_of_file
from mapcert.standards.qhs1048.read.files.signatures import signature_of
from mapcert.standards.qhs1048.read.files.sizes import HEAD_SIZE
from mapcert.standards.qhs1048.read.stems import is_append, pair_stem_of
from mapcert.standards.qhs1048.readings import FILE_PAIRS, SECTION
from mapcert.support.limits import Limits

_DATA_SUFFIXES = {".bin", ".dat", ".db", ".sqlite", ".sqlite3"}
_OTHER_FORMAT = re.compile(
    r"(-(wal|shm|journal)|\.(md|rst|pdf|docx?|xlsx?|ods|pptx?|wps|html?|xml|json|geojson|toml|ini|sql|log|png|jpe?g|tiff?"
    r"|bmp|dwg|shp|shx|dbf|prj|cpg|sbn|sbx|mif|mid|tab|parquet|gpx|nmea|md5|sha256|sig|zip|rar|7z|gz))$",
    re.IGNORECASE,
)
"""Such a file is not blamed as a damaged part of the map. Intake says from its content whether it is unread."""
_STUMP = 8
"""Text this short may be what is left of a first line."""
_VALUE = re.compile(r"[^\s,;|，\"]+")


def recognise(delivery: Delivery, profile: Profile, asked: bool) -> Claim:
    files = _Files(delivery, profile, asked)
    return Claim(tuple(files.certain), tuple(filter(files.may_belong, delivery.files)))


class _Files:
    def __init__(self, delivery: Delivery, profile: Profile, asked: bool) -> None:
        self._signatures = {file: signature_of(file) for file in delivery.files}
        self._profile, self._asked = profile, asked
        self.certain = [file for file, signature in self._signatures.items() if signature.certain]
        self._stems = {pair_stem_of(file.name) for file in self.certain}
        self._suffixes = {file.suffix for file in self.certain} | (_DATA_SUFFIXES if self.certain else set())

    def may_belong(self, file: DeliveredFile) -> bool:
        signature = self._signatures[file]
        if signature.certain or signature.is_foreign:
            return False
        is_namesake = pair_stem_of(file.name) in self._stems
        if signature.form is Form.WORKBOOK:
            return any(
                is_append(each.name) and pair_stem_of(each.name) == pair_stem_of(file.name) for each in self.certain
            )
        is_other = bool(_OTHER_FORMAT.search(file.basename))
        is_all_there_is = self._asked and (file.named or not self.certain) and not is_other
        if signature.form and signature.is_text:
            return is_all_there_is or (bool(self.certain) and self._may_be_attributes(file, is_namesake, is_other))
        if is_other:
            return False
        if signature.is_text and file.size > _STUMP:
            return (self._asked and file.named) or (is_namesake and self._is_beyond_prose(file))
        return bool(signature.form) or is_namesake or is_all_there_is or file.suffix in self._suffixes

    def _is_beyond_prose(self, file: DeliveredFile) -> bool:
        """A table whose titles are lost still has values where a note has words."""
        head = file.head(HEAD_SIZE)
        text = head.decode(codec_of_file(head), "replace")
        return file.suffix != ".txt" and (file.suffix in (".csv", ".prn") or text_holds_data(text, self._names))

    def _may_be_attributes(self, file: DeliveredFile, is_namesake: bool, is_other: bool) -> bool:
        """Of a table with its own titles. The reader checks it if it names the entities, or calls it unread."""
        if any(pair.is_for(file.name) for pair in self._profile.option(SECTION, FILE_PAIRS)):
            return True
        head = file.head(HEAD_SIZE)
        text = head.decode(codec_of_file(head), "replace")
        lines = [line for line in text.splitlines() if line.strip()][1:]
        rows = [{*_VALUE.findall(line), *map(str.strip, line.split(","))} for line in lines]
        listed = {name for row in rows for name in self._names.among(list(row)) & self._basenames}
        if 2 * len(listed) > len(rows):
            return False
        if not is_other and (is_namesake or self._signatures[file].is_keyed or text_holds_data(text, self._names)):
            return is_namesake or bool(self._coordinates)
        return 2 * sum(not row.isdisjoint(self._labels) for row in rows) >= len(rows) > 0

    @cached_property
    def _names(self) -> Names:
        return Names(file.name for file in self._signatures)

    @cached_property
    def _basenames(self) -> set[str]:
        return {file.basename.casefold() for file in self._signatures}

    @cached_property
    def _coordinates(self) -> list[DeliveredFile]:
        return [file for file in self.certain if self._signatures[file].form in COORDINATE_FORMS]

    @cached_property
    def _labels(self) -> set[str]:
        """The entities' names and ids. It takes a second reading, so only a table that passes for a note asks."""
        from mapcert.standards.qhs1048.read.files.delivery import decode

        limits = Limits()
        files = tuple(file for file in self._coordinates if file.size <= limits.memory_file_size)
        items = (item for container in decode(Delivery(files), self._profile, limits) for item in container.items)
        return {label for item in items for label in (item.id, item.name) if label and not label.isdecimal()}
