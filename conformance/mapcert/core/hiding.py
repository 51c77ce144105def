"""An exempt error that keeps other objects from being judged must not open the gate over them."""

from functools import cache

from mapcert.core.report import Severity
from mapcert.core.run import Run
from mapcert.support.i18n import messages

_ = messages(__name__)


def shut_gate_over_hidden(run: Run) -> None:
    """Leaves the rules that such an error kept from their objects undecided."""
    tallies = run.ledger.tallies.values()
    exempt = {error for tally in tallies for error in tally.exempt_errors}
    if not exempt or any(tally.open_counts[Severity.ERROR] for tally in tallies):
        return
    baseline = run.options.exemptions.baseline
    files = {file.name: file for file in (*run.options.evidence_files, *run.delivery.files)}
    faulty = {error.file for error in exempt}
    accepted = {error.file for error in exempt if error.accepts_unchecked}

    @cache
    def is_as_in_baseline(name: str) -> bool:
        return baseline is not None and name in files and files[name].sha256() in baseline.judged

    @cache
    def unsettled(holders: tuple[str, ...]) -> list[str]:
        if accepted.intersection(holders):
            return []
        suspects = set(holders) if faulty.intersection(holders) else faulty - accepted
        changed = sorted(name for name in suspects if not is_as_in_baseline(name))
        return [name for name in changed if name in faulty] or changed

    for tally in tallies:
        for name in sorted({name for holders in tally.hidden_by for name in unsettled(holders)}):
            reason = _(
                "An exempt error in {file} keeps other objects from being judged, and the file is not the baseline's. "
                "Mend the error, renew the baseline, or waive it with accept-unchecked = true.",
                file=name,
            )
            tally.leave_out(reason, undecided=True)
