"""From the delivered files to what the rules are given."""
