"""What keeps a query from its rows: a fault that hides other objects, one that does not, or no fault at all."""

from collections.abc import Iterable
from functools import cached_property

from mapcert.core.report import Severity
from mapcert.core.violation import Confined, NotChecked, NotGiven
from mapcert.support.i18n import messages
from mapcert.tables.load.recognition import Contents
from mapcert.tables.load.stored import files_of
from mapcert.tables.query.hits import Release
from mapcert.tables.query.needs import Needs
from mapcert.tables.query.references import Omission, is_referred_to, omissions_in
from mapcert.tables.schema.flaws import WHOLE_ROW
from mapcert.tables.schema.model import GEOMETRY
from mapcert.tables.schema.schemas import Schemas

_ = messages(__name__)


class Gaps:
    def __init__(self, schemas: Schemas, contents: Contents, release: Release) -> None:
        self._schemas = schemas
        self._contents = contents
        self._release = release
        self._stored = release.stored
        self._referred_to: dict[tuple[str, int], bool] = {}

    @cached_property
    def omissions(self) -> dict[str, Omission]:
        return omissions_in(self._schemas, self._release)

    def unopened(self) -> NotChecked | None:
        """Why a table without rows may have some after all."""
        if not (layers := self._contents.unopened):
            return None
        reason = _("{file} cannot be opened, and may hold more tables.", file=layers[0].file.name)
        return NotChecked(reason, files=files_of(layers))

    def absence(self, table: str) -> NotChecked:
        """For a table that is empty or was left out: the two are one."""
        reason = _("Table {table} was not delivered, or has no rows.", table=self._schemas[table].name)
        omission = self.omissions.get(table)
        if omission and omission.severity is Severity.ERROR:
            return self.unopened() or NotChecked(reason, files=omission.caller.files)
        return self.unopened() or NotGiven(reason)

    def lacking(self, needs: Needs) -> NotChecked | None:
        """Why the query cannot be run."""
        for table, columns in needs.items():
            if not self._release.has(table):
                return self.absence(table)
            stored = self._stored[table]
            if not stored.rows:
                return stored.unread(())
            if absent := next(filter(stored.absent, sorted(columns)), None):
                return stored.without(absent)
        return None

    def hiding(self, needs: Needs, judged: str) -> NotChecked | None:
        """Why the query does not see every value. What hides other objects comes first."""
        gaps = [gap for table, columns in needs.items() if (gap := self._hiding(table, columns, judged))]
        return min(gaps, key=lambda gap: isinstance(gap, Confined), default=None)

    def leave_nothing_to_compare(self, needs: Needs, judged: str, blamed: str | None) -> bool:
        """No row has the blamed value, or any other value that is read of a table, or any reference that is."""
        if blamed in self._stored[judged].blank:
            return True
        for table, columns in needs.items():
            stored = self._stored[table]
            others = columns - {*stored.schema.key, blamed if table == judged else None}
            references = {column for column in others if stored.schema.columns[column].reference}
            if any(group and group <= stored.blank for group in (references, others - references)):
                return True
        return False

    def are_in(self, table: str) -> bool:
        stored = self._stored.get(table)
        return not stored or not stored.rows or bool(stored.lost_rows or stored.hidden or stored.blank)

    def _hiding(self, table: str, columns: Iterable[str], judged: str) -> NotChecked | None:
        stored, columns = self._stored[table], set(columns)
        gap = stored.hiding(columns)
        if not isinstance(gap, Confined) or table == judged:
            return gap
        # A wrong attribute spoils only comparisons with itself. A lost shape or row leaves unjudged what rests on it.
        mask = stored.hidden & (stored.mask(columns & {GEOMETRY}) | 1 << WHOLE_ROW)
        if mask and (table, mask) not in self._referred_to:
            self._referred_to[table, mask] = is_referred_to(self._release, stored, mask)
        return (
            NotChecked(gap.reason, files=stored.files_hiding(mask)) if mask and self._referred_to[table, mask] else gap
        )
