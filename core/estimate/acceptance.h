/* Acceptance under a tolerance: whether a timing that met the purpose still conforms, where the
 * automaton is not deterministic.
 *
 * One run may meet the purpose while another of the same timing carries the trace on, and an
 * estimate does not tell which runs share a timing. Likewise, under UNACCEPTED_AVOID one run that
 * refuses an input ends all those of its timing. So the first steps are noted, and followed on
 * request with a row for the true time of each. Together they get the allowance of one step. */
#ifndef TACTUS_ESTIMATE_ACCEPTANCE_H
#define TACTUS_ESTIMATE_ACCEPTANCE_H

#include "core/base/steps.h"
#include "core/explore/automaton.h"

typedef enum {
    ACCEPTED_UNKNOWN, /* too many steps, or too much work; this is final */
    ACCEPTED_NOT,
    ACCEPTED_NO_TIMING, /* none is left that follows the steps and allows their inputs */
    ACCEPTED_SO_FAR,
    ACCEPTED_FOR_GOOD, /* in a timing that then came to an unspecified input */
} Accepted;

typedef struct Acceptance Acceptance;

/* On the automaton or, if that is NULL, on the model. */
Acceptance *acceptance_new(Task *task, const Automaton *automaton, const Model *model,
                           Ticks tolerance);
void acceptance_note(Acceptance *acceptance, Step step);
Accepted acceptance_decide(Acceptance *acceptance);

#endif
