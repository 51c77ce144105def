"""Journeys, mutation and coverage-guided runs over a map, and the certification of readers. Knows no standard."""
