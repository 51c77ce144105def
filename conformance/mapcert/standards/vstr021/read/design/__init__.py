"""The track table and the key-point table (tables 16 and 17), as engineers fill them in."""
