#include <endian.h>
#include <string.h>

#include "schema/stored/format.h"

enum { LANES = 4, STRIDE = LANES * sizeof(uint64_t) };

/* One to one in each argument, so a change within one word always shows. */
static uint64_t absorb(uint64_t state, uint64_t word) {
    state = (state ^ word) * 0x9E3779B97F4A7C15U;
    return state ^ state >> 29;
}

static void absorb_stride(uint64_t *lanes, const unsigned char *bytes) {
    uint64_t words[LANES];
    memcpy(words, bytes, STRIDE);
    for (int lane = 0; lane < LANES; lane++)
        lanes[lane] = absorb(lanes[lane], le64toh(words[lane]));
}

uint64_t stored_checksum(const void *bytes, size_t size) {
    uint64_t lanes[LANES] = {1, 2, 3, 4};
    const unsigned char *next = bytes;
    size_t left = size;
    for (; left >= STRIDE; next += STRIDE, left -= STRIDE)
        absorb_stride(lanes, next);
    unsigned char rest[STRIDE] = {0};
    memcpy(rest, next, left);
    absorb_stride(lanes, rest);
    uint64_t sum = size;
    for (int lane = 0; lane < LANES; lane++)
        sum = absorb(sum, lanes[lane]);
    return sum;
}
