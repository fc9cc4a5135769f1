/* Punctuality: how far the tester and the adapter were from keeping time, step by step.
 *
 * The two have half of the tolerance for themselves, their "slack", and leave the other half to the
 * way to and from the implementation. A step that may be off by more than the slack is displaced.
 *
 * The wire tells how well the tester timed a line. What the adapter did, the heartbeat tells: a
 * pong says that it has applied every input that was sent before the ping, and has reported every
 * output that it had by then. So an output happened after the last answered ping was due, and an
 * input arrived before the next ping was answered. One ping is under way at a time.
 *
 * With a map there is no adapter, and the tester answers its own pings. What holds it up may hold
 * the program too, whose timers then slip. So the last step before a stall is displaced by its
 * length, as if those timers had been set that much later.
 *
 * This only keeps the books. All moments are on clock_nanoseconds' scale. */
#ifndef TACTUS_RUN_PUNCTUALITY_H
#define TACTUS_RUN_PUNCTUALITY_H

#include "core/monitor/displacement.h"
#include "server/run/protocol.h"

/* The first of some inputs that the adapter has not vouched for. */
typedef struct {
    uint32_t step; /* NO_INDEX if there is none */
    int64_t sent;
} SentInput;

typedef struct {
    const char *lateness; /* a sentence on the worst of it; NULL while all is punctual */
    bool is_unbounded;    /* nobody knows which steps that touched, or how much */
    const char *pause;    /* a sentence on the longest stall without an adapter, or NULL */
    Displacements displacements;

    bool is_direct; /* there is no adapter */
    bool has_heartbeat, awaits_pong;
    int64_t ping_due;       /* of the ping that is under way, or else of the next */
    int64_t reported_until; /* every output from before then has come */
    SentInput before_ping, after_ping;
    uint32_t last_step; /* with an action; or NO_INDEX */

    Task *task;
    Duration unit, slack, worst_error, longest_pause;
} Punctuality;

Punctuality punctuality_new(Task *task, Timing timing);
void punctuality_start_heartbeat(Punctuality *punctuality, int64_t now);

/* Whether to send a ping now. If so, it counts as sent. */
bool punctuality_ping(Punctuality *punctuality, int64_t now);
void punctuality_note_pong(Punctuality *punctuality, int64_t now);

/* The step was logged at `moment`, which the tester knows to within `error` either way. */
void punctuality_note_input(Punctuality *punctuality, uint32_t step, int64_t moment,
                            Duration error);
void punctuality_note_output(Punctuality *punctuality, uint32_t step, int64_t moment,
                             Duration error);
/* Only the first such sentence is kept. */
void punctuality_note_unbounded(Punctuality *punctuality, const char *lateness);

#endif
