"""From a delivery's layers to typed rows in DuckDB."""
