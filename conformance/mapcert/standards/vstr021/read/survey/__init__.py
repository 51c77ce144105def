"""Measurements from the ground, and how they lie against the map (9.1.2, 10.1.3, 10.1.4)."""
