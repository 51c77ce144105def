/* Q/HS 1048: a binary coordinate file, a binary attribute file or a BorderCoordinate value. None has a checksum.
   Each function returns where the next thing starts, or the file's size if it cannot tell. */

static size_t walk_bytes(Walk *w, size_t count_at, size_t at) {
    size_t length = number(w, count_at, 4);
    if (at > w->size || length > w->size - at) return w->size;
    if (length) member(w, at, 1, count_at, 4);
    return at + length;
}

static size_t walk_text(Walk *w, size_t at) {
    record(w, &COUNTED_TEXT, at);
    return walk_bytes(w, at, at + 4);
}

static size_t walk_part(Walk *w, size_t start, size_t point_size) {
    size_t at = walk_bytes(w, start + 4, start + PART.size), points = number(w, start, 4);
    record(w, &PART, start);
    if (point_size != 8 && point_size != 16) return w->size;
    for (; points && at + point_size <= w->size; points--, at += point_size) {
        member(w, at, point_size, start, 4);
        if (point_size == 16) record(w, &VALUE, at + (points % 2) * 8);
    }
    return points ? w->size : at;
}

static void walk_coordinates(Walk *w) {
    size_t at = HEADER.size;
    record(w, &HEADER, 0);
    for (int index = 0; index < 5; index++, at += CODE.size) record(w, &CODE, at);
    for (int index = 0; index < 20; index++, at += REAL.size) record(w, &REAL, at);
    while (at < w->size) {
        size_t start = at, head = walk_text(w, walk_text(w, at));
        record(w, &ENTITY_HEAD, head);
        at = head + ENTITY_HEAD.size;
        for (size_t parts = number(w, head, 4); parts && at < w->size; parts--) {
            size_t part = at;
            at = walk_part(w, at, number(w, head + 4, 4));
            member(w, part, at - part, head, 4);
        }
        member(w, start, at - start, 0, 0);
    }
}

/* Gives 0, and names nothing, unless the file begins with a list of fields. */
static int walk_attributes(Walk *w) {
    uint8_t kinds[256];
    size_t count = number(w, 0, 4), at = 4;
    for (size_t index = 0; index < count; index++) {
        at += 4 + number(w, at, 4);
        if (index == COUNT(kinds) || at + 4 > w->size || number(w, at, 4) % 4 || number(w, at, 4) > 8) return 0;
        kinds[index] = (uint8_t)number(w, at, 4);
        at += 4;
    }
    if (!count || !number(w, 4, 4)) return 0;
    record(w, &ATTRIBUTES_HEADER, 0);
    at = 4;
    for (size_t index = 0; index < count; index++, at += FIELD.size) record(w, &FIELD, at = walk_text(w, at));
    while (at < w->size) {
        size_t start = at;
        for (size_t index = 0; index < count; index++) {
            if (kinds[index]) record(w, kinds[index] == 8 ? &VALUE : &INTEGER, at);
            at = kinds[index] ? at + kinds[index] : walk_text(w, at);
        }
        member(w, start, at - start, 0, 0);
    }
    return 1;
}

static void walk(Walk *w) {
    if (w->size >= 8 && !memcmp(w->data + 4, "LOLA", 4)) {
        walk_coordinates(w);
    } else if (!walk_attributes(w)) {
        for (size_t at = 0, next; at < w->size; at = next) {
            next = walk_part(w, at, POINT_SIZE);
            member(w, at, next - at, 0, 0);
        }
    }
}
