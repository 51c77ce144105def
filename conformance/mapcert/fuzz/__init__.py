"""Attacks on a map, on a map reader and on mapcert itself."""
