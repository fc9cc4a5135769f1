/* Seeded random numbers (SplitMix64), the same on every machine. Any state is a valid seed. */
#ifndef TACTUS_BASE_RANDOM_H
#define TACTUS_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

static inline uint64_t random_next(Random *random) {
    uint64_t value = random->state += 0x9E3779B97F4A7C15U;
    value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9U;
    value = (value ^ (value >> 27)) * 0x94D049BB133111EBU;
    return value ^ (value >> 31);
}

/* Needs count > 0. */
static inline uint64_t random_below(Random *random, uint64_t count) {
    return random_next(random) % count;
}

#endif
