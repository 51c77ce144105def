/* A reader of T/CAMET 04010.3 that passes `mapcert certify-reader`, and thirteen bugs that can be planted in it.

       cc -g -fsanitize=address camet04010.c -o reader && ./reader FILE

   It exits with 0 and prints some of the map's values, or exits with 1 and says why the map is refused. It knows
   mapcert's default CRC variants. With -DFUZZING it has no main, for the target that `mapcert harness` writes. */

#include "reader.h"

#define NOWHERE 0xFFFFFFFFu
enum { SECTIONS, TURN_BACKS, BALISES, SIGNALS, BUFFER_STOPS, ZCS, CIS, ATSS, MSSS, DSUS, STACKS, TABLES };
enum { LINE_SIZE = 34, PLATFORM_BIT = 0x10, DOWN_BALLOON_BIT = 0x800 };
static const size_t RECORD_SIZES[TABLES] = {1843, 26, 22, 19, 13, 53, 49, 49, 45, 85, 36};

/* Bug 1: the array is as large as the first customer's line needed. */
#define MOST_BALISES (BUG == 1 ? 64 : 65535)
/* Bug 2: so is the array of a section's speed limits. */
#define MOST_SPEEDS (BUG == 2 ? 16 : 32)

typedef struct {
#if BUG == 3 /* Bug 3: an id is kept in 16 bits. */
    uint16_t id;
#else
    uint32_t id;
#endif
#if BUG == 4 /* Bug 4: so is a length, which holds 655 m. */
    uint16_t length;
#else
    uint32_t length;
#endif
} Section;

static Section sections[65535];
static size_t section_count;
static uint32_t balise_keys[MOST_BALISES];
static uint8_t speeds[MOST_SPEEDS];
static struct { int is_present; uint32_t dwell; } platform;
static FILE *values;

static uint32_t be(const uint8_t *bytes, int width) {
    uint32_t value = 0;
    while (width--) value = value << 8 | *bytes++;
    return value;
}

static int is_one_of(uint8_t code, const char *codes) { return code && strchr(codes, code); }
static int is_set_of(uint32_t bits, uint32_t defined) { return bits && !(bits & ~defined); }

static int is_all(const uint8_t *bytes, size_t size, uint8_t value) {
    while (size && *bytes == value) bytes++, size--;
    return !size;
}

static void read_line(const uint8_t *r) {
    require(r[0] && r[11] && r[12] >= 1 && r[12] <= 3 && r[13] && r[14] && r[15] && r[18], "a line value is wrong");
    require(be(r + 16, 2) && be(r + 16, 2) < 65535, "the roll-back distance is wrong");
    require(be(r + 19, 2) && be(r + 23, 2) && be(r + 25, 2) && r[33] <= 7, "a count is out of range");
}

/* A count, and then slots of which the unused ones hold the filler. Returns the count. */
static size_t read_slots(const uint8_t *r, size_t least, size_t capacity, size_t size, const char *filler) {
    /* Bug 5: the count is not held against the number of slots. */
    require(r[0] >= least && (BUG == 5 || r[0] <= capacity), "a count of slots is out of range");
    for (size_t slot = 0; slot < capacity; slot++)
        require(!memcmp(r + 1 + slot * size, filler, size) == (slot >= r[0]), "the slots disagree with their count");
    return r[0];
}

static void read_piece(const uint8_t *p, int may_be_empty) {
    require(be(p, 4) != NOWHERE && (may_be_empty || be(p + 4, 4)), "a piece has no start or no length");
}

static void read_pieces(const uint8_t *r) {
    size_t count = read_slots(r + 334, 1, 32, 9, "\xFF\xFF\xFF\xFF\0\0\0\0\xFF");
    for (size_t slot = 0; slot < count; slot++) speeds[slot] = r[335 + 9 * slot + 8];
    for (size_t slot = 0; slot < count; slot++) {
        read_piece(r + 335 + 9 * slot, 0);
        require(speeds[slot] != 0xFF, "a speed is out of range");
    }
    count = read_slots(r + 623, 1, 32, 13, "\xFF\xFF\xFF\xFF\0\0\0\0\x80\0\0\0\0");
    for (const uint8_t *p = r + 624; count; count--, p += 13) {
        /* Bug 6: a gradient is read as unsigned. */
        int slope = BUG == 6 ? p[8] : (int8_t)p[8];
        read_piece(p, p == r + 624 && be(r + 62, 4) & DOWN_BALLOON_BIT);
        require(abs(slope) <= 127, "a gradient is out of range");
    }
    count = read_slots(r + 1040, 1, 32, 12, "\xFF\xFF\xFF\xFF\0\0\0\0\0\0\0\0");
    for (const uint8_t *p = r + 1041; count; count--, p += 12) {
        read_piece(p, 0);
        require(be(p + 8, 4), "a radius is 0");
    }
    count = read_slots(r + 1425, 1, 32, 9, "\0\xFF\xFF\xFF\xFF\0\0\0\0");
    for (const uint8_t *p = r + 1426; count; count--, p += 9) {
        read_piece(p + 1, 0);
        require(!p[0] || p[0] == 0x55, "a tunnel flag is unknown");
    }
    count = read_slots(r + 1714, 0, 16, 8, "\xFF\xFF\xFF\xFF\0\0\0\0");
    for (const uint8_t *p = r + 1715; count; count--, p += 8) read_piece(p, 0);
}

/* Chinese in UTF-8 is mostly GB 18030 too, with other characters, and only the commonest of those are believed. */
static int is_utf8_chinese(const uint8_t *name, size_t size) {
    int has_chinese = 0, is_common = 1;
    for (size_t at = 0; at < size; at++) {
        if (name[at] < 0x80) continue;
        if (name[at] < 0xE3 || name[at] > 0xEF || at + 3 > size || name[at + 1] >> 6 != 2 || name[at + 2] >> 6 != 2) return 0;
        has_chinese = 1, is_common &= name[at + 1] >= 0xA1 && name[at + 2] >= 0xA1, at += 2;
    }
    return has_chinese && (!is_common || size % 2);
}

static void read_station_name(const uint8_t *field) {
    /* Bug 7: a name of the full twelve bytes has no ending. */
    char name[BUG == 7 ? 12 : 13] = {0};
    memcpy(name, field, 12);
    size_t size = strcspn(name, "\n");
    require(size >= 12 || (name[size] == '\n' && is_all(field + size + 1, 11 - size, 0)), "a name is not ended");
    require(is_text(field, size) && !is_utf8_chinese(field, size), "a name is not GB 18030 text");
}

static void read_platform(const uint8_t *r) {
    static const uint8_t DOORS_OF_SIDE[] = {0, 1, 1, 2};
    const char *sequences = "\x11\x22\x33\x44\x55\x88\xAA\xCC\xFF";
    /* Bug 8: what the section before has left is not cleared. */
    if (BUG != 8) platform.is_present = 0;
    if (be(r + 62, 4) & PLATFORM_BIT && !is_all(r + 177, 43, 0)) platform.is_present = 1;
    if (!platform.is_present) return;
    for (int way = 0; way < 2; way++) {
        platform.dwell = be(r + 197 + 2 * way, 2);
        require(platform.dwell >= 15 && platform.dwell <= 1800, "a dwell time is out of range");
        require(is_one_of(r[202 + way], sequences), "a door sequence is unknown");
    }
    /* Bug 9: a code picks an entry of a table unchecked. */
    require((BUG == 9 || r[201] < sizeof DOORS_OF_SIDE) && DOORS_OF_SIDE[r[201]], "the door side is unknown");
    read_station_name(r + 185);
}

static void read_destination(const uint8_t *field) {
    size_t start = 0, end = 4;
    while (end && !field[end - 1]) end--;
    while (start < end && !field[start]) start++;
    for (; start < end; start++) require(field[start] >= 0x20 && field[start] < 0x7F, "a destination is not ASCII");
}

static void read_section(const uint8_t *r) {
    require(be(r + 58, 4) && is_set_of(be(r + 62, 4), 0x140FFF), "a section's length or properties are wrong");
    require(is_one_of(r[57], "\x55\xAA") && r[159] <= 3 && r[160] <= 3, "a section has an unknown code");
    for (int slot = 0; slot < 4; slot++)
        for (const uint8_t *way = r + 25 + slot; way <= r + 53 + slot; way += 28)
            require(!*way || is_one_of(*way, "\x55\xAA"), "a take-over direction is unknown");
    size_t count = read_slots(r + 90, 0, 16, 3, "\0\0\0");
    for (const uint8_t *p = r + 91; count; count--, p += 3)
        require(p[0] && be(p + 1, 2) && be(p + 1, 2) <= 16383, "a listed balise is out of range");
    read_slots(r + 220, 0, 8, 4, "\xFF\xFF\xFF\xFF");
    count = read_slots(r + 253, 0, 8, 4, "\0\0\0\0");
    for (size_t slot = 0; slot < 8; slot++) {
        int has_length = be(r + 286 + 2 * slot, 2) != 0, has_offset = be(r + 302 + 4 * slot, 4) != NOWHERE;
        require(has_length == (slot < count) && has_offset == (slot < count), "the flood gates disagree with their count");
    }
    read_destination(r + 139);
    read_platform(r);
    read_pieces(r);
    sections[section_count].id = be(r, 4);
    sections[section_count++].length = be(r + 58, 4);
    if (values) fprintf(values, "section.length %lu\n", (unsigned long)sections[section_count - 1].length);
}

static void read_place(uint32_t section, uint32_t offset) {
    size_t index = 0;
    while (index < section_count && sections[index].id != section) index++;
    require(index < section_count && offset != NOWHERE && offset <= sections[index].length, "a place is on no section");
}

static void read_record(int table, const uint8_t *r, size_t index) {
    if (table != BALISES && table != STACKS) require(be(r, 4) && r[4], "an id or a line number is 0");
    if (table == SECTIONS) {
        read_section(r);
    } else if (table == TURN_BACKS) {
        read_slots(r + 5, 1, 4, 4, "\0\0\0\0");
        require(is_set_of(be(r + 22, 4), 0x3F000), "a turn-back area's properties are wrong");
    } else if (table == BALISES) {
        require(be(r, 2) && be(r, 2) <= 16383 && r[2] && is_set_of(be(r + 11, 4), 0x3FF) && r[15], "a balise is wrong");
        balise_keys[index] = be(r, 3);
        for (size_t other = 0; other < index; other++) require(balise_keys[other] != be(r, 3), "a balise stands twice");
        read_place(be(r + 3, 4), be(r + 7, 4));
        if (values) fprintf(values, "balise.offset %lu\n", (unsigned long)be(r + 7, 4));
    } else if (table == SIGNALS) {
        require(is_set_of(be(r + 9, 4), 0xFFF) && is_one_of(r[17], "\x55\xAA"), "a signal is wrong");
        require(!r[18] || r[18] == 0x55, "an overlap flag is unknown");
        read_place(be(r + 5, 4), be(r + 13, 4));
    } else if (table == BUFFER_STOPS) {
        read_place(be(r + 5, 4), be(r + 9, 4));
    } else if (table == STACKS) {
        require(r[0] >= 1 && r[0] <= 7 && be(r + 9, 2) && r[35] <= 1, "a protocol stack is wrong");
    }
}

static void check_crc(const uint8_t *data, size_t size, int width) {
    uint32_t computed = width == 4 ? crc(data, size, 32, 0x04C11DB7, 0xFFFFFFFF) : crc(data, size, 16, 0x1021, 0);
    require(computed == be(data + size, width), "a CRC is wrong");
}

/* Returns 0 to accept the file. */
int read_map(const uint8_t *data, size_t size) {
    section_count = platform.is_present = 0;
    if (setjmp(refusal)) return 1;
    /* Bug 10: an empty file has no room even for the CRC. */
    require(BUG == 10 || size >= LINE_SIZE + 8, "the file is cut short");
    check_crc(data, size - 4, 4);
    check_crc(data, LINE_SIZE, 4);
    read_line(data);
    size_t at = LINE_SIZE + 4;
    for (int table = 0; table < TABLES; table++) {
        size_t count = table < BUFFER_STOPS ? be(data + 19 + 2 * table, 2) : data[23 + table];
        size_t bytes = count * RECORD_SIZES[table], width = table == STACKS ? 2 : 4;
        if (!count) continue;
        /* Bug 11: a count is trusted. */
        require(BUG == 11 || at + bytes + width <= size - 4, "a table is cut short");
        /* Bug 12: the one CRC of 16 bits is passed over. */
        if (BUG != 12 || table != STACKS) check_crc(data + at, bytes, (int)width);
        for (size_t index = 0; index < count; index++) read_record(table, data + at + index * RECORD_SIZES[table], index);
        at += bytes + width;
    }
    /* Bug 13: what follows the last table is ignored. */
    require(BUG == 13 || at == size - 4, "bytes follow the last table");
    return 0;
}

#ifndef FUZZING
int main(int count, char **arguments) {
    size_t size;
    uint8_t *data = count == 2 ? load_file(arguments[1], &size) : NULL;
    if (!data) return fputs("usage: reader FILE\n", stderr), 2;
    values = stdout;
    int is_refused = read_map(data, size);
    free(data);
    if (is_refused) fprintf(stderr, "refused: %s\n", reason);
    return is_refused;
}
#endif
