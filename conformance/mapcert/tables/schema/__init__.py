"""Tables as a standard declares them."""
