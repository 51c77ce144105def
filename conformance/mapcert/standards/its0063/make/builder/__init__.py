"""Lays roads and objects. The sample and the generated expressways are both built with these."""
