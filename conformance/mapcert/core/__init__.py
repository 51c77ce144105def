"""Rules, readings, profiles, the runner and the report. Knows no standard."""
