"""Editable maps, and all that makes, breaks and writes them. No check imports this."""
