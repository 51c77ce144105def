/* A reader of T/VSTR 021 that passes `mapcert certify-reader`, and thirteen bugs that can be planted in it.

       cc -g -fsanitize=address vstr021.c -o reader && ./reader FOLDER

   It exits with 0 and prints some of the map's values, or exits with 1 and says why the map is refused. It knows
   mapcert's default CRC variant. With -DFUZZING it has no main, for the target that `mapcert harness` writes. */

#define _DEFAULT_SOURCE
#include "reader.h"

#define MAX_POSITION 0x7FFFFFFFu
enum { HEADER = 7, TRACK = 30, POINT = 13, ELEMENT = 14, MOST_RECORDS = 8192 };
enum Kind { BOUNDARY, SWITCH, BALISE, SIGNAL, JOINT, STATION_TRACK };

/* Bug 1: the array is as large as the first customer's stations needed. */
#define MOST_TRACKS (BUG == 1 ? 64 : 255)
/* Bug 2: so is the array of a track's points. */
#define MOST_POINTS (BUG == 2 ? 1024 : 65536 / POINT + 1)

#if BUG == 3 /* Bug 3: a position is kept in 16 bits, which hold 655 m. */
typedef uint16_t Position;
#else
typedef uint32_t Position;
#endif

typedef struct { uint32_t position; int track, side; size_t target; } Link;
typedef struct {
    size_t offset;
    enum Kind kind;
    int link_count, is_reached;
    Link links[3];
} Record;

static const uint8_t *body;
static size_t body_size;
static const uint8_t *tracks[MOST_TRACKS];
static Position positions[MOST_POINTS];
static Record records[MOST_RECORDS];
static size_t record_count;
static uint8_t has_switch[256];
static FILE *values;

static uint32_t le(const uint8_t *bytes, int width) {
    uint32_t value = 0;
    while (width--) value = value << 8 | bytes[width];
    return value;
}

static const uint8_t *take(size_t at, size_t size) {
    require(at + size <= body_size, "the file is cut short");
    return body + at;
}

static int32_t increment(const uint8_t *bytes) {
    /* Bug 4: the sign of a 3-byte number is not extended. */
    return (int32_t)le(bytes, 3) - (BUG != 4 && bytes[2] & 0x80 ? 0x1000000 : 0);
}

static void read_name(const uint8_t *field) {
    /* Bug 5: a name of the full eight bytes has no ending. */
    char name[BUG == 5 ? 8 : 9] = {0};
    memcpy(name, field, 8);
    for (size_t at = 0, size = strlen(name); at < 8; at++)
        require(at < size ? field[at] >= 0x20 && field[at] < 0x7F : !field[at], "a name is not ASCII text");
}

static void read_place(int track, uint32_t position) {
    require(track && position <= MAX_POSITION, "a place is out of range");
}

/* ---- Type 1 ---- */

static size_t read_points(const uint8_t *track) {
    size_t first = le(track + 26, 2), last = le(track + 28, 2), count = 0;
    int64_t latitude = 0, longitude = 0;
    require(last > first && (last - first) % POINT == 0, "a point offset is wrong");
    for (size_t at = first; at <= last; at += POINT, count++) {
        /* Bug 6: an offset is trusted. */
        const uint8_t *p = BUG == 6 ? body + at : take(at, POINT);
        positions[count] = (Position)le(p, 4);
        latitude = (int64_t)(int32_t)le(track + 6, 4) + increment(p + 4);
        longitude = (int64_t)(int32_t)le(track + 10, 4) + increment(p + 7);
        require(le(p, 4) <= MAX_POSITION && abs((int16_t)le(p + 10, 2)) <= 31416 && p[12] <= 1, "a point is out of range");
        require(llabs(latitude) <= 324000000 && llabs(longitude) <= 648000000, "a point is off the globe");
        require(count ? positions[count] > positions[count - 1] : !le(p, 4) && !le(p + 4, 3) && !le(p + 7, 3),
                "the points do not ascend from the track's start");
        if (values) fprintf(values, "point.position %lu\n", (unsigned long)positions[count]);
    }
    require(positions[count - 1] == le(track + 14, 4) && latitude == (int32_t)le(track + 18, 4) &&
                longitude == (int32_t)le(track + 22, 4),
            "the points miss the track's end");
    return last + POINT;
}

static void read_geometry(void) {
    static const uint8_t TOP_SPEEDS[] = {0, 160, 160, 160, 45, 30};
    uint8_t has_track[256] = {1};
    size_t count = *take(HEADER, 1), at = HEADER + 1 + TRACK * count;
    require(count, "there is no track");
    for (size_t index = 0; index < count; index++) {
        const uint8_t *track = tracks[index] = take(HEADER + 1 + TRACK * index, TRACK);
        /* Bug 7: a code picks an entry of a table unchecked. */
        require((BUG == 7 || track[1] < sizeof TOP_SPEEDS) && TOP_SPEEDS[track[1]], "a track's kind is unknown");
        require(!has_track[track[0]]++ && !le(track + 2, 4), "a track's number or start is wrong");
    }
    for (size_t done = 0; done < count; done++) {
        size_t index = 0;
        while (index < count && le(tracks[index] + 26, 2) != at) index++;
        require(index < count, "a point offset is wrong");
        at = read_points(tracks[index]);
    }
    require(at == body_size, "bytes follow the last point");
}

/* ---- Type 2 ---- */

static int is_start(uint8_t entry_type) { return entry_type <= 0x01; }
static int is_boundary(uint8_t entry_type) { return is_start(entry_type) || entry_type >= 0xFE; }

static void add_link(Record *record, int track, const uint8_t *position, int side, const uint8_t *target) {
    read_place(track, le(position, 4));
    record->links[record->link_count++] = (Link){le(position, 4), track, side, le(target, 2)};
}

static void chain(Record *record, int track, const uint8_t *position) {
    add_link(record, track, position, -1, body + record->offset + 1);
    add_link(record, track, position, 1, body + record->offset + 3);
}

static void read_switch(Record *record, const uint8_t *r) {
    require(r[1] && !has_switch[r[1]]++ && r[2] <= 1, "a switch's number or direction is wrong");
    require(r[22] != r[23] || le(r + 7, 4) != le(r + 11, 4), "a switch has one leg twice");
    for (int leg = 0; leg < 3; leg++)
        add_link(record, r[21 + leg], r + 3 + 4 * leg, (leg > 0) == r[2] ? 1 : -1, r + 15 + 2 * leg);
}

static void read_balise(Record *record, const uint8_t *r) {
    uint8_t telegram[105];
    /* Bug 8: the size is not held against the buffer. */
    require(r[8] >= 16 && (BUG == 8 || r[8] <= 16 + sizeof telegram), "a balise's size is wrong");
    memcpy(telegram, take(record->offset, r[8]) + 16, r[8] - 16u);
    require(r[8] == 16 || telegram[r[8] - 17] == 0xFF, "a telegram is not closed");
    require((r[9] >> 6 == 1 || r[9] >> 6 == 2) && !(r[9] & 0x3E), "a balise's attributes are wrong");
    require(!(r[15] & 0x18) && (r[15] & 7) <= r[15] >> 5, "a balise's place in its group is wrong");
    read_place(r[14], le(r + 10, 4));
    if (!(r[15] & 7)) chain(record, r[14], r + 10);
}

/* Returns the record's size. */
static size_t read_record(Record *record) {
    size_t at = record->offset;
    const uint8_t *r = take(at, 12);
    if (is_boundary(r[0])) {
        require((is_boundary(r[5]) || r[5] == 0x55) && (le(r + 3, 2) || !r[6]), "a boundary's neighbour is wrong");
        add_link(record, r[11], r + 7, is_start(r[0]) ? 1 : -1, r + 1);
        return record->kind = BOUNDARY, 12;
    }
    if (r[0] == 0x06) return read_switch(record, take(at, 24)), record->kind = SWITCH, 24;
    if (r[0] == 0x33) return read_balise(record, take(at, 16)), record->kind = BALISE, r[8];
    if (r[0] == 0xCC) {
        read_place(take(at, 32)[9], 0);
        read_name(r + 1), read_name(r + 13), read_name(r + 24);
        return record->kind = STATION_TRACK, 32;
    }
    require(r[0] == 0xC3 || r[0] == 0xC6, "an entry type is unknown");
    read_name(take(at, 18) + 5);
    chain(record, r[17], r + 13);
    if (r[0] == 0xC6) return record->kind = JOINT, 18;
    require(take(at, 19)[18] >> 6 <= 2 && (r[18] & 0x3F) >= 1 && (r[18] & 0x3F) <= 5, "a signal is out of range");
    return record->kind = SIGNAL, 19;
}

static Record *record_at(size_t offset) {
    size_t low = 0, high = record_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (records[middle].offset < offset) low = middle + 1;
        else high = middle;
    }
    return low < record_count && records[low].offset == offset ? &records[low] : NULL;
}

/* Each boundary is listed once, in the right list and with its track. */
static void check_lists(size_t at) {
    size_t listed = 0;
    for (int list = 0; list < 2; list++)
        for (size_t count = body[at++]; count; count--, at += 3, listed++) {
            Record *record = record_at(le(body + at + 1, 2));
            require(record && record->kind == BOUNDARY && !record->is_reached++, "a listed boundary is wrong");
            require(is_start(body[record->offset]) == !list && record->links[0].track == body[at], "a listed boundary is wrong");
        }
    require(listed == record_count || records[listed].kind != BOUNDARY, "a boundary is not listed");
}

static void check_sections(size_t at, size_t end) {
    int is_named[STATION_TRACK + 1] = {1}, kinds = 0, zeros = 0;
    for (size_t index = 1; index < record_count; index++) kinds += records[index].kind != records[index - 1].kind;
    for (; at < end; at += 2) {
        Record *record = record_at(le(body + at, 2));
        zeros += !le(body + at, 2);
        require(!le(body + at, 2) || (record && !is_named[record->kind]++ && record[-1].kind != record->kind),
                "a section offset is wrong");
    }
    require(zeros + kinds <= 5, "a section offset is 0");
}

/* A later balise belongs to the balise 1 with its number, or else with its links, and agrees with it. */
static void check_groups(void) {
    static uint8_t members[MOST_RECORDS];
    memset(members, 0, record_count);
    for (Record *record = records; record < records + record_count; record++) {
        const uint8_t *r = body + record->offset, *first;
        Record *head = NULL;
        for (int by_links = 0; record->kind == BALISE && by_links < 2 && !head; by_links++)
            for (Record *other = records; other < records + record_count && !head; other++) {
                first = body + other->offset;
                if (other->kind != BALISE || first[15] & 7) continue;
                if (by_links ? le(first + 1, 4) == le(r + 1, 4) && first[14] == r[14] : le(first + 5, 3) == le(r + 5, 3)) head = other;
            }
        if (record->kind != BALISE) continue;
        require(head && !(members[head - records] >> (r[15] & 7) & 1), "a balise has no place in a group");
        first = body + head->offset;
        require(le(first + 1, 4) == le(r + 1, 4) && first[14] == r[14] && first[9] == r[9] && first[15] >> 5 == r[15] >> 5,
                "a balise disagrees with its group");
        members[head - records] |= (uint8_t)(1 << (r[15] & 7));
    }
    for (size_t index = 0; index < record_count; index++) {
        const uint8_t *r = body + records[index].offset;
        require(!members[index] || members[index] == (r[9] & 1 ? 1 : (2 << (r[15] >> 5)) - 1), "a group is incomplete");
    }
}

/* The position of the nearest object on a link's side, or -1. */
static int64_t nearest(const Link *link) {
    int64_t best = -1;
    for (const Record *record = records; record < records + record_count; record++)
        for (const Link *other = record->links; other < record->links + record->link_count; other++) {
            int64_t ahead = link->side * ((int64_t)other->position - link->position);
            if (other->track == link->track && ahead > 0 && (best < 0 || ahead < link->side * (best - link->position)))
                best = other->position;
        }
    return best;
}

static void check_link(const Record *record, const Link *link) {
    int64_t next = nearest(link);
    const Record *target = record_at(link->target);
    int is_answered = 0;
    if (!link->target && next < 0) return;
    /* Bug 9: a link is followed without asking whether a record starts there. */
    require((BUG == 9 || target) && target != record, "a link names no object");
    for (const Link *back = target->links; back < target->links + target->link_count; back++)
        is_answered |= back->target == record->offset && back->track == link->track && back->side == -link->side &&
                       (back->position == link->position || back->position == next);
    require(is_answered, "a link does not name its neighbour");
}

static void check_reached(void) {
    static Record *waiting[MOST_RECORDS];
    size_t count = 0;
    for (; count < record_count && records[count].is_reached; count++) waiting[count] = &records[count];
    while (count) {
        Record *record = waiting[--count], *target;
        for (int index = 0; index < record->link_count; index++)
            if ((target = record_at(record->links[index].target)) && !target->is_reached++) waiting[count++] = target;
    }
    for (size_t index = 0; index < record_count; index++)
        require(records[index].is_reached || !records[index].link_count, "some objects are linked to no boundary");
}

static void read_objects(void) {
    size_t at = HEADER + 16, size = 16, first = body_size;
    while (size && !take(HEADER, 16)[size - 1]) size--;
    require(is_text(body + HEADER, size), "the station's name is no text");
    for (int list = 0; list < 2; list++) {
        size_t count = *take(at++, 1);
        require(count, "a list of boundaries is empty");
        for (; count; count--, at += 3)
            if (le(take(at, 3) + 1, 2) < first) first = le(body + at + 1, 2);
    }
    require(first >= at && first - at <= 10 && (first - at) % 2 == 0, "the header's length is wrong");
    /* Bug 10: the switches of the station before are not forgotten. */
    if (BUG != 10) memset(has_switch, 0, sizeof has_switch);
    record_count = 0;
    for (size_t offset = first; offset < body_size; record_count++) {
        require(record_count < MOST_RECORDS, "there are too many records");
        records[record_count] = (Record){.offset = offset};
        offset += read_record(&records[record_count]);
        require(!record_count || records[record_count - 1].kind <= records[record_count].kind, "the records are out of order");
    }
    check_lists(HEADER + 16);
    check_sections(at, first);
    check_groups();
    for (const Record *record = records; record < records + record_count; record++)
        for (int index = 0; index < record->link_count; index++) check_link(record, &record->links[index]);
    check_reached();
}

/* ---- Type 3 ---- */

static void read_extras(void) {
    uint8_t has_type[256] = {0};
    size_t at = HEADER, first = body_size, named = 0;
    for (; at < first; at += 2) {
        size_t section = le(take(at, 2), 2);
        named += section != 0;
        if (section && section < first) first = section;
    }
    require(at == first, "the header's length is wrong");
    for (; at < body_size; at += ELEMENT) {
        const uint8_t *r = take(at, ELEMENT);
        size_t slot = HEADER;
        read_name(r + 1);
        read_place(r[13], le(r + 9, 4));
        if (at > first && r[0] == r[-ELEMENT]) continue;
        while (slot < first && le(body + slot, 2) != at) slot += 2;
        require(!has_type[r[0]]++ && slot < first && named--, "the elements of a kind are not where the header says");
    }
    require(!named, "a section offset is wrong");
}

/* Returns 0 to accept one file. */
int read_map(const uint8_t *data, size_t size) {
    if (setjmp(refusal)) return 1;
    /* Bug 11: an empty file has no room even for the CRC. */
    require(BUG == 11 || size >= HEADER + 4, "the file is cut short");
    body = data, body_size = size - 4;
    /* Bug 12: the optional file was added later, and its CRC was forgotten. */
    if (BUG != 12 || body[0] != 3)
        require(crc(body, body_size, 32, 0xD20D8A81, 0xFFFFFFFF) == le(body + body_size, 4), "the CRC is wrong");
    require(body[0] >= 1 && body[0] <= 3 && le(body + 1, 2) && le(body + 3, 2) && le(body + 5, 2), "the header is wrong");
    (body[0] == 1 ? read_geometry : body[0] == 2 ? read_objects : read_extras)();
    return 0;
}

#ifndef FUZZING
#include <dirent.h>

static uint8_t types_of_station[65536];

static int read_file(const char *folder, const char *name) {
    char path[4096], expected[16];
    size_t size;
    snprintf(path, sizeof path, "%s/%s", folder, name);
    uint8_t *data = load_file(path, &size);
    int is_refused = data ? read_map(data, size) : (reason = "a file cannot be read", 1);
    if (!is_refused) {
        /* Bug 13: a station's number is taken for a signed one. */
        int station = BUG == 13 ? (int16_t)le(data + 5, 2) : (int)le(data + 5, 2);
        snprintf(expected, sizeof expected, "%d.%d", station, data[0]);
        types_of_station[le(data + 5, 2)] |= (uint8_t)(1 << data[0]);
        if (strcmp(name, expected)) reason = "a file's name is not that of its header", is_refused = 1;
    }
    free(data);
    return is_refused;
}

int main(int count, char **arguments) {
    struct dirent **entries;
    int entry_count = count == 2 ? scandir(arguments[1], &entries, NULL, alphasort) : -1, is_refused = 0, stations = 0;
    if (entry_count < 0) return fputs("usage: reader FOLDER\n", stderr), 2;
    values = stdout;
    for (int index = 0; index < entry_count; free(entries[index++]))
        if (!is_refused && entries[index]->d_name[0] != '.') is_refused = read_file(arguments[1], entries[index]->d_name);
    free(entries);
    for (size_t station = 0; station < sizeof types_of_station && !is_refused; station++) {
        stations += types_of_station[station] != 0;
        if (types_of_station[station] && (types_of_station[station] & 6) != 6) reason = "a file is missing", is_refused = 1;
    }
    if (!is_refused && !stations) reason = "there is no file", is_refused = 1;
    if (is_refused) fprintf(stderr, "refused: %s\n", reason);
    return is_refused;
}
#endif
