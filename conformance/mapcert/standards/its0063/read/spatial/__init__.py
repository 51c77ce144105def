"""Measurements on whole batches of geometry. They give numbers, which the rules then hold against tolerances."""
