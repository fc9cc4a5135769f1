/* Determinization: a tester without internal steps that has exactly the product's traces. */
#ifndef TACTUS_TESTER_DETERMINIZE_H
#define TACTUS_TESTER_DETERMINIZE_H

#include "core/explore/explore.h"

typedef struct {
    const Automaton *tester; /* NULL if no exact one was found */
    const char *reason;      /* then, one sentence on what stood in the way */
} Determinization;

/* The tester numbers actions as the product does, and has at most `clock_limit` clocks of its own
 * making. The attempt takes at most a third of the time and memory left to `task`; running out of
 * that is a reason, not a failure. A refusal by any other budget is raised. */
Determinization determinize(Task *task, const Product *product, uint32_t clock_limit);

#endif
