/* Shards: a suite's tests split into parts that take about equally long.
 *
 * Nothing here depends on the machine or on a clock, so machines that never talk to each other come
 * to the same split. */
#ifndef TACTUS_SUITE_SHARDS_H
#define TACTUS_SUITE_SHARDS_H

#include "core/base/duration.h"
#include "core/suite/suite.h"

/* How a test goes against the specification itself, as an early and as a late program. */
typedef struct {
    Duration time; /* the mean of both, in real time */
    bool passes;   /* both times */
} Rehearsal;

/* One for each of the `tests`, which number some of the suite's. A time unit lasts `unit`. */
Rehearsal *suite_rehearse(Task *task, const Suite *suite, Indices tests,
                          Specification specification, Ticks tolerance, Duration unit);

/* For each rehearsal its shard, from 0. No shard takes longer than another by more than its own
 * shortest test. */
uint32_t *shards_assign(Task *task, const Rehearsal *rehearsals, uint32_t count, uint32_t shards);

#endif
