"""The edits of a dump that `mapcert build` refuses, though each value fits its field."""

from dataclasses import fields

from mapcert.core.profile import Profile
from mapcert.make.json_values import BadValue
from mapcert.standards.vstr021.make import writer
from mapcert.standards.vstr021.make.drafts import Boundary, Geometry, Link, Objects
from mapcert.support.errors import did_you_mean
from mapcert.support.i18n import messages

_ = messages(__name__)


def encode(file: writer.File) -> bytes:
    if isinstance(file, Objects):
        _check_keys(file)
    order = file.point_order if isinstance(file, Geometry) else None
    if isinstance(file, Geometry) and order is not None and sorted(order) != list(range(len(file.tracks))):
        raise BadValue("content.point_order", _("it must hold the index of each track once, or be null"))
    return writer.encode(file, Profile())


def _check_keys(file: Objects) -> None:
    keys: set[str] = set()
    for index, record in enumerate(file.records):
        if record.key in keys:
            raise BadValue(f"content.records[{index}].key", _("an earlier record has the key {key}", key=record.key))
        keys.add(record.key)
    for index, record in enumerate(file.records):
        for name in (field.name for field in fields(record) if field.type == Link):
            if isinstance(key := getattr(record, name), str) and key not in keys:
                fault = _("no record has the key {key}.{hint}", key=key, hint=did_you_mean(key, keys))
                raise BadValue(f"content.records[{index}].{name}", fault)
    boundaries = [record for record in file.records if isinstance(record, Boundary)]
    if file.listing is not None and sorted(file.listing) != sorted(boundary.key for boundary in boundaries):
        raise BadValue("content.listing", _("it must hold the key of each boundary once, or be null"))
    starts = sum(boundary.is_start for boundary in boundaries)
    if max(starts, len(boundaries) - starts) > 255:
        raise BadValue("content.records", _("a station has at most 255 start and 255 end boundaries"))
