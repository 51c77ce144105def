"""Finds the installed standards."""

from functools import cache
from importlib.metadata import entry_points

from mapcert.core.errors import CannotRun, did_you_mean
from mapcert.core.i18n import messages
from mapcert.core.rule import Rule
from mapcert.core.standard import Standard

_ = messages(__name__)


@cache
def standards() -> tuple[Standard, ...]:
    points = {point.name: point for point in entry_points(group="mapcert.standards")}
    return tuple(points[name].load() for name in sorted(points))


def find_standard(id_: str) -> Standard:
    known = {standard.id: standard for standard in standards()}
    if id_ not in known:
        raise CannotRun(_("There is no standard {id}. Choose from {known}.", id=id_, known=", ".join(known)))
    return known[id_]


def find_rule(id_: str) -> tuple[Standard, Rule]:
    named = [standard for standard in standards() if id_.startswith(f"{standard.id}.")]
    known = {rule.id: (standard, rule) for standard in named or standards() for rule in standard.rules}
    if id_ not in known:
        raise CannotRun(_("There is no rule {id}.{hint}", id=id_, hint=did_you_mean(id_, known)))
    return known[id_]
