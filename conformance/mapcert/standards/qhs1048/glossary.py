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
        "len_header": "头块的字节总数",
        "tag": "标记",
        "name": "名称",
        "identifier": "空间实体唯一标志码",
        "num_fields": "字段个数",
        "kind": "字段数据的种类",
    },
    values={"qhs1048.byte-order": {"little": "小端字节序", "big": "大端字节序"}},
)
