"""Reads a waiver file."""

import re
import unicodedata
from datetime import date, datetime
from pathlib import Path
from typing import Any

from mapcert.core.exemptions import Waiver
from mapcert.core.interface.registry import find_rule
from mapcert.core.runner import report_time
from mapcert.support.errors import CannotRun, did_you_mean
from mapcert.support.i18n import messages
from mapcert.support.toml_file import read_toml

_ = messages(__name__)

WAIVERS_VERSION = 1
REQUIRED = ("rule", "reason", "expiry")
KEYS = (*REQUIRED, "object", "file", "accept-unchecked")


def load_waivers(path: Path, data: bytes) -> tuple[Waiver, ...]:
    document = read_toml(path, data, version=WAIVERS_VERSION)
    entries = document.pop("waiver", [])
    if document or not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        key = next(iter(document), "waiver")
        raise CannotRun(
            _("{path}: {key} is out of place. Begin each waiver with the line [[waiver]].", path=path, key=key)
        )
    # An old SOURCE_DATE_EPOCH must not bring an expired waiver back.
    today = max(date.today(), report_time().astimezone().date())
    waivers = []
    for number, entry in enumerate(entries, 1):
        try:
            waivers.append(_waiver(entry, today))
        except CannotRun as error:
            raise CannotRun(_("{path}, waiver {number}: {cause}", path=path, number=number, cause=error)) from error
    return tuple(waivers)


def _waiver(entry: dict[str, Any], today: date) -> Waiver:
    # A misspelt `object` would otherwise waive the whole rule.
    for key in entry:
        if key not in KEYS:
            raise CannotRun(_("There is no key {key}.{hint}", key=key, hint=did_you_mean(key.lower(), KEYS)))
    for key in REQUIRED:
        if key not in entry:
            raise CannotRun(_("The key {key} is missing.", key=key))
    texts = {key: _text(key, value) for key, value in entry.items() if key not in ("expiry", "accept-unchecked")}
    if not isinstance(accepts := entry.get("accept-unchecked", False), bool):
        raise CannotRun(_("accept-unchecked must be true or false, without quotation marks."))
    expiry = _date(entry["expiry"])
    return Waiver(
        rule=find_rule(texts["rule"])[1].id,
        object=texts.get("object"),
        file=texts["file"].replace("\\", "/").removeprefix("./") if "file" in texts else None,
        reason=" ".join(texts["reason"].split()),
        expiry=expiry,
        expired=expiry < today,
        accepts_unchecked=accepts,
    )


def _text(key: str, value: object) -> str:
    # A row's key is often a number. A float will not do: the file 101.10 is not 101.1.
    # Text copied from a page or a mail may come with no-break spaces.
    text = str(value).replace("\xa0", " ").strip() if type(value) in (str, int) else ""
    if not text:
        raise CannotRun(_("{key} must be text in quotation marks, and not empty.", key=key))
    return text


def _date(value: object) -> date:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    # Only with the year first: 01/02/2027 could be either of two days.
    match = re.fullmatch(r"(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?", unicodedata.normalize("NFKC", str(value)).strip())
    try:
        if match:
            return date(*map(int, match.groups()))
    except ValueError:
        pass
    raise CannotRun(_("expiry is {value}; it must be a date, written like 2030-12-31.", value=repr(value)))
