/* Trials: one property, tried on many random models. The first model that breaks it is shrunk, and
 * the test fails with its documents. */
#ifndef TACTUS_TESTS_TRIAL_H
#define TACTUS_TESTS_TRIAL_H

#include "core/base/random.h"
#include "core/play/session.h"
#include "tests/property/reference_semantics.h"

typedef struct {
    Task *task; /* ends with this model's turn */
    const RandomModel *model;
    Random random;
    void *tally; /* the caller's, for counting what the models covered */
    /* Where the property has got to, for the report. */
    const Concrete *start; /* NULL for the initial state */
    Trace trace;
} Trial;

typedef void Property(Trial *trial);

void trial_run(Task *task, RandomModelKind kind, uint32_t seeds, Property *property, void *tally);
/* The same models, with their key "unaccepted_inputs" set. */
void trial_run_under(Task *task, RandomModelKind kind, UnacceptedInputs reading, uint32_t seeds,
                     Property *property, void *tally);

/* What a property uses in place of cmocka's assertions, so that the model can be shrunk. */
#define REQUIRE(condition, ...)                                                                    \
    ((condition) ? (void)0 : failure_raise(FAILURE_INTERNAL, __VA_ARGS__))

Specification trial_specification(Trial *trial, int scale);
const Strategy *trial_strategy(Trial *trial, int scale);
/* Takes the step and notes it for the report. RANDOM_UNNAMED lets only time pass. */
void trial_step(Trial *trial, Session *session, Ticks delay, RandomAction action);

#endif
