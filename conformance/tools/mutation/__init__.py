"""Makes small changes to the rules and to what they read, and counts those that the tests notice."""
