"""The map as the rules see it, and what is derived from it."""
