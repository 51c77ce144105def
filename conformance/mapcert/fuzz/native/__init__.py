"""What libFuzzer and AFL++ need to fuzz a reader in C or C++."""
