meta:
  id: camet_map
  title: On-board electronic map of a CBTC metro line (T/CAMET 04010.3-2018)
  endian: be
doc: |
  One line's map. It has no magic number: the line record comes first, and its counts give the size of everything
  else. A table with no records is left out, and so is its CRC. Every array has all its slots, used or not.
doc-ref: T/CAMET 04010.3-2018, clause 6
seq:
  - id: line
    type: line
  - id: line_crc
    -orig-id: L_CRC
    type: crc32
  - id: sections
    type: section
    repeat: expr
    repeat-expr: line.num_sections
  - id: sections_crc
    -orig-id: L_CRC
    type: crc32
    if: line.num_sections > 0
  - id: turn_backs
    type: turn_back
    repeat: expr
    repeat-expr: line.num_turn_backs
  - id: turn_backs_crc
    -orig-id: L_CRC
    type: crc32
    if: line.num_turn_backs > 0
  - id: balises
    type: balise
    repeat: expr
    repeat-expr: line.num_balises
  - id: balises_crc
    -orig-id: L_CRC
    type: crc32
    if: line.num_balises > 0
  - id: signals
    type: signal
    repeat: expr
    repeat-expr: line.num_signals
  - id: signals_crc
    -orig-id: L_CRC
    type: crc32
    if: line.num_signals > 0
  - id: buffer_stops
    type: buffer_stop
    repeat: expr
    repeat-expr: line.num_buffer_stops
  - id: buffer_stops_crc
    -orig-id: L_CRC
    type: crc32
    if: line.num_buffer_stops > 0
  - id: zcs
    type: zc
    repeat: expr
    repeat-expr: line.num_zcs
  - id: zcs_crc
    -orig-id: L_CRC
    type: crc32
    if: line.num_zcs > 0
  - id: cis
    type: ci
    repeat: expr
    repeat-expr: line.num_cis
  - id: cis_crc
    -orig-id: L_CRC
    type: crc32
    if: line.num_cis > 0
  - id: atss
    type: ats
    repeat: expr
    repeat-expr: line.num_atss
  - id: atss_crc
    -orig-id: L_CRC
    type: crc32
    if: line.num_atss > 0
  - id: msss
    type: mss
    repeat: expr
    repeat-expr: line.num_msss
  - id: msss_crc
    -orig-id: L_CRC
    type: crc32
    if: line.num_msss > 0
  - id: dsus
    type: dsu
    repeat: expr
    repeat-expr: line.num_dsus
  - id: dsus_crc
    -orig-id: L_CRC
    type: crc32
    if: line.num_dsus > 0
  - id: stacks
    type: stack
    repeat: expr
    repeat-expr: line.num_stacks
  - id: stacks_crc
    -orig-id: L_CRC
    type: crc16
    if: line.num_stacks > 0
  - id: file_crc
    type: crc32
    doc: Over every earlier byte.
types:
  crc32:
    doc-ref: 4.2.4
    seq:
      - id: value
        -orig-id: L_CRC
        type: u4
  crc16:
    doc-ref: 5.13.2
    seq:
      - id: value
        -orig-id: L_CRC
        type: u2
  line:
    doc-ref: 5.2.1, table 2
    seq:
      - id: id
        -orig-id: NID_LINE
        type: u1
      - id: version_x
        -orig-id: M_VERSION
        type: u1
      - id: version_y
        -orig-id: M_VERSION
        type: u1
      - id: version_z
        -orig-id: M_VERSION
        type: u2
      - id: connecting_lines
        -orig-id: NID_LT
        type: u1
        repeat: expr
        repeat-expr: 6
      - id: top_speed
        -orig-id: V_LMTmax
        type: u1
        doc: km/h
      - id: control_level
        -orig-id: M_SYSMODE
        type: u1
        enum: control_level
      - id: stop_window
        -orig-id: M_ACCWin
        type: u1
        doc: cm
      - id: atp_door_window
        -orig-id: M_ATP_ALWDoor
        type: u1
        doc: cm
      - id: ato_door_window
        -orig-id: M_ATO_ALWDoor
        type: u1
        doc: cm
      - id: rollback_distance
        -orig-id: D_REVERSE
        type: u2
        doc: cm
      - id: rollback_speed
        -orig-id: V_REVERSE
        type: u1
        doc: km/h
      - id: num_sections
        -orig-id: N_TRACK
        type: u2
      - id: num_turn_backs
        -orig-id: N_AR_AREA
        type: u2
      - id: num_balises
        -orig-id: N_BALISE
        type: u2
      - id: num_signals
        -orig-id: N_SIGNAL
        type: u2
      - id: num_buffer_stops
        -orig-id: N_SHELTER
        type: u1
      - id: num_zcs
        -orig-id: N_ZC
        type: u1
      - id: num_cis
        -orig-id: N_CI
        type: u1
      - id: num_atss
        -orig-id: N_ATS
        type: u1
      - id: num_msss
        -orig-id: N_MSS
        type: u1
      - id: num_dsus
        -orig-id: N_DSU
        type: u1
      - id: num_stacks
        -orig-id: N_Type
        type: u1
  section:
    doc: A track section. Offsets are centimetres from its left end, and up is left to right on the signalling plan.
    doc-ref: 5.3.1, table 3
    seq:
      - id: id
        -orig-id: NID_TRACK
        type: u4
      - id: line
        -orig-id: NID_LINE
        type: u1
      - id: zc
        -orig-id: NID_ZCaffiliation
        type: u4
      - id: takeover_zcs
        -orig-id: NID_ZCadapter
        type: u4
        repeat: expr
        repeat-expr: 4
      - id: takeover_zc_directions
        -orig-id: Q_ZCaffDir
        type: u1
        enum: direction
        repeat: expr
        repeat-expr: 4
      - id: ci
        -orig-id: NID_CI
        type: u4
      - id: ats
        -orig-id: NID_ATS
        type: u4
      - id: takeover_atss
        -orig-id: NID_ATSadapter
        type: u4
        repeat: expr
        repeat-expr: 4
      - id: takeover_ats_directions
        -orig-id: Q_ATSaffDir
        type: u1
        enum: direction
        repeat: expr
        repeat-expr: 4
      - id: operating_direction
        -orig-id: M_DIR_REF
        type: u1
        enum: operating_direction
      - id: length
        -orig-id: L_TRACK
        type: u4
        doc: cm
      - id: properties
        -orig-id: NID_TRPROPERTY
        type: u4
        doc: A bit set.
      - id: up_link
        -orig-id: NID_TRUPLINK
        type: u4
        doc: The next section up; at a facing switch, its normal leg.
      - id: down_link
        -orig-id: NID_TRDOWNLINK
        type: u4
      - id: reverse_legs
        -orig-id: NID_SWITCHLINK
        type: u4
        repeat: expr
        repeat-expr: 2
        doc: Up, then down. The section beyond the reverse side of the switch whose toe is at that end.
      - id: switches
        -orig-id: NID_ID_SWITCHLINK
        type: u4
        repeat: expr
        repeat-expr: 2
        doc: Up, then down.
      - id: num_balises
        -orig-id: N_ITERUB
        type: u1
      - id: balises
        -orig-id: NID_BALISE
        type: listed_balise
        repeat: expr
        repeat-expr: 16
      - id: destination
        -orig-id: NID_TARGET
        size: 4
        doc: ASCII.
      - id: stop_points
        -orig-id: D_STOPPINGPOINT
        type: u4
        repeat: expr
        repeat-expr: 4
        doc: Up 1, up 2, down 1, down 2. All ones for none.
      - id: up_stop_kind
        -orig-id: M_STOPPING_UP
        type: u1
        enum: stop_kind
      - id: down_stop_kind
        -orig-id: M_STOPPING_DOWN
        type: u1
        enum: stop_kind
      - id: reference_points
        -orig-id: D_REF_STOPPOINT
        type: u4
        repeat: expr
        repeat-expr: 4
        doc: Ordered as the stop points.
      - id: platform
        type: platform
        doc: All zero where the section has none.
      - id: num_air_shafts
        -orig-id: N_AIR_SHAFT
        type: u1
      - id: air_shafts
        -orig-id: D_AIR_SHAFT
        type: u4
        repeat: expr
        repeat-expr: 8
      - id: num_flood_gates
        -orig-id: N_FLOOD_GATE
        type: u1
      - id: flood_gate_ids
        -orig-id: NID_FLOOD_GATE
        type: u4
        repeat: expr
        repeat-expr: 8
      - id: flood_gate_lengths
        -orig-id: D_AREA_FLOODG
        type: u2
        repeat: expr
        repeat-expr: 8
      - id: flood_gate_offsets
        -orig-id: D_FLOOD_GATE
        type: u4
        repeat: expr
        repeat-expr: 8
      - id: num_speed_limits
        -orig-id: N_ITERLmtV
        type: u1
      - id: speed_limits
        type: speed_limit
        repeat: expr
        repeat-expr: 32
      - id: num_gradients
        -orig-id: N_ITERG
        type: u1
      - id: gradients
        type: gradient
        repeat: expr
        repeat-expr: 32
      - id: num_curves
        -orig-id: N_ITERCR
        type: u1
      - id: curves
        type: curve
        repeat: expr
        repeat-expr: 32
      - id: num_tunnels
        -orig-id: N_TUNNEL
        type: u1
      - id: tunnels
        type: tunnel
        repeat: expr
        repeat-expr: 32
      - id: num_neutral_zones
        -orig-id: N_NEUTRAL
        type: u1
      - id: neutral_zones
        type: neutral_zone
        repeat: expr
        repeat-expr: 16
  listed_balise:
    doc-ref: 5.3.9
    seq:
      - id: line
        -orig-id: NID_BALISE
        type: u1
        doc: The line that manages it.
      - id: id
        -orig-id: NID_BALISE
        type: u2
  platform:
    doc: Left and right are as seen in the section's ordinary direction.
    doc-ref: 5.3.13
    seq:
      - id: left_id
        -orig-id: NID_STOPLEFT
        type: u4
      - id: right_id
        -orig-id: NID_STOPRIGHT
        type: u4
      - id: station_name
        -orig-id: Q_STATIONNAME
        size: 12
        doc: GB 18030. A name that leaves room ends in a line feed.
      - id: up_dwell
        -orig-id: T_STOPREVERUP
        type: u2
        doc: s
      - id: down_dwell
        -orig-id: T_STOPREVERDOWN
        type: u2
        doc: s
      - id: door_side
        -orig-id: Q_DOORDIR
        type: u1
        enum: door_side
      - id: up_door_sequence
        -orig-id: Q_DOORSEQUP
        type: u1
        enum: door_sequence
      - id: down_door_sequence
        -orig-id: Q_DOORSEQDOWN
        type: u1
        enum: door_sequence
      - id: left_screen_door
        -orig-id: NID_PSDLEFT
        type: u4
      - id: right_screen_door
        -orig-id: NID_PSDRIGHT
        type: u4
      - id: emergency_buttons
        -orig-id: NID_EMG
        type: u4
        repeat: expr
        repeat-expr: 2
  speed_limit:
    doc-ref: 5.3.15
    seq:
      - id: start
        -orig-id: D_LMTV
        type: u4
      - id: length
        -orig-id: L_LMTV
        type: u4
      - id: speed
        -orig-id: V_LMT
        type: u1
        doc: km/h
  gradient:
    doc-ref: 5.3.15
    seq:
      - id: start
        -orig-id: D_RAMP
        type: u4
      - id: length
        -orig-id: L_RAMP
        type: u4
      - id: slope
        -orig-id: G_RAMP
        type: s1
        doc: Per mille, positive where a train going up climbs.
      - id: vertical_radius
        -orig-id: G_CR_RAMP
        type: u4
        doc: Of the vertical curve at this piece's end, in cm.
  curve:
    doc-ref: 5.3.15
    seq:
      - id: start
        -orig-id: D_CRAMP
        type: u4
      - id: length
        -orig-id: L_CRAMP
        type: u4
      - id: radius
        -orig-id: G_CRAMP
        type: u4
        doc: In cm. All ones for straight track.
  tunnel:
    doc-ref: 5.3.15
    seq:
      - id: cover
        -orig-id: M_TUNNEL
        type: u1
        enum: cover
      - id: start
        -orig-id: D_TUNNEL
        type: u4
      - id: length
        -orig-id: L_TUNNEL
        type: u4
  neutral_zone:
    doc: A stretch without traction power.
    doc-ref: 5.3.14
    seq:
      - id: start
        -orig-id: D_NEUTRALINIT
        type: u4
      - id: length
        -orig-id: L_NEUTRAL
        type: u4
  turn_back:
    doc-ref: 5.4.1, table 10
    seq:
      - id: id
        -orig-id: NID_AR_AREA
        type: u4
      - id: line
        -orig-id: NID_LINE
        type: u1
      - id: num_sections
        -orig-id: N_TRACK
        type: u1
      - id: sections
        -orig-id: NID_TRACK
        type: u4
        repeat: expr
        repeat-expr: 4
      - id: properties
        -orig-id: NID_TPPROPERTY
        type: u4
        doc: A bit set.
  balise:
    doc-ref: 5.5.1, table 12
    seq:
      - id: id
        -orig-id: NID_BALISE
        type: u2
      - id: line
        -orig-id: NID_LINE
        type: u1
        doc: The line that manages it, which may be a neighbour.
      - id: section
        -orig-id: NID_TRACK
        type: u4
      - id: offset
        -orig-id: D_BALPOSOFF
        type: u4
      - id: properties
        -orig-id: NID_BALPROPERTY
        type: u4
        doc: A bit set.
      - id: accuracy
        -orig-id: Q_BALLOCACC
        type: u1
        doc: cm
      - id: signal
        -orig-id: NID_SIGNAL
        type: u4
      - id: map_version
        -orig-id: M_VERSIONBAL
        type: u2
  signal:
    doc-ref: 5.6.1, table 13
    seq:
      - id: id
        -orig-id: NID_SIGNAL
        type: u4
      - id: line
        -orig-id: NID_LINE
        type: u1
        doc: The line that it stands on.
      - id: section
        -orig-id: NID_TRACK
        type: u4
      - id: properties
        -orig-id: NID_SIGPROPERTY
        type: u4
        doc: A bit set.
      - id: offset
        -orig-id: D_SIGPOSOFF
        type: u4
      - id: direction
        -orig-id: Q_SIGDIR
        type: u1
        enum: direction
      - id: overlap
        -orig-id: M_OVERLAP
        type: u1
        enum: overlap
  buffer_stop:
    doc-ref: 5.7, table 14
    seq:
      - id: id
        -orig-id: NID_STBLK
        type: u4
      - id: line
        -orig-id: NID_LINE
        type: u1
      - id: section
        -orig-id: NID_TRACK
        type: u4
      - id: offset
        -orig-id: D_STBLK
        type: u4
  zc:
    doc: A zone controller.
    doc-ref: 5.8, table 15
    seq:
      - id: id
        -orig-id: NID_ZC
        type: u4
      - id: line
        -orig-id: NID_LINE
        type: u1
      - id: dsu
        -orig-id: NID_DSU
        type: u4
      - id: access
        type: access
      - id: map_check
        -orig-id: M_ZCMapCHK
        type: u4
        doc: Check word of the part of the map under this ZC.
  ci:
    doc: A computer interlocking.
    doc-ref: 5.9, table 16
    seq:
      - id: id
        -orig-id: NID_CI
        type: u4
      - id: line
        -orig-id: NID_LINE
        type: u1
      - id: access
        type: access
      - id: map_check
        -orig-id: M_CIMapCHK
        type: u4
        doc: Check word of the part of the map under this CI.
  ats:
    doc: Automatic train supervision.
    doc-ref: 5.10, table 17
    seq:
      - id: id
        -orig-id: NID_ATS
        type: u4
      - id: line
        -orig-id: NID_LINE
        type: u1
      - id: access
        type: access
      - id: map_check
        -orig-id: M_ATSMapCHK
        type: u4
        doc: Check word of the part of the map under this ATS.
  mss:
    doc: A maintenance support system.
    doc-ref: 5.11, table 18
    seq:
      - id: id
        -orig-id: NID_MSS
        type: u4
      - id: line
        -orig-id: NID_LINE
        type: u1
      - id: access
        type: access
  dsu:
    doc: A data service unit.
    doc-ref: 5.12, table 19
    seq:
      - id: id
        -orig-id: NID_DSU
        type: u4
      - id: line
        -orig-id: NID_LINE
        type: u1
      - id: access
        type: access
        doc: Of the download service.
      - id: check_access
        type: access
        doc: Of the data check service.
  access:
    doc: How a train reaches a device on networks A and B. In the original names, xx stands for the kind of device.
    doc-ref: tables 15 to 19
    seq:
      - id: a1
        -orig-id: M_xxIPA1
        type: endpoint
      - id: b1
        -orig-id: M_xxIPB1
        type: endpoint
      - id: a2
        -orig-id: M_xxIPA2
        type: endpoint
        doc: All zero for none.
      - id: b2
        -orig-id: M_xxIPB2
        type: endpoint
        doc: All zero for none.
      - id: mask_a
        -orig-id: M_xxMASKA
        type: u4
      - id: mask_b
        -orig-id: M_xxMASKB
        type: u4
      - id: gateway_a
        -orig-id: M_xxGTWIPA
        type: u4
      - id: gateway_b
        -orig-id: M_xxGTWIPB
        type: u4
  endpoint:
    doc-ref: tables 15 to 19
    seq:
      - id: address
        type: u4
        doc: IPv4.
      - id: port
        type: u2
  stack:
    doc: The RSSP-II settings for one kind of device.
    doc-ref: 5.13, table 20
    seq:
      - id: device_kind
        -orig-id: M_Type
        type: u1
        enum: device_kind
      - id: sai_tsyn
        -orig-id: M_SAI_Tsyn
        type: u4
        doc: ms
      - id: sai_tdelta
        -orig-id: M_SAI_Tdelta
        type: u4
        doc: Cycles.
      - id: sai_sequence_gap
        -orig-id: M_SAI_SEQNUM
        type: u2
      - id: sai_ec_alarm
        -orig-id: M_SAI_ECALMSTATE
        type: u4
      - id: sai_ec_negative
        -orig-id: M_SAI_ECMAXNEG
        type: u4
      - id: sai_max_errors
        -orig-id: M_SAI_NMAXERR
        type: u4
      - id: sai_max_update_errors
        -orig-id: M_SAI_NMAXREF
        type: u4
      - id: masl_testab
        -orig-id: M_MASL_Testab
        type: u4
        doc: ms
      - id: ale_tcon
        -orig-id: M_ALE_Tcon
        type: u4
        doc: ms
      - id: ale_tsn_check
        -orig-id: M_ALE_Tsn
        type: u1
        enum: tsn_check
enums:
  control_level:
    1: cbtc
    2: itc
    3: ilc
  direction:
    0x00: absent
    0x55: up
    0xaa: down
  operating_direction:
    0x55: same
    0xaa: opposite
  stop_kind:
    0: absent
    1: turn_back
    2: service
    3: both
  door_side:
    1: left
    2: right
    3: both
  door_sequence:
    0x11: left_first_close_together
    0x22: right_first_close_together
    0x33: left_then_right
    0x44: right_then_left
    0x55: left_only
    0x88: stay_shut
    0xaa: together
    0xcc: right_only
    0xff: one_sided
  cover:
    0x00: open_air
    0x55: tunnel
  overlap:
    0x00: absent
    0x55: present
  device_kind:
    1: zc
    4: ats
    5: dsu
    6: ci
  tsn_check:
    0: strict
    1: lenient
