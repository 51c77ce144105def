"""Expected and actual values in words. JSON keeps them in a short notation, such as `1..255` or `<= 200 m`."""

import re

from mapcert.support.i18n import Text, messages

_ = messages(__name__)

_NUMBER = r"-?[0-9]{1,15}(?:\.[0-9]+)?"
_RANGE = re.compile(rf"({_NUMBER})(?:\.\.| … )({_NUMBER})?")
_BOUND = re.compile(rf"([<>]=?) ({_NUMBER}(?: m|°)?)")
_WORDS = {"little-endian": _("little-endian"), "big-endian": _("big-endian")}


def in_words(value: str | float, unit: str | None = None) -> str:
    """Centimetres become metres. What is not in the notation stays as it is."""
    text = str(value)
    parts = text.split(", ")
    if len(parts) > 1 and all(map(_RANGE.fullmatch, parts)):
        return str(_(", ")).join(in_words(part, unit) for part in parts)
    return str(_phrase(text, unit))


def found_in_words(value: str | float, unit: str | None = None) -> str:
    """An actual value may be a delivery's text, which only looks like the notation."""
    return in_words(value, unit) if unit or value in _WORDS else str(value)


def _phrase(text: str, unit: str | None) -> Text:
    def amount(number: str) -> str:
        return f"{float(number) / 100:.2f} m" if unit == "cm" and re.fullmatch(_NUMBER, number) else number

    if match := _RANGE.fullmatch(text):
        low, high = amount(match[1]), match[2] and amount(match[2])
        return _("{low} to {high}", low=low, high=high) if high else _("at least {limit}", limit=low)
    if match := _BOUND.fullmatch(text):
        limit = amount(match[2])
        return {
            "<": _("below {limit}", limit=limit),
            "<=": _("at most {limit}", limit=limit),
            ">": _("above {limit}", limit=limit),
            ">=": _("at least {limit}", limit=limit),
        }[match[1]]
    return _WORDS.get(text) or amount(text)
