"""Rules that walk the line: each record may be sound, and the map as a train meets it not."""
