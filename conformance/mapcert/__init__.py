"""Check digital map deliveries against Chinese railway, metro, offshore and road standards."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mapcert.api import check
    from mapcert.core.profile import Profile
    from mapcert.core.report import Finding, Report
    from mapcert.support.errors import CannotRun

__all__ = ["CannotRun", "Finding", "Profile", "Report", "check"]

_HOMES = {
    "CannotRun": "support.errors",
    "Finding": "core.report",
    "Profile": "core.profile",
    "Report": "core.report",
    "check": "api",
}


def __getattr__(name: str) -> Any:
    # Imported on use, because the pytest plug-in makes every pytest run load this package.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
