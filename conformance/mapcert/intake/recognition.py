"""Decides which standard a delivery follows, and which of its files are the map."""

from mapcert.core.delivery import Claim, Delivery
from mapcert.core.errors import CannotRun
from mapcert.core.i18n import messages
from mapcert.core.profile import Profile
from mapcert.core.registry import standards
from mapcert.core.standard import Standard
from mapcert.intake.archives import OTHER_ARCHIVES

_ = messages(__name__)


def recognise(delivery: Delivery, label: str, asked: Standard | None, profile: Profile) -> tuple[Standard, Delivery]:
    """The standard, and the delivery narrowed to its files. `label` names the delivery in errors."""
    claims: dict[Standard, Claim] = {
        standard: standard.room("recognition").recognise(delivery, profile, asked is not None)
        for standard in ((asked,) if asked else standards())
    }
    candidates = {standard: claim.certain for standard, claim in claims.items() if claim.certain} or {
        standard: claim.possible for standard, claim in claims.items() if claim.possible
    }
    if not candidates:
        for file in delivery.files:
            if file.suffix in OTHER_ARCHIVES:
                raise CannotRun(
                    _("{file} is an archive, but not a zip. Unpack it, and check the folder.", file=file.name)
                )
        known = ", ".join(standard.designation for standard in claims)
        raise CannotRun(_("{path} holds no map under {standards}.", path=label, standards=known))
    if len(candidates) > 1:
        found = "; ".join(f"{standard.id}: {files[0].name}" for standard, files in candidates.items())
        raise CannotRun(
            _(
                "{path} holds files of several standards ({found}). Choose one with --standard.",
                path=label,
                found=found,
            )
        )
    [standard] = candidates
    claimed = {*claims[standard].certain, *claims[standard].possible}
    ignored = [*delivery.ignored, *(file.name for file in delivery.files if file not in claimed)]
    return standard, Delivery(tuple(file for file in delivery.files if file in claimed), tuple(sorted(ignored)))
