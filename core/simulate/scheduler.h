/* Schedulers: which edge a program takes next, and when.
 *
 * The manner says what it would like. It departs from that to keep to what its environment accepts,
 * to stay out of a timelock that it can see coming, and to get out of a loop in zero time. */
#ifndef TACTUS_SIMULATE_SCHEDULER_H
#define TACTUS_SIMULATE_SCHEDULER_H

#include "core/simulate/audience.h"
#include "core/simulate/configuration.h"
#include "core/simulate/interpreter.h"

typedef struct {
    Ticks time;    /* TICKS_NEVER if nothing more happens without an input */
    uint32_t edge; /* among all of the unfolding's; NO_INDEX to choose again at `time` */
} Scheduled;

typedef struct Scheduler Scheduler;

/* `audience` is NULL without an environment. */
Scheduler *scheduler_new(Task *task, Unfolding *unfolding, Audience *audience,
                         InterpreterOptions options);
void scheduler_restart(Scheduler *scheduler, Manner manner, uint64_t seed);

/* The next output or hidden step, from `now` on. */
Scheduled scheduler_own_step(Scheduler *scheduler, const Configuration *state, Ticks now);
/* An edge that takes the input at the moment of `within` that is nearest to `now`. Without one,
 * the time is TICKS_NEVER. */
Scheduled scheduler_input(Scheduler *scheduler, const Configuration *state, const char *input,
                          Ticks now, Span within);
/* Whether a step that is due at the very end of a wait lets an input go first. */
bool scheduler_yields(Scheduler *scheduler);

/* To be told of every step that is taken. */
void scheduler_note(Scheduler *scheduler, Scheduled step);
/* The run was moved this much later, as it stands. */
void scheduler_shift(Scheduler *scheduler, Ticks delay);

#endif
