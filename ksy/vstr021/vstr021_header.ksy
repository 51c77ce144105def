meta:
  id: vstr021_header
  title: T/VSTR 021-2024, the seven bytes that open every file
  endian: le
doc-ref: T/VSTR 021-2024, tables 2, 5 and 14; 6.7 for the byte order
seq:
  - id: file_type
    -orig-id: 文件类型
    type: u1
    doc: 1 for track geometry, 2 for fixed objects, 3 for other data.
    doc-ref: '6.5'
  - id: structure_version
    -orig-id: 文件结构版本
    type: u2
    doc: Counts changes of the layout, from 1.
    doc-ref: 8.1.2
  - id: data_version
    -orig-id: 文件数据版本
    type: u2
    doc: Counts changes of the content, from 1.
    doc-ref: 8.1.2
  - id: station
    -orig-id: 车站编号
    type: u2
    doc: The station's number, 1 to 65535.
    doc-ref: 8.1.2
