meta:
  id: vstr021_geometry
  title: T/VSTR 021-2024, track geometry (轨道地理信息)
  file-extension: '1'
  imports:
    - vstr021_header
  endian: le
  bit-endian: be
doc: The centre line of each track of one station, as a run of record points.
doc-ref: T/VSTR 021-2024, 8.1
seq:
  - id: header
    type: vstr021_header
    doc: Type, versions and station.
    doc-ref: '8.1'
  - id: directory
    -orig-id: 轨道地理信息头
    type: directory
    doc: The tracks, and where their points lie.
    doc-ref: 8.1.2, table 2
  - id: points
    -orig-id: 轨道段记录点数据
    type: point
    repeat: expr
    repeat-expr: (_io.size - 8 - directory.num_tracks * sizeof<track>) / sizeof<point>
    doc: The points of all tracks, track after track.
    doc-ref: 8.1.1, table 1
  - id: crc
    -orig-id: CRC
    type: u4
    if: not _io.eof
    doc: Over all earlier bytes. No table gives it a place, so it may be absent, or big-endian.
    doc-ref: '6.6'
types:
  directory:
    doc: The part of the header that lists the tracks.
    seq:
      - id: num_tracks
        -orig-id: 轨道个数
        type: u1
        doc: 1 to 255.
        doc-ref: 8.1.2, table 2
      - id: tracks
        -orig-id: 轨道
        type: track
        repeat: expr
        repeat-expr: num_tracks
        doc: One entry for each track.
        doc-ref: 8.1.2, table 2
  track:
    doc: A track, its two ends and its range of points.
    seq:
      - id: number
        -orig-id: 轨道号
        type: u1
        doc: 1 to 255; odd on the down line, even on the up line.
        doc-ref: 8.1.2, table 2
      - id: kind
        -orig-id: 轨道特性
        type: u1
        enum: track_kind
        doc: What the track is used for.
        doc-ref: 8.1.2, table 2
      - id: start_position
        -orig-id: 起始位置
        type: u4
        doc: Always 0.
        doc-ref: 8.1.2, table 2
      - id: start_latitude
        -orig-id: 起始纬度
        type: s4
        doc: In milliarcseconds; the base of the points' latitudes.
        doc-ref: 8.1.2, table 2
      - id: start_longitude
        -orig-id: 起始经度
        type: s4
        doc: In milliarcseconds; the base of the points' longitudes.
        doc-ref: 8.1.2, table 2
      - id: end_position
        -orig-id: 结束位置
        type: u4
        doc: The track's length in centimetres, below 2^31.
        doc-ref: 8.1.2, table 2
      - id: end_latitude
        -orig-id: 结束纬度
        type: s4
        doc: In milliarcseconds.
        doc-ref: 8.1.2, table 2
      - id: end_longitude
        -orig-id: 结束经度
        type: s4
        doc: In milliarcseconds.
        doc-ref: 8.1.2, table 2
      - id: ofs_first_point
        -orig-id: 第一个轨道段记录点的数据开始地址
        type: u2
        doc: From the file's start.
        doc-ref: 8.1.2, table 2
      - id: ofs_last_point
        -orig-id: 最后一个轨道段记录点的数据开始地址
        type: u2
        doc: From the file's start, to the start of the last point.
        doc-ref: 8.1.2, table 2
  point:
    doc: A record point (轨道段记录点). Two in a row bound a segment.
    seq:
      - id: position
        -orig-id: 位置增量
        type: u4
        doc: Centimetres from the track's start, below 2^31.
        doc-ref: 8.1.3.2, table 3
      - id: latitude_delta
        -orig-id: 纬度增量
        type: b24le
        doc: Milliarcseconds from the track's start, in two's complement.
        doc-ref: 8.1.3.2, table 3
      - id: longitude_delta
        -orig-id: 经度增量
        type: b24le
        doc: Milliarcseconds from the track's start, in two's complement.
        doc-ref: 8.1.3.2, table 3
      - id: heading_change
        -orig-id: 增量航向角
        type: s2
        doc: The turn up to the next point in 0.0001 rad, within ±31416; 0 for a straight segment.
        doc-ref: 8.1.3.2, table 3
      - id: adjacent
        -orig-id: 邻近轨道
        type: u1
        doc: 1 if the segment that ends here has another track within 30 m, else 0.
        doc-ref: 8.1.3.2, table 3
    instances:
      signed_latitude_delta:
        value: (latitude_delta ^ 0x800000) - 0x800000
      signed_longitude_delta:
        value: (longitude_delta ^ 0x800000) - 0x800000
enums:
  track_kind:
    1: {id: single_main, -orig-id: 单线正线}
    2: {id: up_main, -orig-id: 上行正线}
    3: {id: down_main, -orig-id: 下行正线}
    4: {id: siding, -orig-id: 侧线}
    5: {id: other, -orig-id: 其他}
