"""From the bytes of each form to the model. `delivery.decode` is the way in."""
