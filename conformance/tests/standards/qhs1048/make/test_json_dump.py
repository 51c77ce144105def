"""Edits of a dump that the binary forms cannot hold."""

import json
import math
import struct

import pytest

from mapcert.core.delivery import DeliveredFile
from mapcert.core.profile import Profile
from mapcert.make import dumps
from mapcert.standards.qhs1048 import STANDARD
from mapcert.support.errors import CannotRun
from tests.standards.qhs1048.by_hand import (
    ATTRIBUTES,
    DEGREES_HEADER,
    SQUARE,
    binary_header,
    entity,
    part,
    saved,
    text_entity,
)

FLOATS = part(SQUARE, code="f")
PLANE = binary_header(LOLA=0) + entity("甲", "1", [FLOATS], size=8)


def dumped(folder, data):
    path = saved(folder, "map", data)
    return json.loads(dumps.render(dumps.dump(STANDARD, DeliveredFile("map", path, len(data)), Profile())))


@pytest.mark.parametrize(
    ("data", "path", "value", "said"),
    [
        (FLOATS, ("border", "parts", 0, "points", 1), [1e39, 0], r"border.parts\[0\].points\[1\]: 1e\+39 is outside"),
        (FLOATS, ("border", "parts", 0, "description"), "\ud800", "lacks the character"),
        (FLOATS, ("encoding",), "rot13", "encoding: rot13 is not one of"),
        (PLANE, ("entities", 0, "parts", 0, "points", 0), [0, -1e39], r"entities\[0\].parts\[0\].points\[0\]"),
        (PLANE, ("header", 4, "value"), "nan", r"header\[4\].value: it must be a whole number"),
        (PLANE, ("header", 4, "value"), 2**31, r"header\[4\].value: .* is outside"),
        (PLANE, ("header", 0, "tag"), "LOLAS", "it takes 5 bytes"),
        (PLANE, ("header",), [], "header: its length 0"),
        (ATTRIBUTES, ("fields", 0, "kind"), 2, "kind: 2 is not one of"),
        (ATTRIBUTES, ("records", 0), ["甲"], r"records\[0\]: its length 1"),
        (ATTRIBUTES, ("records", 0, 0), 5, r"records\[0\]\[0\]: it must be text"),
        (ATTRIBUTES, ("records", 0, 1), 1.5, r"records\[0\]\[1\]: it must be a whole number"),
        (ATTRIBUTES, ("records", 0, 2), "deep", r"records\[0\]\[2\]: it must be a number"),
        (ATTRIBUTES, ("records", 0, 2), 10**400, r"records\[0\]\[2\]: .* is outside"),
    ],
    ids=lambda value: "",
)
def test_a_value_that_does_not_fit_names_its_path(data, path, value, said, tmp_path):
    document = dumped(tmp_path, data)
    node = document["content"]
    for step in path[:-1]:
        node = node[step]
    node[path[-1]] = value
    with pytest.raises(CannotRun, match=said):
        dumps.build(document, "edited.json")


@pytest.mark.parametrize("number", [math.nan, -math.inf, -0.0])
def test_unusual_doubles_survive(number, tmp_path):
    data = ATTRIBUTES[:-8] + struct.pack("<d", number)
    assert dumps.build(dumped(tmp_path, data), "") == ("map", data)


def test_a_text_file_is_not_dumped(tmp_path):
    with pytest.raises(CannotRun, match="Only the binary files"):
        dumped(tmp_path, (DEGREES_HEADER + "DATA\n" + text_entity("A", "1")).encode())
