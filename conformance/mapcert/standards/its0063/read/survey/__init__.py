"""Control points, and the errors of the map against them."""
