"""Check digital map deliveries against Chinese railway, metro, offshore and road standards."""

from mapcert.api import check
from mapcert.core.errors import CannotRun
from mapcert.core.profile import Profile
from mapcert.core.report import Finding, Report

__all__ = ["CannotRun", "Finding", "Profile", "Report", "check"]
