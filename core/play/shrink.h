/* Shrinking: from a failing trace to a short one with round delays that still fails.
 *
 * Each candidate is a wish, which the caller replays (replaying.h) against a fresh
 * implementation. Only what then really happened is kept, so the result is a true failing trace,
 * whatever the candidates were. The same answers give the same result. */
#ifndef TACTUS_PLAY_SHRINK_H
#define TACTUS_PLAY_SHRINK_H

#include "core/play/replaying.h"

typedef struct {
    /* Replays the candidate and adds the steps to `played`. All that it gives lives in `task`. The
     * verdict running ends the search. */
    Judgement (*replay)(void *context, Task *task, const Trace *candidate, Trace *played);
    void *context;
    const Model *model; /* the specification, with its environment */
    Ticks tolerance;
    uint32_t max_replays;
} ShrinkOptions;

typedef struct {
    const Trace *trace;  /* NULL if nothing smaller failed */
    Judgement judgement; /* on that trace */
    uint32_t replays;
    bool is_cut_short; /* there were candidates left */
} Shrunk;

/* `failing` ends with the step that failed. The result lives in `task`. */
Shrunk shrink_trace(Task *task, const Trace *failing, ShrinkOptions options);

#endif
