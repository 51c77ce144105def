"""A delivery that is split by mesh or province repeats the rows that its parts share."""

from collections import Counter

from mapcert.tables.load.database import Database, quoted
from mapcert.tables.load.stored import PARSED, StoredTable


def drop_copies(database: Database, stored: StoredTable) -> Counter[int]:
    """Keeps the first of the rows that are identical in several files. Gives the number dropped from each source.

    A file's second such row is a copy only of another file's second, so a repeat within one file stays.
    """
    table, relation = stored.schema, stored.relation
    if not table.repeatable or len(stored.matches) < 2:
        return Counter()
    name = f"hash({', '.join(map(quoted, table.identity))})"
    values = ", ".join([*map(quoted, table.columns), "_bad", "nullif(_flaws, [])"])
    copies, count = database.materialise(f"""
        SELECT _id, _source FROM (
            SELECT rowid AS _id, *, row_number() OVER (PARTITION BY _source, {values} ORDER BY rowid) AS _nth
            FROM {relation} WHERE {PARSED}
            AND {name} IN (SELECT {name} FROM {relation} GROUP BY 1 HAVING min(_source) < max(_source))
        ) QUALIFY _id > min(_id) OVER (PARTITION BY _nth, {values})""")
    dropped = Counter(dict(database.execute(f"SELECT _source, count(*) FROM {copies} GROUP BY 1") if count else ()))
    if count:
        kept = f"FROM {relation} WHERE rowid NOT IN (SELECT _id FROM {copies}) ORDER BY rowid"
        database.execute(f"CREATE OR REPLACE TABLE {relation} AS {kept}")
    database.unwanted.append(copies)
    return dropped
