"""Decides which standard a delivery follows, and which of its files are the map."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NoReturn

from mapcert.core.delivery import Claim, DeliveredFile, Delivery
from mapcert.core.interface.registry import blaming, passing_over, standards
from mapcert.core.interface.standard import Advice, Standard
from mapcert.core.profile import Profile
from mapcert.intake.accounting import unfollowed_links, unread_files
from mapcert.intake.prose import Names
from mapcert.support.errors import CannotRun
from mapcert.support.formats import Format
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

MAX_ADVISED = 10


def recognise(
    whole: Delivery, label: str, asked: Standard | None, profile: Profile, side_files: Collection[Path] = ()
) -> tuple[Standard, Delivery]:
    """The standard, and the delivery narrowed to its files, with the rest accounted for.

    `label` names the delivery in errors. `side_files` were given as evidence or settings, and may lie in it.
    """
    names = (*(file.name for file in whole.files), *(name for name, _target in whole.links))
    left_out = set(filter(profile.leaves_out, names)) if profile.leave_out else set()
    delivery = replace(whole, files=tuple(file for file in whole.files if file.name not in left_out))
    claims = _claims((asked,) if asked else standards(), delivery, profile, asked is not None)
    standard = _chosen(claims, delivery, label, profile)
    claim = claims[standard]
    beside = _copies_of(side_files, set(delivery.files).difference(claim.certain))
    claimed = {*claim.certain, *claim.possible} - beside
    listing = Names(names)
    rest = [file for file in delivery.files if file not in claimed and file not in beside]
    unread = unread_files(rest, listing, takes_tables=standard.takes_tables)
    if asked and claim.certain and (claim.possible or unread):
        # In a folder of several deliveries, another standard's sound file is no damaged or unread file of this one.
        foreign = _claimed_by_others(standard, delivery, profile).difference(claim.certain)
        claimed -= foreign
        unread = {each: files for each, files in unread.items() if not foreign.issuperset(files)}
    links = list(unfollowed_links(whole, left_out))
    accounted = claimed.union(*unread.values())
    return standard, replace(
        whole,
        files=tuple(file for file in delivery.files if file in claimed),
        ignored=tuple(sorted([*whole.ignored, *(file.name for file in delivery.files if file not in accounted)])),
        unread=(*unread, *links),
        left_out=tuple(sorted(left_out)),
        others=(*whole.others, *(file for file in whole.files if file not in claimed)),
    )


def _copies_of(paths: Collection[Path], files: Collection[DeliveredFile]) -> set[DeliveredFile]:
    given = [DeliveredFile(path.name, path, path.stat().st_size) for path in paths if path.is_file()]
    return {file for file in files for side in given if side.size == file.size and side.sha256() == file.sha256()}


def _claimed_by_others(standard: Standard, delivery: Delivery, profile: Profile) -> set[DeliveredFile]:
    files: set[DeliveredFile] = set()
    for other in (other for other in standards() if other is not standard):
        with passing_over(other.id):
            files.update(other.recognise(delivery, profile, False).certain)
    return files


def _chosen(claims: Mapping[Standard, Claim], delivery: Delivery, label: str, profile: Profile) -> Standard:
    certain = {standard: claim.certain for standard, claim in claims.items() if claim.certain}
    candidates = certain or {standard: claim.possible for standard, claim in claims.items() if claim.possible}
    if len(candidates) == 1:
        return next(iter(candidates))
    if not candidates:
        _refuse_unknown(list(claims), delivery, label, profile)
    disputed = [file for file in delivery.files if all(file in files for files in candidates.values())]
    if disputed and not certain:
        is_database = disputed[0].format() is Format.SQLITE
        what = (
            _("a database that is damaged or cut short") if is_database else _("empty, damaged or of unknown content")
        )
        raise CannotRun(
            _(
                "{file} is {what}, so its standard cannot be told. Have it sent again, or choose among {ids} with "
                "--standard for a report.",
                file=disputed[0].name,
                what=what,
                ids=", ".join(standard.id for standard in candidates),
            )
        )
    found = "; ".join(f"{standard.id}: {files[0].name}" for standard, files in candidates.items())
    raise CannotRun(
        _("{path} holds files of several standards ({found}). Choose one with --standard.", path=label, found=found)
    )


def _refuse_unknown(among: Sequence[Standard], delivery: Delivery, label: str, profile: Profile) -> NoReturn:
    advice: list[Advice] = []
    for standard in among:
        with passing_over(standard.id):
            advice += filter(None, [standard.advise(delivery, profile)])
    unread = [*unread_files(delivery.files, Names(()), takes_tables=True), *unfollowed_links(delivery, ())]
    reasons: list[Text] = [each.sentence for each in unread[:MAX_ADVISED]]
    known = ", ".join(standard.designation for standard in among)
    refusal = _("{path} holds no map under {standards}.", path=label, standards=known)
    lines = max(advice, key=lambda each: each.likelihood).lines if advice else ()
    raise CannotRun(" ".join(map(str, (refusal, *reasons[:1]))), [*reasons[1:], *lines])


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
                claim = standard.recognise(replace(delivery, files=files), profile, asked)
                if not isinstance(claim, Claim):
                    raise TypeError("recognise must give a Claim")
                claims[standard] = claim
    return claims
