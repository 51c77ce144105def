"""Rules, runs, findings, reports, readings and profiles, and the interface of a standard."""
