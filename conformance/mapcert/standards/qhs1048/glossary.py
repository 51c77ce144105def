"""What Chinese reports call the objects and fields. Columns go by the standard's own names."""

from mapcert.core.glossary import Glossary

GLOSSARY = Glossary(
    {"entity": "空间实体", "header": "数据头"},
    {
        "Points": "坐标点",
        "Description": "描述",
        "value": "值",
        "num_points": "坐标点数",
        "len_description": "描述的长度",
        "description": "描述",
        "doubles": "坐标",
        "floats": "坐标",
        "num_parts": "段数",
        "len_point": "元素字节数",
    },
)
