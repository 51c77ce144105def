"""Drafts to JSON values and back, guided by their annotations.

Class and field names are what users' dumps hold, so renaming one needs a new dump version and a migration.
"""

import math
import re
import typing
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from mapcert.support.errors import did_you_mean
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

TYPE_KEY = "type"
NOT_DUMPED = {"dumped": False}
"""Metadata for a field that is no part of the file."""
_NON_FINITE = ("nan", "inf", "-inf")


class BadValue(Exception):
    def __init__(self, path: str, fault: Text) -> None:
        super().__init__(path, fault)
        self.path, self.fault = path, fault


def to_json(value: Any, hint: Any) -> Any:
    options = _options(hint)
    kind: type = type(value)
    if _is_record(kind):
        tag = {TYPE_KEY: _tag(kind)} if sum(_is_record(_bare(option)) for option in options) > 1 else {}
        return tag | {name: to_json(getattr(value, name), inner) for name, (inner, _needed) in _fields(kind).items()}
    if isinstance(value, list | tuple):
        sequence = next(bare for bare in map(_bare, options) if get_origin(bare) in (list, tuple))
        return [to_json(item, inner) for item, inner in zip(value, _items(sequence, len(value)), strict=True)]
    if isinstance(value, dict):
        mapping = next(bare for bare in map(_bare, options) if get_origin(bare) is dict)
        return {key: to_json(item, get_args(mapping)[1]) for key, item in value.items()}
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value.hex(" ") if isinstance(value, bytes) else value.value if isinstance(value, Enum) else value


def from_json(value: Any, hint: Any, path: str) -> Any:
    options = _options(hint)
    fitting = [option for option in options if _has_shape(value, _bare(option))]
    if not fitting:
        wanted = " / ".join(dict.fromkeys(str(_shape_name(_bare(option))) for option in options))
        raise BadValue(path, _("it must be {wanted}", wanted=wanted))
    chosen = fitting[0]
    if len(fitting) > 1 and isinstance(value, dict):
        tags = {_tag(_bare(option)): option for option in fitting}
        if not isinstance(tag := value.get(TYPE_KEY), str) or tag not in tags:
            raise BadValue(f"{path}.{TYPE_KEY}", _("it must be {wanted}", wanted=" / ".join(tags)))
        chosen, value = tags[tag], {key: item for key, item in value.items() if key != TYPE_KEY}
    built = _convert(value, _bare(chosen), path)
    for constraint in get_args(chosen)[1:] if get_origin(chosen) is Annotated else ():
        if fault := constraint.fault(built):
            raise BadValue(path, fault)
    return built


def _convert(value: Any, hint: Any, path: str) -> Any:
    origin = get_origin(hint)
    if _is_record(hint):
        return _record(value, hint, path)
    if origin in (list, tuple):
        if len(items := _items(hint, len(value))) != len(value):
            raise BadValue(path, _("it must have {count} items", count=len(items)))
        return origin(from_json(item, items[index], f"{path}[{index}]") for index, item in enumerate(value))
    if origin is dict:
        return {key: from_json(item, get_args(hint)[1], f"{path}.{key}") for key, item in value.items()}
    try:
        return (
            bytes.fromhex(value) if hint is bytes else value if origin is Literal or hint is NoneType else hint(value)
        )
    except (ValueError, OverflowError) as error:
        raise BadValue(path, _("it must be {wanted}", wanted=_shape_name(hint))) from error


def _record(value: Mapping[str, Any], kind: type, path: str) -> Any:
    known = _fields(kind)
    for name in value:
        if name not in known:
            raise BadValue(f"{path}.{name}", _("there is no such field.{hint}", hint=did_you_mean(name, known)))
    for name, (_hint, is_needed) in known.items():
        if is_needed and name not in value:
            raise BadValue(f"{path}.{name}", _("it is missing"))
    return kind(**{name: from_json(item, known[name][0], f"{path}.{name}") for name, item in value.items()})


def _has_shape(value: Any, hint: Any) -> bool:
    if _is_record(hint) or get_origin(hint) is dict:
        return isinstance(value, dict)
    if get_origin(hint) in (list, tuple):
        return isinstance(value, list)
    if get_origin(hint) is Literal:
        return value in get_args(hint)
    if hint is float:
        return type(value) in (int, float) or value in _NON_FINITE
    if issubclass(hint, Enum):
        return any(member.value == value for member in hint)
    return type(value) is (str if hint is bytes else hint)


def _shape_name(hint: Any) -> Text:
    if get_origin(hint) is Literal:
        return " / ".join(map(str, get_args(hint)))
    if get_origin(hint) in (list, tuple):
        return _("a list")
    if isinstance(hint, type) and issubclass(hint, Enum):
        return " / ".join(str(member.value) for member in hint)
    names: dict[Any, Text] = {
        int: _("a whole number"),
        float: _("a number"),
        str: _("text"),
        bytes: _("bytes in hexadecimal"),
        bool: "true / false",
        NoneType: "null",
    }
    return names.get(hint, _("an object"))


def _options(hint: Any) -> tuple[Any, ...]:
    return get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)


def _bare(hint: Any) -> Any:
    return get_args(hint)[0] if get_origin(hint) is Annotated else hint


def _items(sequence: Any, length: int) -> tuple[Any, ...]:
    arguments = get_args(sequence)
    return arguments[:1] * length if get_origin(sequence) is list or arguments[-1] is Ellipsis else arguments


def _is_record(hint: Any) -> bool:
    return isinstance(hint, type) and (is_dataclass(hint) or hasattr(hint, "_field_defaults"))


def _tag(kind: type) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", kind.__name__).lower()


@cache
def _fields(kind: Any) -> dict[str, tuple[Any, bool]]:
    """Each field's annotation, and whether it has no default."""
    hints = typing.get_type_hints(kind, include_extras=True)
    if not is_dataclass(kind):
        return {name: (hints[name], name not in kind._field_defaults) for name in kind._fields}
    return {
        field.name: (hints[field.name], field.default is MISSING and field.default_factory is MISSING)
        for field in fields(kind)
        if field.metadata.get("dumped", True)
    }
