/* Determinization: a tester without internal steps that has exactly the product's traces. */
#ifndef TACTUS_TESTER_DETERMINIZE_H
#define TACTUS_TESTER_DETERMINIZE_H

#include "core/explore/explore.h"
#include "core/tester/marked.h"

typedef struct {
    const Automaton *tester; /* NULL if no exact one was found */
    const char *reason;      /* then, a sentence or two on what stood in the way */
} Determinization;

/* The tester numbers actions as the product does, and has at most `clock_limit` clocks of its own
 * making. The attempt takes at most a third of the time and memory left to `task`; running out of
 * that is a reason, not a failure. A refusal by any other budget is raised. */
Determinization determinize(Task *task, const Product *product, uint32_t clock_limit);

/* The product itself if that is deterministic, and else the same. A `clock_limit` of 0 stands for
 * LIMIT_TESTER_CLOCKS_DEFAULT. */
Determinization tester_of_product(Task *task, const Product *product, uint32_t clock_limit);

typedef struct {
    MarkedTester marked; /* zeroed if there is none */
    /* Why the product has no tester at all, whatever its purpose; NULL if it may have one. */
    const char *reason;
    uint64_t work; /* in the units of LIMIT_TESTER_FIRST_WORK */
} MarkedDeterminization;

/* The same for a product that accepts nowhere. Marks can stand in the way of a tester that
 * `determinize` would find, as when they fall on the steps of a hidden cycle. */
MarkedDeterminization determinize_marked(Task *task, const Product *product, uint32_t clock_limit,
                                         const Marking *marking);

#endif
