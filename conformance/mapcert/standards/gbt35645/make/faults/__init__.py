"""A witness for every rule. Each finds its own place in any map, or raises Inapplicable."""

from collections.abc import Callable
from functools import wraps

from mapcert.core.interface.fault import Evidence, FaultSet
from mapcert.core.report import Severity
from mapcert.core.rule import Rule
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.make.drafts import TablesDraft
from mapcert.tables.make.faults import Edit, declare_faults

FAULTS = FaultSet(__name__)
# Without these, the rows of a table would have faults of their own.
_COMPANIONS = {
    "link_name": ["road_name"],
    "lane_connection": ["lane_via"],
    "restriction_detail": ["restriction_via"],
    "through_route": ["through_route_via"],
    "guidance": ["guidance_via"],
}
declare_faults(FAULTS, RULES, SCHEMAS, _COMPANIONS)


def witness(rule: Rule, *tables: str, severity: Severity | None = None) -> Callable[[Edit], Edit]:
    """The faulty specimen holds only `tables` and what their foreign keys need."""

    def register(edit: Edit) -> Edit:
        @wraps(edit)
        def plant(draft: TablesDraft) -> Evidence | None:
            draft.keep(SCHEMAS, *tables, companions=_COMPANIONS)
            return edit(draft)

        FAULTS.witness(rule, severity=severity)(plant)
        return edit

    return register
