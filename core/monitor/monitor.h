/* Monitors: the verdict on a trace, step by step, and its reason.
 *
 * A monitor needs a specification, with or without a purpose, and no ranks. So it never says that a
 * purpose is out of reach; a policy does. It holds what the steps so far imply, so a step costs the
 * same however many came before. The same steps always give the same answers, whatever the budget:
 * running out of that is raised, and never judged. One thread at a time uses a monitor, and any
 * number may share an oracle's parts. After a failure a monitor may only be deleted. */
#ifndef TACTUS_MONITOR_MONITOR_H
#define TACTUS_MONITOR_MONITOR_H

#include "core/estimate/estimate.h"
#include "core/estimate/point.h"
#include "core/monitor/judgement.h"

/* What a trace is judged by. */
typedef struct {
    /* Without a tester, the whole is unfolded on the fly. With one, only `system` is read. */
    Specification specification;
    const Automaton *product; /* the whole, explored */
    const Automaton *tester;  /* the product, or a deterministic automaton with its traces */
    bool exact;               /* the tester is deterministic */
} Oracle;

static inline UnacceptedInputs oracle_reading(const Oracle *oracle) {
    return oracle->tester ? oracle->tester->unaccepted_inputs
                          : oracle->specification.whole->unaccepted_inputs;
}

typedef struct Monitor Monitor;

/* Each step's time since the start may be off by `tolerance` either way. The monitor lives and
 * works in `task`. `start` is NULL for the initial state; any other needs an exact tester, and
 * raises FAILURE_INPUT, with the cause, if it is no state of that. */
Monitor *monitor_new(Task *task, Oracle oracle, Ticks tolerance, const TesterState *start);

/* Steps after a verdict are taken too, since a later fail overrules any other. Raises FAILURE_INPUT
 * if the action is neither an input nor an output, and FAILURE_LIMIT if the step costs too much. */
void monitor_step(Monitor *monitor, Step step);

/* Without a purpose, it is running for as long as the trace conforms. */
Verdict monitor_verdict(const Monitor *monitor);
/* Allocates in `task`. */
Judgement monitor_judgement(Task *task, Monitor *monitor);

/* Whether a forbidden step could now be blamed on the implementation. It cannot after a fail, nor
 * while an input may have been unspecified. */
bool monitor_can_fail(Monitor *monitor);

/* A sentence, in `task`, if a strategy's specification does not say how to read unaccepted inputs,
 * and some possible state would refuse this one as the next step; or NULL. */
const char *monitor_warning(Task *task, Monitor *monitor, Step input);

const Oracle *monitor_oracle(const Monitor *monitor);
Ticks monitor_tolerance(const Monitor *monitor);

/* Reasons give times in this unit, which is the specification's unless it is set. */
Duration monitor_time_unit(const Monitor *monitor);
void monitor_set_time_unit(Monitor *monitor, Duration unit);

/* That of an unfolding gains actions as the trace goes on. */
const Alphabet *monitor_alphabet(const Monitor *monitor);

/* Where the trace has led, which is what policies plan from. That is a point with an exact tester
 * and no tolerance, and otherwise an estimate; the other is NULL. Both stay at the same address,
 * and mean nothing once the monitor no longer follows the trace with them. */
bool monitor_is_following(const Monitor *monitor);
const Point *monitor_point(const Monitor *monitor);
const Estimate *monitor_estimate(const Monitor *monitor);

#endif
