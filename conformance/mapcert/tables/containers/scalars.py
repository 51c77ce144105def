"""DuckDB's functions for geometry and JSON, applied to an Arrow array."""

import threading

import duckdb
import pyarrow as pa

_private = threading.local()


def private_connection() -> duckdb.DuckDBPyConnection:
    """This thread's own, which holds no tables."""
    if not hasattr(_private, "connection"):
        _private.connection = duckdb.connect(
            config={
                "enable_external_access": False,
                "autoinstall_known_extensions": False,
                "autoload_known_extensions": False,
                "threads": 1,
            }
        )
    connection: duckdb.DuckDBPyConnection = _private.connection
    return connection


def evaluate(values: pa.Array, expression: str, *parameters: object) -> pa.Array:
    """The result of an SQL expression over each `value`."""
    connection = private_connection()
    connection.register("given", pa.table({"value": values}).__arrow_c_stream__())
    try:
        result = connection.sql(f"SELECT {expression} FROM given", params=parameters).to_arrow_table()
        return result.column(0).combine_chunks()
    finally:
        connection.unregister("given")
