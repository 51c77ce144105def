"""Makes maps under any standard: samples, the corpus, and binary files from their JSON dumps."""
