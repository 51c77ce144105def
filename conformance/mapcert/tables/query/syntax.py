"""A query's syntax tree, from DuckDB's parser."""

import json
import threading
from typing import Any

from mapcert.tables.containers.scalars import private_connection
from mapcert.tables.load.database import engine_failures, literal

Node = dict[str, Any]
"""As `json_serialize_sql` writes it. What is null, empty or the default is left out."""

_SERIALIZE = "json_serialize_sql($1::VARCHAR, skip_null := true, skip_empty := true, skip_default := true)"
_thread = threading.local()


def parse(sql: str) -> Node:
    with engine_failures():
        connection = private_connection()
        if not hasattr(_thread, "prepared"):
            # Planning the call takes as long as parsing a query.
            connection.execute(f"PREPARE syntax_tree AS SELECT {_SERIALIZE}")
            _thread.prepared = True
        [(text,)] = connection.execute(f"EXECUTE syntax_tree({literal(sql)})").fetchall()
    tree = json.loads(text)
    if tree["error"]:
        raise ValueError(f"{tree['error_message']}: {sql}")
    [statement] = tree["statements"]
    query: Node = statement["node"]
    return query
