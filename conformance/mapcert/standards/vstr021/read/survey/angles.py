"""Longitudes and latitudes as surveyors write them. Each function raises ValueError for anything else."""

import re
import unicodedata

_NUMBER = r"(\d+(?:\.\d+)?)"
_SEXAGESIMAL = re.compile(
    rf"(\d+)\s*[°度D:\s-]\s*{_NUMBER}\s*(?:['′分M]|(?:['′分M:\s-])\s*{_NUMBER}\s*(?:\"|′′|''|秒|S)?)?"
)
_PLAIN = re.compile(r"(-?)(\d{1,3})(?:\.(\d*))?")
_SAYS_PACKED = re.compile(r"d\.?mm\.?ss|dms|度\.?分\.?秒|°\.?′\.?′′")


def says_packed(heading: str) -> bool:
    return bool(_SAYS_PACKED.search(unicodedata.normalize("NFKC", heading).casefold()))


def degrees(text: str, hemispheres: str, *, is_packed: bool = False) -> float:
    """Decimal, with a point or a comma; with minutes and seconds behind signs or separators; or else dd.mmss."""
    text = unicodedata.normalize("NFKC", text).upper().replace("−", "-").lstrip("'").replace(",", ".")
    is_negative = hemispheres[1] in (text[:1], text[-1:]) and not ("M" in text and text[-1] == "S" != text[0])
    text = text.strip(f"{hemispheres} ")
    is_negative, text = is_negative != text.startswith("-"), text.removeprefix("-")
    if match := _SEXAGESIMAL.fullmatch(text):
        value = _joined(match[1], match[2], match[3] or "0")
    elif is_packed:
        value = _unpacked(text)
    else:
        value = float(text.removesuffix("°"))
    return -value if is_negative else value


def _unpacked(text: str) -> float:
    if match := _PLAIN.fullmatch(text):
        digits = (match[3] or "").ljust(5, "0")
        return _joined(match[2], digits[:2], f"{digits[2:4]}.{digits[4:]}")
    if match := re.fullmatch(r"(\d{1,3})(\d\d)(\d\d(?:\.\d*)?)", text):
        return _joined(*match.groups())
    raise ValueError(text)


def _joined(whole: str, minutes: str, seconds: str) -> float:
    if float(minutes) >= 60 or float(seconds) > 60:
        raise ValueError(minutes, seconds)
    return float(whole) + float(minutes) / 60 + float(seconds) / 3600
