"""Around the Kaitai parsers: bounded parsing, the byte range of a field, CRC variants."""
