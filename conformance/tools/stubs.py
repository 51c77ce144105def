"""Type stubs for the generated parsers, so that mypy holds every use of a record against ksy/."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

Spec = Mapping[str, Any]

HEADER = """\
# Generated from ksy/ by `tox -e parsers -- --write`. Never edit by hand.
from enum import IntEnum

from mapcert.binary.layout import Structure
"""
_PRIMITIVES = {r"b1|bool": "bool", r"[usb]\d+(le|be)?": "int", r"f[48](le|be)?": "float"}


def class_name(name: str) -> str:
    return "".join(part.capitalize() for part in name.split("_"))


def stub(name: str, specs: Mapping[str, Spec]) -> str:
    imports = [f"from .{other} import {class_name(other)}" for other in specs[name]["meta"].get("imports", ())]
    scope = {other: class_name(other) for other in specs}
    return "\n".join([HEADER, *imports, *_class(name, specs[name], class_name(name), scope)]) + "\n"


def _class(name: str, spec: Spec, path: str, scope: Mapping[str, str]) -> Iterator[str]:
    enums, types = spec.get("enums", {}), spec.get("types", {})
    scope = {**scope, **{inner: f"{path}.{class_name(inner)}" for inner in (*enums, *types)}}
    body = []
    for enum, members in enums.items():
        body.append(f"class {class_name(enum)}(IntEnum):")
        body += [f"    {each['id'] if isinstance(each, dict) else each} = {code}" for code, each in members.items()]
    for inner, inner_spec in types.items():
        body += _class(inner, inner_spec, scope[inner], scope)
    body += [f"{field['id']}: {_annotation(field, scope)}" for field in (*spec.get("params", ()), *spec.get("seq", ()))]
    # The specifications compute only offsets, sizes and parts of numbers.
    body += [f"{instance}: int" for instance in spec.get("instances", {})]
    yield f"class {class_name(name)}(Structure):"
    yield from (f"    {line}" for line in body or ["..."])


def _annotation(field: Spec, scope: Mapping[str, str]) -> str:
    type_ = field.get("type")
    if "enum" in field:
        # A code that the specification lacks stays a number.
        one = f"{_named(field['enum'], scope)} | int"
    elif isinstance(type_, dict):
        one = " | ".join(dict.fromkeys(_named(case, scope) for case in type_["cases"].values()))
    else:
        one = _named(type_, scope) if type_ else "bytes"
    return (f"list[{one}]" if "repeat" in field else one) + " | None" * ("if" in field)


def _named(type_: str, scope: Mapping[str, str]) -> str:
    for pattern, annotation in _PRIMITIVES.items():
        if re.fullmatch(pattern, type_):
            return annotation
    outer, *inner = type_.partition("(")[0].strip().split("::")
    return ".".join([scope[outer], *map(class_name, inner)])
