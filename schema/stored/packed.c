/* Packing is greedy. At each place it tries the distance of the last repetition, since a test often
 * differs from an earlier one in scattered bytes only, and then the latest place that began with
 * the same few bytes. */
#include "schema/stored/packed.h"

#include <endian.h>
#include <string.h>

#include "schema/stored/decoder.h"

enum {
    SHORTEST_REPETITION = 8,
    /* Within a repetition, one place in this many is remembered. */
    STRIDE = 16,
    MOST_TABLE_BITS = 22,
};

typedef struct {
    Text *out;
    const unsigned char *bytes;
    uint32_t size;
    uint32_t *latest; /* by hash: a place that begins so */
    unsigned bits;    /* of a hash */
    uint32_t written; /* the bytes before this are in `out` */
    uint32_t distance;
} Packer;

static uint64_t word_at(const Packer *packer, uint32_t place) {
    uint64_t word = 0;
    memcpy(&word, packer->bytes + place, sizeof word);
    return le64toh(word);
}

/* Returns the place that was remembered before. */
static uint32_t remember(const Packer *packer, uint32_t place) {
    uint32_t *entry =
        &packer
             ->latest[word_at(packer, place) * UINT64_C(0x9E3779B97F4A7C15) >> (64 - packer->bits)];
    uint32_t earlier = *entry;
    *entry = place;
    return earlier;
}

/* In whole words, and then the bytes of the first word that differs. */
static uint32_t repeated_length(const Packer *packer, uint32_t place, uint32_t distance) {
    uint32_t end = place;
    for (; distance > 0 && packer->size - end >= sizeof(uint64_t); end += sizeof(uint64_t)) {
        uint64_t difference = word_at(packer, end) ^ word_at(packer, end - distance);
        if (difference)
            return end - place + (uint32_t)__builtin_ctzll(difference) / 8;
    }
    return end - place;
}

static void put_piece(Packer *packer, uint32_t place, uint32_t length) {
    stored_put_number(packer->out, place - packer->written);
    text_add_bytes(packer->out, packer->bytes + packer->written, place - packer->written);
    stored_put_number(packer->out, length);
    if (length > 0)
        stored_put_number(packer->out, packer->distance);
    packer->written = place + length;
}

/* Returns the next place to look at. */
static uint32_t pack_at(Packer *packer, uint32_t place) {
    uint32_t length = repeated_length(packer, place, packer->distance);
    uint32_t distance = place - remember(packer, place);
    uint32_t other = distance == packer->distance ? 0 : repeated_length(packer, place, distance);
    if (length < SHORTEST_REPETITION && other < SHORTEST_REPETITION)
        return place + 1;
    if (other > length) {
        length = other;
        packer->distance = distance;
    }
    for (; place > packer->written && place > packer->distance &&
           packer->bytes[place - 1] == packer->bytes[place - 1 - packer->distance];
         place--)
        length++;
    put_piece(packer, place, length);
    for (uint32_t at = STRIDE; at + SHORTEST_REPETITION <= length; at += STRIDE)
        remember(packer, place + at);
    return place + length;
}

void strategy_row_add(StrategyRow *row, const void *bytes, size_t size) {
    text_add_bytes(&row->bytes, bytes, size);
    VECTOR_PUSH(row->bytes.task, row->sizes, size);
}

void strategies_pack(Text *out, const StrategyRow *row) {
    if (row->bytes.length > LIMIT_PACKED_BYTES)
        failure_raise(FAILURE_LIMIT,
                      "the tests take more than the %zu MiB that an export of version 2 can hold",
                      (size_t)LIMIT_PACKED_BYTES >> 20);
    stored_put_number(out, row->sizes.count);
    for (uint32_t at = 0; at < row->sizes.count; at++)
        stored_put_number(out, (uint32_t)row->sizes.items[at]);
    Task *scratch = task_child(out->task);
    Packer packer = {out, (const unsigned char *)row->bytes.bytes, (uint32_t)row->bytes.length,
                     .bits = 8};
    while (packer.bits < MOST_TABLE_BITS && packer.size >> packer.bits > 0)
        packer.bits++;
    packer.latest = NEW_ARRAY(scratch, uint32_t, (size_t)1 << packer.bits);
    for (uint32_t place = 0; packer.size - place >= SHORTEST_REPETITION; task_check(scratch))
        place = pack_at(&packer, place);
    if (packer.written < packer.size)
        put_piece(&packer, packer.size, 0);
    task_delete(scratch);
}

static void take_piece(Decoder *decoder, Text *bytes, size_t total) {
    uint32_t fresh = take_length(decoder);
    if (fresh > total - bytes->length)
        raise_damaged("too many packed bytes");
    text_add_bytes(bytes, decoder->next, fresh);
    decoder->next += fresh;
    size_t left = take_below(decoder, total - bytes->length + 1, "too many packed bytes");
    size_t distance = left ? take_below(decoder, bytes->length + 1, "a repetition of nothing") : 1;
    if (distance == 0)
        raise_damaged("a repetition of nothing");
    /* Each round of a repetition that overlaps its source doubles what there is to copy. */
    for (const char *source = left ? bytes->bytes + bytes->length - distance : NULL; left > 0;) {
        size_t length = left < distance ? left : distance;
        memcpy(bytes->bytes + bytes->length, source, length);
        bytes->length += length;
        left -= length;
        distance += length;
    }
}

StrategyRow strategies_unpack(Task *task, const void *bytes, size_t size) {
    /* The decoder may read a little past its end, where a stored strategy has its checksum. */
    unsigned char *padded = task_resize(task, NULL, size + STORED_CHECKSUM_BYTES, 1);
    memcpy(padded, bytes, size);
    memset(padded + size, 0, STORED_CHECKSUM_BYTES);
    Decoder decoder = {.task = task, .next = padded, .end = padded + size};
    StrategyRow row = {.bytes.task = task};
    size_t total = 0;
    for (uint32_t left = take_length(&decoder); left > 0; left--) {
        uint32_t own =
            take_below(&decoder, LIMIT_PACKED_BYTES - total + 1, "too many packed bytes");
        VECTOR_PUSH(task, row.sizes, own);
        total += own;
    }
    text_reserve(&row.bytes, total);
    for (; row.bytes.length < total; task_check(task))
        take_piece(&decoder, &row.bytes, total);
    if (decoder.next != decoder.end)
        raise_damaged("a wrong length");
    task_free(task, padded);
    return row;
}
