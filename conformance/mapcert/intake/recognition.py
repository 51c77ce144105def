"""Decides which standard a delivery follows, and which of its files are the map."""

from collections.abc import Sequence

from mapcert.core.delivery import Claim, DeliveredFile, Delivery
from mapcert.core.interface.registry import blaming, passing_over, standards
from mapcert.core.interface.standard import Standard
from mapcert.core.profile import Profile
from mapcert.intake.archives import OTHER_ARCHIVES
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)


def recognise(delivery: Delivery, label: str, asked: Standard | None, profile: Profile) -> tuple[Standard, Delivery]:
    """The standard, and the delivery narrowed to its files. `label` names the delivery in errors."""
    claims = _claims((asked,) if asked else standards(), delivery, profile, asked is not None)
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
    if asked and claims[standard].certain and claims[standard].possible:
        # In a folder of several deliveries, another standard's sound file is no damaged file of this one.
        for other in (other for other in standards() if other is not standard):
            with passing_over(other.id):
                theirs = other.recognise(delivery, profile, False).certain
                claimed -= set(theirs).difference(claims[standard].certain)
    ignored = [*delivery.ignored, *(file.name for file in delivery.files if file not in claimed)]
    return standard, Delivery(tuple(file for file in delivery.files if file in claimed), tuple(sorted(ignored)))


def _claims(among: Sequence[Standard], delivery: Delivery, profile: Profile, asked: bool) -> dict[Standard, Claim]:
    """A file that one standard proves its own is shown to no other, and one with nothing to look at is not asked."""
    guarded = blaming if asked else passing_over
    owners: dict[DeliveredFile, Standard] = {}
    for standard in among:
        with guarded(standard.id):
            owners |= {file: standard for file in delivery.files if file not in owners and standard.proves(file)}
    claims = dict.fromkeys(among, Claim())
    for standard in among:
        if files := tuple(file for file in delivery.files if owners.get(file, standard) is standard):
            with guarded(standard.id):
                claim = standard.recognise(Delivery(files, delivery.ignored), profile, asked)
                if not isinstance(claim, Claim):
                    raise TypeError("recognise must give a Claim")
                claims[standard] = claim
    return claims
