/* T/VSTR 021: one file, whose first byte says which of the three types it is. */

static void walk_geometry(Walk *w, size_t end) {
    size_t at = 8, tracks = number(w, 7, 1);
    record(w, &GEOMETRY_DIRECTORY, 7);
    for (; tracks && at + TRACK.size <= end; tracks--, at += TRACK.size) {
        record(w, &TRACK, at);
        member(w, at, TRACK.size, 7, 1);
    }
    for (; at + POINT.size <= end; at += POINT.size) {
        record(w, &POINT, at);
        member(w, at, POINT.size, 0, 0);
    }
}

static const Record *body_of(uint8_t entry_type) {
    switch (entry_type) {
    case 0x00: case 0x01: case 0xFE: case 0xFF: return &BOUNDARY;
    case 0x06: return &TRACK_SWITCH;
    case 0x33: return &BALISE;
    case 0xC3: return &SIGNAL;
    case 0xC6: return &JOINT;
    case 0xCC: return &STATION_TRACK;
    default: return NULL;
    }
}

/* Each `record` may shift the offsets that it holds, so those that lead the walk are read before it. */
static void walk_objects(Walk *w, size_t end) {
    size_t at = 23, first = end;
    record(w, &OBJECTS_DIRECTORY, 7);
    for (int list = 0; list < 2; list++) {
        size_t count_at = at++;
        for (size_t count = number(w, count_at, 1); count && at + 3 <= end; count--, at += 3) {
            if (number(w, at + 1, 2) < first) first = number(w, at + 1, 2);
            record(w, &BOUNDARY_ENTRY, at);
            member(w, at, 3, count_at, 1);
        }
    }
    for (; at + 2 <= first; at += 2) record(w, &SECTION, at);
    while (at < end) {
        const Record *body = body_of(w->data[at]);
        size_t size = body == &BALISE ? number(w, at + 8, 1) : body ? 1 + body->size : 0;
        if (!body || size <= body->size || at + size > end) return;
        record(w, &RECORD, at);
        record(w, body, at + 1);
        member(w, at, size, 0, 0);
        at += size;
    }
}

static void walk_extras(Walk *w, size_t end) {
    size_t at = 7;
    for (size_t first = end; at + 2 <= first; at += 2) {
        if (number(w, at, 2) && number(w, at, 2) < first) first = number(w, at, 2);
        record(w, &SECTION, at);
    }
    for (; at + ELEMENT.size <= end; at += ELEMENT.size) {
        record(w, &ELEMENT, at);
        member(w, at, ELEMENT.size, 0, 0);
    }
}

static void walk(Walk *w) {
    if (w->size < HEADER.size + 4) return;
    size_t end = w->size - 4;
    record(w, &HEADER, 0);
    if (w->data[0] == 1) walk_geometry(w, end);
    if (w->data[0] == 2) walk_objects(w, end);
    if (w->data[0] == 3) walk_extras(w, end);
    checksum(w, FILE_CRC, 0, end);
}
