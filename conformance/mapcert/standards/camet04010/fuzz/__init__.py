"""What the fuzzers know of this standard. No check imports this."""
