"""The distribution of the errors, as figures and charts for the report."""

import numpy as np

from mapcert.core.picture import Chart, Figures, Series
from mapcert.core.run import Run
from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.read.survey.comparison import Comparison
from mapcert.support.i18n import Text, messages
from mapcert.tables.spatial.plane import Array

_ = messages(__name__)

_BINS = 20


def describe_errors(run: Run, comparison: Comparison) -> None:
    if not comparison.points:
        return
    east, north, up = comparison.offsets.T
    relative = np.concatenate([np.empty(0), *(pairs.per_base_length for pairs in comparison.pairs())])
    kinds = {
        _("Absolute"): comparison.errors,
        _("Absolute, in plan"): np.hypot(east, north),
        _("Absolute, in height"): np.abs(up[~np.isnan(up)]),
        _("Relative, in 100 m"): relative,
    }
    headings = (_("Error"), _("Count"), _("Root mean square"), _("Median"), _("95th percentile"), _("Greatest"))
    rows = tuple(_row(name, errors) for name, errors in kinds.items() if len(errors))
    run.ledger.figures.append(Figures(_("Errors against the control points (m)"), headings, rows))
    if not run.options.draw:
        return
    along = Series(_("Absolute"), tuple(enumerate(comparison.errors.tolist(), start=1)))
    limit = run.option(readings.ABSOLUTE_ERROR)
    run.ledger.charts += [
        Chart(_("Absolute error at each control point"), _("Control point"), _("Error (m)"), (along,), "dots", limit),
        _histogram(_("Distribution of the absolute errors"), _("Control points"), comparison.errors, limit),
    ]
    if len(relative):
        title, limit = _("Distribution of the relative errors in 100 m"), run.option(readings.RELATIVE_ERROR)
        run.ledger.charts.append(_histogram(title, _("Pairs of control points"), relative, limit))


def _row(name: Text, errors: Array) -> tuple[Text, ...]:
    figures = (np.sqrt(np.mean(errors**2)), *np.percentile(errors, [50, 95, 100]))
    return (name, str(len(errors)), *(f"{figure:.3f}" for figure in figures))


def _histogram(title: Text, counted: Text, errors: Array, limit: float) -> Chart:
    counts, edges = np.histogram(errors, _BINS, (0, max(limit, errors.max(), 1e-3)))
    bars = tuple(zip(((edges[:-1] + edges[1:]) / 2).tolist(), counts.tolist(), strict=True))
    return Chart(title, _("Error (m)"), counted, (Series(counted, bars),), "bars")
