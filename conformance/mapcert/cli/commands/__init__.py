"""Each module offers COMMANDS, pairs of a function and its summary, and imports heavy libraries only when run."""
