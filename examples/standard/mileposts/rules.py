"""The rules. Each is given every subject of the class that its first parameter names."""

from collections.abc import Iterator
from itertools import pairwise

from mapcert.core.report import Severity
from mapcert.core.rule import RuleSet, Topic
from mapcert.core.run import Run
from mapcert.core.violation import Outcome, Violation
from mapcert.support.i18n import messages
from mileposts.read import Line, Road
from mileposts.readings import SLACK

_ = messages(__name__)

RULES = RuleSet("mileposts", __name__)
rule = RULES.topic(Topic.STRUCTURE)


@rule("whole-metres", clause="1")
def whole_metres(line: Line) -> Iterator[Outcome]:
    """A line holds a position in whole metres.

    Cure: Write digits only.
    """
    if line.position is None:
        yield Violation(line.place, _("this is no whole number"), actual=line.text.decode(errors="replace"))


@rule("posts-ascend", clause="2")
def posts_ascend(road: Road) -> Iterator[Outcome]:
    """Positions rise.

    Cure: Sort the posts.
    """
    for (_place, before), (place, position) in pairwise(road.posts):
        if position <= before:
            yield Violation(place, _("this post is not beyond the one at {before} m", before=before), actual=position)


@rule("posts-close", clause="3", severity=Severity.WARNING, readings=(SLACK,))
def posts_close(road: Road, run: Run) -> Iterator[Outcome]:
    """Posts should be no more than a kilometre apart.

    Cure: Add a post between the two.
    """
    for (_place, before), (place, position) in pairwise(road.posts):
        if position - before > 1000 + run.option(SLACK):
            yield Violation(place, _("{gap} m lie between this post and the last", gap=position - before))
