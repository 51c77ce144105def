meta:
  id: vstr021_extras
  title: T/VSTR 021-2024, other data (其他数据)
  file-extension: '3'
  imports:
    - vstr021_header
  endian: le
  bit-endian: be
doc: Optional elements of one station, such as buffer stops and high platforms, in the layout that table 15 gives as an example.
doc-ref: T/VSTR 021-2024, 8.3
seq:
  - id: header
    type: vstr021_header
    doc: Type, versions and station.
    doc-ref: '8.3'
  - id: sections
    -orig-id: 其他数据元素开始的字节偏移
    type: 'section(_index == 0 ? 0xffff : sections[_index - 1].ofs_lowest)'
    if: _io.size - _io.pos > 4
    repeat: until
    repeat-until: _io.pos >= _.ofs_lowest or _io.size - _io.pos <= 4
    doc: Their number is not stored; they fill the room before the first element.
    doc-ref: 8.3.3, table 14
  - id: elements
    -orig-id: 其他数据元素
    type: element
    repeat: expr
    repeat-expr: '_io.size > 11 ? (_io.size - 7 - 2 * sections.size) / sizeof<element> : 0'
    doc: Kind after kind.
    doc-ref: 8.3.2, table 13
  - id: crc
    -orig-id: CRC
    type: u4
    if: not _io.eof
    doc: Over all earlier bytes. No table gives it a place, so it may be absent, or big-endian.
    doc-ref: '6.6'
types:
  section:
    doc: Where the elements of one kind begin.
    params:
      - id: ofs_lowest_before
        type: u2
        doc: The lowest offset other than 0 among the earlier sections.
    seq:
      - id: ofs_first
        -orig-id: 其他数据元素开始的字节偏移
        type: u2
        doc: From the file's start; 0 if the station has none of the kind.
        doc-ref: 8.3.3, table 14
    instances:
      ofs_lowest:
        value: 'ofs_first != 0 and ofs_first < ofs_lowest_before ? ofs_first : ofs_lowest_before'
  element:
    doc: An element at one place on a track.
    seq:
      - id: entry_type
        -orig-id: 条目类型
        type: u1
        doc: The supplier's own number for this kind of element.
        doc-ref: 8.3.4, table 15
      - id: name
        -orig-id: 元素名称
        size: 8
        doc: ASCII, padded with zeros.
        doc-ref: 8.3.4, table 15
      - id: position
        -orig-id: 元素位置
        type: u4
        doc: Centimetres along the track, below 2^31.
        doc-ref: 8.3.4, table 15
      - id: track
        -orig-id: 元素所在轨道号
        type: u1
        doc: A track number, 1 to 255.
        doc-ref: 8.3.4, table 15
  custom_element:
    doc: An element in a supplier's own layout, of which only the length is known.
    params:
      - id: len_element
        type: u2
    seq:
      - id: entry_type
        -orig-id: 条目类型
        type: u1
        doc: The supplier's own number for this kind of element.
        doc-ref: 8.3.4, table 15
      - id: content
        size: len_element - 1
        doc: Not interpreted.
        doc-ref: 8.3.4
