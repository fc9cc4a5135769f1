/* References: a specification made ready for other models to be compared with it. */
#ifndef TACTUS_CONFORM_REFERENCE_H
#define TACTUS_CONFORM_REFERENCE_H

#include "core/monitor/monitor.h"

typedef struct {
    Oracle oracle;
    /* Deterministic. It takes the inputs that a test may send, and allows the outputs and silences
     * that the system does. It accepts after an output that only the environment refuses. */
    const Automaton *tester;
    const char *inexact_reason; /* where there is no such tester */
    /* NULL, unless only the whole has a tester, which then forbids too much. This has the traces
     * that `tester` should have, and is not deterministic. */
    const Automaton *allowed;
    double exploring; /* the seconds that the whole took */
} Reference;

/* A silence is excused where the system itself has a timelock, such as a deadline that only an
 * input can meet. With an environment it always is, since that may promise the input. */
typedef enum { TIMELOCKS_BLAMED, TIMELOCKS_EXCUSED } Timelocks;

/* The specification has no purpose. Explores and determinizes as strategy_synthesize does. */
Reference reference_new(Task *task, Specification specification, Timelocks timelocks,
                        uint32_t tester_clocks);

/* A sentence on why it has no tester. */
const char *reference_lack(Task *task, const Reference *reference);

#endif
