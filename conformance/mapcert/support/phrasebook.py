"""Puts sentences that a library words in English into the current language."""

import re
from dataclasses import replace
from string import Formatter

from mapcert.support.i18n import Message, current_language


class Phrasebook:
    """Each phrase is a sentence as the library words it, with placeholders for what varies. The first that fits wins.

    What stands for `{cause}` is looked up in turn. A sentence that no phrase fits stays in English.
    """

    def __init__(self, *phrases: Message) -> None:
        self._phrases = phrases

    def translate(self, sentence: str) -> str:
        for phrase in self._phrases if current_language() != "en" else ():
            if match := re.fullmatch(_pattern(phrase.template), sentence, re.DOTALL):
                values = match.groupdict()
                if "cause" in values:
                    values["cause"] = self.translate(values["cause"])
                return str(replace(phrase, values=values))
        return sentence


def _pattern(template: str) -> str:
    pieces = Formatter().parse(template)
    return "".join(re.escape(text) + (f"(?P<{name}>.+?)" if name else "") for text, name, _spec, _conversion in pieces)
