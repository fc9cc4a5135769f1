/* Interpreters: a specification played as a program, which follows one concrete run.
 *
 * It is in one location, with exact clock values, and makes each hidden choice when it gets there.
 * It ignores an input that it cannot take; but in a state that cannot wait and has no output, it
 * first takes its hidden steps. It stays out of timelocks where it sees a choice, and falls silent
 * in one, as it does in a loop in zero time that has no way out. With an environment it plays the
 * system alone, and gives only outputs that the environment accepts, unless a deadline leaves no
 * choice.
 *
 * Without an environment, a step touches no zone, and allocates only when it meets a new location.
 * All plays share one unfolding, and none depends on those before. Taking an edge that has a fault
 * raises FAILURE_MODEL, after which a new play may start. */
#ifndef TACTUS_SIMULATE_INTERPRETER_H
#define TACTUS_SIMULATE_INTERPRETER_H

#include "core/simulate/simulator.h"

typedef enum {
    /* Every output and hidden step as soon as it can, and before an input of the same instant. */
    MANNER_EARLY,
    /* As late as it can, and after an input of the same instant. */
    MANNER_LATE,
    /* Edges, moments and ties as the seed draws them. */
    MANNER_VARIED,
} Manner;

typedef struct {
    /* An input that misses its window by at most this counts as having come within it. */
    Ticks slack;
    /* A step with no deadline is put off by at most this long, or by one time unit, or until every
     * clock has passed its constants: whichever is longest. */
    Ticks patience;
    /* It does not look out for timelocks, as a program with a fault would not. A varied one may
     * also let its last chance before a deadline pass, and repeat a step at once. */
    bool is_heedless;
} InterpreterOptions;

typedef struct Interpreter Interpreter;

Interpreter *interpreter_new(Task *task, Specification specification, InterpreterOptions options);

/* Begins a play in the initial state, and so ends the one before. Of edges that tie, the early take
 * the first that was written and the late the last; or, with the seed REVERSED_TIES, the reverse.
 */
#define REVERSED_TIES UINT64_MAX
Simulator *interpreter_start(Interpreter *interpreter, Manner manner, uint64_t seed);

/* For each part of the model that it plays, whether this play has taken it. With an environment,
 * that model is the system alone. */
const bool *interpreter_parts_taken(const Interpreter *interpreter);

#endif
