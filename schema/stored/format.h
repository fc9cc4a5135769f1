/* The layout of a stored strategy, version 2.
 *
 *     "TACTUS\r\n"   version (4 bytes)   body   checksum of all before it (8 bytes)
 *
 * Fixed fields are little-endian. The body is a sequence of numbers, seven bits to a byte, the low
 * bits first, with the top bit set in all bytes but the last. A signed number is folded: 0, -1, 1
 * become 0, 1, 2. A list is its length and then its items; a string is a list of raw bytes.
 *
 *     body         [reading], flags, [reason], [time unit], three timings, product, [tester],
 *                  ranks, [aim]
 *     aim          fault, scale, patience, elsewhere, script (0, or 1 and a list of steps)
 *     step         whole units, ticks, action ("" for none)
 *     time unit    whole seconds, nanoseconds
 *     timing       two numbers; now zeros, so that the same strategy has the same bytes
 *     automaton    actions, clock names, slots, parts, shapes, labels,
 *                  location count, edge count, whether locations are named, locations
 *     action       name, kind, is_restart, value_count
 *     slot         name, kind, in_environment, least, greatest, value names (none for a variable)
 *     part         name, process, from, to
 *     shape        urgent, clocks without clock 0, invariant, accepting, [refusals]
 *     refusals     list of (action + 1, condition)
 *     condition    list of conjunctions, each a list of (left, right, bound)
 *     label        action + 1, guard, list of (clock, from, value), list of parts
 *     location     shape, packed state, [name], list of (target - location, label)
 *     ranks        bounds, zone count, and for each location a list of (losses, steps, zone)
 *
 * A matrix entry is 0 for no bound, and else the folded bound plus one. `losses` counts from that
 * of the zone before it in the location. Enumerations keep the numbers that they have in core/.
 *
 * Version 1 has no reading of unaccepted inputs and no aim, and is written wherever "assume" will
 * do. Shapes have refusals under "avoid" alone. */
#ifndef TACTUS_SCHEMA_STORED_FORMAT_H
#define TACTUS_SCHEMA_STORED_FORMAT_H

#include "core/game/strategy.h"

#define STORED_MAGIC "TACTUS\r\n"

enum {
    STORED_VERSION = 2,
    STORED_VERSION_WITHOUT_READING = 1,
    STORED_MAGIC_BYTES = sizeof STORED_MAGIC - 1,
    STORED_HEADER_BYTES = STORED_MAGIC_BYTES + 4,
    STORED_CHECKSUM_BYTES = 8,
    STORED_TIMING_NUMBERS = 6,
};

enum {
    STORED_EXACT = 1,
    STORED_OWN_TESTER = 2,
    STORED_HAS_SYSTEM = 4,
    STORED_HAS_TIME_UNIT = 8,
    STORED_HAS_AIM = 16,
    STORED_ALL_FLAGS = 31,
};

_Static_assert(ACTION_INTERNAL == 0 && ACTION_INPUT == 1 && ACTION_OUTPUT == 2 &&
                   SLOT_PROCESS == 0 && SLOT_PURPOSE == 1 && SLOT_VARIABLE == 2 &&
                   UNACCEPTED_ASSUME == 1 && UNACCEPTED_AVOID == 2 && UNACCEPTED_IGNORED == 3,
               "stored strategies hold these numbers");

static inline uint32_t stored_fold(int32_t value) {
    return (uint32_t)value << 1 ^ (value < 0 ? UINT32_MAX : 0);
}

static inline int32_t stored_unfold(uint32_t number) {
    return (int32_t)(number >> 1 ^ (0 - (number & 1)));
}

void stored_put_number(Text *out, uint32_t number);

/* Finds accidents, not forgeries. The same on every machine. */
uint64_t stored_checksum(const void *bytes, size_t size);

#endif
