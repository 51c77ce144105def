"""Makes a station's files from the design tables and the survey's samples (9.2 to 9.4)."""
