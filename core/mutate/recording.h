/* Recordings: a test as it went against one program, in virtual time.
 *
 * The same steps always give the same moves. So a mutant that answers the recorded moves as the
 * original did would end the test in the same way, and finding that out takes no policy and no
 * monitor. That is what makes it cheap to try every test on every mutant. */
#ifndef TACTUS_MUTATE_RECORDING_H
#define TACTUS_MUTATE_RECORDING_H

#include "core/mutate/fault_model.h"
#include "core/simulate/interpreter.h"

typedef struct {
    VECTOR(Move) moves; /* one for each step, without what they expect */
    Trace trace;
    Ticks duration;
    Verdict verdict;
} Recording;

/* A model as a program that knows nothing of its environment. It looks out for timelocks only if
 * the specification may have some of its own. */
Interpreter *program_new(Task *task, const FaultModel *model, Specification models);

/* The deterministic ways to play a program: early and late, each with both ways of settling ties.
 */
enum { HABITS = 4, ALL_HABITS = (1 << HABITS) - 1 };

Simulator *program_start(Interpreter *program, uint32_t habit);

PlayOptions recording_options(uint32_t max_steps);

/* Plays the session. A run that breaks a rule of its model, or passes a limit, is inconclusive. */
Recording recording_make(Task *task, Session *session, Simulator *simulator, PlayOptions options);

/* Carries out the recorded moves until the first step that differs, and returns the trace up to and
 * with that; or NULL if none does, or the run breaks a rule of its model. With `goes_on`, the later
 * moves are carried out too. The trace lives in `task`. */
const Trace *recording_replay(Task *task, const Recording *recording, Simulator *simulator,
                              bool goes_on);

/* Many mutants go wrong in the same way, so one thread's judge remembers the traces it has seen. */
typedef struct {
    Task *task;
    const FaultModel *model;
    Interner traces;
    Indices answers; /* by trace */
    size_t bytes;
} TraceJudge;

/* The steps of the trace up to the one that the specification fails; 0 if it fails none. */
uint32_t steps_to_fail(Task *scratch, TraceJudge *judge, const Trace *trace);

#endif
