"""Frames each type of file into its records, keeping whatever damage leaves readable."""
