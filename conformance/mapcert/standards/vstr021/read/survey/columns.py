"""The headings that a survey's CSV columns may have."""

COLUMNS = {
    "longitude": ("longitude", "lon", "lng", "long", "经度", "大地经度", "东经"),
    "latitude": ("latitude", "lat", "纬度", "大地纬度", "北纬"),
    "station": ("station", "station number", "station name", "车站", "车站编号", "车站名称"),
    "track": ("track", "track number", "轨道", "轨道号"),
    "key_point": ("key point", "key point name", "object", "关键点", "关键点名称"),
    "name": ("name", "point", "point name", "名称", "点名"),
}
