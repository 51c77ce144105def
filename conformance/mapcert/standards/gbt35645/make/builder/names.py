"""Names for samples, each in Chinese and in English."""

from typing import Any, NamedTuple

import numpy as np

from mapcert.standards.gbt35645.make.builder.blocks import Array, Blocks
from mapcert.standards.gbt35645.schema import SCHEMAS

_STEMS = np.array(
    [
        ("青松", "qingsong", "Qingsong"),
        ("白杨", "baiyang", "Baiyang"),
        ("银杏", "yinxing", "Yinxing"),
        ("玉兰", "yulan", "Yulan"),
        ("海棠", "haitang", "Haitang"),
        ("梧桐", "wutong", "Wutong"),
        ("紫藤", "ziteng", "Ziteng"),
        ("翠竹", "cuizhu", "Cuizhu"),
    ],
    object,
)


class Name(NamedTuple):
    chinese: Array
    pinyin: Array
    english: Array


def any_name(blocks: Blocks, chinese: str, pinyin: str, english: str) -> Name:
    """A stem, followed by the word for what is named."""
    names = _STEMS + np.array([chinese, f" {pinyin}", f" {english}"], object)
    return Name(*names[blocks.number(0, len(names) - 1)].T)


def add_name(blocks: Blocks, table: str, name: Name, /, **cells: Any) -> Array:
    """Returns the number of the Chinese name, which is also that of the group."""
    is_address = "full_address" in SCHEMAS[table].columns
    text, sound = ("full_address", "full_address_phonetic") if is_address else ("name", "phonetic")
    group = blocks.new_id(table)
    chinese: dict[str, Any] = {"id": group, "language": "CHI", text: name.chinese, sound: name.pinyin}
    english: dict[str, Any] = {"language": "ENG", text: name.english}
    for row in (chinese, english):
        blocks.add(table, name_group=group, **row, **cells)
    return group
