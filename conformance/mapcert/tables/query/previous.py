"""Whether the previous release is fit to be compared with."""

from collections.abc import Iterator

from mapcert.support.i18n import Text, messages
from mapcert.tables.load.database import quoted
from mapcert.tables.load.recognition import Contents
from mapcert.tables.load.stored import StoredTable
from mapcert.tables.query.hits import Release
from mapcert.tables.schema.flaws import WHOLE_ROW
from mapcert.tables.schema.model import GEOMETRY

_ = messages(__name__)


def doubts_about(previous: Release, contents: Contents, release: Release) -> Iterator[Text]:
    damaged = [layer.file.name for layer in contents.unopened]
    for stored in previous.stored.values():
        damaged += [match.layer.file.name for match in stored.damaged]
        damaged += [problem.file for problem in stored.problems if problem.incomplete or problem.mispaired]
        # A text file that is cut short ends in a broken row, or in a broken shape.
        damaged += stored.files_hiding(
            stored.hidden & (stored.mask({GEOMETRY} & stored.schema.columns.keys()) | 1 << WHOLE_ROW)
        )
        keys = [stored.schema.columns[column] for column in stored.schema.key]
        damaged += [match.layer.file.name for match in stored.matches if any(key in match.missing for key in keys)]
    for file in dict.fromkeys(damaged):
        yield _("The previous release is damaged: {file} cannot be read in full.", file=file)
    # Unrelated maps share their code lists, so only features count.
    features = [new for new in release.stored.values() if new.rows and new.schema.geometry and new.schema.key]
    if features and not damaged and not any(_shares_a_key(previous, new) for new in features):
        yield _("The previous release shares no feature's key with the delivery, so it seems to be of another map.")


def _shares_a_key(previous: Release, new: StoredTable) -> bool:
    old, key = previous.stored.get(new.schema.id), ", ".join(map(quoted, new.schema.key))
    return old is not None and previous.database.any(f"FROM {new.relation} SEMI JOIN {old.relation} USING ({key})")
