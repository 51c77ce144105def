"""The tables that a line's designers keep by chainage, and where they lie on the map."""
