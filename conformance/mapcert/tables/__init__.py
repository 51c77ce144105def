"""The table engine: schemas as data, checked by set-based queries. Importing this package loads nothing heavy."""
