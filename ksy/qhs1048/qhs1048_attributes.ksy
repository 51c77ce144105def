meta:
  id: qhs1048_attributes
  title: Q/HS 1048-2011 binary attribute file
  imports:
    - qhs1048_types
  ks-version: '0.11'
doc: A header that names and types the fields, then one record for each entity.
doc-ref: Q/HS 1048-2011, 5.2.1, table 6
params:
  - id: is_big_endian
    type: bool
seq:
  - id: header
    -orig-id: 标题头
    type: header(is_big_endian)
    doc: The fields.
  - id: records
    -orig-id: 数据体
    type: record(is_big_endian, header)
    repeat: eos
    doc: One or more. Their number is not stored.
types:
  header:
    meta:
      endian:
        switch-on: is_big_endian
        cases:
          true: be
          false: le
    doc-ref: 5.2.1.1
    params:
      - id: is_big_endian
        type: bool
    seq:
      - id: num_fields
        -orig-id: 字段个数
        type: s4
        valid:
          min: 1
          max: (_io.size - _io.pos) / 8
        doc: At least 1, since a record of no bytes would repeat for ever.
      - id: fields
        -orig-id: 字段
        type: field(is_big_endian)
        repeat: expr
        repeat-expr: num_fields
        doc: In the order of each record's values.
  field:
    meta:
      endian:
        switch-on: is_big_endian
        cases:
          true: be
          false: le
    doc-ref: 5.2.1.1
    params:
      - id: is_big_endian
        type: bool
    seq:
      - id: name
        -orig-id: 字段名称
        type: qhs1048_types::counted_text(is_big_endian)
        doc: ASCII, and not empty.
      - id: kind
        -orig-id: 字段数据的种类
        type: s4
        doc: 8 for doubles, 4 for integers, 0 for strings.
  record:
    doc: The attributes of one entity.
    doc-ref: 5.2.1.2
    params:
      - id: is_big_endian
        type: bool
      - id: header
        type: header
    seq:
      - id: values
        -orig-id: 字段数据
        type: value(is_big_endian, header.fields[_index].kind)
        repeat: expr
        repeat-expr: header.num_fields
        doc: One for each field.
  value:
    meta:
      endian:
        switch-on: is_big_endian
        cases:
          true: be
          false: le
    doc-ref: 5.2.1.2
    params:
      - id: is_big_endian
        type: bool
      - id: kind
        type: s4
    seq:
      - id: real
        -orig-id: 双精度浮点数
        type: f8
        if: kind == 8
        doc: In a field of kind 8.
      - id: integer
        -orig-id: 整数
        type: s4
        if: kind == 4
        doc: In a field of kind 4.
      - id: string
        -orig-id: 变长字符串
        type: qhs1048_types::counted_text(is_big_endian)
        if: kind != 8 and kind != 4
        doc: In a field of kind 0. It may be empty.
