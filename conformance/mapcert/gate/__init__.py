"""Baselines, waivers, signatures and the pytest plug-in."""
