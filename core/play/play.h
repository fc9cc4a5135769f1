/* The test loop: a session played against an implementation, move by move, to a verdict. */
#ifndef TACTUS_PLAY_PLAY_H
#define TACTUS_PLAY_PLAY_H

#include "core/play/session.h"

typedef struct {
    /* Lets the move's delay pass, which is never TICKS_NEVER, and then sends its input, if any. An
     * output that comes first ends the move. Fills `step` with what happened, and returns NULL; or
     * returns a sentence on why the test cannot go on. */
    const char *(*carry_out)(void *context, const Move *move, Step *step);
    void *context;
} Implementation;

typedef struct {
    uint32_t max_steps;
    Ticks max_time; /* at most TICKS_LONGEST */
    /* How long to go on watching after a pass, within those bounds, for a fault that overrules it.
     * The watch ends early where the specification needs an input to go on. */
    Ticks watch;
    Ticks patience; /* the least of patience.h, or 0 */
    bool paces;     /* inputs go by pacing.h */
} PlayOptions;

/* The verdict is never running: past a bound it is inconclusive. The steps are added to `trace`, in
 * `task`, as they happen, so they are there even if a failure is raised. */
Judgement play_test(Task *task, Session *session, Implementation implementation,
                    PlayOptions options, Trace *trace);

#endif
