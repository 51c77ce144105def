"""Editable tables, the faults that follow from a schema, and the writers."""
