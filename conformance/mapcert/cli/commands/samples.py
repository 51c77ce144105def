"""`mapcert sample`, `mapcert templates` and `mapcert corpus`."""

from pathlib import Path
from typing import Annotated

from mapcert.api import load_profile
from mapcert.cli.console import tell
from mapcert.cli.parameters import LanguageOption, OutFolder, ProfileOption, SeedOption, StandardId, option
from mapcert.core.interface.fault import Evidence, Fault, Inapplicable
from mapcert.core.interface.registry import find_standard, standards
from mapcert.core.interface.standard import Standard
from mapcert.support.errors import CannotRun, did_you_mean
from mapcert.support.files import new_folder
from mapcert.support.i18n import current_language, messages
from mapcert.support.shell import command

_ = messages(__name__)


def sample(
    standard: StandardId,
    out: OutFolder,
    size: Annotated[int | None, option(min=1, help=_("How many stations, sections, entities or links."))] = None,
    seed: SeedOption = 0,
    fault: Annotated[str | None, option(metavar="RULE", help=_("Plant a fault that this rule rejects."))] = None,
    profile: ProfileOption = None,
    lang: LanguageOption = None,
) -> None:
    from mapcert.make import specimen

    chosen, settings = find_standard(standard), load_profile(profile)
    try:
        made = specimen.sample(chosen, size=size, seed=seed, fault=_find_fault(chosen, fault) if fault else None)
    except Inapplicable as error:
        raise CannotRun(_("This sample has nothing to plant {fault} in. Try a larger --size.", fault=fault)) from error
    arguments = ["--profile", str(profile)] if profile else []
    with new_folder(out) as folder:
        made.write(folder, settings)
        if made.evidence != Evidence():
            evidence = Path(f"{out.resolve()}.evidence")
            with new_folder(evidence) as draft:
                words = specimen.command_line(made.write_evidence(draft, settings))
            arguments += [word.replace(str(draft), str(evidence)) for word in words]
    tell(_("Written. Check it with: {command}", command=command(["mapcert", "check", str(out), *arguments])))


def templates(standard: StandardId, out: OutFolder, lang: LanguageOption = None) -> None:
    from mapcert.make.sheets import write_templates

    if not (tables := find_standard(standard).maker.templates):
        raise CannotRun(_("{standard} takes no design tables.", standard=standard))
    with new_folder(out) as folder:
        write_templates(tables, folder, in_chinese=current_language() == "zh")
    tell(_("Wrote {path}", path=out))


def corpus(out: OutFolder, lang: LanguageOption = None) -> None:
    from mapcert.make.corpus import write_corpus

    with new_folder(out) as folder:
        count = write_corpus(standards(), folder)
    tell(_("Wrote {count} cases and manifest.json to {path}.", count=count, path=out))


def _find_fault(standard: Standard, name: str) -> Fault:
    """By the fault's own name, or by its rule's id with or without the standard."""
    known: dict[str, Fault] = {}
    # A rule stands for its first fault that gives a finding of the rule's own severity.
    for fault in sorted(standard.faults, key=lambda fault: (fault.undecided, fault.severity is not None)):
        for alias in (fault.rule.id, fault.rule.id.removeprefix(f"{standard.id}."), fault.name):
            known.setdefault(alias, fault)
    if name not in known:
        raise CannotRun(
            _(
                "{standard} has no rule or fault {name}.{hint}",
                standard=standard.id,
                name=name,
                hint=did_you_mean(name, known),
            )
        )
    return known[name]


COMMANDS = (
    (sample, _("Write a valid delivery, or one with a planted fault.")),
    (templates, _("Write blank design tables, for --design-table.")),
    (corpus, _("Write the corpus of valid and invalid samples, with its manifest.")),
)
