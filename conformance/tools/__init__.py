"""Development tools, run through tox. Not part of the wheel."""
