"""The map against the tables of its designers."""
