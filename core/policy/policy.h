/* Policies: where a test's moves come from.
 *
 * A policy plans from the state of a monitor, which judges; it can end a test, but never fail one.
 * The same steps always give the same moves. Each kind has a header of its own beside this one, and
 * a struct that starts with a Policy. */
#ifndef TACTUS_POLICY_POLICY_H
#define TACTUS_POLICY_POLICY_H

#include "core/game/ranks.h"
#include "core/monitor/monitor.h"

typedef enum { MOVE_SEND, MOVE_WAIT } MoveKind;

/* docs/concepts.md defines moves. */
typedef struct {
    MoveKind kind;
    Ticks delay;        /* TICKS_NEVER for a wait without end */
    const char *action; /* the input to send */
    Ticks latest;       /* the end of its window, or TICKS_NEVER */
    bool latest_excluded;
    Strings expect;      /* the outputs that would lower the rank */
    const char *warning; /* see monitor_warning; only a session's status sets it */
} Move;

typedef struct Policy Policy;

typedef struct {
    /* Told of each step that the monitor has just followed. */
    void (*observe)(Policy *policy, Step step);
    /* Asked only while the monitor's verdict and the policy's are both running. It may be asked
     * again before the next step, and then says the same. Allocates in `task`. */
    const Move *(*move)(Task *task, Policy *policy);
    /* A sentence on the policy's verdict, which it came to at `step`; that is NO_INDEX for the
     * start, and while it is running. Allocates in `task`. */
    const char *(*explain)(Task *task, const Policy *policy, uint32_t step);
} PolicyMethods;

struct Policy {
    const PolicyMethods *methods;
    /* Running while it has a move. Else pass if it has done what it set out to, or inconclusive. */
    Verdict verdict;
    Rank rank; /* RANK_NONE if it plays by none */
    /* It has awaited something in vain, which `explain` then says; and it has done so too often. */
    bool has_missed, has_given_up;
};

#endif
