"""The description of a part (4.3.3): `keyword:value` pairs between semicolons."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

TYPE, DIRECTION, COLOUR, FILL = KEYWORDS = ("类型", "方向", "颜色", "填充方式")
LINE_TYPES = ("地层尖灭线", "地层超覆线", "地层剥蚀线", "正断层", "逆断层")
DIRECTIONS = ("正", "负")


@dataclass(frozen=True)
class Description:
    """Read as its author meant it, so that one slip does not hide the rest."""

    pairs: tuple[tuple[str, str], ...]
    malformed: tuple[str, ...]
    """Items that are not one keyword, one colon and one value."""

    def get(self, keyword: str) -> str | None:
        return next((value for key, value in self.pairs if key == keyword), None)

    @cached_property
    def fill(self) -> tuple[int, int] | None:
        """The size of the part's fill group, and its rank there."""
        numbers = whole_numbers(self.get(FILL) or "")
        return (numbers[0], numbers[1]) if len(numbers) == 2 and 1 <= numbers[1] <= numbers[0] else None

    @property
    def stands_alone(self) -> bool:
        """1,1 is the default, so spelling it out changes nothing (example 2)."""
        return self.fill in (None, (1, 1))

    @cached_property
    def is_fill_known(self) -> bool:
        keywords = [keyword for keyword, _ in self.pairs]
        if FILL in keywords:
            return self.fill is not None and keywords.count(FILL) == 1
        return not self.malformed and set(keywords) <= set(KEYWORDS)


@lru_cache(maxsize=1024)
def parse_description(text: str) -> Description:
    items = [item.strip() for item in re.split("[;；]", text)]
    if not items[-1]:
        items.pop()
    pairs, malformed = [], []
    for item in items:
        words = [word.strip() for word in re.split("[:：]", item)]
        if len(words) == 2 and all(words):
            pairs.append((words[0], words[1]))
        else:
            malformed.append(item)
    return Description(tuple(pairs), tuple(malformed))


def whole_numbers(value: str) -> list[int]:
    """Those between single-byte commas; none if anything else stands there."""
    words = [word.strip() for word in value.split(",")]
    return [int(word) for word in words] if all(re.fullmatch("[0-9]{1,9}", word) for word in words) else []
