"""Bounds on what a delivery may ask of the machine, set well above real deliveries."""

from dataclasses import dataclass, fields, replace
from typing import Self

from mapcert.support.errors import CannotRun, did_you_mean
from mapcert.support.i18n import Text, messages
from mapcert.support.sizes import parse_size

_ = messages(__name__)


@dataclass(frozen=True)
class Limits:
    file_size: int = 256 * 10**9
    memory_file_size: int = 256 * 10**6
    """For a file that is parsed whole, in memory."""
    unpacked_size: int = 512 * 10**9
    unpack_ratio: int = 500
    entries: int = 2_000_000
    archive_depth: int = 3
    bracket_depth: int = 64
    string_length: int = 16 * 10**6

    def adjusted(self, name: str, value: str | int) -> Self:
        known = [field.name.replace("_", "-") for field in fields(self)]
        if name not in known:
            raise CannotRun(_("There is no limit {name}.{hint}", name=name, hint=did_you_mean(name, known)))
        return replace(self, **{name.replace("-", "_"): parse_size(str(value))})

    def enforce(self, name: str, amount: int, what: Text) -> None:
        limit: int = getattr(self, name.replace("-", "_"))
        if amount > limit:
            raise CannotRun(
                _(
                    "{what} is past the limit {name} ({amount:,} against {limit:,}). "
                    "If the delivery is sound, raise it with --limit {name}=N.",
                    what=what,
                    name=name,
                    amount=amount,
                    limit=limit,
                )
            )
