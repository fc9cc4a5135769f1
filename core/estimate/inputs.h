/* Whether some timing within the tolerance has an input arrive when the specification does not
 * accept it. Nothing after such an unspecified input can be blamed on the implementation. */
#ifndef TACTUS_ESTIMATE_INPUTS_H
#define TACTUS_ESTIMATE_INPUTS_H

#include "core/estimate/estimate.h"

/* Whether some state cannot take the input. For a deterministic automaton that is the whole answer.
 */
bool estimate_some_state_refuses(const Estimate *estimate, const char *input, bool marked_only);

/* In any other, an input is accepted as soon as one state of the timing's own estimate takes it.
 * True proves that, from each state of `anchor` and for each timing of the steps that it can
 * follow, some run takes the last step, an input, which comes when the elapsed time is at most
 * `latest`. From the initial state that is exact. Each step adds a row to the zones. */
bool estimate_every_timing_accepts(const Estimate *anchor, const Step *steps, uint32_t count,
                                   Instant latest);

#endif
