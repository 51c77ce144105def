"""From bytes to records, keeping whatever damage leaves readable."""
