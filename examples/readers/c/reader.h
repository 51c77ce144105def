/* What the two example readers share. Compile with -DBUG=N to plant bug N, which a comment "Bug N" explains. */

#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef BUG
#define BUG 0
#endif

static jmp_buf refusal;
static const char *reason;

static void require(int condition, const char *why) {
    if (!condition) {
        reason = why;
        longjmp(refusal, 1);
    }
}

/* Most significant bit first, as both standards' default variants are. */
static uint32_t crc(const uint8_t *data, size_t size, int width, uint32_t polynomial, uint32_t value) {
    uint32_t table[256];
    for (uint32_t byte = 0; byte < 256; byte++) {
        table[byte] = byte << 24;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] << 1 ^ (table[byte] >> 31 ? polynomial << (32 - width) : 0);
    }
    for (value <<= 32 - width; size; size--) value = value << 8 ^ table[value >> 24 ^ *data++];
    return value >> (32 - width);
}

/* GB 18030 without control characters. */
static int is_text(const uint8_t *text, size_t size) {
    for (size_t at = 0; at < size;) {
        const uint8_t *c = text + at;
        if (c[0] >= 0x20 && c[0] < 0x7F) {
            at += 1;
        } else if (c[0] < 0x81 || c[0] > 0xFE || at + 2 > size) {
            return 0;
        } else if (c[1] >= 0x40 && c[1] != 0x7F && c[1] != 0xFF) {
            at += 2;
        } else if (at + 4 > size || c[1] < '0' || c[1] > '9' || c[2] < 0x81 || c[2] > 0xFE || c[3] < '0' || c[3] > '9') {
            return 0;
        } else {
            long index = (((c[0] - 0x81) * 10L + c[1] - '0') * 126 + c[2] - 0x81) * 10 + c[3] - '0';
            if (index < 32 || (index > 39419 && index < 189000) || index > 1237575) return 0;
            at += 4;
        }
    }
    return 1;
}

/* Into a block of exactly its size, so that a sanitiser sees every read past its end. */
static inline uint8_t *load_file(const char *path, size_t *size) {
    FILE *stream = fopen(path, "rb");
    if (!stream) return NULL;
    fseek(stream, 0, SEEK_END);
    *size = (size_t)ftell(stream);
    rewind(stream);
    uint8_t *data = malloc(*size ? *size : 1);
    if (data) *size = fread(data, 1, *size, stream);
    fclose(stream);
    return data;
}
