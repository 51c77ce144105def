"""`mapcert rules` and `mapcert explain`."""

from collections.abc import Iterator
from typing import Annotated

from mapcert.cli.console import emit
from mapcert.cli.parameters import LanguageOption, argument
from mapcert.core.interface.registry import blaming, find_rule, find_standard, passing_over, standards
from mapcert.core.interface.standard import Standard
from mapcert.render.labels import COVERAGES, SEVERITIES
from mapcert.support.i18n import Text, messages

_ = messages(__name__)


def rules(
    standard: Annotated[str | None, argument(metavar="[ID]", help=_("The standard; all if left out."))] = None,
    lang: LanguageOption = None,
) -> None:
    for each in (find_standard(standard),) if standard else standards():
        with (blaming if standard else passing_over)(each.id):
            emit("".join(f"{line}\n" for line in _listing(each)))


def explain(
    rule: Annotated[str, argument(metavar="RULE", help=_("A rule id, such as vstr021.points-ascend."))],
    lang: LanguageOption = None,
) -> None:
    standard, found = find_rule(rule)
    lines: list[Text] = [
        f"{found.id}  ({SEVERITIES[found.severity]})",
        _(
            "{standard}, clause {clauses}",
            standard=standard.designation,
            clauses=", ".join((found.clause, *found.also)),
        ),
        "",
        found.title,
        *([found.explanation] if found.explanation else []),
        "",
        _("Cure: {cure}", cure=found.cure),
        *([_("A map reader must enforce this rule itself.")] if found.binds_readers else []),
    ]
    for reading in found.readings:
        lines += ["", _("Reading {name}: {title}", name=reading.name, title=reading.title), reading.reason]
    lines += ["", _("See it fail: {command}", command=f"mapcert sample {standard.id} --fault {found.id} --out DIR")]
    emit("".join(f"{line}\n" for line in lines))


def _listing(standard: Standard) -> Iterator[str]:
    # Imported here, since no other command of a binary standard needs anything of the table engine.
    from mapcert.tables.schema.description import column_rows, heading
    from mapcert.tables.standard import TableStandard

    schemas = standard.schemas if isinstance(standard, TableStandard) else None
    yield f"{standard.id}  {standard.designation}  {standard.title}"
    for clause in standard.clauses:
        yield f"\n{clause.id}  {clause.title}  [{COVERAGES[clause.coverage]}]"
        if clause.reason:
            yield f"    {clause.reason}"
        for table in schemas or ():
            if schemas and table.clause == clause.id:
                yield f"    {heading(table)}"
                yield from (f"        {'  '.join(row)}".rstrip() for row in column_rows(schemas, table))
        for rule in standard.rules_of(clause):
            mark = f"  [{_('readers must enforce')}]" if rule.binds_readers else ""
            yield f"    {rule.id}  ({SEVERITIES[rule.severity]})  {rule.title}{mark}"
    yield ""


COMMANDS = ((rules, _("List the clauses and rules of a standard.")), (explain, _("Explain a rule and its cure.")))
