/* When the specification allows an input. Nothing after an unspecified input, one that it does not
 * allow, can be blamed on the implementation.
 *
 * Each timing within the tolerance has states of its own. It allows an input if one of them takes
 * it and, under UNACCEPTED_AVOID, none refuses it (core/explore/refusals.h). */
#ifndef TACTUS_ESTIMATE_INPUTS_H
#define TACTUS_ESTIMATE_INPUTS_H

#include "core/estimate/estimate.h"

/* Whether some state, or some marked one, has no enabled edge for the input. */
bool estimate_some_state_cannot_take(const Estimate *estimate, const char *input, bool marked_only);
/* The same without the states that are excused, and by the system's processes alone. */
bool estimate_some_state_refuses(const Estimate *estimate, const char *input);

/* The last of the steps is an input, which comes when the elapsed time is at most `latest`. True
 * proves that, from each state of `anchor` and for each timing of the steps that it can follow,
 * some run takes that input; or, for the second, that some run refuses it. From the initial state
 * that is exact. Each step adds a row to the zones. */
bool estimate_every_timing_accepts(const Estimate *anchor, const Step *steps, uint32_t count,
                                   Instant latest);
bool estimate_every_timing_refuses(const Estimate *anchor, const Step *steps, uint32_t count);

/* As estimate_look_ahead, for inputs alone, and only the delays that every timing allows. Under a
 * tolerance, those are taken to be the ones at which no state refuses, whatever the reading. */
Lookahead estimate_allowed_inputs(const Estimate *estimate, Ticks horizon,
                                  void (*visit)(void *context, uint32_t action, Span window),
                                  void *context);
/* Those of one input, allocated in `task`. */
Spans estimate_allowed_delays(Task *task, const Estimate *estimate, const char *input,
                              Ticks horizon);

#endif
