"""Finds the installed standards. A plug-in that is broken is named, and leaves the others alone."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import EntryPoint, entry_points

from mapcert.core.interface.standard import Standard
from mapcert.core.rule import Rule
from mapcert.support.errors import CannotRun, did_you_mean, is_out_of_memory
from mapcert.support.i18n import messages

_ = messages(__name__)


class BrokenPlugIn(CannotRun):
    pass


def standards() -> tuple[Standard, ...]:
    """Those that can be loaded, by id."""
    found = []
    for id_ in sorted(_entry_points()):
        with passing_over(id_):
            found.append(_load(id_))
    return tuple(found)


def find_standard(id_: str) -> Standard:
    if id_ not in _entry_points():
        known = ", ".join(sorted(_entry_points()))
        raise CannotRun(_("There is no standard {id}. Choose from {known}.", id=id_, known=known))
    with blaming(id_):
        return _load(id_)


def find_rule(id_: str) -> tuple[Standard, Rule]:
    own = id_.partition(".")[0]
    known: dict[str, tuple[Standard, Rule]] = {}
    for standard in (find_standard(own),) if own in _entry_points() else standards():
        with (blaming if standard.id == own else passing_over)(standard.id):
            known |= {rule.id: (standard, rule) for rule in standard.rules}
    if id_ not in known:
        raise CannotRun(_("There is no rule {id}.{hint}", id=id_, hint=did_you_mean(id_, known)))
    return known[id_]


def plug_in_origin(id_: str) -> str | None:
    """None for a standard of mapcert's own."""
    point = _entry_points().get(id_)
    return None if point is None or _is_built_in(point) else _origin(point)


@contextmanager
def blaming(id_: str) -> Iterator[None]:
    """Names a plug-in as the cause of whatever goes wrong inside. A bug in mapcert's own standards stays one."""
    try:
        yield
    except CannotRun:
        raise
    except (Exception, SystemExit) as error:
        origin = plug_in_origin(id_)
        if origin is None or (isinstance(error, Exception) and is_out_of_memory(error)):
            raise
        raise BrokenPlugIn(
            _(
                "The plug-in {id} ({origin}) is broken: {error}. Mend or uninstall it.",
                id=id_,
                origin=origin,
                error=repr(error),
            )
        ) from error


@contextmanager
def passing_over(id_: str) -> Iterator[None]:
    """For work on every standard in turn: that on a broken plug-in ends with a warning."""
    with suppress(BrokenPlugIn):
        try:
            with blaming(id_):
                yield
        except BrokenPlugIn as error:
            _warn(str(error))
            raise


@cache
def _entry_points() -> dict[str, EntryPoint]:
    """No plug-in can take the place of one of mapcert's own standards."""
    points: dict[str, EntryPoint] = {}
    for point in sorted(entry_points(group="mapcert.standards"), key=lambda point: not _is_built_in(point)):
        if points.setdefault(point.name, point).value != point.value:
            _warn(
                str(_("The plug-in {origin} is left out: the id {id} is taken.", origin=_origin(point), id=point.name))
            )
    return points


def _load(id_: str) -> Standard:
    standard = _entry_points()[id_].load()
    if not isinstance(standard, Standard) or standard.id != id_:
        raise TypeError(f"its entry point must name a Standard with the id {id_}")
    return standard


def _is_built_in(point: EntryPoint) -> bool:
    return point.value.startswith(f"mapcert.standards.{point.name}:")


def _origin(point: EntryPoint) -> str:
    return f"{point.dist.name}, {point.value}" if point.dist else point.value


@cache
def _warn(message: str) -> None:
    """Once in a process. Unless the calling program has set up logging, it goes to standard error."""
    logging.getLogger("mapcert").warning("mapcert: %s", message)
