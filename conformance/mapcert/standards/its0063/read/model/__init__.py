"""Tables derived from a delivery, which several rules share. Each function makes its table once."""
