/* The states of an estimate in the user's terms: locations, variables and ranges of clocks. */
#ifndef TACTUS_MONITOR_POSSIBLE_H
#define TACTUS_MONITOR_POSSIBLE_H

#include "core/estimate/estimate.h"
#include "core/monitor/judgement.h"

/* The estimate is one of a product or a model. The locations of the purpose and the environment are
 * left out. The result lives in `task`, and refers to nothing else. */
PossibleStates possible_states_of(Task *task, const Estimate *estimate, Duration unit);

/* Appends "Belt.Sort, n = 2, x in [0, 1]", cut short if it is very long. */
void possible_state_print(Text *text, const PossibleState *state, Duration unit);
/* Appends "= 2", "in [0, 1)" or "> 5". Rounding never makes an end look like `bound`, which is
 * TICKS_NEVER if there is none to compare with. */
void range_print(Text *text, Span range, Ticks bound, Duration unit);

#endif
