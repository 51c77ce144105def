"""The loaded tables as rules and the report query them."""
