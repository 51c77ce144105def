"""Adds features to a map. The sample and the generated towns are both built with these."""
