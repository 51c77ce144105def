meta:
  id: qhs1048_border
  title: Q/HS 1048-2011 BorderCoordinate value
  imports:
    - qhs1048_types
  ks-version: '0.11'
doc: The shape of one entity, as the graphics table stores it. No count of parts is stored.
doc-ref: Q/HS 1048-2011, 4.3
params:
  - id: is_big_endian
    type: bool
  - id: len_point
    type: s4
    doc: 16 by example 1 of 4.3.5; 8 by table 4 and example 2.
seq:
  - id: parts
    -orig-id: 段
    type: qhs1048_types::part(is_big_endian, len_point)
    repeat: eos
    doc: One or more.
