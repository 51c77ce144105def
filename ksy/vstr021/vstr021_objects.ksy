meta:
  id: vstr021_objects
  title: T/VSTR 021-2024, fixed application data (固定应用数据)
  file-extension: '2'
  imports:
    - vstr021_header
  endian: le
  bit-endian: be
doc: The boundaries, switches, balises, signals, insulated joints and station tracks of one station.
doc-ref: T/VSTR 021-2024, 8.2
seq:
  - id: header
    type: vstr021_header
    doc: Type, versions and station.
    doc-ref: '8.2'
  - id: directory
    -orig-id: 固定应用数据头
    type: directory
    doc: The station's name and boundaries.
    doc-ref: 8.2.2, table 5
  - id: sections
    -orig-id: 链接数据开始的字节偏移
    type: section
    repeat: expr
    repeat-expr: (directory.ofs_first_record - 25 - 3 * (directory.num_start_boundaries + directory.num_end_boundaries)) / 2
    doc: Their number is not stored; they fill the room before the first record.
    doc-ref: 8.2.2, table 5
  - id: records
    -orig-id: 数据对象
    type: record
    repeat: until
    repeat-until: _io.size - _io.pos <= 4
    doc: Kind after kind, in the order of table 4.
    doc-ref: 8.2.1, table 4
  - id: crc
    -orig-id: CRC
    type: u4
    if: not _io.eof
    doc: Over all earlier bytes. No table gives it a place, so it may be absent, or big-endian.
    doc-ref: '6.6'
types:
  directory:
    doc: The part of the header whose length is stored.
    seq:
      - id: name
        -orig-id: 车站名称文本字节值
        size: 16
        doc: GB 18030, padded with zeros.
        doc-ref: 8.2.2, table 5
      - id: num_start_boundaries
        -orig-id: 起始数据边界数目
        type: u1
        doc: 1 to 255.
        doc-ref: 8.2.2, table 5
      - id: start_boundaries
        -orig-id: 起始数据边界
        type: 'boundary_entry(_index == 0 ? 0xffff : start_boundaries[_index - 1].ofs_lowest)'
        repeat: expr
        repeat-expr: num_start_boundaries
        doc: Where each start boundary is stored.
        doc-ref: 8.2.2, table 5
      - id: num_end_boundaries
        -orig-id: 结束数据边界数目
        type: u1
        doc: 1 to 255.
        doc-ref: 8.2.2, table 5
      - id: end_boundaries
        -orig-id: 结束数据边界
        type: 'boundary_entry(_index == 0 ? ofs_first_start : end_boundaries[_index - 1].ofs_lowest)'
        repeat: expr
        repeat-expr: num_end_boundaries
        doc: Where each end boundary is stored.
        doc-ref: 8.2.2, table 5
    instances:
      ofs_first_start:
        value: 'num_start_boundaries == 0 ? 0xffff : start_boundaries.last.ofs_lowest'
      ofs_first_record:
        value: 'num_end_boundaries == 0 ? ofs_first_start : end_boundaries.last.ofs_lowest'
  boundary_entry:
    doc: A boundary's track, and where its record is.
    params:
      - id: ofs_lowest_before
        type: u2
        doc: The lowest offset among the earlier entries.
    seq:
      - id: track
        -orig-id: 数据边界的轨道号
        type: u1
        doc: A track number, 1 to 255.
        doc-ref: 8.2.2, table 5
      - id: ofs_boundary
        -orig-id: 数据边界的字节偏移
        type: u2
        doc: From the file's start.
        doc-ref: 8.2.2, table 5
    instances:
      ofs_lowest:
        value: 'ofs_boundary < ofs_lowest_before ? ofs_boundary : ofs_lowest_before'
  section:
    doc: Where the records of one kind begin.
    seq:
      - id: ofs_first
        -orig-id: 链接数据开始的字节偏移
        type: u2
        doc: From the file's start; 0 if the station has none of the kind.
        doc-ref: 8.2.2, table 5
  record:
    doc: An object. Every offset in it counts from the file's start.
    seq:
      - id: entry_type
        -orig-id: 条目类型
        type: u1
        enum: entry_type
        doc: Which kind of object follows.
        doc-ref: 8.2.3 to 8.2.8
      - id: body
        type:
          switch-on: entry_type
          cases:
            'entry_type::up_start': boundary
            'entry_type::down_start': boundary
            'entry_type::up_end': boundary
            'entry_type::down_end': boundary
            'entry_type::switch': track_switch
            'entry_type::balise': balise
            'entry_type::signal': signal
            'entry_type::joint': joint
            'entry_type::station_track': station_track
        doc: The rest of the record.
        doc-ref: 8.2.3 to 8.2.8
  opening:
    doc: The start of a record, up to what decides its length. Read alone where the whole record cannot be.
    seq:
      - id: entry_type
        -orig-id: 条目类型
        type: u1
        enum: entry_type
        doc: As in `record`.
        doc-ref: 8.2.3 to 8.2.8
      - id: links_and_number
        size: 7
        if: entry_type == entry_type::balise
        doc: As in `balise`.
        doc-ref: 8.2.5, table 9
      - id: len_record
        -orig-id: 数据大小
        type: u1
        if: entry_type == entry_type::balise
        doc: As in `balise`.
        doc-ref: 8.2.5, table 9
  boundary:
    doc: A data boundary (数据边界), where a track enters or leaves the station's data.
    seq:
      - id: ofs_adjacent
        -orig-id: 相邻数据对象的字节偏移
        type: u2
        doc: The nearest object on the track, inwards.
        doc-ref: 8.2.3, tables 6 and 7
      - id: neighbour_station
        -orig-id: 相邻车站编号
        type: u2
        doc: The station beyond; 0 if there is none.
        doc-ref: 8.2.3, tables 6 and 7
      - id: neighbour_type
        -orig-id: 相邻车站数据边界类型
        type: u1
        doc: The entry type of that station's boundary; 0x55 if unknown.
        doc-ref: 8.2.3, tables 6 and 7
      - id: neighbour_track
        -orig-id: 相邻车站轨道号
        type: u1
        doc: The track beyond; 0 if there is none.
        doc-ref: 8.2.3, tables 6 and 7
      - id: position
        -orig-id: 位置
        type: u4
        doc: Centimetres along the track, below 2^31.
        doc-ref: 8.2.3, tables 6 and 7
      - id: track
        -orig-id: 数据边界所在轨道号
        type: u1
        doc: A track number, 1 to 255.
        doc-ref: 8.2.3, tables 6 and 7
  track_switch:
    doc: A switch (道岔), with a track, a position and a link for each of its three legs.
    seq:
      - id: number
        -orig-id: 道岔编号
        type: u1
        doc: 1 to 255, within the station.
        doc-ref: 8.2.4, table 8
      - id: direction
        -orig-id: 方向
        type: u1
        doc: 1 if it opens towards rising positions of the toe's track, 0 if towards falling ones.
        doc-ref: 8.2.4, table 8
      - id: toe_position
        -orig-id: 道岔岔尖位置
        type: u4
        doc: Centimetres along the toe leg's track, below 2^31.
        doc-ref: 8.2.4, table 8
      - id: normal_position
        -orig-id: 道岔定位位置
        type: u4
        doc: Centimetres along the normal leg's track, below 2^31.
        doc-ref: 8.2.4, table 8
      - id: reverse_position
        -orig-id: 道岔反位位置
        type: u4
        doc: Centimetres along the reverse leg's track, below 2^31.
        doc-ref: 8.2.4, table 8
      - id: ofs_toe
        -orig-id: 岔前链接的数据对象的偏移
        type: u2
        doc: The nearest object along the toe leg.
        doc-ref: 8.2.4, table 8
      - id: ofs_normal
        -orig-id: 定位链接的数据对象的偏移
        type: u2
        doc: The nearest object along the normal leg.
        doc-ref: 8.2.4, table 8
      - id: ofs_reverse
        -orig-id: 反位链接的数据对象的偏移
        type: u2
        doc: The nearest object along the reverse leg.
        doc-ref: 8.2.4, table 8
      - id: toe_track
        -orig-id: 道岔岔前所在轨道
        type: u1
        doc: A track number, 1 to 255.
        doc-ref: 8.2.4, table 8
      - id: normal_track
        -orig-id: 道岔定位所在轨道
        type: u1
        doc: A track number, 1 to 255.
        doc-ref: 8.2.4, table 8
      - id: reverse_track
        -orig-id: 道岔反位所在轨道
        type: u1
        doc: A track number, 1 to 255.
        doc-ref: 8.2.4, table 8
  balise:
    doc: A balise (应答器), physical or virtual.
    seq:
      - id: ofs_previous
        -orig-id: 上一个数据对象的字节偏移
        type: u2
        doc: The nearest object at a lower position on the track.
        doc-ref: 8.2.5, table 9
      - id: ofs_next
        -orig-id: 下一个数据对象的字节偏移
        type: u2
        doc: The nearest object at a higher position on the track.
        doc-ref: 8.2.5, table 9
      - id: number
        -orig-id: 应答器编号
        type: b24le
        doc: Packed as in `balise_number`.
        doc-ref: 8.2.5, table 9
      - id: len_record
        -orig-id: 数据大小
        type: u1
        doc: Bytes from the entry type to the end of the telegram.
        doc-ref: 8.2.5, table 9
      - id: orientation
        -orig-id: 应答器组方向与位置坐标增加方向关系
        type: b2
        enum: orientation
        doc: Whether the group runs with or against rising positions.
        doc-ref: 8.2.5, table 9
      - id: attribute_filler
        -orig-id: 固定为0
        type: b4
        doc: Always 0.
        doc-ref: 8.2.5, table 9
      - id: kind
        -orig-id: 应答器属性
        type: b2
        enum: balise_kind
        doc: Virtual or physical.
        doc-ref: 8.2.5, table 9
      - id: position
        -orig-id: 应答器位置
        type: u4
        doc: Centimetres along the track, below 2^31.
        doc-ref: 8.2.5, table 9
      - id: track
        -orig-id: 应答器所在轨道号
        type: u1
        doc: A track number, 1 to 255.
        doc-ref: 8.2.5, table 9
      - id: group_last
        -orig-id: 应答器组中所包含的应答器数量
        type: b3
        doc: The group's size, less one.
        doc-ref: 8.2.5, table 9
      - id: group_filler
        -orig-id: 固定为0
        type: b2
        doc: Always 0.
        doc-ref: 8.2.5, table 9
      - id: group_index
        -orig-id: 本应答器在应答器组中的位置
        type: b3
        doc: This balise's place in its group, from 0.
        doc-ref: 8.2.5, table 9
      - id: telegram
        -orig-id: 应答器报文
        size: len_record - 16
        doc: May be absent. Filled with ones to a whole byte, and closed by 0xFF.
        doc-ref: 8.2.5, table 9
  balise_number:
    doc: The parts of a balise's number, wherever one stands. It reads no bytes.
    doc-ref: 8.2.5, table 9
    params:
      - id: packed
        type: u4
    instances:
      region:
        value: packed >> 17
      sub_region:
        value: (packed >> 14) & 0x7
      station:
        value: (packed >> 8) & 0x3f
      unit:
        value: packed & 0xff
      nid_c:
        value: packed >> 14
        doc: Region and sub-region, as in `telegram_header`.
      nid_bg:
        value: packed & 0x3fff
        doc: Station and unit, as in `telegram_header`.
  telegram_header:
    doc: The first 50 bits of a telegram.
    seq:
      - id: q_updown
        -orig-id: Q_UPDOWN
        type: b1
        doc: 1 from track to train.
        doc-ref: 8.2.5; the usual balise telegram header, which this standard does not restate
      - id: m_version
        -orig-id: M_VERSION
        type: b7
        doc: Language version.
        doc-ref: 8.2.5; the usual balise telegram header, which this standard does not restate
      - id: q_media
        -orig-id: Q_MEDIA
        type: b1
        doc: 0 for a balise.
        doc-ref: 8.2.5; the usual balise telegram header, which this standard does not restate
      - id: n_pig
        -orig-id: N_PIG
        type: b3
        doc: Place in the group, from 0.
        doc-ref: 8.2.5; the usual balise telegram header, which this standard does not restate
      - id: n_total
        -orig-id: N_TOTAL
        type: b3
        doc: The group's size, less one.
        doc-ref: 8.2.5; the usual balise telegram header, which this standard does not restate
      - id: m_dup
        -orig-id: M_DUP
        type: b2
        doc: Whether it repeats a neighbour's telegram.
        doc-ref: 8.2.5; the usual balise telegram header, which this standard does not restate
      - id: m_mcount
        -orig-id: M_MCOUNT
        type: b8
        doc: Message counter.
        doc-ref: 8.2.5; the usual balise telegram header, which this standard does not restate
      - id: nid_c
        -orig-id: NID_C
        type: b10
        doc: Region and sub-region.
        doc-ref: 8.2.5; the usual balise telegram header, which this standard does not restate
      - id: nid_bg
        -orig-id: NID_BG
        type: b14
        doc: Station and unit.
        doc-ref: 8.2.5; the usual balise telegram header, which this standard does not restate
      - id: q_link
        -orig-id: Q_LINK
        type: b1
        doc: 1 if the group is linked.
        doc-ref: 8.2.5; the usual balise telegram header, which this standard does not restate
  signal:
    doc: A signal (信号机).
    seq:
      - id: ofs_previous
        -orig-id: 上一个数据对象的字节偏移
        type: u2
        doc: The nearest object at a lower position on the track.
        doc-ref: 8.2.6, table 10
      - id: ofs_next
        -orig-id: 下一个数据对象的字节偏移
        type: u2
        doc: The nearest object at a higher position on the track.
        doc-ref: 8.2.6, table 10
      - id: name
        -orig-id: 信号机名称
        size: 8
        doc: ASCII, padded with zeros.
        doc-ref: 8.2.6, table 10
      - id: position
        -orig-id: 信号机位置
        type: u4
        doc: Centimetres along the track, below 2^31.
        doc-ref: 8.2.6, table 10
      - id: track
        -orig-id: 信号机所在轨道号
        type: u1
        doc: A track number, 1 to 255.
        doc-ref: 8.2.6, table 10
      - id: direction
        -orig-id: 信号机方向
        type: b2
        enum: signal_direction
        doc: Which trains it faces.
        doc-ref: 8.2.6, table 10
      - id: filler
        -orig-id: 固定为0
        type: b2
        doc: Always 0.
        doc-ref: 8.2.6, table 10
      - id: kind
        -orig-id: 信号机类型
        type: b4
        enum: signal_kind
        doc: What it protects.
        doc-ref: 8.2.6, table 10
  joint:
    doc: An insulated joint (绝缘节).
    seq:
      - id: ofs_previous
        -orig-id: 上一个数据对象的字节偏移
        type: u2
        doc: The nearest object at a lower position on the track.
        doc-ref: 8.2.7, table 11
      - id: ofs_next
        -orig-id: 下一个数据对象的字节偏移
        type: u2
        doc: The nearest object at a higher position on the track.
        doc-ref: 8.2.7, table 11
      - id: name
        -orig-id: 绝缘节名称
        size: 8
        doc: ASCII, padded with zeros.
        doc-ref: 8.2.7, table 11
      - id: position
        -orig-id: 绝缘节位置
        type: u4
        doc: Centimetres along the track, below 2^31.
        doc-ref: 8.2.7, table 11
      - id: track
        -orig-id: 绝缘节所在轨道号
        type: u1
        doc: A track number, 1 to 255.
        doc-ref: 8.2.7, table 11
  station_track:
    doc: A station track (股道), with its exit balises and signals. Nothing links to it.
    seq:
      - id: name
        -orig-id: 股道名称
        size: 8
        doc: ASCII, padded with zeros.
        doc-ref: 8.2.8, table 12
      - id: track
        -orig-id: 股道所在轨道号
        type: u1
        doc: A track number, 1 to 255.
        doc-ref: 8.2.8, table 12
      - id: up_balise
        -orig-id: 上行出站应答器编号
        type: b24le
        doc: 0xFFFFFF if there is none.
        doc-ref: 8.2.8, table 12
      - id: up_signal
        -orig-id: 上行出站信号机名称
        size: 8
        doc: ASCII, padded with zeros; all zeros if there is none.
        doc-ref: 8.2.8, table 12
      - id: down_balise
        -orig-id: 下行出站应答器编号
        type: b24le
        doc: 0xFFFFFF if there is none.
        doc-ref: 8.2.8, table 12
      - id: down_signal
        -orig-id: 下行出站信号机名称
        size: 8
        doc: ASCII, padded with zeros; all zeros if there is none.
        doc-ref: 8.2.8, table 12
enums:
  entry_type:
    0x00: {id: up_start, -orig-id: 上行线的起始数据边界}
    0x01: {id: down_start, -orig-id: 下行线的起始数据边界}
    0x06: {id: switch, -orig-id: 道岔}
    0x33: {id: balise, -orig-id: 应答器}
    0xc3: {id: signal, -orig-id: 信号机}
    0xc6: {id: joint, -orig-id: 绝缘节}
    0xcc: {id: station_track, -orig-id: 股道}
    0xfe: {id: down_end, -orig-id: 下行线的结束数据边界}
    0xff: {id: up_end, -orig-id: 上行线的结束数据边界}
  orientation:
    1: {id: against, -orig-id: 相反}
    2: {id: along, -orig-id: 相同}
  balise_kind:
    0: {id: virtual, -orig-id: 虚拟应答器}
    1: {id: physical, -orig-id: 实体应答器}
  signal_direction:
    0: {id: undirected, -orig-id: 无方向}
    1: {id: down, -orig-id: 下行}
    2: {id: up, -orig-id: 上行}
  signal_kind:
    1: {id: home, -orig-id: 进站信号机}
    2: {id: exit, -orig-id: 出站信号机}
    3: {id: block, -orig-id: 通过信号机}
    4: {id: route, -orig-id: 进路信号机}
    5: {id: shunting, -orig-id: 调车信号机}
