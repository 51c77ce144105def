meta:
  id: qhs1048_coordinates
  title: Q/HS 1048-2011 binary coordinate file
  imports:
    - qhs1048_types
  ks-version: '0.11'
doc: A header that states the coordinate system, then the entities.
doc-ref: Q/HS 1048-2011, 5.3.1.1
params:
  - id: is_big_endian
    type: bool
seq:
  - id: header
    -orig-id: 数据头块
    type: header(is_big_endian)
    doc: 284 bytes.
  - id: entities
    -orig-id: 数据体
    type: entity(is_big_endian)
    repeat: eos
    doc: One or more. Their number is not stored.
    doc-ref: 5.3.1.3
types:
  header:
    meta:
      endian:
        switch-on: is_big_endian
        cases:
          true: be
          false: le
    doc-ref: 5.3.1.2, table 7
    params:
      - id: is_big_endian
        type: bool
    seq:
      - id: len_header
        -orig-id: 头块的字节总数
        type: s4
        doc: 284, or 280 without this field.
      - id: lola
        -orig-id: LOLA
        type: code
        doc: 1 for geographic coordinates, 0 for plane coordinates.
      - id: deg
        -orig-id: DEG
        type: code
        doc: 1 for degrees, 0 for DDDMMSS.SS.
      - id: zone
        -orig-id: ZONE
        type: code
        doc: 1 if eastings begin with the zone number, else 0.
      - id: alia
        -orig-id: ALIA
        type: code
        doc: 1 if eastings include the false easting of 500000, else 0.
      - id: type
        -orig-id: TYPE
        type: code
        doc: The projection's code. The standard lists none.
      - id: lr
        -orig-id: LR
        type: real
        doc: The semi-major axis in metres.
      - id: sr
        -orig-id: SR
        type: real
        doc: The semi-minor axis in metres.
      - id: cut1
        -orig-id: CUT1
        type: real
        doc: The first standard parallel.
      - id: cut2
        -orig-id: CUT2
        type: real
        doc: The second standard parallel.
      - id: par1
        -orig-id: PAR1
        type: real
        doc: Not explained by the standard.
      - id: par2
        -orig-id: PAR2
        type: real
        doc: Not explained by the standard.
      - id: par3
        -orig-id: PAR3
        type: real
        doc: Not explained by the standard.
      - id: par4
        -orig-id: PAR4
        type: real
        doc: Not explained by the standard.
      - id: par5
        -orig-id: PAR5
        type: real
        doc: Not explained by the standard.
      - id: e1
        -orig-id: E1
        type: real
        doc: Called the first flattening; the example in 5.3.2.3 holds the squared first eccentricity.
      - id: e2
        -orig-id: E2
        type: real
        doc: Called the second flattening; the example holds the squared second eccentricity.
      - id: elr
        -orig-id: ELR
        type: real
        doc: Not explained; equal to LR in the example.
      - id: esr
        -orig-id: ESR
        type: real
        doc: Not explained; equal to SR in the example.
      - id: clo
        -orig-id: CLO
        type: real
        doc: The central longitude.
      - id: cla
        -orig-id: CLA
        type: real
        doc: The central latitude.
      - id: clf
        -orig-id: CLF
        type: real
        doc: Not explained by the standard.
      - id: cls
        -orig-id: CLS
        type: real
        doc: Not explained by the standard.
      - id: angl
        -orig-id: ANGL
        type: real
        doc: Not explained by the standard.
      - id: area
        -orig-id: AREA
        type: real
        doc: Not explained by the standard.
      - id: from_coef
        -orig-id: FROM
        type: real
        doc: Not explained by the standard.
    types:
      code:
        seq:
          - id: tag
            -orig-id: 标记
            size: 4
            doc: ASCII, padded with spaces or zeros.
          - id: value
            type: s4
            doc: An integer code.
      real:
        seq:
          - id: tag
            -orig-id: 标记
            size: 4
            doc: ASCII, padded with spaces or zeros.
          - id: value
            type: f8
            doc: A double.
  entity:
    doc-ref: 5.3.1.4, table 8
    params:
      - id: is_big_endian
        type: bool
    seq:
      - id: head
        type: entity_head(is_big_endian)
        doc: Apart from the parts, so that a reader can name an entity whose parts are damaged.
      - id: parts
        -orig-id: 分段
        type: qhs1048_types::part(is_big_endian, head.len_point)
        repeat: expr
        repeat-expr: head.num_parts
        doc: The entity's outline.
  entity_head:
    meta:
      endian:
        switch-on: is_big_endian
        cases:
          true: be
          false: le
    doc-ref: 5.3.1.4, table 8
    params:
      - id: is_big_endian
        type: bool
    seq:
      - id: name
        -orig-id: 空间实体名称
        type: qhs1048_types::counted_text(is_big_endian)
        doc: Ends in a space, which its length N1 counts.
      - id: identifier
        -orig-id: 空间实体唯一标志码
        type: qhs1048_types::counted_text(is_big_endian)
        doc: Ends in a space, which its length N2 counts.
      - id: num_parts
        -orig-id: N3
        type: s4
        valid:
          min: 0
          max: (_io.size - _io.pos) / 8
        doc: How many parts follow.
      - id: len_point
        -orig-id: N4
        type: s4
        doc: Bytes of one point; 16 for geographic coordinates, 8 for plane coordinates.
