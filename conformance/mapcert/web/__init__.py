"""`mapcert serve`: a page on this machine from which to run `mapcert check`."""
