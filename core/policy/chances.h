/* Chances: the moments at which the rank can fall, and the moves that are made of them. */
#ifndef TACTUS_POLICY_CHANCES_H
#define TACTUS_POLICY_CHANCES_H

#include "core/policy/policy.h"

typedef struct {
    uint32_t action; /* an input or an output; NO_ACTION for time alone or a hidden step */
    Span span;
    Rank rank; /* that it leads to */
} Chance;

/* Start with the task and the alphabet. */
typedef struct {
    Task *task;
    const Alphabet *alphabet;
    VECTOR(Chance) list;
    Spans spans; /* the result of chances_of_action */
} Chances;

/* Ignores a chance whose span is empty. */
void chances_add(Chances *chances, Chance chance);
void chances_free(Chances *chances);

/* Whether the tester takes `left` before `right`: the earlier; then waiting before sending; then
 * the lower rank; then the action that was declared first. */
bool chance_precedes(const Chance *left, const Chance *right);
bool chance_is_output(const Chances *chances, const Chance *chance);
/* The first that is not an output, or NULL. */
const Chance *chances_first(const Chances *chances);
/* From the first moment of an output to the last. */
Span chances_of_outputs(const Chances *chances);
/* All moments of one action. Valid until the next call, and the caller may add to them. */
Spans *chances_of_action(Chances *chances, uint32_t action);

/* The earliest delay of a window; or, after an open bound, the shortest decimal before the delay
 * `whole`. If the window holds no tick, the first one after it. */
Ticks window_earliest(Span window, Ticks whole);
/* The same where no single state's clocks are known: it stays within the unit after the bound. */
Ticks window_earliest_in_unit(Span window);

/* These allocate in `task`. This sends the chance's input after `delay`; or waits that long, if it
 * has none or its span is over by then. Such a wait may really last up to `blur` longer. */
Move *chances_take(Task *task, const Chances *chances, Chance chance, Ticks delay, Instant blur);
/* Waits, and expects the outputs that have a chance up to the instant `until`. */
Move *chances_await(Task *task, const Chances *chances, Ticks delay, Instant until);

#endif
