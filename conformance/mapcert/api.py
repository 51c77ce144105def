"""`mapcert.check`: from paths to a report."""

import errno
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.core.delivery import Delivery, Origin
from mapcert.core.interface.registry import find_standard
from mapcert.core.interface.standard import Standard
from mapcert.core.options import Options
from mapcert.core.profile import Profile
from mapcert.core.report import Report
from mapcert.core.run import Run
from mapcert.core.runner import run_standard, summarise
from mapcert.intake.paths import open_delivery
from mapcert.intake.recognition import recognise
from mapcert.intake.watch import Watch
from mapcert.support.causes import system_cause
from mapcert.support.errors import CannotRun, MachineFailed, is_out_of_memory
from mapcert.support.i18n import LANGUAGES, messages, speaking
from mapcert.support.limits import Limits
from mapcert.support.sizes import parse_size

_ = messages(__name__)

PathLike = str | os.PathLike[str]


def check(
    *paths: PathLike,
    standard: str | None = None,
    profile: Profile | PathLike | None = None,
    lang: str = "en",
    previous: PathLike | None = None,
    surveys: Iterable[PathLike] = (),
    survey_kind: str | None = None,
    design_tables: Iterable[PathLike] = (),
    limits: Mapping[str, int | str] | None = None,
    max_findings: int = Options.max_findings,
    jobs: int | None = None,
    memory_limit: int | str | None = None,
    scheduler: str | None = None,
) -> Report:
    """Checks files, folders and zips as one delivery. Raises CannotRun where the command would exit with 2."""
    if lang not in LANGUAGES:
        raise CannotRun(_("The language must be one of {known}.", known=", ".join(LANGUAGES)))
    with speaking(lang):
        options = Options(
            profile=load_profile(profile),
            language=lang,
            surveys=tuple(map(Path, surveys)),
            survey_kind=survey_kind,
            design_tables=tuple(map(Path, design_tables)),
            limits=adjusted_limits((limits or {}).items()),
            max_findings=max_findings,
            jobs=jobs,
            memory_limit=None if memory_limit is None else parse_size(str(memory_limit)),
            scheduler=scheduler,
        )
        with checked(paths, standard, options, previous) as run:
            return summarise(run)


def load_profile(profile: Profile | PathLike | None) -> Profile:
    return profile if isinstance(profile, Profile) else Profile() if profile is None else Profile.load(profile)


def adjusted_limits(adjustments: Iterable[tuple[str, int | str]]) -> Limits:
    limits = Limits()
    for name, value in adjustments:
        limits = limits.adjusted(name, value)
    return limits


@contextmanager
def opened(paths: Sequence[PathLike], standard: str | None, options: Options) -> Iterator[tuple[Standard, Delivery]]:
    """The standard and the map files behind `paths`. Unpacked files last as long as the context."""
    if not paths:
        raise CannotRun(_("Name a file, folder or zip to check."))
    asked = find_standard(standard) if standard else None
    side_files = [*options.surveys, *options.design_tables, *filter(None, [options.profile.path])]
    opening = open_delivery([Path(path) for path in paths], options.limits, on_copies=options.on_copies)
    with machine_failures(), opening as delivery:
        yield recognise(delivery, ", ".join(map(str, paths)), asked, options.profile, side_files)


@contextmanager
def checked(
    paths: Sequence[PathLike], standard: str | None, options: Options, previous: PathLike | None = None
) -> Iterator[Run]:
    """A finished run, whose files are still there to be summarised."""
    with ExitStack() as stack:
        chosen, delivery = stack.enter_context(opened(paths, standard, options))
        _refuse_unusable_evidence(chosen, options)
        delivery = replace(delivery, origins={**_evidence_origins(options), **delivery.origins})
        options = stack.enter_context(_evidence_watched(options))
        if previous is not None:
            options = replace(options, previous=stack.enter_context(opened([previous], chosen.id, options))[1])
        yield run_standard(chosen, delivery, options)


def _evidence_origins(options: Options) -> dict[str, Origin]:
    """A finding gives such a file's name alone, so one that several files share is blamed on the delivery."""
    paths = {*options.surveys, *options.design_tables}
    names = Counter(path.name for path in paths)
    return {path.name: Origin(path) for path in paths if names[path.name] == 1}


@contextmanager
def _evidence_watched(options: Options) -> Iterator[Options]:
    with TemporaryDirectory(prefix="mapcert-") if options.on_copies else nullcontext() as scratch:
        watch = Watch(Path(scratch) if scratch else None)
        surveys, design_tables = (
            tuple(watch.take(path.name, path).path for path in paths)
            for paths in (options.surveys, options.design_tables)
        )
        yield replace(options, surveys=surveys, design_tables=design_tables)
        watch.confirm()


@contextmanager
def machine_failures() -> Iterator[None]:
    try:
        yield
    except (BrokenPipeError, CannotRun):
        raise
    except OSError as error:
        if error.errno == errno.ENOSPC:
            raise MachineFailed(
                _(
                    "The disk that holds {path} is full. Temporary files go where TMPDIR says.",
                    path=error.filename or _("the temporary files or the output"),
                )
            ) from error
        cause = f"{error.filename}: {system_cause(error)}" if error.filename else system_cause(error)
        raise MachineFailed(_("A file could not be read or written: {cause}.", cause=cause)) from error
    except Exception as error:
        if is_out_of_memory(error):
            raise MachineFailed(_("The machine ran out of memory.")) from error
        raise


def _refuse_unusable_evidence(standard: Standard, options: Options) -> None:
    """Evidence that no rule would read must not appear among a report's inputs."""
    given = {"--survey": options.surveys, "--design-table": options.design_tables}
    for option, paths in given.items():
        if paths and option not in standard.evidence:
            raise CannotRun(
                _("{standard} has no rule that uses {option}.", standard=standard.designation, option=option)
            )
        for path in paths:
            if not path.is_file():
                raise CannotRun(_("There is no file {path}.", path=path))
            options.limits.enforce("memory-file-size", path.stat().st_size, str(path))
