/* Hindsight: whether a timing that met the purpose still conforms, where the automaton is not
 * deterministic.
 *
 * One run may meet the purpose while another of the same timing carries the trace on, and an
 * estimate does not tell which runs share a timing. So the first steps are noted, and followed on
 * request with a row for the true time of each. Together they get the allowance of one step. */
#ifndef TACTUS_TRACE_HINDSIGHT_H
#define TACTUS_TRACE_HINDSIGHT_H

#include "core/base/steps.h"
#include "core/explore/automaton.h"

typedef enum {
    HINDSIGHT_UNKNOWN, /* too many steps, or too much work; this is final */
    HINDSIGHT_UNMET,
    HINDSIGHT_MET,
    HINDSIGHT_MET_FOR_GOOD, /* in a timing that then came to an unspecified input */
} Review;

typedef struct Hindsight Hindsight;

Hindsight *hindsight_new(Task *task, const Automaton *automaton, Ticks tolerance);
/* The action is an input, an output or NO_ACTION. */
void hindsight_note(Hindsight *hindsight, Ticks delay, uint32_t action);
Review hindsight_review(Hindsight *hindsight);

#endif
