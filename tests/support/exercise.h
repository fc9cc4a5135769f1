/* Puts a strategy to every use, as a server would, to show what it answers or that it cannot crash.
 */
#ifndef TACTUS_TESTS_EXERCISE_H
#define TACTUS_TESTS_EXERCISE_H

#include "core/game/strategy.h"

/* The first page of each view, and every status of a few seeded tests, as one text. Raises what
 * sessions and views raise. */
const char *exercise_strategy(Task *task, const Strategy *strategy, uint64_t seed);

/* Decodes bytes that have no specification of their own, with that of uppaal_workload. */
const Strategy *decode_alone(Task *task, const void *bytes, size_t size);

/* Gives changed bytes of a stored strategy the checksum that fits them. */
void mend_checksum(char *bytes, size_t size);

#endif
