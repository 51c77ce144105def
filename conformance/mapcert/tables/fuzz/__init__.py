"""Cells to mutate, and journeys over links and nodes."""
