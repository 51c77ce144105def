"""The codes that rules and samples name. The schemas list them all."""

# DIRECTION of a link (table 1) and of a lane (table 15), against the digitising direction.
TWO_WAY, FORWARD, BACKWARD, CLOSED = 1, 2, 3, 4

EXPRESSWAY, ORDINARY_ROAD = 1, 3
ENTRY_RAMP, EXIT_RAMP = 1, 2
DIVIDED = 1
IN_TUNNEL, OPEN_AIR = 0, 1
LINK_END = -1

# Table 4.
ORDINARY_LANE, ENTRY_LANE, EXIT_LANE, JUNCTION_LANE, TOLL_LANE = 1, 2, 3, 11, 12
STANDING_LANES = (5, 6, 7)
"""Emergency and parking lanes."""
ENTERING_LANES, LEAVING_LANES = (2, 8), (3, 9)
CROSSING_LANES = (11, 14)
"""Junction and U-turn lanes, which may cross and overlap others."""
PLAZA_LANES = (12, 13)
"""At toll and inspection stations, where islands part them."""

# Table 9.
IN_USE = 1

# Table 5.
SOLID, DASHED = 1, 2
DOUBLE_LINES = (3, 4, 5, 6)
PARTING_LINES = (SOLID, DASHED, *DOUBLE_LINES)
MAY_BE_CROSSED = (2, 4)
ISLAND_EDGES = (7, 8, 9)
"""Chevrons, guardrail and kerb."""
VIRTUAL = (10, 11)
SLOWING_MARKS = 12

# Table 6.
TWO_COLOURS = (5, 6)

# Table 8: centimetres, by the types of table 5.
WIDTHS = {1: (15, 20), 2: (10, 15), 3: (40, 60), 4: (40, 45), 5: (40, 55), 6: (40, 55), 7: (15, 20)}
RAMP_LINE_WIDTH = 45
"""Of the dashed line at an entry or exit."""

# Table 33.
IRREGULAR, RECTANGLE, TRIANGLE, CIRCLE, RHOMBUS, INVERTED_TRIANGLE = range(1, 7)

# Table 35.
DITCH, TUNNEL_WALL, SLOPE = 2, 3, 8
WITHOUT_MATERIAL = (2, 4)
"""Ditch and green belt."""
MAY_BE_FACES = (8, 9)
"""Slope and wall: 5.2.2 draws every other type as a line."""
PLAIN_COLOURS = (5, 6, 7)

# Table 37.
CHEVRON_AREA = 3
PAINTED_IN_LANE = (1, 2, 4)
"""Arrow, text and figure."""
BESIDE_THE_ROAD = (6, 7)
"""Marks on upright faces, and delineators."""
