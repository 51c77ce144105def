"""Certifies other people's map readers."""
