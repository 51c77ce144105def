"""Whole batches of geometry on one plane, and what lies near what."""
