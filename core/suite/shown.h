/* Whether a trace shows that a hidden edge was taken.
 *
 * It is not enough that every run of the model takes the edge: a deadline forces it on the model,
 * and a faulty implementation misses the deadline unseen. */
#ifndef TACTUS_SUITE_SHOWN_H
#define TACTUS_SUITE_SHOWN_H

#include "core/base/steps.h"
#include "core/explore/automaton.h"

/* False if the trace could have come from an implementation that lacks the part, stays where the
 * part starts for as long as it likes, and ignores the inputs that it cannot take. The trace counts
 * up to its first step that the product does not allow. True for a part that some input or output
 * takes. Raises what estimate_step does. */
bool trace_shows_part(Task *task, const Automaton *product, Ticks tolerance, const Trace *trace,
                      uint32_t part);

#endif
