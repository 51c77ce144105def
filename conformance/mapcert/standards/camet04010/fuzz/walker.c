/* T/CAMET 04010.3: the line record, then each table that it counts, each with its CRC, and a closing CRC. */

static void walk(Walk *w) {
    static const struct {
        const Record *record;
        size_t count_at, count_width;
    } tables[] = {TABLES};
    size_t at = LINE.size + 4;
    if (w->size < at + 4) return;
    size_t end = w->size - 4;
    record(w, &LINE, 0);
    checksum(w, WIDE_CRC, 0, LINE.size);
    for (size_t index = 0; index < COUNT(tables); index++) {
        const Record *each = tables[index].record;
        size_t start = at, count = number(w, tables[index].count_at, tables[index].count_width);
        Crc crc = each == &STACKS ? NARROW_CRC : WIDE_CRC;
        if (at + count * each->size + (count ? crc.width / 8 : 0) > end) break;
        for (size_t left = count; left; left--, at += each->size) {
            record(w, each, at);
            member(w, at, each->size, tables[index].count_at, tables[index].count_width);
        }
        if (count) {
            checksum(w, crc, start, at);
            at += crc.width / 8;
        }
    }
    checksum(w, WIDE_CRC, 0, end);
}
