"""One package for each standard, registered through the `mapcert.standards` entry point."""
