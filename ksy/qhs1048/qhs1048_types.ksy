meta:
  id: qhs1048_types
  title: Q/HS 1048-2011 types that its three binary forms share
  ks-version: '0.11'
doc: |
  The standard states no byte order, so every type takes it as a parameter. Integers are signed and 4 bytes wide.
  `valid` only bounds a count by the bytes that are left; all other values are left to the checker's rules.
doc-ref: Q/HS 1048-2011, 4.1, table 1
types:
  counted_text:
    meta:
      endian:
        switch-on: is_big_endian
        cases:
          true: be
          false: le
    doc: ASCII or GB 2312 text after its length.
    doc-ref: 5.2.1.1, 5.2.1.2 and table 8
    params:
      - id: is_big_endian
        type: bool
    seq:
      - id: len_text
        -orig-id: 长度
        type: s4
        valid:
          min: 0
          max: _io.size - _io.pos
        doc: In bytes.
      - id: text
        -orig-id: 字符串
        size: len_text
        doc: Raw bytes, so that a wrong encoding can be reported.
  part:
    meta:
      endian:
        switch-on: is_big_endian
        cases:
          true: be
          false: le
    doc: One run of points of an entity's outline, with how it is drawn.
    doc-ref: 4.3.2, table 4; 5.3.1.4, table 8
    params:
      - id: is_big_endian
        type: bool
      - id: len_point
        type: s4
        doc: 16 for a pair of doubles, 8 for a pair of floats.
    seq:
      - id: num_points
        -orig-id: Points
        type: s4
        valid:
          min: 0
          max: (_io.size - _io.pos) / len_point
        doc: How many pairs of coordinates follow the description.
      - id: len_description
        -orig-id: Length
        type: s4
        valid:
          min: 0
          max: _io.size - _io.pos
        doc: In bytes; 0 for no description.
      - id: description
        -orig-id: Description
        size: len_description
        doc: Pairs of keyword and value in GB 2312.
        doc-ref: 4.3.3
      - id: doubles
        -orig-id: PointsX, PointsY
        type: f8
        repeat: expr
        repeat-expr: 2 * num_points
        if: len_point == 16
        doc: Longitude and latitude in turn.
      - id: floats
        -orig-id: PointsX, PointsY
        type: f4
        repeat: expr
        repeat-expr: 2 * num_points
        if: len_point == 8
        doc: Longitude and latitude, or easting and northing, in turn.
  integer:
    meta:
      endian:
        switch-on: is_big_endian
        cases:
          true: be
          false: le
    doc: Any count or length, read alone and unbounded, to tell the form of bytes that may be damaged.
    doc-ref: 4.1, table 1
    params:
      - id: is_big_endian
        type: bool
    seq:
      - id: value
        -orig-id: 整数
        type: s4
        doc: As it is stored.
  point:
    meta:
      endian:
        switch-on: is_big_endian
        cases:
          true: be
          false: le
    doc: One point of a part, read alone, to tell the byte order and width of a part that may be damaged.
    doc-ref: 4.3.2, table 4
    params:
      - id: is_big_endian
        type: bool
      - id: len_point
        type: s4
        doc: As for a part.
    seq:
      - id: doubles
        -orig-id: PointsX, PointsY
        type: f8
        repeat: expr
        repeat-expr: 2
        if: len_point == 16
        doc: Longitude and latitude.
      - id: floats
        -orig-id: PointsX, PointsY
        type: f4
        repeat: expr
        repeat-expr: 2
        if: len_point == 8
        doc: Longitude and latitude, or easting and northing.
