/* Reading the body of a stored strategy. Every number is checked against the range that its use
 * allows, and no list may be longer than the bytes that are left, so memory stays in proportion to
 * the input. */
#ifndef TACTUS_SCHEMA_STORED_DECODER_H
#define TACTUS_SCHEMA_STORED_DECODER_H

#include "schema/stored/format.h"

typedef struct {
    Task *task;    /* for the strategy */
    Task *scratch; /* a child of it */
    const unsigned char *next, *end;
    UnacceptedInputs unaccepted_inputs;
} Decoder;

/* `what` completes "it has ...". */
_Noreturn void raise_damaged(const char *what);

/* The checksum follows the body, so a number that runs over its end is still read from the input.
 */
static inline uint32_t take(Decoder *decoder) {
    if (decoder->next >= decoder->end)
        raise_damaged("too few bytes");
    uint32_t byte = *decoder->next++, number = byte & 0x7F;
    for (int shift = 7; byte >= 0x80; shift += 7) {
        byte = *decoder->next++;
        if (shift == 28 && byte > 0x0F)
            raise_damaged("a number of more than 32 bits");
        number |= (byte & 0x7F) << shift;
    }
    return number;
}

static inline uint32_t take_below(Decoder *decoder, uint64_t limit, const char *what) {
    uint32_t number = take(decoder);
    if (number >= limit)
        raise_damaged(what);
    return number;
}

static inline size_t decoder_left(const Decoder *decoder) {
    return decoder->next < decoder->end ? (size_t)(decoder->end - decoder->next) : 0;
}

static inline uint32_t take_length(Decoder *decoder) {
    uint32_t length = take(decoder);
    if (length > decoder_left(decoder))
        raise_damaged("a list that is longer than the data");
    return length;
}

static inline bool take_flag(Decoder *decoder) {
    return take_below(decoder, 2, "a flag that is neither true nor false");
}

static inline Bound checked_bound(uint32_t folded) {
    if (folded > stored_fold(BOUND_UP_TO(LIMIT_CLOCK_CONSTANT)))
        raise_damaged("a bound that is out of range");
    return stored_unfold(folded);
}

const char *take_string(Decoder *decoder);
const Automaton *take_automaton(Decoder *decoder, Duration time_unit);
const Ranks *take_ranks(Decoder *decoder, const Automaton *tester);

/* Checks that the clocks of locations and edges fit together, as automaton.h promises, and that
 * their constants are within the limit. */
void automaton_check_clocks(Task *scratch, const Automaton *automaton);

#endif
