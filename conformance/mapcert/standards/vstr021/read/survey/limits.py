"""The kinds of survey, and the limits that the standard sets for them."""

KINDS = ("field", "production")
FIELD_METRES, KEY_POINT_METRES = 2.0, 1.5
PRODUCTION_METRES, SPACING_METRES = 0.5, 3.0
GAP_METRES = 200
"""Fixes further apart than this belong to separate runs. The standard does not set it."""
FURTHEST_PAIRED = 30_000
"""Metres from the map, past which a fix that names no station may be of any other line."""
