"""Loads the tables and the survey, and offers them to the rules."""

from mapcert.core.run import Run
from mapcert.core.violation import NotGiven
from mapcert.standards.its0063.read.survey.comparison import Comparison, compare
from mapcert.standards.its0063.read.survey.distribution import describe_errors
from mapcert.standards.its0063.read.survey.sheet import read_control_points
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.support.i18n import messages
from mapcert.tables.reader import open_tables

_ = messages(__name__)


def examine(run: Run) -> None:
    # First, so that a survey that cannot be read does not cost a whole check.
    points = [point for path in run.options.surveys for point in read_control_points(path)]
    with open_tables(SCHEMAS, run) as tables:
        comparison = compare(tables, points) if points else None
        tables.check()
        if comparison:
            run.check(comparison)
            describe_errors(run, comparison)
        else:
            run.skip(Comparison, NotGiven(_("No control points were given (--survey).")))
