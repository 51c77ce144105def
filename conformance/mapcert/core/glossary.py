"""The Chinese for the names of objects and fields. The names themselves never change, since waivers hold them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from dataclasses import field as default
from functools import cached_property

from mapcert.support.i18n import Text, current_language


@dataclass(frozen=True, eq=False)
class Glossary:
    """In English, and for what it lacks, it gives the name as it is."""

    nouns: Mapping[str, Text]
    """The words with which objects' names begin."""
    fields: Mapping[str, Text]
    changes: Mapping[str, Text] = default(default_factory=dict)
    """Names that mean something else in a list of changes than in a finding."""
    values: Mapping[str, Mapping[str, Text]] = default(default_factory=dict)
    """By rule, since elsewhere the same word may be a delivery's text."""
    naming_rules: frozenset[str] = frozenset()
    """Those whose actual value is the name of another object."""

    def object(self, name: str) -> str:
        """`track 1`, or one inside a numbered other: `station 101 track 1`. A delivery's own text stays."""
        match = self._noun.match(name) if self.nouns and current_language() == "zh" else None
        if not match:
            return name
        rest = name[match.end() :]
        return f"{self.nouns[match[1]]}{match[2]}{self.object(rest) if match[3] else rest}"

    def field(self, path: str) -> str:
        """`position`, or `speed_limits[3].start`."""
        if current_language() != "zh":
            return path
        return str(self.fields.get(path) or re.sub(r"\w+", lambda step: self._step(step[0]), path))

    def change(self, path: str) -> str:
        return str(self.changes[path]) if path in self.changes and current_language() == "zh" else self.field(path)

    def value(self, rule: str, text: str) -> str:
        """An expected or actual value."""
        if current_language() != "zh":
            return text
        return self.object(text) if rule in self.naming_rules else str(self.values.get(rule, {}).get(text, text))

    def _step(self, name: str) -> str:
        counted = name.removeprefix("num_")
        if name not in self.fields and counted in self.fields:
            return f"{self.fields[counted]}数量"
        return str(self.fields.get(name, name))

    @cached_property
    def _noun(self) -> re.Pattern[str]:
        longest_first = sorted(self.nouns, key=len, reverse=True)
        return re.compile(f"({'|'.join(map(re.escape, longest_first))})(( [0-9]+ )| |$)")
